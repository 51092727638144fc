"""What people call each column, in English, Spanish, Portuguese, French and German.

Names are listed best first. Those after `//` are vague: they count only if the cells fit.
"""

from __future__ import annotations

import re
from functools import cache, lru_cache
from typing import NamedTuple

from fieldroutes.text.words import word_set, words_of

_LAT = "lat, latitude, latitud, lattitude, latitute, breitengrad, breite"
_LON = "lon, longitude, longitud, lng, long, longtitude, logitude, langengrad, laengengrad, lange"
_PAIR = (
    "position, coordinates, coordenadas, coordonnees, koordinaten, coords, coord, coordenada"
    ", lat lon, lat long, lat lng, latlon, latlng, latlong, latitud longitud, latitude longitude"
    ", lon lat, long lat, lng lat, lonlat, longitud latitud, longitude latitude, wkt, geometry"
    ", geom, geometria, geo point, geopoint, gps, posicion, posicao, location, ubicacion"
    ", localizacion, localizacao, geolocation, geolocalizacion, georeferencia, google maps, maps"
)
_ADDRESS = (
    "address, direccion, domicilio, endereco, morada, adresse, anschrift, street address"
    ", full address, direccion completa, endereco completo, address line, addr, adress, direc"
    ", calle numero, calle altura numero, rua numero, strasse hausnummer, strasse nr"
)
_SKILLS = (
    "skills, skill, habilidades, habilidad, habilidade, competencias, competencia, competences"
    ", aptitudes, qualifikationen, qualifikation, fahigkeiten, required skills, skills needed"
)
_REP = (
    "rep, reps, sales rep, salesman, salesperson, representative, vendedor, vendedora, vendedores"
    ", representante, visitador, preventista, promotor, representant, vertreter, aussendienst"
)
_DAYS = "days, dias, jours, tage, weekdays, dias semana, dia semana, wochentage, wochentag, weekday"

SHOP_NAMES = {
    "id": "id // code, codigo, cod, identificador, identifiant, kundennummer, kundennr, kunden nr"
    ", clave, codigo registro, numero cliente, nro cliente, n cliente, no cliente, customer number"
    ", customer no, store number, store no, shop number, account number, clee, ref, key, uuid"
    ", cliente, customer, client, kunde, pdv, osm id",
    "name": "name, nombre fantasia, nome fantasia, nombre comercial, dba name, dba, trade name"
    ", doing business as name, enseigne, nombre, nome, nom, razon social, razao social"
    ", raison sociale, denominacion, denominacao, denomination, designacao, bezeichnung, rotulo"
    ", firmenname, kundenname, storename, shopname, legal name, no fantasia"
    " // shop, store, comercio, loja, cliente, client"
    ", customer, tienda, negocio, establecimiento, estabelecimento, etablissement, magasin, kunde"
    ", geschaft, firma, filiale, punto venta, ponto venda, pdv, outlet, business, company, empresa"
    ", sucursal, local, farmacia, farmacias, pharmacy, pharmacie, apotheke, supermercado, clientes"
    ", comercios, lojas, tiendas, account, title, titulo, label, libelle, place, site, lugar",
    "category": "category, categoria, categorie, kategorie, rubro, giro, ramo, branche, canal, type"
    ", tipo, typ, segmento, segment, channel, actividad, atividade, nombre act, nombre actividad",
    "notes": "notes, note, notas, nota, observaciones, observacion, observacoes, observacao, obs"
    ", comments, comment, comentarios, comentario, remarks, remarques, commentaire, commentaires"
    ", bemerkungen, bemerkung, notizen, anmerkungen",
    "lat": _LAT + " // y, northing, norte, hochwert, ycoord, coordy, utmy, utm n",
    "lon": _LON + " // x, easting, este, leste, rechtswert, xcoord, coordx, utmx, utm e",
    "position": " // " + _PAIR,
    "address": _ADDRESS + " // location, ubicacion, localizacao, dir",
    "street": "street, calle, rua, logradouro, rue, strasse, street name, streetname, calle nombre"
    ", nombre calle, nome logradouro, nome rua, nom vial, nombre vial, nombre vialidad"
    ", no logradouro, nombre via, nom voie, libelle voie, addr street, addressstreetname, voie, via"
    ", str",
    "street_type": "street type, tipo via, tipo vial, tipo vialidad, clase vial, tipo calle"
    ", tipo logradouro, type voie",
    "number": "number, house number, housenumber, street number, hausnummer, hausnr, altura"
    ", calle altura, numero exterior, numero ext, num ext, numero puerta, numero porta, numero voie"
    ", addr housenumber, addressblockhousenumber // numero, nro, num, nr, no, n, puerta, porta",
    "district": "district, barrio, bairro, colonia, freguesia, quartier, stadtteil, ortsteil"
    ", neighbourhood, neighborhood, suburb",
    "city": "city, ciudad, cidade, ville, stadt, ort, town, localidad, localidade, municipio"
    ", poblacion, commune, concelho, municipality, gemeinde, addr city // comuna",
    "postcode": "postcode, postal code, post code, postalcode, zip, zip code, zipcode"
    ", codigo postal, cod postal, cp, c p, cep, code postal, plz, postleitzahl, addr postcode"
    ", addresspostalcode",
    "country": "country, pais, pays // land",
    "service_min": "service min, service time, service minutes, visit min, visit minutes"
    ", visit length, visit duration, duracion visita, duracao visita, duree visite, besuchsdauer"
    ", tiempo visita, tempo visita, temps visite, tiempo servicio, tempo servico, minutos visita"
    ", tempo atendimento // duration, duracion, duracao, duree, dauer, minutes, minutos, minuten"
    ", tiempo atencion, service duration, service, servicio, visit time, stop time",
    "hours": "hours, opening hours, openinghours, business hours, open hours, opening times"
    ", hours operation, operating hours, horario, horarios, horario atencion, horario atendimento"
    ", horario funcionamento, horario funcionamiento, horario comercial, horaires, horaire"
    ", horaires ouverture, heures ouverture, offnungszeiten, oeffnungszeiten, offnungszeit"
    ", time window // schedule, ventana horaria, franja horaria, window, janela, horas, atencion"
    ", funcionamento, dias horarios, dias horario",
    "window_start": "window start, tw start, tw early, hora apertura, hora abertura, opening time"
    ", heure ouverture, ventana inicio, inicio ventana, inicio janela, janela inicio // opens, open"
    ", opening, apertura, abertura, abre, ouverture, offnet, offnung, open time, horario apertura"
    ", horario abertura, ready time, earliest, hora inicio, horario inicio, hora desde"
    ", horario desde, start time, desde, from, von",
    "window_end": "window end, tw end, tw late, hora cierre, hora fechamento, closing time"
    ", heure fermeture, ventana fin, fin ventana, fim janela, janela fim // closes, close, closing"
    ", cierre, cierra, fechamento, fecho, fecha, encerramento, fermeture, schliesst, close time"
    ", horario cierre, horario fechamento, due time, latest, hora fin, hora fim, horario fin"
    ", hora hasta, horario hasta, end time, hasta, ate, until, to, bis",
    "demand": "demand, demanda, demande, bedarf // load, carga, charge, weight, peso, poids"
    ", gewicht, bultos, cajas, caixas, quantity, qty, cantidad, quantidade, quantite, menge",
    "priority": "priority, prioridad, prioridade, priorite, prioritat, prioritaet // prio, tier",
    "skills": _SKILLS + " // requisitos",
    "rep": _REP,
    "frequency": "frequency, frecuencia, frequencia, frequence, haufigkeit, besuchsfrequenz"
    ", frecuencia visita, frequencia visita, visit frequency, visits week, visitas semana"
    ", visitas semanales, visitas semanais, frecuencia semanal, frequencia semanal"
    " // periodicidad, periodicidade, frequenz, freq, frec, rhythmus",
    "days": "days, allowed days, visit days, dias visita, dia visita, dias permitidos, jours visite"
    f", besuchstage, besuchstag // {_DAYS}, visit day, dias atencion, dias funcionamento"
    ", dias atendimento, days open, open days, dia, day, jour",
    "precision": " // precision",
    "matched": " // matched",
}

_START = "start, inicio, salida, origen, partida, origem, saida, depart, home, casa, base, depot"
_END = "end, fin, final, llegada, destino, fim, chegada, arrivee, ende, ziel"
_BREAK = "break, lunch, almuerzo, comida, descanso, pausa, almoco, intervalo, pause, mittagspause"
_FROM = "from, start, desde, inicio, debut, von, beginn, ab"
_UNTIL = "until, end, to, hasta, fin, fim, ate, bis, ende, termino"
_SHIFT = "shift, turno, jornada, horario, expediente, schicht, service, work, hora, heure, time"
_STOPS = "stops, visits, paradas, visitas, paragens, arrets, visites, stopps, besuche"
_MOST = "max, maximum, maximo, maxima, maximas, maximos"


def _either_order(firsts: str, seconds: str) -> str:
    pairs = [(a, b) for a in firsts.split(", ") for b in seconds.split(", ")]
    return ", ".join(f"{a} {b}, {b} {a}" for a, b in pairs)


TEAM_NAMES = {
    "name": f"name, nombre, nome, nom, nombre apellido, apellido nombre, nombre completo"
    f", nome completo, full name, first name, nombres, vorname"
    f", {_REP}, mitarbeiter, commercial, comercial, employee, empleado"
    ", funcionario, driver, conductor, chofer, motorista, agent, agente, tecnico, person, persona",
    "surname": "surname, last name, apellido, apellidos, sobrenome, apelido, nachname",
    "start_lat": f"{_either_order(_START, _LAT)}, {_LAT}",
    "start_lon": f"{_either_order(_START, _LON)}, {_LON}",
    "start_position": f" // {_either_order(_START, _PAIR)}, {_START}, {_PAIR}",
    "start_address": f"{_either_order(_START, _ADDRESS)}, startadresse, {_ADDRESS}"
    f" // {_START}, punto partida, ponto partida, start location",
    "end_lat": _either_order(_END, _LAT),
    "end_lon": _either_order(_END, _LON),
    "end_position": f" // {_either_order(_END, _PAIR)}, {_END}",
    "end_address": f"{_either_order(_END, _ADDRESS)}, zieladresse, endadresse // {_END}",
    "returns": "returns, return, vuelve, regresa, regreso, retorna, retorno, volta, retour"
    ", ruckkehr, round trip, returns home, vuelve casa, vuelve inicio, volta casa",
    "shift_start": f"{_either_order(_SHIFT, _FROM)}, hora entrada, schichtbeginn, arbeitsbeginn"
    f" // entrada, {_FROM}, comienzo, empieza, ingreso",
    "shift_end": f"{_either_order(_SHIFT, _UNTIL)}, hora salida, hora saida, schichtende"
    f", arbeitsende // salida, saida, {_UNTIL}, termina, egreso",
    "shift": "shift // turno, jornada, horario, hours, working hours, horario trabajo"
    ", horario trabalho, horario laboral, expediente, horaires, arbeitszeit, schicht",
    "days": f"{_DAYS}, working days, work days, workdays, dias trabajo, dias laborables"
    ", dias laborales, dias trabalho, jours travail, jours travailles, arbeitstage",
    "absent": "absent, absence, absences, ausente, ausencia, ausencias, abwesend, abwesenheit"
    " // vacaciones, ferias, holidays, vacation, leave, days off, licencia, folgas, conges, urlaub",
    "break_min": f"{_either_order(_BREAK, 'min, minutes, minutos, duration, duracion, duracao')}"
    f", pausendauer, duree pause // {_BREAK}",
    "break": f" // {_BREAK}, {_either_order(_BREAK, 'horario, hours, time')}",
    "break_from": _either_order(_BREAK, _FROM) + ", pausenbeginn",
    "break_until": _either_order(_BREAK, _UNTIL) + ", pausenende",
    "capacity": "capacity, capacidad, capacidade, capacite, kapazitat, kapazitaet, max load"
    ", carga maxima, capacidad carga, capacidade carga",
    "min_stops": _either_order("min, minimum, minimo, minimas", _STOPS),
    "max_stops": _either_order(_MOST, _STOPS),
    "max_km": _either_order(_MOST, "km, kms, kilometros, distance, distancia, strecke, miles"),
    "share": "share, fte // dedicacion, dedicacao, proporcion, proporcao, cuota, parte, anteil"
    ", quotite, participacion, carga trabajo, carga trabalho, workload, jornada",
    "skills": _SKILLS,
    "fixed_cost": "fixed cost, costo fijo, coste fijo, custo fixo, cout fixe, fixkosten",
}

_LINKS = word_set("de del la el do da dos das du d l of the y e and et und a per por en em")
# Words that may stand beside a name without changing what it means: `local_nombre`.
_NEUTRAL = word_set(
    "shop store customer client cliente comercio loja tienda local locales estab"
    " establecimiento estabelecimento etablissement magasin kunde kunden business company"
    " empresa negocio sucursal farmacia pharmacy feira outlet pdv punto ponto venta venda site"
    " facility premises place account centro unidad unidade visita visitas visit funcionamiento"
    " funcionamento referencial properties fields tags attributes assigned asignado coord coords"
    " coordinate coordinates coordenada coordenadas koordinate point geo gps utm wgs etrs sirgas"
    " decimal degrees grados dd gms dms myenv principal required opcional optional kg km min"
    " mins minutes minutos h hs hh mm sec seconds segundos hours horas"
)
_NEUTRAL_FOR_TEAM = frozenset(word for name in _REP.split(", ") for word in name.split()) | {"dia"}
_NAMED_PLACES = ("street", "district", "city", "country", "category", "rep", "address")
_PREFIXES = word_set("schema osm ds dsc desc tx txt nm nu cd")  # as databases name columns
_POSTAL = word_set(
    "address addr direccion endereco adresse envio entrega shipping delivery physical"
)
NAME_WORDS = word_set("name nombre nome nom nm")
_GRID_WORDS = ("coord", "koord", "utm", "epsg", "epgs", "lambert", "wgs", "etrs", "gk", "gauss")
_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")


class Match(NamedTuple):
    """Sorts best first."""

    vague: bool
    padded: bool  # the header has more words than the name
    rank: int
    field: str


def _key(header: str) -> tuple[str, ...]:
    words = words_of(header.replace("º", "").replace("°", ""))
    kept = tuple(word for word in words if word not in _LINKS)
    # "y" is also Spanish for "and", which never comes first or last.
    return (*kept, "y") if "y" in words[:1] + words[-1:] else kept


@cache
def _index(kind: str) -> dict[tuple[str, ...], list[Match]]:
    index: dict[tuple[str, ...], list[Match]] = {}
    for field, names in (SHOP_NAMES if kind == "shops" else TEAM_NAMES).items():
        for vague, group in enumerate(names.split("//")):
            for rank, name in enumerate(filter(str.strip, group.split(","))):
                match = Match(bool(vague), False, rank, field)
                index.setdefault((*name.split(),), []).append(match)
                if not vague and " " in name.strip():
                    index.setdefault((name.replace(" ", ""),), []).append(match)
    return index


@lru_cache(maxsize=4096)
def matches(header: str, kind: str) -> tuple[Match, ...]:
    """The fields that a header may name, best first."""
    if len(header) > 80:
        return ()
    index = _index(kind)
    for text in (header, _BRACKETS.sub(" ", header)):
        if found := index.get(_key(text)):
            return tuple(sorted(found))
    words = [word for word in _key(_BRACKETS.sub(" ", header)) if not word.isdigit()]
    words = words[1:] if len(words) > 1 and words[0] in _PREFIXES else words
    neutral = _NEUTRAL if kind == "shops" else _NEUTRAL | _NEUTRAL_FOR_TEAM
    found = []
    for length in range(min(len(words), 4), 0, -1):
        for start in range(len(words) - length + 1):
            others = set(words[:start] + words[start + length :])
            for match in index.get((*words[start : start + length],), ()):
                if _may_stand_beside(match, others, neutral):
                    found.append(match._replace(padded=True))
        if found:
            break
    return tuple(sorted(found))


def _may_stand_beside(match: Match, others: set[str], neutral: frozenset[str]) -> bool:
    if match.field in ("postcode", "city", "address") and others - neutral <= _POSTAL:
        return True
    if match.field in ("lat", "lon") and not match.vague:
        return True  # the cells are checked in any case
    if match.field in ("lat", "lon") and any(word.startswith(_GRID_WORDS) for word in others):
        return True
    if match.vague and match.field in ("name", "days", "priority", "frequency", "skills"):
        return False
    if match.field in _NAMED_PLACES:
        others = others - NAME_WORDS
    return others <= neutral

"""The columns of a shop list. `lat` and `lon` are no rules: a re-plan compares them in metres."""

from __future__ import annotations

from numbers import Integral

from fieldroutes.columns.column import (
    AMOUNT,
    MINUTES,
    Alternative,
    Column,
    Description,
    Detail,
    Notation,
)
from fieldroutes.columns.evidence import (
    has_no_figure,
    is_address,
    is_dates,
    is_duration,
    is_house_number,
    is_pair,
    is_precision,
    is_time,
    is_words,
)
from fieldroutes.model.message import Message
from fieldroutes.text.coordinates import parse_coordinate
from fieldroutes.text.hours import read_hours
from fieldroutes.text.money import split_money
from fieldroutes.text.numbers import split_quantity
from fieldroutes.text.times import parse_time
from fieldroutes.text.values import (
    parse_frequency,
    parse_interval,
    parse_label,
    parse_list,
    parse_priority,
    parse_skills,
    parse_weeks,
)
from fieldroutes.text.weekdays import parse_weekdays

LAT = "lat, latitude, latitud, lattitude, latitute, breitengrad, breite"
LON = "lon, longitude, longitud, lng, long, longtitude, logitude, langengrad, laengengrad, lange"
PAIR = (
    "position, coordinates, coordenadas, coordonnees, koordinaten, coords, coord, coordenada"
    ", lat lon, lat long, lat lng, latlon, latlng, latlong, latitud longitud, latitude longitude"
    ", lon lat, long lat, lng lat, lonlat, longitud latitud, longitude latitude, wkt, geometry"
    ", geom, geometria, geo point, geopoint, gps, posicion, posicao, location, ubicacion"
    ", localizacion, localizacao, geolocation, geolocalizacion, georeferencia, google maps, maps"
)
ADDRESS = (
    "address, direccion, domicilio, endereco, morada, adresse, anschrift, street address"
    ", full address, direccion completa, endereco completo, address line, addr, adress, direc"
    ", calle numero, calle altura numero, rua numero, strasse hausnummer, strasse nr"
)
SKILLS = (
    "skills, skill, habilidades, habilidad, habilidade, competencias, competencia, competences"
    ", aptitudes, qualifikationen, qualifikation, fahigkeiten, required skills, skills needed"
)
REP = (
    "rep, reps, sales rep, salesman, salesperson, representative, vendedor, vendedora, vendedores"
    ", representante, visitador, preventista, promotor, representant, vertreter, aussendienst"
)
DAYS = "days, dias, jours, tage, weekdays, dias semana, dia semana, wochentage, wochentag, weekday"

# fmt: off
COLUMNS = (
    Description("id", Message("Shop code"),
        headers="id // code, codigo, cod, identificador, identifiant, kundennummer, kundennr"
        ", kunden nr, clave, codigo registro, numero cliente, nro cliente, n cliente, no cliente"
        ", customer number, customer no, store number, store no, shop number, account number, clee"
        ", ref, key, uuid, cliente, customer, client, kunde, pdv, osm id"),
    Description("name", Message("Name"), fits=is_words,
        headers="name, nombre fantasia, nome fantasia, nombre comercial, dba name, dba, trade name"
        ", doing business as name, enseigne, nombre, nome, nom, razon social, razao social"
        ", raison sociale, denominacion, denominacao, denomination, designacao, bezeichnung, rotulo"
        ", firmenname, kundenname, storename, shopname, legal name, no fantasia // shop, store"
        ", comercio, loja, cliente, client, customer, tienda, negocio, establecimiento"
        ", estabelecimento, etablissement, magasin, kunde, geschaft, firma, filiale, punto venta"
        ", ponto venda, pdv, outlet, business, company, empresa, sucursal, local, farmacia"
        ", farmacias, pharmacy, pharmacie, apotheke, supermercado, clientes, comercios, lojas"
        ", tiendas, account, title, titulo, label, libelle, place, site, lugar"),
    Description("lat", Message("Latitude or Y"), fits=parse_coordinate,
        headers=LAT + " // y, northing, norte, hochwert, ycoord, coordy, utmy, utm n"),
    Description("lon", Message("Longitude or X"), fits=parse_coordinate,
        headers=LON + " // x, easting, este, leste, rechtswert, xcoord, coordx, utmx, utm e"),
    Alternative("position", Message("Position in one column"), fits=is_pair, headers=" // " + PAIR),
    Description("address", Message("Address"), fits=is_address,
        headers=ADDRESS + " // location, ubicacion, localizacao, dir"),
    Detail("street", Message("Street"),
        headers="street, calle, rua, logradouro, rue, strasse, street name, streetname"
        ", calle nombre, nombre calle, nome logradouro, nome rua, nom vial, nombre vial"
        ", nombre vialidad, no logradouro, nombre via, nom voie, libelle voie, addr street"
        ", addressstreetname, voie, via, str"),
    Detail("street_type", Message("Kind of street"),
        headers="street type, tipo via, tipo vial, tipo vialidad, clase vial, tipo calle"
        ", tipo logradouro, type voie"),
    Detail("number", Message("House number"), fits=is_house_number,
        headers="number, house number, housenumber, street number, hausnummer, hausnr, altura"
        ", calle altura, numero exterior, numero ext, num ext, numero puerta, numero porta"
        ", numero voie, addr housenumber, addressblockhousenumber // numero, nro, num, nr, no, n"
        ", puerta, porta"),
    Detail("district", Message("Neighbourhood"), also_kept=True,
        headers="district, barrio, bairro, colonia, freguesia, quartier, stadtteil, ortsteil"
        ", neighbourhood, neighborhood, suburb"),
    Detail("city", Message("City"), fits=has_no_figure,
        headers="city, ciudad, cidade, ville, stadt, ort, town, localidad, localidade, municipio"
        ", poblacion, commune, concelho, municipality, gemeinde, addr city // comuna"),
    Detail("postcode", Message("Postcode"),
        headers="postcode, postal code, post code, postalcode, zip, zip code, zipcode"
        ", codigo postal, cod postal, cp, c p, cep, code postal, plz, postleitzahl, addr postcode"
        ", addresspostalcode"),
    Detail("country", Message("Country"), fits=is_words,
        headers="country, pais, pays // land"),
    Description("category", Message("Category"), Notation.TEXT,
        headers="category, categoria, categorie, kategorie, rubro, giro, ramo, branche, canal, type"
        ", tipo, typ, segmento, segment, channel, actividad, atividade, nombre act"
        ", nombre actividad"),
    Description("notes", Message("Notes"), Notation.TEXT,
        headers="notes, note, notas, nota, observaciones, observacion, observacoes, observacao, obs"
        ", comments, comment, comentarios, comentario, remarks, remarques, commentaire"
        ", commentaires, bemerkungen, bemerkung, notizen, anmerkungen"),
    Column("service_min", Message("Length of a visit"), Notation.MINUTES, fits=is_duration,
        limits=MINUTES, example="15",
        headers="service min, service time, service minutes, visit min, visit minutes, visit length"
        ", visit duration, duracion visita, duracao visita, duree visite, besuchsdauer"
        ", tiempo visita, tempo visita, temps visite, tiempo servicio, tempo servico"
        ", minutos visita, tempo atendimento // duration, duracion, duracao, duree, dauer, minutes"
        ", minutos, minuten, tiempo atencion, service duration, service, servicio, visit time"
        ", stop time"),
    Column("hours", Message("Opening hours"), read_hours, fits=read_hours, example="9-13, 16-20",
        headers="hours, opening hours, openinghours, business hours, open hours, opening times"
        ", hours operation, operating hours, horario, horarios, horario atencion"
        ", horario atendimento, horario funcionamento, horario funcionamiento, horario comercial"
        ", horaires, horaire, horaires ouverture, heures ouverture, offnungszeiten, oeffnungszeiten"
        ", offnungszeit, time window // schedule, ventana horaria, franja horaria, window, janela"
        ", horas, atencion, funcionamento, dias horarios, dias horario"),
    Alternative("window_start", Message("Opening time"), parse_time, fits=is_time,
        headers="window start, tw start, tw early, hora apertura, hora abertura, opening time"
        ", heure ouverture, ventana inicio, inicio ventana, inicio janela, janela inicio // opens"
        ", open, opening, apertura, abertura, abre, ouverture, offnet, offnung, open time"
        ", horario apertura, horario abertura, ready time, earliest, hora inicio, horario inicio"
        ", hora desde, horario desde, start time, desde, from, von"),
    Alternative("window_end", Message("Closing time"), parse_time, fits=is_time,
        headers="window end, tw end, tw late, hora cierre, hora fechamento, closing time"
        ", heure fermeture, ventana fin, fin ventana, fim janela, janela fim // closes, close"
        ", closing, cierre, cierra, fechamento, fecho, fecha, encerramento, fermeture, schliesst"
        ", close time, horario cierre, horario fechamento, due time, latest, hora fin, hora fim"
        ", horario fin, hora hasta, horario hasta, end time, hasta, ate, until, to, bis"),
    Column("demand", Message("Load to deliver"), Notation.AMOUNT, fits=split_quantity,
        limits=AMOUNT,
        headers="demand, demanda, demande, bedarf // load, carga, charge, weight, peso, poids"
        ", gewicht, bultos, cajas, caixas, quantity, qty, cantidad, quantidade, quantite, menge"),
    Column("priority", Message("Priority"), parse_priority, fits=parse_priority,
        limits=(1, 3, Integral), example="1, 2, 3",
        headers="priority, prioridad, prioridade, priorite, prioritat, prioritaet // prio, tier"),
    Column("skills", Message("Skills"), parse_skills, headers=SKILLS + " // requisitos"),
    Column("rep", Message("Reps allowed"), parse_list, fills="reps", headers=REP),
    Column("frequency", Message("Visits a week"), Notation.FREQUENCY, fits=parse_frequency,
        example="2, 1, 0.5",
        headers="frequency, frecuencia, frequencia, frequence, haufigkeit, besuchsfrequenz"
        ", frecuencia visita, frequencia visita, visit frequency, visits week, visitas semana"
        ", visitas semanales, visitas semanais, frecuencia semanal, frequencia semanal"
        " // periodicidad, periodicidade, frequenz, freq, frec, rhythmus"),
    Column("days", Message("Days allowed"), Notation.WEEKDAYS, fits=parse_weekdays,
        example="mon-fri, lun-vie, seg-sex",
        headers="days, allowed days, visit days, dias visita, dia visita, dias permitidos"
        f", jours visite, besuchstage, besuchstag // {DAYS}, visit day, dias atencion"
        ", dias funcionamento, dias atendimento, days open, open days, dia, day, jour"),
    Detail("precision", Message("Precision of the position"), Notation.TEXT, fits=is_precision,
        headers=" // precision"),
    Detail("matched", Message("Address found"), Notation.TEXT, headers=" // matched"),
    Column("every_days", Message("Days between visits"), parse_interval, fits=parse_interval,
        limits=(1, 365, Integral), example="7, 14, 30, 90", also_kept=True,
        headers="every days, days between visits, visit interval days, interval days, cada dias"
        ", dias entre visitas, intervalo dias, jours entre visites, alle tage, intervall tage"),
    Description("last_visit", Message("Last visit"), Notation.DATE, fits=is_dates,
        example="2027-02-15", also_kept=True,
        headers="last visit, last visited, last visit date, date last visit, last call"
        ", ultima visita, fecha ultima visita, data ultima visita, derniere visite"
        ", date derniere visite, letzter besuch"),
    Column("weeks", Message("Weeks allowed"), parse_weeks, fits=parse_weeks, example="1;3",
        also_kept=True,
        headers="weeks, allowed weeks, cycle weeks, semanas permitidas, semanas ciclo, semana ciclo"
        ", semaines cycle, zykluswochen"),
    Column("visit_date", Message("Date of the visit"), Notation.DATE, fits=is_dates,
        example="2027-03-15", also_kept=True,
        headers="visit date, fixed date, appointment date, fecha visita, fecha fija, fecha cita"
        ", data visita, data fixa, data agendada, date visite, besuchsdatum"),
    # No limits: a value that cannot be used is no reason to leave a shop unvisited.
    Description("value", Message("Sales or potential"), Notation.MONEY, fits=split_money,
        example="1200, 1.234,50 €, 15k", also_kept=True,
        headers="value, valor, sales, ventas, vendas, revenue, turnover, facturacion, faturamento"
        ", faturacao, facturacao, annual sales, ventas anuales, vendas anuais, monthly sales"
        ", ventas mensuales, vendas mensais, sales value, valor ventas, valor vendas, total sales"
        ", total ventas, total vendas, sales potential, potencial ventas, potencial vendas"
        ", potential, potencial, chiffre affaires, umsatz // ingresos, receita, importe, valeur"),
    # Not "chain" or "group": many lists have those, and do not mean one rep for each.
    Column("keep_with", Message("Same rep as others with this text"), parse_label, also_kept=True,
        headers="keep with, keep together, same rep, mantener con, mantener juntos, mismo vendedor"
        ", manter com, manter juntos, manter juntas, mesmo vendedor, garder avec, zusammen mit"),
)
# fmt: on

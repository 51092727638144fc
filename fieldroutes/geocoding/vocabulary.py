"""Address words in Spanish, Portuguese, English, French, German and Italian, unaccented."""

from __future__ import annotations


def _table(groups: str) -> dict[str, str]:
    """Each word of a comma-separated group, mapped to the group's first."""
    return {word: group.split()[0] for group in groups.split(",") for word in group.split()}


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


PLAIN_KIND = "street"  # what a name without a kind usually means

LEADING_KINDS = _table(
    """street calle c cl cll rua r rue carrer, avenue avenida av ave avd avda aven avinguda viale,
    square plaza pl plz pza plza praca pc pca prc pr placa place piazza, travessa tv trav trv tr
    travesia, largo lg lgo l, praceta pct pcta plazoleta plazuela, alameda al alam,
    paseo po pso passeio passeig, pasaje pje psje pas passagem passage, camino cno cmno cam caminho
    cami chemin, carretera ctra crta estrada est estr ruta route rodovia rod, carrera cra kr cr kra,
    boulevard bulevar blvd bv bvd bvar bd, calzada calz calcada cc calc, callejon cjon beco bc,
    diagonal diag dg, transversal transv, ronda rda, glorieta gta rotonda rotunda rot, viela vla,
    escadas esc escadinhas, jiron jr, rambla rbla, urbanizacion urb urbanizacao"""
)
TRAILING_KINDS = _table(
    """street st strasse str, avenue ave av avda, road rd, boulevard blvd, drive dr, lane ln,
    square sq platz, place pl, court ct, highway hwy, parkway pkwy, terrace ter, way weg,
    pasaje pje"""
)
GERMAN_KINDS = _words("strasse str platz weg")
COMPASS = _table("north n, south s, east e, west w")

# People drop these freely: "Calle General Pinto" is "Pinto".
TITLES = _table(
    """doctor dr doutor dra doctora doutora dtor, general gral gen gal, coronel cnel cel,
    presidente pres pte pdte, ingeniero ing engenheiro eng engo, profesor professor prof profa
    profesora professora, teniente tte tenente ten, capitan cap capitao, almirante alte alm,
    dom d don dona dna, padre pe, comandante cmte cdte cmdt, gobernador gdor gob governador gov,
    mariscal marechal mal, sargento sgto sgt, monsenor monsenhor mons, licenciado lic,
    arquitecto arq arquiteto, senador sen, diputado deputado dep, intendente int,
    conselheiro cons, brigadier brigadeiro brig, comendador comend, pintor, poeta, alcalde"""
)
SHORT_FORMS = _table(
    """san sao santo sto st saint sant, santa sta, senhora senora sra, nossa nuestra ntra nsa nra,
    maria ma, francisco fco, fernandez fdez, gonzalez glez, rodriguez rguez, hernandez hdez,
    visconde visc vizconde, marques marq mq, septiembre setiembre, hermanos hnos"""
)
LINKS = _words("de del da do das dos di du des la las el los le les a as o os y e the of")

MONTHS = _words(
    """enero febrero marzo abril mayo junio julio agosto septiembre setiembre octubre noviembre
    diciembre janeiro fevereiro marco maio junho julho setembro outubro novembro dezembro"""
)
DAYS_OF_MONTH = _table(
    """1 primero primeiro uno um, 2 dos dois, 3 tres, 4 cuatro quatro, 5 cinco, 6 seis, 7 siete
    sete, 8 ocho oito, 9 nueve nove, 10 diez dez, 11 once onze, 12 doce doze, 13 trece treze,
    14 catorce catorze quatorze, 15 quince quinze, 16 dieciseis dezasseis dezesseis, 17 diecisiete
    dezassete dezessete, 18 dieciocho dezoito, 19 diecinueve dezanove dezenove, 20 veinte vinte,
    21 veintiuno, 22 veintidos, 23 veintitres, 24 veinticuatro, 25 veinticinco, 26 veintiseis,
    27 veintisiete, 28 veintiocho, 29 veintinueve, 30 treinta trinta"""
)
ROMAN_NUMERALS = _table(
    """2 ii, 3 iii, 4 iv, 6 vi, 7 vii, 8 viii, 9 ix, 11 xi, 12 xii, 13 xiii, 14 xiv, 15 xv, 16 xvi,
    20 xx, 21 xxi, 23 xxiii"""
)

CORNER_WORDS = _words("y e & / x and con com esq esq. esquina at und et")
BLOCK_WORDS = _words("entre between")  # "Calle 40 entre 15 y 16"

# What follows one of these is inside the building.
UNIT_WORDS = _words(
    """local locales loc loja lojas lj piso andar planta depto dpto dto apto apt apartamento oficina
    ofic sala suite ste unit floor bajo bajos pb rc puerta izq izda dcha drt bloque bloco lote box
    puesto km"""
)
COUNTRIES = _words(
    """argentina bolivia brasil brazil chile colombia ecuador espana spain mexico paraguay peru
    portugal uruguay venezuela usa us uk france deutschland germany italia ar br cl co es mx pt"""
)
# A part of an address with one of these gives directions, and names no town.
NEARBY_WORDS = _words(
    """frente junto lado cerca perto esq esquina entre edificio edif galeria shopping comercial
    fundos derecha izquierda direito esquerdo interior near opposite mall"""
)

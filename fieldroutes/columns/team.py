"""The columns of a team. `days` and `absent` are no rules: a re-plan compares the shifts."""

from __future__ import annotations

from numbers import Real

from fieldroutes.columns.column import AMOUNT, COUNT, MINUTES, TIME, Alternative, Column, Notation
from fieldroutes.columns.evidence import is_address, is_dates, is_duration, is_pair, is_time
from fieldroutes.columns.shops import ADDRESS, DAYS, LAT, LON, PAIR, REP, SKILLS
from fieldroutes.model.message import Message
from fieldroutes.text.times import parse_end_time, parse_span, parse_time
from fieldroutes.text.values import parse_share, parse_skills, parse_yes_no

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


# fmt: off
COLUMNS = (
    Column("name", Message("Name"),
        headers="name, nombre, nome, nom, nombre apellido, apellido nombre, nombre completo"
        ", nome completo, full name, first name, nombres, vorname"
        f", {REP}, mitarbeiter, commercial, comercial, employee, empleado, funcionario"
        ", driver, conductor, chofer, motorista, agent, agente, tecnico, person, persona"),
    Alternative("surname", Message("Surname"),
        headers="surname, last name, apellido, apellidos, sobrenome, apelido, nachname"),
    Column("start_lat", Message("Start latitude"), fills="start",
        headers=f"{_either_order(_START, LAT)}, {LAT}"),
    Column("start_lon", Message("Start longitude"), fills="start",
        headers=f"{_either_order(_START, LON)}, {LON}"),
    Alternative("start_position", Message("Start position in one column"), fits=is_pair,
        headers=f" // {_either_order(_START, PAIR)}, {_START}, {PAIR}"),
    Column("start_address", Message("Start address"), str, fits=is_address, is_rule=False,
        headers=f"{_either_order(_START, ADDRESS)}, startadresse, {ADDRESS}"
        f" // {_START}, punto partida, ponto partida, start location"),
    Column("end_lat", Message("End latitude"), fills="end", headers=_either_order(_END, LAT)),
    Column("end_lon", Message("End longitude"), fills="end", headers=_either_order(_END, LON)),
    Alternative("end_position", Message("End position in one column"), fits=is_pair,
        headers=f" // {_either_order(_END, PAIR)}, {_END}"),
    Column("end_address", Message("End address"), str, fits=is_address, is_rule=False,
        headers=f"{_either_order(_END, ADDRESS)}, zieladresse, endadresse // {_END}"),
    Column("returns", Message("Returns to the start"), parse_yes_no, example="yes, no",
        headers="returns, return, vuelve, regresa, regreso, retorna, retorno, volta, retour"
        ", ruckkehr, round trip, returns home, vuelve casa, vuelve inicio, volta casa"),
    Column("shift_start", Message("Start of the shift"), parse_time, fits=is_time, limits=TIME,
        example="09:00",
        headers=f"{_either_order(_SHIFT, _FROM)}, hora entrada, schichtbeginn, arbeitsbeginn"
        f" // entrada, {_FROM}, comienzo, empieza, ingreso"),
    Column("shift_end", Message("End of the shift"), parse_end_time, fits=is_time, limits=TIME,
        example="18:00",
        headers=f"{_either_order(_SHIFT, _UNTIL)}, hora salida, hora saida, schichtende"
        f", arbeitsende // salida, saida, {_UNTIL}, termina, egreso"),
    Alternative("shift", Message("Shift in one column"), parse_span, fits=parse_span,
        headers="shift // turno, jornada, horario, hours, working hours, horario trabajo"
        ", horario trabalho, horario laboral, expediente, horaires, arbeitszeit, schicht"),
    Column("days", Message("Working days"), Notation.WEEKDAYS, is_rule=False,
        example="mon-fri, lun-vie, seg-sex",
        headers=f"{DAYS}, working days, work days, workdays, dias trabajo, dias laborables"
        ", dias laborales, dias trabalho, jours travail, jours travailles, arbeitstage"),
    Column("absent", Message("Dates absent"), Notation.DATES, fits=is_dates, is_rule=False,
        example="2027-03-15; 2027-03-16",
        headers="absent, absence, absences, ausente, ausencia, ausencias, abwesend, abwesenheit"
        " // vacaciones, ferias, holidays, vacation, leave, days off, licencia, folgas, conges"
        ", urlaub"),
    Column("break_min", Message("Length of the break"), Notation.MINUTES, fits=is_duration,
        limits=MINUTES, example="45",
        headers=f"{_either_order(_BREAK, 'min, minutes, minutos, duration, duracion, duracao')}"
        f", pausendauer, duree pause // {_BREAK}"),
    Alternative("break", Message("Break in one column"), parse_span, fits=parse_span,
        headers=f" // {_BREAK}, {_either_order(_BREAK, 'horario, hours, time')}"),
    Column("break_from", Message("Earliest start of the break"), parse_time, limits=TIME,
        example="12:00", headers=_either_order(_BREAK, _FROM) + ", pausenbeginn"),
    Column("break_until", Message("Latest end of the break"), parse_end_time, limits=TIME,
        example="14:30", headers=_either_order(_BREAK, _UNTIL) + ", pausenende"),
    Column("capacity", Message("Capacity"), Notation.AMOUNT, limits=AMOUNT,
        headers="capacity, capacidad, capacidade, capacite, kapazitat, kapazitaet, max load"
        ", carga maxima, capacidad carga, capacidade carga"),
    Column("min_stops", Message("Fewest stops"), Notation.COUNT, limits=COUNT,
        headers=_either_order("min, minimum, minimo, minimas", _STOPS)),
    Column("max_stops", Message("Most stops"), Notation.COUNT, limits=COUNT,
        headers=_either_order(_MOST, _STOPS)),
    Column("max_km", Message("Most kilometres"), Notation.KILOMETRES, limits=AMOUNT,
        headers=_either_order(_MOST, "km, kms, kilometros, distance, distancia, strecke, miles")),
    Column("share", Message("Share of the work"), Notation.SHARE, fits=parse_share,
        limits=(0.001, 1000, Real), example="1, 0.5",
        headers="share, fte // dedicacion, dedicacao, proporcion, proporcao, cuota, parte, anteil"
        ", quotite, participacion, carga trabajo, carga trabalho, workload, jornada"),
    Column("skills", Message("Skills"), parse_skills, headers=SKILLS),
    Column("fixed_cost", Message("Fixed cost"), Notation.AMOUNT, limits=(0, 10**6, Real),
        headers="fixed cost, costo fijo, coste fijo, custo fixo, cout fixe, fixkosten"),
)
# fmt: on

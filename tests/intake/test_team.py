import datetime as dt

import pytest

from fieldroutes.intake.opening import open_table
from fieldroutes.intake.team import team_from_table
from fieldroutes.model.team import Rep
from tests.intake.reading import refusal, said, team

HOUR = 3600
ANA = Rep(
    "Ana", (43.01, -7.55), "Mayor 5", (43.02, -7.56), "Real 2", False, 9 * HOUR, 17 * HOUR,
    (0, 1, 2, 3, 4), (dt.date(2027, 3, 24),), 45, 12 * HOUR, 15 * HOUR, 100, 2, 30, 12.5, 0.5,
    ("cold", "tall"), 8, row=2,
)  # fmt: skip


@pytest.mark.parametrize(
    "text",
    [
        "name,start_lat,start_lon,start_address,end_lat,end_lon,end_address,returns,shift_start,"
        "shift_end,days,absent,break_min,break_from,break_until,capacity,min_stops,max_stops,"
        "max_km,share,skills,fixed_cost\n"
        "Ana,43.01,-7.55,Mayor 5,43.02,-7.56,Real 2,no,09:00,17:00,mon-fri,2027-03-24,45,12:00,"
        "15:00,100,2,30,12.5,0.5,cold;tall,8",
        "Vendedor;Latitud inicio;Longitud inicio;Domicilio;Latitud fin;Longitud fin;Dirección de "
        "llegada;¿Vuelve?;Entrada;Salida;Días;Ausencias;Almuerzo (min);Almuerzo desde;Almuerzo "
        "hasta;Capacidad;Mín. visitas;Máx. visitas;Km máximos;Dedicación;Habilidades;Costo fijo\n"
        "Ana;43,01;-7,55;Mayor 5;43,02;-7,56;Real 2;No;9 a. m.;5 p. m.;L a V;24/03/2027;0:45;12 hs;"
        "15 hs;100 kg;2;30,0;12,5 km;50%;cold, tall;$ 8",
        "Nome;Origem;Endereço de origem;Destino;Endereço de destino;Retorna;Turno;Dias de trabalho;"
        "Férias;Almoço;Início do almoço;Fim do almoço;Capacidade;Mínimo de visitas;Máximo de "
        "visitas;Distância máxima;Dedicação;Competências;Custo fixo\n"
        "Ana;43.01, -7.55;Mayor 5;43.02, -7.56;Real 2;não;9h às 17h;seg a sex;24/3/27;45 min;12h;"
        "15h;100;2;30;12,5;0,5;cold|tall;8",
    ],
)
def test_every_column(text):
    assert team(text).reps == (ANA,)


@pytest.mark.parametrize(
    "text",
    [
        "name\nAna Paz\nBo",
        "Ana Paz\nBo",
        "Nombre,Apellido\nAna,Paz\nBo,",
        "Equipo norte\n\nname\nAna Paz\nBo",
    ],
)
def test_names_are_enough(text):
    assert [rep.name for rep in team(text)] == ["Ana Paz", "Bo"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name\nInés\nines", 'row 3, column "name": "ines" is also the name in row 2'),
        ("name,capacity\nAna,1\n,5", 'row 3, column "name": This rep has no name'),
        ("name,shift_start,shift_end\nAna,18:00,09:00", 'row 2, column "shift_end": The end'),
        ("name,break_from,break_until\nAna,14,12", 'column "break_until"'),
        ("name,break_min,break_from,break_until\nAna,90,12,13", "does not fit"),
        ("name,capacity\nAna,-1", 'column "capacity": "-1" is negative'),
        ("name,min_stops,max_stops\nAna,5,2", 'column "min_stops"'),
        ("name,max_stops\nAna,2.5", "whole number"),
        ("name,start_lat,start_lon\nAna,134,2.5", 'column "start_lat": A latitude of 134'),
        ("name,start_lat\nAna,43.5", "Half"),
        ("name,returns,share\nAna,maybe,1\nBo,yes,0", 'row 3, column "share"'),
        ("capacity,share\n1,1", "No column with the reps' names"),
        ("name\n", "no rows"),
    ],
)
def test_a_bad_team_is_refused_by_row_and_column(text, words):
    assert words in refusal(team, text)


def test_the_order_of_day_and_month_is_proved_or_asked():
    assert team("name,absent\nAna,3/4/2027\nBo,3/24/2027")[0].absent == (dt.date(2027, 3, 4),)
    text = "name,absent\nAna,3/4/2027"
    assert "dates=dmy" in refusal(team, text)
    assert team(text, answers={"dates": "dmy"})[0].absent == (dt.date(2027, 4, 3),)


def test_a_lunch_column_holds_a_length_or_a_span_but_never_a_time_of_day():
    (rep,) = team("name,Almuerzo\nAna,13 a 14:30")
    assert (rep.break_min, rep.break_from, rep.break_until) == (90, 13 * HOUR, 14.5 * HOUR)
    unsure = team("name,Almuerzo\nAna,13:00")
    assert (unsure[0].break_min, "not used in planning: Almuerzo" in said(unsure)) == (0, True)


def test_a_break_with_no_length_is_not_dropped_in_silence():
    found = team("name,break_min,break_from,break_until\nAna,,13,14\nBo,0,13,14\nCy,,,")
    assert [(remark.row, remark.column) for remark in found.remarks] == [(2, "break_from")]


def test_working_days_ticked_in_columns():
    found = team("name,Seg,Ter,Qua,Qui,Sex\nAna,sim,não,sim,,")
    assert (found[0].days, "not used" in said(found)) == ((0, 2), False)


def test_a_pair_typed_into_the_only_coordinate_column():
    assert team("name;start_lon\nAna;-34.6, -58.4")[0].start == (-34.6, -58.4)


def test_miles_become_kilometres():
    assert team("name,max miles\nAna,10")[0].max_km == pytest.approx(16.09344)


def test_a_column_that_is_not_understood_is_named():
    assert "not used in planning: Tope" in said(team("name,Tope\nAna,5"))


def test_a_fix_removes_the_obstacle():
    table = open_table(b"name\nAna\nAna", kind="team")
    first = team_from_table(table)
    assert first.obstacle.row == 3
    assert team_from_table(table.edited(first.notices[0].fix.cells)).obstacle is None

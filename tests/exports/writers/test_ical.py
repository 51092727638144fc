import datetime as dt
from dataclasses import replace

import vobject

from fieldroutes.exports import render
from tests.exports.plans import AWKWARD, MONDAY, named_plan, route


def events(plan, **options):
    calendar = vobject.readOne(render(plan, "ics", **options)[1].decode(), validate=True)
    return calendar.vevent_list


def test_an_event_for_each_visit_and_break(week):
    found = events(week, language="es")
    assert len({event.uid.value for event in found}) == len(found) == 13
    assert found[0].summary.value == "Ana: 1. Farmacia Ñandú 0"
    assert found[0].dtstart.value == dt.datetime(2027, 3, 1, 9, 6)
    assert found[0].geo.value == "-34.603000;-58.418000"
    assert "Horario: 09:00–13:00, 16:00–20:00" in found[0].description.value
    assert "línea recta" in found[2].description.value
    assert found[6].summary.value == "Ana: Descanso"
    assert found[-1].dtend.value == dt.datetime(2027, 3, 2, 0, 27)


def test_text_stays_text(awkward):
    assert [event.location.value for event in events(awkward)] == AWKWARD


def test_long_lines_fold_between_characters_and_breaks_open_no_property():
    name = "北京ñ" * 60 + "\nEND:VEVENT"
    plan = named_plan([name])
    for line in render(plan, "ics")[1].split(b"\r\n"):
        assert len(line) <= 75
        assert "\n" not in line.decode()
    assert events(plan, rep="Ana")[0].summary.value == f"1. {name}"


def test_a_visit_keeps_its_uid_when_the_order_changes():
    plan = named_plan("abc")
    turned = replace(plan, routes=(route("Ana", MONDAY, plan.shops[::-1]),))
    assert [e.uid.value for e in events(plan)] == [e.uid.value for e in events(turned)][::-1]


def test_a_visit_of_no_length_has_no_end():
    plan = named_plan("a")
    (only,) = plan.routes
    instant = replace(only.visits[0], departure=only.visits[0].start)
    (event,) = events(replace(plan, routes=(replace(only, visits=(instant,)),)))
    assert "dtend" not in event.contents

"""A small made-up project that uses every part of the format."""

import datetime as dt
from dataclasses import replace

from fieldroutes import store
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Freeze, LeftOut, Leg, Pin, Plan, Route, ShopHistory, Visit
from fieldroutes.model.reports import VisitReport
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.model.team import Rep, Team

MONDAY = dt.date(2027, 3, 1)
WEEK = dt.timedelta(weeks=1)
NAME = "Zona Ñ'); DROP TABLE slots; --"
FAULT = Remark(Message('The address "{address}" was not found.', address="{x}"), row=3)
SHOPS = ShopList(
    (
        Shop("007", "A {{7*7}}", -34.6, -58.4, hours="Mo 09:00-13:00", extra={"Zona": "北"}, row=2),
        Shop("008", "=1+1", address="Calle Falsa 1", precision="none", row=3, fault=FAULT),
    ),
    (FAULT,),
    "comercios.xlsx",
    {"name": "Nombre"},
)
TEAM = Team((Rep("Ana", (-34.61, -58.41), absent=(MONDAY + WEEK,), share=0.5), Rep("João")))
SETTINGS = Settings(days="mon-fri", start_date=MONDAY, osm="city.osm.pbf", geocoder="photon")
INPUTS = {
    "shops": SHOPS,
    "team": TEAM,
    "settings": SETTINGS,
    "corrections": {"callao 20": (-34.602, -58.393)},
    "pins": (Pin("007", "Ana", MONDAY, 36_000),),
    "frozen": (Freeze(day=MONDAY),),
}


def plan(monday=MONDAY, weeks=1, rep="Ana"):
    visit = Visit("007", Leg(1440.5, 1080), 36_000, 36_000, 36_900)
    return Plan(
        shops=SHOPS.shops,
        team=TEAM.reps,
        settings=SETTINGS,
        days=tuple(monday + week * WEEK for week in range(weeks)),
        routes=(Route(rep, monday, (visit,), 34_920, 36_900),),
        unassigned=(LeftOut("008", "bad_row", FAULT.text, Message("Check it on the map.")),),
    )


def full_project():
    project = store.create_project(NAME)
    project.save(**INPUTS, states={"page": {"rep": ["Ana"]}}, blobs={"upload": b"\x00\xffid"})
    first = project.add_plan(plan(), "First")
    project.publish(project.add_plan(plan(rep="João"), "Edited", first.id).id)
    return project


def project_with_log():
    """The full project, and two weeks on a published rolling plan with reports."""
    project, start = full_project(), MONDAY + 2 * WEEK
    shops = replace(SHOPS[0], every_days=7), Shop("009", "Kiosco", -34.61, -58.4, every_days=7)
    visits = Visit("007", Leg(), 0, 0, 600), Visit("009", Leg(), 600, 600, 900, cover_for="João")
    rolling = Plan(
        shops=shops,
        team=TEAM.reps,
        settings=Settings(days="mon", start_date=start, rolling=True, country="AR"),
        days=(start,),
        routes=(Route("Ana", start, visits, 0, 900),),
        start_date=start,
        history={"007": ShopHistory("Ana", MONDAY, due=MONDAY + WEEK), "009": ShopHistory("João")},
    )
    project.publish(project.add_plan(rolling, "Rolling").id)
    reports = [
        VisitReport("007", start, "missed", "Ana", "", 100),
        VisitReport("007", start, "closed", "Ana", "=Obras 🚧", 200),
    ]
    project.log.take_in(reports, "Ana.txt", start)
    project.log.undo(project.log.take_in([VisitReport("009", start, "missed")], "", start).batch)
    return project


def assert_has_log(project):
    start = MONDAY + 2 * WEEK
    rolling = project.plan(project.published(start).id)
    assert (rolling.settings.rolling, rolling.settings.country) == (True, "AR")
    assert rolling.history["007"].last_visit == MONDAY
    assert [visit.cover_for for visit in rolling.routes[0].visits] == ["", "João"]
    entries = project.log.entries(start)
    assert {e.shop.id: e.outcome(start + WEEK) for e in entries} == {"007": "closed", "009": "made"}
    assert [entry.report.note for entry in project.log.found_closed()] == ["=Obras 🚧"]
    assert [(b.reports, b.undone) for b in project.log.batches()] == [(1, True), (2, False)]


def assert_is_full_project(project):
    assert project.name.startswith(NAME)
    assert {key: getattr(project, key) for key in INPUTS} == INPUTS
    assert (project.state("page"), project.blob("upload")) == ({"rep": ["Ana"]}, b"\x00\xffid")
    *_, edited, first = project.plans()
    assert (edited.label, edited.parent, project.published(MONDAY)) == ("Edited", first.id, edited)
    assert (project.plan(first.id), project.plan(edited.id)) == (plan(), plan(rep="João"))
    (entry,) = project.log.entries(MONDAY, MONDAY)
    assert (entry.shop, entry.rep, entry.outcome(MONDAY + WEEK)) == (SHOPS[0], "João", "made")

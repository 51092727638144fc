"""A small made-up project that uses every part of the format."""

import datetime as dt

from fieldroutes import store
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Freeze, LeftOut, Leg, Pin, Plan, Route, Visit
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


def assert_is_full_project(project):
    assert project.name.startswith(NAME)
    assert {key: getattr(project, key) for key in INPUTS} == INPUTS
    assert (project.state("page"), project.blob("upload")) == ({"rep": ["Ana"]}, b"\x00\xffid")
    edited, first = project.plans()
    assert (edited.label, edited.parent, project.published(MONDAY)) == ("Edited", first.id, edited)
    assert (project.plan(first.id), project.plan(edited.id)) == (plan(), plan(rep="João"))

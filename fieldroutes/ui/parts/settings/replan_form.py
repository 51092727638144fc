"""What a re-plan must respect: absences, frozen routes, missed visits and pins."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.model.plan import Freeze, Pin, Plan
from fieldroutes.model.team import Team
from fieldroutes.ui import tab
from fieldroutes.ui.parts.results.selection import describe_pin
from fieldroutes.ui.parts.widgets import fields
from fieldroutes.ui.words import shop_name, t, wording

Value = TypeVar("Value")

_MOST_OPTIONS = 5_000


class ReplanForm:
    """The choices are saved with the project, apart for each plan that is re-planned."""

    def __init__(self, plan_id: int, previous: Plan) -> None:
        self._name, self._previous = f"replan/{plan_id}", previous
        self._shops = {shop.id: shop_name(shop) for shop in previous.shops}
        self._routes = [route for route in previous.routes if route.visits]

    def remembered(self, name: str, default: Value, ask: Callable[[Value, str], Value]) -> Value:
        """`ask` gets the stored JSON value and a name for its widget."""
        stored = tab.project().state(self._name, {})
        was = stored.get(name, default)
        if (now := ask(was, f"{self._name}-{name}")) != was:
            tab.save(states={self._name: stored | {name: now}})
        return now

    def absences(self, team: Team, days: Sequence[dt.date]) -> Team:
        names = {rep.name: (rep.name, rep.name) for rep in team}
        absent, known = {}, self._known_absences(team, days)
        for name in self._several("absent", t("Who is off sick or away?"), names, first=known):
            dates = {day.isoformat(): (wording().day(day), day) for day in days}
            label, always = t("{name} is away on", name=name), Message("Every day")
            chosen = self._several(f"absent-{name}", label, dates, always, known.get(name, ()))
            absent[name] = chosen or days
        reps = (replace(rep, absent=(*rep.absent, *absent.get(rep.name, ()))) for rep in team)
        return replace(team, reps=tuple(reps))

    def frozen(self) -> list[Freeze]:
        day_name, previous = wording().day, self._previous
        options = {f"|{day}": (day_name(day), Freeze(day=day)) for day in previous.days}
        options |= {f"{rep.name}|": (rep.name, Freeze(rep.name)) for rep in previous.team}
        if len(previous.days) > 1:
            options |= {
                f"{r.rep}|{r.day}": (f"{r.rep} · {day_name(r.day)}", Freeze(r.rep, r.day))
                for r in self._routes
            }
        return self._several("frozen", t("Freeze days, reps or routes just as they are"), options)

    def missed(self) -> list[tuple[str, dt.date]]:
        day_name = wording().day
        routes = {f"{r.rep}|{r.day}": (f"{r.rep} · {day_name(r.day)}", r) for r in self._routes}
        whole = self._several("missed-routes", t("Whole routes that were missed"), routes)
        offered = self._routes
        if sum(len(route.visits) for route in offered) > _MOST_OPTIONS:
            label = t("Routes in which single visits were missed")
            offered = self._several("missed-within", label, routes)
        visits = {
            f"{visit.shop_id}|{route.day}": (
                f"{self._shops[visit.shop_id]} · {route.rep} · {day} · {number}",
                (visit.shop_id, route.day),
            )
            for route in offered
            for day in [day_name(route.day)]
            for number, visit in enumerate(route.visits, 1)
        }
        single = self._several("missed", t("Single visits that were missed"), visits)
        in_routes = ((visit.shop_id, route.day) for route in whole for visit in route.visits)
        return list(dict.fromkeys((*in_routes, *single)))

    def pins(self) -> list[Pin]:
        pins = self._previous.pins
        st.caption(
            t("Pins that carry over: {count}. Add pins on the Routes page.", count=len(pins))
        )
        options = {
            str(at): (f"{self._shops.get(pin.shop_id, pin.shop_id)} · {describe_pin(pin)}", pin)
            for at, pin in enumerate(pins)
        }
        dropped = self._several("unpinned", t("Pins to drop"), options) if pins else []
        return [pin for pin in pins if pin not in dropped]

    def _known_absences(self, team: Team, days: Sequence[dt.date]) -> dict[str, list[str]]:
        """Those given for the plan before, so that mending its week calls nobody back to work."""
        before = {rep.name: rep.absent for rep in self._previous.team}
        away = {
            rep.name: [
                day.isoformat()
                for day in days
                if day in before.get(rep.name, ()) and day not in rep.absent
            ]
            for rep in team
        }
        return {name: dates for name, dates in away.items() if dates}

    def _several(
        self,
        name: str,
        label: str,
        options: Mapping[str, tuple[str, Value]],
        empty: Message = Message("None"),  # noqa: B008
        first: Iterable[str] = (),
    ) -> list[Value]:
        """`options` go from a key that can be stored to a label and a value.

        The keys in `first` are chosen until the user says otherwise.
        """
        default = list(first)

        def ask(stored: list[str], widget: str) -> list[str]:
            widget = "-".join((widget, *default))  # a widget ignores a new default
            return fields.several(
                label, options, stored, widget, lambda key: options[key][0], empty
            )

        keys: list[str] = self.remembered(name, default, ask)
        return [options[key][1] for key in keys if key in options]

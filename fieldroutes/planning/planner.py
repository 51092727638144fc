"""From shops, team and settings to a checked plan: locate, measure, search, explain, check."""

from __future__ import annotations

import time
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from fieldroutes import methods
from fieldroutes.engine.problem import Problem
from fieldroutes.model.errors import OutsideError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Freeze, Pin, Plan, SearchReport
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.slots import assign_slots
from fieldroutes.planning.calendar.cycle import cycle_of, lent_start_date
from fieldroutes.planning.case.case import Case, ShopRoutes
from fieldroutes.planning.case.inputs import (
    ShopsLike,
    TeamLike,
    gather,
    input_remarks,
    locate,
    require_plannable,
)
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.case.settings_and_team import normalised
from fieldroutes.planning.case.size_check import refuse_for_method
from fieldroutes.planning.replanning.changes import compare
from fieldroutes.planning.replanning.holds import Holds, Missed, missed_visits, with_missed
from fieldroutes.planning.replanning.warm_start import WarmStarter
from fieldroutes.planning.result.assembly import assemble
from fieldroutes.planning.result.checker import broken_rules
from fieldroutes.planning.rules.eligibility import Eligibility
from fieldroutes.planning.solving.formulation import Formulation
from fieldroutes.planning.solving.jobs import WarmStart
from fieldroutes.planning.solving.phases import job_maker, search

_SEARCH_PER_PREVIEW = 20  # seconds of search for each spent on showing the best plan so far


def plan(
    shops: ShopsLike,
    team: TeamLike = None,
    settings: Settings | None = None,
    *,
    previous: Plan | None = None,
    pins: Sequence[Pin] | None = None,
    frozen: Sequence[Freeze] = (),
    missed: Sequence[Missed] = (),
    monitor: Monitor | None = None,
    on_best: Callable[[Plan], None] | None = None,
    method_options: Mapping[str, Any] | None = None,
) -> Plan:
    """Plan the visits. Every visit is in a route, or in `unassigned` with its reason.

    With `previous` this is a re-plan, which also lends its team, settings and pins where none are
    given. `on_best` gets the best plan so far now and then; `monitor.stop` ends the search early.
    Raises `InputError` for what cannot be planned, and `OutsideError` if a server or file fails.
    """
    planner = Planner(
        shops, team, settings, previous=previous, pins=pins, frozen=frozen, missed=missed,
        monitor=monitor, method_options=method_options,
    )  # fmt: skip
    return planner.run(on_best)


class Planner:
    """Everything that comes before the search is done on construction."""

    def __init__(
        self,
        shops: ShopsLike,
        team: TeamLike,
        settings: Settings | None,
        *,
        previous: Plan | None = None,
        pins: Sequence[Pin] | None = None,
        frozen: Sequence[Freeze] = (),
        missed: Sequence[Missed] = (),
        monitor: Monitor | None = None,
        method_options: Mapping[str, Any] | None = None,
        held: Collection[str] | None = None,
        carried: Sequence[str] = (),
    ) -> None:
        self._previous, self._monitor = previous, monitor or Monitor()
        if settings is None and previous:
            start_date = lent_start_date(previous, frozen)
            settings = replace(previous.settings, reps=None, start_date=start_date)
        settings = normalised(settings or Settings())
        _, self._method_options = methods.choose(settings.method, method_options)
        rows, team = gather(shops, team, settings, previous)
        refuse_for_method(rows, team, settings, replanning=previous is not None)
        undone = missed_visits(previous, missed)
        rows, team = locate(rows, team, settings, self._monitor)
        self._matching = None
        if previous:
            rows, self._matching = with_missed(rows, previous, [shop for shop, _ in undone])
        new_ids = self._matching.new_ids if self._matching else {}
        cycle = cycle_of(settings)
        holds = Holds(rows, team, cycle, previous, new_ids)
        carried = [*carried, *(new_ids[shop.id] for shop, _ in undone if shop.id in new_ids)]
        self._case = case = Case(rows, team, settings, cycle, holds.pins(pins), carried)
        self._frozen = holds.frozen(frozen)
        require_plannable(case)
        self._places = Places(case, self._monitor)
        self._eligibility = Eligibility(case)
        self._remarks = [*input_remarks(case), *holds.remarks]
        start = WarmStart([[] for _ in case.shifts])
        if previous and self._matching:
            starter = WarmStarter(self._eligibility, self._places, previous, self._matching)
            start = starter.start(self._frozen, [(s.id, day) for s, day in undone], held)
            self._remarks += starter.remarks
        self._maker = job_maker(self._eligibility, self._places, start)

    def problem(self) -> Problem:
        maker = self._maker
        return Formulation(maker, self._places, maker.first(), maker.start.routes).problem

    def run(self, on_best: Callable[[Plan], None] | None = None) -> Plan:
        self._monitor.raise_if_stopped()
        preview = self._previewer(on_best) if on_best else None
        routes, outcome = search(
            self._maker, self._places, self._monitor, preview, self._method_options
        )
        self._monitor.report(Message("Checking the plan"), 1)
        result = self._finish(routes, lines=True)
        if broken := broken_rules(result, self._case, self._places):
            raise OutsideError(
                Message("The plan failed its own check. {rule}", rule=broken[0].text),
                Message("This is a fault in Fieldroutes. Please report it, and try another seed."),
            )
        previous = self._previous
        return replace(
            result,
            remarks=(*result.remarks, *map(Remark, outcome.notes)),
            changes=compare(previous, result, self._matching) if previous else None,
            search=SearchReport(
                outcome.seconds, outcome.solution.iterations, outcome.proven, outcome.gap
            ),
        )

    def _finish(self, routes: ShopRoutes, lines: bool) -> Plan:
        result = assemble(self._eligibility, self._places, routes, self._maker.start.frozen, lines)
        names = (rep.name for rep in result.team)
        return replace(
            result,
            remarks=(*self._remarks, *self._places.remarks(), *result.remarks),
            frozen=self._frozen,
            slots=assign_slots(names, self._previous.slots if self._previous else None),
        )

    def _previewer(self, on_best: Callable[[Plan], None]) -> Callable[[ShopRoutes], None]:
        due = 0.0

        def preview(routes: ShopRoutes) -> None:
            nonlocal due
            if (began := time.monotonic()) >= due:
                result = self._finish(routes, lines=False)
                if not broken_rules(result, self._case, None):
                    on_best(result)
                due = began + (time.monotonic() - began) * _SEARCH_PER_PREVIEW

        return preview

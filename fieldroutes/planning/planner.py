"""From shops, team and settings to a checked plan: locate, measure, search, explain, check."""

from __future__ import annotations

import time
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from fieldroutes import methods
from fieldroutes.model.errors import OutsideError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Freeze, Pin, Plan, SearchReport
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.slots import assign_slots
from fieldroutes.planning.calendar.cycle import cycle_in, cycle_of, lent_start_date
from fieldroutes.planning.case import inputs
from fieldroutes.planning.case.case import Case, ShopRoutes
from fieldroutes.planning.case.inputs import ShopsLike, TeamLike
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.case.settings_and_team import normalised
from fieldroutes.planning.replanning.changes import carried_over, compare
from fieldroutes.planning.replanning.holds import Missed, holds_of, match_with_missed, missed_visits
from fieldroutes.planning.replanning.matching import Matching
from fieldroutes.planning.replanning.warm_start import warm_start
from fieldroutes.planning.result.assembly import assemble
from fieldroutes.planning.result.checker import broken_rules
from fieldroutes.planning.rules.eligibility import Eligibility
from fieldroutes.planning.solving.jobs import JobMaker
from fieldroutes.planning.solving.phases import search

_SEARCH_PER_PREVIEW = 20  # seconds of search for each spent on showing the best plan so far


@dataclass(frozen=True)
class Request:
    """The arguments of `plan`, and two more for planning an existing plan again."""

    shops: ShopsLike
    team: TeamLike
    settings: Settings | None
    previous: Plan | None = None
    pins: Sequence[Pin] | None = None
    frozen: Sequence[Freeze] = ()
    missed: Sequence[Missed] = ()
    method_options: Mapping[str, Any] | None = None
    held: Collection[str] | None = None  # shops that stay put while the others are improved
    carried: Sequence[str] = ()  # shops whose missed visit is being made up for already


@dataclass(frozen=True)
class Prepared:
    """A request that is ready for the search."""

    maker: JobMaker
    method_options: Mapping[str, Any]
    matching: Matching | None  # with the previous plan
    frozen: tuple[Freeze, ...]
    remarks: tuple[Remark, ...]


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
    monitor = monitor or Monitor()
    request = Request(shops, team, settings, previous, pins, frozen, missed, method_options)
    return solve(prepare(request, monitor), monitor, on_best)


def plan_again(
    made: Plan,
    team: TeamLike,
    settings: Settings,
    keep: Literal["reps", "none"],
    seconds: float | None,
    monitor: Monitor,
    held: Collection[str] | None = None,
    on_best: Callable[[Plan], None] | None = None,
) -> Plan:
    """A new plan of the same shops and dates. Its changes count from the plan before `made`."""
    run = replace(settings, keep=keep, method="best", start_date=cycle_in(made).start)
    if seconds is not None:
        run = replace(run, seconds=seconds, iterations=None)
    request = Request(
        made.shops, team, run, made, None, made.frozen, held=held, carried=made.carried
    )
    result = solve(prepare(request, monitor), monitor, on_best)
    return replace(result, settings=settings, changes=carried_over(made, result))


def prepare(request: Request, monitor: Monitor) -> Prepared:
    """The steps before the search. What can be refused is refused before any slow work."""
    previous, settings = request.previous, _settings_of(request)
    _, method_options = methods.choose(settings.method, request.method_options)
    rows, team = inputs.gather(request.shops, request.team, settings, previous)
    inputs.refuse_for_method(rows, team, settings, replanning=previous is not None)
    missed = missed_visits(previous, request.missed)
    rows, team = inputs.locate(rows, team, settings, monitor)
    rows, matching = match_with_missed(rows, previous, missed)
    cycle = cycle_of(settings)
    holds = holds_of(rows, team, cycle, matching, request.pins, request.frozen, missed)
    case = Case(rows, team, settings, cycle, holds.pins, (*request.carried, *holds.carried))
    inputs.require_plannable(case)
    places = Places(case, monitor)
    eligibility = Eligibility(case)
    start = warm_start(eligibility, places, matching, holds, request.held)
    maker = JobMaker(eligibility, places, start)
    remarks = (*inputs.input_remarks(case), *holds.remarks, *start.remarks)
    return Prepared(maker, method_options, matching, holds.frozen, remarks)


def solve(
    prepared: Prepared, monitor: Monitor, on_best: Callable[[Plan], None] | None = None
) -> Plan:
    """The search, and the steps after it."""
    monitor.raise_if_stopped()
    maker, matching = prepared.maker, prepared.matching
    preview = _previewer(prepared, on_best) if on_best else None
    routes, outcome = search(maker, monitor, preview, prepared.method_options)
    monitor.report(Message("Checking the plan"), 1)
    result = _assembled(prepared, routes, lines=True)
    if broken := broken_rules(result, maker.case, maker.places):
        raise OutsideError(
            Message("The plan failed its own check. {rule}", rule=broken[0].text),
            Message("This is a fault in Fieldroutes. Please report it, and try another seed."),
        )
    report = SearchReport(outcome.seconds, outcome.solution.iterations, outcome.proven, outcome.gap)
    changes = compare(matching.previous, result, matching) if matching else None
    remarks = (*result.remarks, *map(Remark, outcome.notes))
    return replace(result, remarks=remarks, changes=changes, search=report)


def _settings_of(request: Request) -> Settings:
    if request.settings is None and (previous := request.previous):
        start_date = lent_start_date(previous, request.frozen)
        return normalised(replace(previous.settings, reps=None, start_date=start_date))
    return normalised(request.settings or Settings())


def _assembled(prepared: Prepared, routes: ShopRoutes, lines: bool) -> Plan:
    maker, matching = prepared.maker, prepared.matching
    result = assemble(maker.eligibility, maker.places, routes, maker.start.frozen, lines)
    kept = matching.previous.slots if matching else None
    slots = assign_slots((rep.name for rep in result.team), kept)
    remarks = (*prepared.remarks, *maker.places.remarks(), *result.remarks)
    return replace(result, remarks=remarks, frozen=prepared.frozen, slots=slots)


def _previewer(prepared: Prepared, on_best: Callable[[Plan], None]) -> Callable[[ShopRoutes], None]:
    due = 0.0

    def preview(routes: ShopRoutes) -> None:
        nonlocal due
        if (began := time.monotonic()) >= due:
            result = _assembled(prepared, routes, lines=False)
            if not broken_rules(result, prepared.maker.case, None):
                on_best(result)
            due = began + (time.monotonic() - began) * _SEARCH_PER_PREVIEW

    return preview

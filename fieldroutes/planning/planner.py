"""From shops, team and settings to a checked plan: locate, measure, search, explain, check."""

from __future__ import annotations

import time
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from fieldroutes import methods
from fieldroutes.model.errors import OutsideError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Freeze, Pin, Plan, SearchReport, ShopHistory
from fieldroutes.model.progress import Monitor
from fieldroutes.model.reports import VisitReport
from fieldroutes.model.settings import Settings
from fieldroutes.model.slots import assign_slots
from fieldroutes.model.territories import Territories
from fieldroutes.planning.calendar.cycle import cycle_in, cycle_of, lent_start_date
from fieldroutes.planning.case import inputs
from fieldroutes.planning.case.case import Case, ShopRoutes
from fieldroutes.planning.case.inputs import ShopsLike, TeamLike
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.case.remarks import input_remarks
from fieldroutes.planning.case.settings_and_team import normalised
from fieldroutes.planning.replanning.changes import carried_over, compare
from fieldroutes.planning.replanning.history import history_of, remarks_on_last_visits
from fieldroutes.planning.replanning.holds import (
    Holds,
    Missed,
    holds_of,
    match_with_missed,
    missed_visits,
)
from fieldroutes.planning.replanning.leave import usual_plan, usual_team
from fieldroutes.planning.replanning.matching import Matching
from fieldroutes.planning.replanning.reports import log_of, missed_under_way
from fieldroutes.planning.replanning.rolling import rolled_on
from fieldroutes.planning.replanning.warm_start import warm_start
from fieldroutes.planning.result.assembly import assemble
from fieldroutes.planning.result.checker import broken_rules
from fieldroutes.planning.result.history import history_after
from fieldroutes.planning.rules.eligibility import Eligibility
from fieldroutes.planning.rules.owners import owners_of
from fieldroutes.planning.solving.absences import Absences
from fieldroutes.planning.solving.jobs import JobMaker
from fieldroutes.planning.solving.phases import search
from fieldroutes.planning.territories.for_plans import ownership

_SEARCH_PER_PREVIEW = 20  # seconds of search for each spent on showing the best plan so far


@dataclass(frozen=True)
class Request:
    """The arguments of `plan`, and some more for planning an existing plan again."""

    shops: ShopsLike
    team: TeamLike
    settings: Settings | None
    previous: Plan | None = None
    pins: Sequence[Pin] | None = None
    frozen: Sequence[Freeze] = ()
    missed: Sequence[Missed] = ()
    method_options: Mapping[str, Any] | None = None
    visits: Iterable[VisitReport] | None = None
    assume_made: bool = True
    territories: Mapping[str, str] | None = None
    held: Collection[str] | None = None  # shops that stay put while the others are improved
    carried: Sequence[str] = ()  # shops whose missed visit is being made up for already
    history: Mapping[str, ShopHistory] | None = None  # with the visits that are due settled


@dataclass(frozen=True)
class Prepared:
    """A request that is ready for the search."""

    absences: Absences
    method_options: Mapping[str, Any]
    matching: Matching | None  # with the previous plan
    frozen: tuple[Freeze, ...]
    reports: tuple[VisitReport, ...]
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
    visits: Iterable[VisitReport] | None = None,
    assume_made: bool = True,
    territories: Mapping[str, str] | Territories | None = None,
) -> Plan:
    """Plan the visits. Every visit is in a route, or in `unassigned` with its reason.

    With `previous` this is a re-plan, which also lends its team, settings and pins where none are
    given. `on_best` gets the best plan so far now and then; `monitor.stop` ends the search early.
    `visits` say what really happened, and make the plan a rolling one. The previous plan's visits
    before the start count as made unless they say otherwise, or `assume_made` is false.
    `territories` give each shop's rep by its id. No search changes them, here or in a re-plan.
    Raises `InputError` for what cannot be planned, and `OutsideError` if a server or file fails.
    """
    monitor = monitor or Monitor()
    request = Request(
        shops,
        team,
        settings,
        previous,
        pins,
        frozen,
        missed,
        method_options,
        visits,
        assume_made,
        territories.owners if isinstance(territories, Territories) else territories,
    )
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
    is_firm = made.firm_owners and settings.rep_column == made.settings.rep_column
    request = Request(
        made.shops,
        team,
        run,
        made,
        None,
        made.frozen,
        held=held,
        carried=made.carried,
        territories=owners_of(made) if is_firm else None,
        history=made.history if settings.rolling else None,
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
    cycle = cycle_of(settings, previous)
    is_complete = not request.assume_made
    log = log_of(request.visits or (), is_complete, missed, rows, matching, cycle, request.frozen)
    missed += missed_under_way(log, matching, cycle)
    holds = holds_of(rows, team, cycle, matching, request.pins, request.frozen, missed)
    history = request.history or history_of(rows, team, cycle, matching, log, holds.frozen)
    case = Case(
        rows, team, settings, cycle, holds.pins, (*request.carried, *holds.carried), history
    )
    inputs.require_plannable(case)
    absences = _usual_and_real(case, matching, holds, request, monitor)
    remarks = (
        *input_remarks(absences.case), *remarks_on_last_visits(rows, cycle), *log.remarks,
        *holds.remarks, *absences.usual.start.remarks,
    )  # fmt: skip
    reports = tuple(replace(r, file="", row=None) for r in log.reports if r.date >= cycle.start)
    return Prepared(absences, method_options, matching, holds.frozen, reports, remarks)


def _usual_and_real(
    case: Case, matching: Matching | None, holds: Holds, request: Request, monitor: Monitor
) -> Absences:
    """The search is for the team as if nobody were away. Cover is found afterwards."""
    previous = request.previous
    team = usual_team(case.team, case.cycle, previous, request.territories)
    usual = case if team == case.team else case.with_team(team)
    places = Places(usual, monitor)
    owned = ownership(
        usual, case.team, places, previous, request.territories, bool(holds.frozen), monitor
    )
    usual = usual.with_owners(owned.owners, owned.is_firm)
    if case.cycle.is_rolling and not request.history:
        usual = usual.with_history(rolled_on(usual, places, case.team, matching, holds))
    case = usual if team == case.team else usual.with_team(case.team)
    eligibility = Eligibility(usual)
    before = matching and replace(
        matching, previous=usual_plan(matching.previous, case.cycle, holds.frozen)
    )
    start = warm_start(eligibility, places, before, holds, request.held, owned)
    start.remarks += owned.remarks
    maker = JobMaker(eligibility, places, start)
    real = eligibility if usual is case else Eligibility(case)
    return Absences(
        maker, real, places.for_case(case), previous, matching.new_ids if matching else {}
    )


def solve(
    prepared: Prepared, monitor: Monitor, on_best: Callable[[Plan], None] | None = None
) -> Plan:
    """The search, and the steps after it."""
    monitor.raise_if_stopped()
    absences, matching = prepared.absences, prepared.matching
    preview = _previewer(prepared, on_best) if on_best else None
    usual, routes, outcome = search(absences, monitor, preview, prepared.method_options)
    monitor.report(Message("Checking the plan"), 1)
    result = _assembled(prepared, usual, routes, lines=True)
    if broken := broken_rules(result, absences.case, absences.places):
        raise OutsideError(
            Message("The plan failed its own check. {rule}", rule=broken[0].text),
            Message("This is a fault in Fieldroutes. Please report it, and try another seed."),
        )
    report = SearchReport(outcome.seconds, outcome.solution.iterations, outcome.proven, outcome.gap)
    changes = compare(matching.previous, result, matching) if matching else None
    remarks = (*result.remarks, *map(Remark, outcome.notes))
    return replace(result, remarks=remarks, changes=changes, search=report)


def _settings_of(request: Request) -> Settings:
    settings = request.settings or Settings()
    if request.settings is None and (previous := request.previous):
        start_date = lent_start_date(previous, request.frozen)
        settings = replace(previous.settings, reps=None, start_date=start_date)
    return normalised(settings if request.visits is None else replace(settings, rolling=True))


def _assembled(prepared: Prepared, usual: ShopRoutes, routes: ShopRoutes, lines: bool) -> Plan:
    absences, maker, matching = prepared.absences, prepared.absences.usual, prepared.matching
    cover = absences.cover(usual, routes)
    result = assemble(absences.eligibility, absences.places, routes, absences.frozen, lines, cover)
    history = history_after(result, absences.case, absences.owners(usual))
    kept = matching.previous.slots if matching else None
    slots = assign_slots((rep.name for rep in result.team), kept)
    remarks = (*prepared.remarks, *maker.places.remarks(), *result.remarks)
    return replace(
        result,
        remarks=remarks,
        frozen=prepared.frozen,
        slots=slots,
        history=history,
        reports=prepared.reports,
        firm_owners=absences.case.firm_owners,
    )


def _previewer(prepared: Prepared, on_best: Callable[[Plan], None]) -> Callable[[ShopRoutes], None]:
    due = 0.0

    def preview(routes: ShopRoutes) -> None:
        nonlocal due
        if (began := time.monotonic()) >= due:
            result = _assembled(
                prepared, routes, prepared.absences.without_away(routes), lines=False
            )
            if not broken_rules(result, prepared.absences.case, None):
                on_best(result)
            due = began + (time.monotonic() - began) * _SEARCH_PER_PREVIEW

    return preview

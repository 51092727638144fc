"""The same shops planned in several ways: by method, by fairness, and as the list assigns them."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from fieldroutes.engine.problem import Problem, spread
from fieldroutes.methods import METHODS
from fieldroutes.model.errors import InputError, StoppedError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Plan
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.model.team import Rep, Team
from fieldroutes.planning.case.bad_rows import RepNames
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.case.inputs import ShopsLike, TeamLike, gather, locate, refuse_for_method
from fieldroutes.planning.case.settings_and_team import normalised
from fieldroutes.planning.planner import Request, plan_again, prepare, solve
from fieldroutes.planning.result.figures import workloads
from fieldroutes.planning.rules.fair_shares import weights
from fieldroutes.planning.rules.prices import fairness_weight
from fieldroutes.planning.solving.formulation import Formulation
from fieldroutes.text.words import fold

Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Trial:
    """One method's plan, or why it gave none. Only plans that leave out the fewest have a gap."""

    method: str
    plan: Plan | None = None
    refusal: Remark | None = None
    seconds: float = 0.0
    cost: float | None = None
    gap: float | None = None


@dataclass(frozen=True)
class Saving:
    as_listed: Plan  # each shop with the rep whom the list names, in the best order found
    free: Plan

    @property
    def metres(self) -> float:
        return self.as_listed.metres - self.free.metres

    @property
    def share(self) -> float:
        return self.metres / self.as_listed.metres if self.as_listed.metres else 0.0


def compare_methods(
    shops: ShopsLike,
    team: TeamLike,
    settings: Settings,
    methods: Sequence[str] | None = None,
    *,
    monitor: Monitor | None = None,
) -> list[Trial]:
    """A stop keeps the trials made so far."""
    monitor, names = monitor or Monitor(), list(METHODS if methods is None else methods)
    settings = normalised(settings)
    rows, team = gather(shops, team, settings, None)
    trials = {name: _refused(rows, team, replace(settings, method=name)) for name in names}
    able = [name for name, refused in trials.items() if not refused]
    if able:
        rows, team = locate(rows, team, settings, monitor)
    if "best" in able:
        from fieldroutes.engine.solver import warm_up

        warm_up(monitor)  # here, because a trial reports only its number

    def attempt(name: str, part: Monitor) -> Trial:
        prepared = prepare(Request(rows, team, replace(settings, method=name)), part)
        began = time.perf_counter()
        try:
            plan = solve(prepared, part)
        except InputError as error:
            return Trial(name, refusal=error.remark, seconds=time.perf_counter() - began)
        return Trial(name, plan, None, plan.search.seconds, cost(plan))

    trials |= {trial.method: trial for trial in _in_turn(attempt, able, monitor)}
    return _with_gaps([trial for trial in trials.values() if trial])


def cost(plan: Plan) -> float:
    """Travel and fairness between the reps, in kilometres, or in hours when time is balanced."""
    settings, case = plan.settings, Case.of(plan)
    by_time = settings.balance == "time"
    measure = {
        load.rep: load.working_seconds / 3600 if by_time else load.metres / 1000
        for load in workloads(plan)
    }
    weight = weights(case)
    top = max(weight)
    scaled = sorted(
        measure.get(rep.name, 0) / part * top
        for rep, part in zip(case.reps, weight, strict=True)
        if part
    )
    if settings.objective == "longest":
        return scaled[-1]
    if settings.objective == "vehicles" or settings.balance == "none" or len(scaled) < 2:
        return sum(measure.values())
    fairness = fairness_weight(settings) * min(filter(None, weight)) / top
    return sum(measure.values()) + fairness * spread(np.array(scaled)) / (len(scaled) - 1)


def problem_of(shops: ShopsLike, team: TeamLike, settings: Settings) -> Problem:
    maker = prepare(Request(shops, team, settings), Monitor()).absences.usual
    return Formulation(maker, maker.first(), maker.start.routes).problem


def price_of_fairness(
    plan: Plan,
    levels: Sequence[float] = (0, 0.25, 0.5, 1, 2),
    *,
    seconds: float | None = None,
    monitor: Monitor | None = None,
) -> list[Plan]:
    """The plan made afresh at each level of fairness. A stop keeps those made so far."""
    monitor = monitor or Monitor()
    balance = "distance" if plan.settings.balance == "none" else plan.settings.balance

    def at_level(level: float, part: Monitor) -> Plan:
        settings = replace(plan.settings, fairness=float(level), balance=balance)
        return plan_again(plan, plan.team, settings, "none", seconds, part)

    return _in_turn(at_level, levels, monitor)


def has_assignment(shops: Iterable[Shop]) -> bool:
    """Whether the list says who visits at least half of its shops."""
    named = [len(shop.reps) == 1 for shop in shops]
    return 2 * sum(named) >= len(named) > 0


def saving(
    plan: Plan, *, seconds: float | None = None, monitor: Monitor | None = None
) -> Saving | None:
    """The plan beside the other reading of its list's `rep` column. None if that names too few."""
    if not has_assignment(plan.shops):
        return None
    monitor = monitor or Monitor()
    if plan.settings.rep_column == "tie":
        settings = replace(plan.settings, rep_column="current")
        return Saving(plan, plan_again(plan, plan.team, settings, "none", seconds, monitor))
    settings = replace(plan.settings, rep_column="tie", balance="none", objective="total")
    as_listed = replace(plan, pins=(), frozen=())
    settings = replace(settings, min_stops=None)
    return Saving(
        plan_again(as_listed, _todays_team(plan), settings, "none", seconds, monitor), plan
    )


def _todays_team(plan: Plan) -> list[Rep]:
    """The reps whom the list names: as the team has them, or with the default working day."""
    names, known = RepNames(rep.name for rep in plan.team), {rep.name: rep for rep in plan.team}
    team = {}
    for typed in sorted({name for shop in plan.shops for name in shop.reps}):
        name = names.find(typed)
        team[name or fold(typed)] = replace(known[name], min_stops=None) if name else Rep(typed)
    return list(team.values())


def _refused(rows: ShopList, team: Team, settings: Settings) -> Trial | None:
    try:
        refuse_for_method(rows, team, settings, replanning=False)
    except InputError as error:
        return Trial(settings.method, refusal=error.remark)
    return None


def _in_turn(
    make: Callable[[Item, Monitor], Result], items: Sequence[Item], monitor: Monitor
) -> list[Result]:
    """A stop, whenever it comes, keeps the results so far. With none it is an error."""
    results: list[Result] = []
    try:
        for number, item in enumerate(items):
            monitor.raise_if_stopped()
            results.append(make(item, _part(monitor, number, len(items))))
    except StoppedError:
        if not results:
            raise
    return results


def _with_gaps(trials: list[Trial]) -> list[Trial]:
    fewest = min((len(trial.plan.unassigned) for trial in trials if trial.plan), default=0)
    costs = {
        trial.method: trial.cost or 0.0
        for trial in trials
        if trial.plan and len(trial.plan.unassigned) == fewest
    }
    best = min(costs.values(), default=0.0)
    return [
        replace(trial, gap=costs[trial.method] / best - 1 if best else 0.0)
        if trial.method in costs
        else trial
        for trial in trials
    ]


def _part(monitor: Monitor, number: int, count: int) -> Monitor:
    stage = Message("Plan {number} of {count}", number=number + 1, count=count)
    return Monitor(lambda _, done: monitor.report(stage, (number + done) / count), monitor.stop)

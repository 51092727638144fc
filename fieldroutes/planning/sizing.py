"""How many reps the work needs: a brief plan for each of several team sizes."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Iterator, Sequence, Sized
from dataclasses import dataclass, replace

from fieldroutes.engine.problem import NO_LIMIT
from fieldroutes.model.clock import HOUR
from fieldroutes.model.errors import InputError, StoppedError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Plan
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.team import Rep
from fieldroutes.planning.advice import findings
from fieldroutes.planning.advice.changes import Change
from fieldroutes.planning.advice.estimate import Estimator
from fieldroutes.planning.advice.modes import faster_modes
from fieldroutes.planning.advice.remedies import MUCH_TRAVEL, Remedies
from fieldroutes.planning.advice.teams import ORDINARY_DAY, resized
from fieldroutes.planning.calendar.cycle import cycle_of
from fieldroutes.planning.case import inputs
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.case.inputs import ShopsLike, TeamLike
from fieldroutes.planning.case.settings_and_team import MAX_REPS, normalised, out_of_range, within
from fieldroutes.planning.planner import Request, prepare, solve

_AROUND = 2  # sizes on each side of the estimate
_MOST_PLANS = 12
_SHOPS_A_REP = 500
_STEP = 0.05  # between sizes, as a part of the estimate
_SECONDS_A_VISIT, _BRIEF = 0.002, (1.0, 30.0)


@dataclass(frozen=True)
class TeamSize:
    """One brief plan. Hours are those of travel, visits and waiting, over all the days planned."""

    reps: int
    hours_a_rep: float
    longest_day_hours: float
    km: float
    travel_hours: float
    visits: int
    left_out: int  # for whatever reason
    is_enough: bool  # it leaves out only what no team that was tried could visit


@dataclass(frozen=True)
class Sizing:
    sizes: tuple[TeamSize, ...]  # smallest first
    smallest: int | None  # the smallest of them that does the work
    answer: Message
    remarks: tuple[Remark, ...]  # what was assumed, and what else would help


def size_team(
    shops: ShopsLike,
    team: TeamLike = None,
    settings: Settings | None = None,
    sizes: Iterable[int] | None = None,
    *,
    monitor: Monitor | None = None,
) -> Sizing:
    """Plan with each of `sizes`, or with sizes round the estimate until the smallest is found.

    No team need be given. `settings.seconds` or `iterations` is the budget of each plan.
    A stop keeps the plans that were finished, and raises `StoppedError` if there is none.
    """
    monitor, given = monitor or Monitor(), normalised(settings or Settings())
    asked = None if sizes is None else _valid(list(sizes))
    case, remarks = _case_to_size(shops, team, given, monitor)
    case, on_strays = _without_strays(case)
    most = min(MAX_REPS, len(case.shops))
    if asked and asked[0] > most:
        text = Message(
            "There are more reps ({reps}) than shops ({shops}).", reps=asked[0], shops=most
        )
        raise InputError(text, Message("Plan with fewer reps."))
    estimator = Estimator(case)
    guess = _estimated_size(estimator, most)
    step = max(1, round(_STEP * guess))
    around = {min(most, max(1, guess + step * n)) for n in range(-_AROUND, _AROUND + 1)}
    queue = [size for size in asked or sorted(around) if size <= most]
    settings, trials = _brief(case.settings, estimator.as_given.whole.visits), list[_Trial]()
    try:
        while queue:
            part = _part(monitor, queue[0], len(trials), len(trials) + len(queue))
            trials.append(_tried(case, queue.pop(0), settings, part))
            if not queue and not asked and len(trials) < _MOST_PLANS:
                queue += _next_size(_judged(trials), step, most)
    except StoppedError:
        if not trials:
            raise
    found = _judged(trials)
    smallest = next((size.reps for size in found if size.is_enough), None)
    remarks += (*on_strays, *_on_the_work(estimator, found, smallest))
    return Sizing(found, smallest, _answer(found, smallest), tuple(remarks))


@dataclass(frozen=True)
class _Trial:
    size: TeamSize
    crowded_out: int


def _valid(sizes: list[int]) -> list[int]:
    limits = (1, MAX_REPS, numbers.Integral)
    for size in sizes:
        if not within(size, *limits):
            raise InputError(out_of_range("reps", size, limits))
    return sorted(set(sizes))


def _case_to_size(
    shops: ShopsLike, team: TeamLike, given: Settings, monitor: Monitor
) -> tuple[Case, list[Remark]]:
    """Without what would hold the answer to today's team: ties, minimums and endless days."""
    settings = replace(
        given, rep_column="current", min_stops=None, objective="total", method="best"
    )
    shops = shops if isinstance(shops, Sized) else list(shops)
    # With no team, any number of alike reps will do to begin with, if not too few for the list.
    alike = given.reps or 1 + len(shops) // _SHOPS_A_REP
    rows, reps = inputs.gather(shops, team, replace(settings, reps=alike), None)
    rows, reps = inputs.locate(rows, reps, settings, monitor)
    # This objective, because it refuses no team for being too large.
    case = Case(rows, reps, replace(settings, objective="vehicles"), cycle_of(settings))
    inputs.require_plannable(case)
    endless = {s.rep.name: s.earliest for s in case.shifts if s.latest >= NO_LIMIT}
    remarks = []
    if endless:
        text = Message(
            "Shifts with no end were counted as days of {hours} hours.", hours=ORDINARY_DAY // HOUR
        )
        remarks.append(Remark(text, Message("Give the real working day (--shift).")))
    if given.rep_column == "tie" and any(shop.reps for shop in rows):
        text = Message("Any rep could visit any shop: the reps named in the list were set aside.")
        remarks.append(Remark(text))
    ordinary = tuple(_ordinary(rep, endless.get(rep.name)) for rep in reps)
    return Case(rows, replace(reps, reps=ordinary), settings, case.cycle), remarks


def _without_strays(case: Case) -> tuple[Case, list[Remark]]:
    """A wrong position must not call for a rep of its own."""
    estimator = Estimator(case)
    if not (remarks := [advice.remark for advice in findings.strays(estimator)]):
        return case, []
    ids = {case.shops[shop].id for shop in estimator.strays}
    rows = replace(case.rows, shops=tuple(shop for shop in case.rows if shop.id not in ids))
    remarks.append(Remark(Message("Shops that are far from the rest were not counted.")))
    return Case(rows, case.team, case.settings, case.cycle), remarks


def _ordinary(rep: Rep, endless_from: int | None) -> Rep:
    end = rep.shift_end if endless_from is None else endless_from + ORDINARY_DAY
    return replace(rep, shift_end=end, min_stops=None)


def _estimated_size(estimator: Estimator, most: int) -> int:
    """The load changes with the homes of those who join or leave, so it is asked a few times."""
    remedies, size = Remedies(estimator), len(estimator.case.team)
    for _ in range(3):
        estimate = remedies.tried(Change(reps=size)) or estimator.as_given
        size = min(most, max(1, math.ceil(size * max(estimate.whole.load, estimate.fullness))))
    return size


def _brief(settings: Settings, visits: float) -> Settings:
    if settings.seconds is not None or settings.iterations is not None:
        return settings
    return replace(settings, seconds=min(max(_SECONDS_A_VISIT * visits, _BRIEF[0]), _BRIEF[1]))


def _tried(case: Case, size: int, settings: Settings, monitor: Monitor) -> _Trial:
    monitor.raise_if_stopped()
    request = Request(case.rows, resized(case.team, size), replace(settings, reps=None))
    try:
        plan = solve(prepare(request, monitor), monitor)
    except InputError:  # too few reps for one search to hold the shops, or none at work
        visits = sum(case.due) or len(case.shops)
        return _Trial(TeamSize(size, 0.0, 0.0, 0.0, 0.0, 0, visits, False), visits)
    monitor.raise_if_stopped()  # a search that was cut short says nothing of the size
    return _Trial(_figures(plan), sum(entry.kind == "crowded_out" for entry in plan.unassigned))


def _figures(plan: Plan) -> TeamSize:
    routes, reps = plan.routes, len(plan.team)
    return TeamSize(
        reps,
        sum(route.working_seconds for route in routes) / HOUR / reps,
        max((route.working_seconds for route in routes), default=0) / HOUR,
        plan.metres / 1000,
        sum(route.travel_seconds for route in routes) / HOUR,
        sum(len(route.visits) for route in routes),
        len(plan.unassigned),
        False,
    )


def _judged(trials: Sequence[_Trial]) -> tuple[TeamSize, ...]:
    """A small team may lack the one rep who has a skill or lives near enough."""
    beyond_all = min(trial.size.left_out - trial.crowded_out for trial in trials)
    return tuple(
        replace(
            size, is_enough=size.left_out <= beyond_all and bool(size.visits or not size.left_out)
        )
        for size in sorted((trial.size for trial in trials), key=lambda size: size.reps)
    )


def _next_size(found: Sequence[TeamSize], step: int, most: int) -> list[int]:
    """None once a size that does the work is next to one that does not."""
    first = next((at for at, size in enumerate(found) if size.is_enough), None)
    if first is None:
        last = found[-1]
        more = math.ceil(last.reps * last.left_out / max(1, last.visits))
        is_stuck = len(found) > 1 and last.left_out >= found[0].left_out
        size = min(most, last.reps + min(last.reps, max(step, more)))
        return [] if is_stuck or size == last.reps else [size]
    enough = found[first].reps
    short = found[first - 1].reps if first else max(0, enough - 4 * step)
    return [(short + enough) // 2] if enough - short > 1 else []


def _answer(found: Sequence[TeamSize], smallest: int | None) -> Message:
    if smallest is None:
        return Message(
            "None of these teams does all the work. Visits left out by the largest: {count}.",
            count=found[-1].left_out,
        )
    if smallest == 1:
        return Message("One rep can do the work.")
    if any(size.reps == smallest - 1 for size in found):
        return Message("The smallest team that does the work has {count} reps.", count=smallest)
    return Message(
        "Of the teams tried, the smallest that does the work has {count} reps.", count=smallest
    )


def _on_the_work(
    estimator: Estimator, found: Sequence[TeamSize], smallest: int | None
) -> Iterator[Remark]:
    case, now = estimator.case, estimator.as_given
    if count := next((size.left_out for size in found if size.is_enough), 0):
        yield Remark(
            Message("Visits that none of these teams can make: {count}.", count=count),
            Message("Make a plan to see the reason for each."),
        )
    is_travel = now.travel_seconds > MUCH_TRAVEL * now.whole.seconds
    if now.out_of_reach or (is_travel and smallest != 1):
        for mode in faster_modes(case.shops, case.settings)[:1]:
            text = Message("Much of the time goes on travel. Faster travel needs fewer reps.")
            yield Remark(text, Change({"mode": mode}).question)


def _part(monitor: Monitor, size: int, number: int, count: int) -> Monitor:
    stage = Message("Trying a team of {count}", count=size)
    return Monitor(lambda _, done: monitor.report(stage, (number + done) / count), monitor.stop)

"""The `exact` method: start from the engine's plan, then better it or prove that nothing can."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fieldroutes.engine.problem import NO_LIMIT, Budget
from fieldroutes.engine.solver import solve
from fieldroutes.methods.evaluation.attempt import Attempt
from fieldroutes.methods.evaluation.day import Day
from fieldroutes.methods.evaluation.routes import RouteArrays, score
from fieldroutes.methods.exact.core import Core, Lists, Proof, core_of
from fieldroutes.methods.exact.cutting_planes import (
    bound_by_cutting,
    can_model,
    prove_by_cutting,
    shortest,
)
from fieldroutes.methods.exact.edges import is_pooled
from fieldroutes.methods.exact.highs import Highs
from fieldroutes.methods.exact.partitioning import can_list, prove_by_partitioning
from fieldroutes.methods.exact.programme import fairest_sharing
from fieldroutes.methods.registry import Outcome
from fieldroutes.methods.rules import Rule, UnhonouredError
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor

DEFAULT_SECONDS = 60.0


def exact(attempt: Attempt) -> Outcome:
    problem = attempt.day.problem
    if problem.objective == "vehicles":
        raise UnhonouredError(Rule.FEWEST_REPS)
    if problem.measure == "time" and problem.shifts.break_length.any():
        raise UnhonouredError(Rule.BREAK)
    if attempt.budget.seconds is None:
        attempt.seconds = DEFAULT_SECONDS
    return prove(attempt, _first_plan(attempt))


def prove(attempt: Attempt, lists: Lists) -> Outcome:
    """From any lawful plan of all the day's jobs."""

    def seconds_left() -> float:
        attempt.report()
        return attempt.seconds_left

    def offer(better: Lists) -> None:
        attempt.offer(RouteArrays.of(better))

    day = attempt.day
    with Highs(seconds_left) as highs:
        core, lists, fairest = _settle_counts(day, lists, highs)
        if core.rewards_padding or core.high.max() <= 14 or _has_time_rules(day):
            lists = [shortest(core, *route, highs)[0] for route in enumerate(lists)]
        _require_lawful(day, core, lists)
        offer(lists)
        proof = last = Proof(core, lists, offer)
        _close_gap(attempt, proof, highs)
        if core.longest and proof.done:
            last = Proof(_least_total(attempt, proof), proof.lists, offer)
            _close_gap(attempt, last, highs)
    if last.done:
        _require_lawful(day, core, last.lists)
    return _outcome(attempt, proof, proven=fairest and last.done)


def _first_plan(attempt: Attempt) -> Lists:
    day, budget = attempt.day, attempt.budget
    iterations = budget.iterations or 15 * day.size**2 + 1_000
    brief = Budget(max(attempt.seconds_left / 3, 1e-3), iterations, budget.seed, threads=1)
    solution = solve(day.problem, brief, Monitor(stop=attempt.monitor.stop))
    if sorted(job for route in solution.routes for job in route) != day.jobs.tolist():
        attempt.monitor.raise_if_stopped()
        raise UnhonouredError(Rule.CROWDING)
    return [np.searchsorted(day.jobs, route) for route in solution.routes]


def _settle_counts(day: Day, lists: Lists, highs: Highs) -> tuple[Core, Lists, bool]:
    """Fair counts outrank cost, so first find how fair they can be; and say if that is proven."""
    core, count = core_of(day), np.array([len(route) for route in lists])
    shifts = day.problem.shifts
    if (count < shifts.min_stops).any():
        raise UnhonouredError(Rule.STOPS)
    if ((core.low <= count) & (count <= core.high)).all():
        return core, lists, True
    core = replace(core, low=shifts.min_stops, high=np.minimum(shifts.max_stops, day.width))

    def steps(plan: Lists) -> int:
        return sum(int(core.steps(shift, np.array(len(jobs)))) for shift, jobs in enumerate(plan))

    fairest = fairest_sharing(core, highs)
    if fairest is not None and steps(fairest) < steps(lists):
        lists = [shortest(core, *route, highs)[0] for route in enumerate(fairest)]
    reach = int(np.sqrt(steps(lists)))
    low = np.maximum(core.low, core.fair_min - reach)
    high = np.minimum(core.high, core.fair_max + reach)
    return replace(core, low=low, high=high, steps_limit=steps(lists)), lists, fairest is not None


def _has_time_rules(day: Day) -> bool:
    shifts = day.problem.shifts
    return day.has_windows or min(shifts.latest.min(), shifts.max_duration.min()) < NO_LIMIT


def _require_lawful(day: Day, core: Core, lists: Lists) -> None:
    """The core's best must keep the rules that the core leaves out, and cost what it seemed to."""
    value = score(day, RouteArrays.of(lists))
    if value.broken or value.cost > core.cost(lists) * (1 + 1e-9):
        raise UnhonouredError(value.broken or Rule.HOURS)


def _close_gap(attempt: Attempt, proof: Proof, highs: Highs) -> None:
    core = proof.core
    if proof.done or not highs.seconds_left():
        return
    long_and_plain = is_pooled(core) and core.size > 10 * len(core.kind)
    if can_list(core) and not long_and_plain:
        prove_by_partitioning(proof, lambda: highs.seconds_left() > 0)
    elif can_model(core):
        prove_by_cutting(proof, highs)
    else:
        bound_by_cutting(proof, highs)
        if not proof.done:
            attempt.notes.append(
                Message("This is too large for a proof. The bound counts total length alone.")
            )


def _least_total(attempt: Attempt, proof: Proof) -> Core:
    """With the longest route settled, the total comes second."""
    core = proof.core
    limit = np.floor(proof.cost * core.share * (1 + 1e-12)).astype(np.int64)
    fixed = attempt.day.problem.shifts.fixed_cost
    return replace(core, longest=False, fixed=fixed, max_length=np.minimum(core.max_length, limit))


def _outcome(attempt: Attempt, proof: Proof, *, proven: bool) -> Outcome:
    assert attempt.best_score is not None
    cost = attempt.best_score.cost
    bound = cost if proven else min(proof.bound, cost)
    if proof.core.rewards_padding:
        attempt.notes.append(
            Message("Only plans whose routes are each in their shortest order were compared.")
        )
    if proof.core.longest and proof.done and not proven:
        attempt.notes.append(
            Message("The longest route cannot be shorter, but the total is not proven least.")
        )
    gap = (cost - bound) / cost if cost else 0.0
    return replace(attempt.outcome(), proven=proven, bound=bound, gap=gap)

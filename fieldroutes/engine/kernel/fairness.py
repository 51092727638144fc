"""The part of the cost that depends on how work is spread over reps and days."""

from __future__ import annotations

import math

from fieldroutes.engine.jit.decorators import inlined, step
from fieldroutes.engine.kernel.days import day_spread
from fieldroutes.engine.kernel.state import LEVEL_STEPS, RouteSums, State
from fieldroutes.engine.metric import Array

_TOTAL_WEIGHT = 0.1  # of the sum beside the longest route, in the cost that guides the search


@inlined
def measure(sums: RouteSums) -> int:
    return sums.travel + sums.service + sums.wait


@step
def _differences_to_all(s: State, levels: Array, level: int) -> int:
    total = 0
    for other in range(s.levels):
        total += abs(level - levels[other])
    return total


@step
def _soft_peak(s: State, level: int) -> float:
    """A rep's term of a smooth maximum: steep near the longest route, flat far below it."""
    height = (level / LEVEL_STEPS - s.peak) / s.tuning.softness
    return s.tuning.softness * (math.exp(height) if height < 3 else math.exp(3.0) * (height - 2))


@step
def longest_level(s: State) -> int:
    longest = 0
    for rep in range(s.reps):
        longest = max(longest, s.level[rep])
    return longest


@step
def recentre_peak(s: State) -> None:
    """Centre the smooth maximum so that, over all reps, added travel costs what it measures."""
    top = 0
    for rep in range(s.levels):
        top = max(top, s.level[rep])
    total = 0.0
    for rep in range(s.levels):
        total += math.exp((s.level[rep] - top) / LEVEL_STEPS / s.tuning.softness)
    s.peak = top / LEVEL_STEPS + s.tuning.softness * math.log(total / s.levels)


@step
def with_fairness(s: State, rep: int, added: float) -> float:
    """What insertion pays for adding to a rep's cost: that, and part of its effect on fairness."""
    level = s.level[rep]
    rise = int(added * s.rep[rep].level_scale)
    if s.rules.longest:
        steep = _soft_peak(s, level + rise) - _soft_peak(s, level)
        return added + s.fairness_weight * (steep + (_TOTAL_WEIGHT - 1) * added)
    spread = -abs(rise)
    for other in range(s.levels):
        spread += abs(level + rise - s.level[other]) - abs(level - s.level[other])
    return added + s.fairness_weight * s.rules.pair_weight * spread


@step
def peak_change(s: State) -> float:
    change = 0.0
    for i in range(s.touched_rep_count):
        rep = s.touched_rep[i]
        change += _soft_peak(s, s.level[rep]) - _soft_peak(s, s.kept_level[rep])
        change += (_TOTAL_WEIGHT - 1) * (s.work[rep].measure - s.kept_work[rep].measure)
    return change


@step
def spread_change(s: State) -> float:
    """How the fairness terms differ from the kept plan's."""
    pairs, days = 0, 0.0
    for i in range(s.touched_rep_count):
        rep = s.touched_rep[i]
        level, kept = s.level[rep], s.kept_level[rep]
        if s.rules.pair_weight > 0:
            pairs += _differences_to_all(s, s.level, level) - _differences_to_all(
                s, s.kept_level, kept
            )
            for j in range(i):  # these pairs were counted twice
                other = s.touched_rep[j]
                pairs -= abs(level - s.level[other]) - abs(kept - s.kept_level[other])
        if s.rules.day_weight > 0:
            days += day_spread(s, s.route, rep) - day_spread(s, s.kept_route, rep)
    return s.rules.pair_weight * pairs + s.rules.day_weight * days


@step
def pays_to_pad(s: State, route: int) -> bool:
    """Whether lengthening this route would lower the cost."""
    rep = s.shift[route].rep
    rank = 1
    for other in range(s.levels):
        rank += 1 if s.level[other] < s.level[rep] else -1
    slope = 1 + s.rules.pair_weight * s.rep[rep].level_scale * rank
    reward = s.rules.day_weight * s.rules.time_per_cost
    return slope < min(reward, 1.0) + 0.05 or reward > 1

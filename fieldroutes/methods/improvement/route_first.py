"""Route first, cluster second, then local search (Toro, Bolaños and Granada 2014)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from fieldroutes.methods.construction.cutting import brimming, cut, quotas
from fieldroutes.methods.construction.neighbours import Chains
from fieldroutes.methods.evaluation.attempt import Attempt, matched
from fieldroutes.methods.evaluation.routes import RouteArrays, walked
from fieldroutes.methods.improvement.moves import descend
from fieldroutes.methods.options import MOVES

# A descent takes time with the square of the jobs. Up to about 200 jobs, every start is tried.
_EFFORT = 10_000_000


def route_first(attempt: Attempt, moves: Sequence[str] = MOVES, starts: int | None = None) -> None:
    for routes in cut_sequences(attempt, starts):
        if not walked(attempt.day, routes)[0].any():
            descend(attempt, routes, moves)
        attempt.offer_to_any_reps(routes)


def cut_sequences(attempt: Attempt, starts: int | None) -> Iterator[RouteArrays]:
    """Nearest-neighbour sequences, which leave out the depot, cut at the size limit."""
    day = attempt.day
    chains = Chains(day, np.arange(day.size))
    quota = brimming(day) if day.width < day.size and not day.evens_work else quotas(day)
    firsts = attempt.spread_starts(starts or max(_EFFORT // day.size**2, 1))
    for start in attempt.rounds(len(firsts)):
        yield matched(day, cut(day, chains.starting_at(firsts[start])[0], quota))

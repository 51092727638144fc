"""After the rounds an absent job has met only some of the reps. Let it meet all that have room."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.dispatch import Dispatch
from fieldroutes.engine.metric import Array
from fieldroutes.engine.pace import Portion
from fieldroutes.engine.problem import NONE
from fieldroutes.engine.room import Room
from fieldroutes.engine.search import Cooling

_OFFERED_AT_ONCE = 500


def offer_to(reps: Array, room: Room, dispatch: Dispatch) -> None:
    """Offer these reps the jobs that may fit, by tier and nearness, until each has been tried."""
    tally, waiting = dispatch.tally, dispatch.tally.owners == NONE
    shifts = changed = np.flatnonzero(np.isin(tally.problem.shifts.rep, reps)).tolist()
    found: dict[int, Array] = {}
    while not dispatch.pace.stop.is_set():
        for shift in changed:
            openings = tally.openings.get(shift)
            found[shift] = room.candidates(shift, tally.routes[shift], openings, waiting)
        found = {shift: jobs[waiting[jobs]] for shift, jobs in found.items()}
        if not (shifts := [shift for shift in shifts if len(found[shift])]):
            return
        before, roomy = list(tally.routes), np.unique(tally.problem.shifts.rep[shifts])
        candidates = np.unique(np.concatenate([found[shift] for shift in shifts]))
        waiting[_try_likeliest(candidates, roomy, dispatch)] = False
        changed = [s for s in shifts if not np.array_equal(before[s], tally.routes[s])]


def _try_likeliest(candidates: Array, reps: Array, dispatch: Dispatch) -> Array:
    """Give the jobs that were tried."""
    tally, spots = dispatch.tally, dispatch.spots
    own = np.flatnonzero(np.isin(tally.owners, reps))
    far = np.hypot(*(spots[candidates] - spots[own if len(own) else candidates].mean(axis=0)).T)
    offered = candidates[np.lexsort((far, tally.problem.jobs.tier[candidates]))[:_OFFERED_AT_ONCE]]
    jobs = np.concatenate([own, offered])
    task = dispatch.task("finish", jobs, reps, Portion(0, 0), Cooling(1, 1), tally.levels)
    dispatch.run([task], stoppable=False)
    return offered

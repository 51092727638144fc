"""Set the search to a given plan, and add the jobs that the plan lacks."""

from __future__ import annotations

from fieldroutes.engine.jit.decorators import step
from fieldroutes.engine.jit.intrinsics import copy
from fieldroutes.engine.kernel.candidates import EVERYWHERE, NEARBY, OWN_REP
from fieldroutes.engine.kernel.links import keep, link, retime_touched, undo, unlink
from fieldroutes.engine.kernel.recreate import place
from fieldroutes.engine.kernel.scoring import adopt_trial, check_touched, score_trial
from fieldroutes.engine.kernel.state import NOWHERE, State
from fieldroutes.engine.metric import Array

_NEIGHBOURS_SUFFICE = 200  # jobs placed, after which a job's neighbours show where it belongs


@step
def _keep_if_feasible(s: State, checked: bool) -> bool:
    retime_touched(s)
    if not check_touched(s) and checked:
        undo(s)
        return False
    score_trial(s)
    keep(s)
    copy(s.score, s.trial)
    return True


@step
def _record(s: State) -> None:
    copy(s.trial, s.score)
    s.trial.left_out = 0
    for i in range(s.left_out_count):
        s.trial.left_out += s.job[s.left_out[i]].left_out_weight
    adopt_trial(s)


@step
def load(s: State, pairs: Array) -> None:
    """Replace the plan by these (visit, route) pairs, less the visits that break a hard limit."""
    for visit in range(s.visits):
        if s.link[visit].route != NOWHERE:
            unlink(s, visit)
    _keep_if_feasible(s, False)
    start = 0
    while start < len(pairs):
        route, end = pairs[start, 1], start
        last = s.shift[route].first + 1
        while end < len(pairs) and pairs[end, 1] == route:
            link(s, pairs[end, 0], s.link[last].prev)
            end += 1
        if not _keep_if_feasible(s, True):
            for i in range(start, end):
                link(s, pairs[i, 0], s.link[last].prev)
                _keep_if_feasible(s, True)
        start = end
    _record(s)


@step
def fill(s: State, pairs: Array) -> None:
    """Of these (job, suggested rep or -1) pairs, place those left out wherever they fit."""
    s.gap_count = 0
    for i in range(len(pairs)):
        job, s.only_rep = pairs[i, 0], pairs[i, 1]
        if s.link[s.job[job].first].route != NOWHERE:
            continue
        for reach in (OWN_REP, NEARBY, EVERYWHERE):
            if reach == OWN_REP and s.only_rep < 0:
                continue
            if reach == NEARBY and s.jobs - s.left_out_count < _NEIGHBOURS_SUFFICE:
                continue
            if place(s, job, reach):
                _keep_if_feasible(s, True)
                break
    _record(s)

"""Write a problem into the kernel's record, with every route empty."""

from __future__ import annotations

import mmap
from dataclasses import fields, replace
from typing import Any

import numpy as np

from fieldroutes.engine.kernel.state import FORBIDDEN, LEVEL_STEPS, NEVER, NOWHERE, STATE
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NO_LIMIT, NONE, Problem
from fieldroutes.engine.search.matrices import Matrices, has_time_limits, window_hulls

TIER_WEIGHTS = np.array([2**40, 2**20, 1])


def write(record: Any, rows: Any = Ellipsis, /, **values: Any) -> None:
    for name, value in values.items():
        record[name][rows] = value


def new_state(problem: Problem, matrices: Matrices, outside: Array) -> tuple[Array, list[Array]]:
    """The record, and the arrays that it points to, which must outlive it."""
    # numpy would ask for huge pages, and so clear the whole record for every region.
    states = np.frombuffer(mmap.mmap(-1, STATE.itemsize, access=mmap.ACCESS_COPY), STATE)
    s = states.reshape(())
    visits = problem.visit_counts()
    reps = len(problem.reps)
    write(
        s,
        jobs=len(problem.jobs),
        visits=visits.sum(),
        shifts=len(problem.shifts),
        reps=reps,
        levels=reps + len(outside),
        max_used=reps + 1,
        spares_stale=1,
        day_cost=FORBIDDEN,
    )
    write(s, slice(reps, reps + len(outside)), level=outside, kept_level=outside)
    tables = _tables(problem, matrices)
    for name, table in tables.items():
        s["tables"][name] = table.ctypes.data
    write(
        s["tables"],
        places=len(matrices.cost),
        neighbour_count=matrices.neighbours.shape[1],
        window_rows=len(tables["hulls"]),
        window_days=1 if problem.windows is None else problem.windows.shape[1],
        intervals=tables["windows"].shape[1],
        pattern_count=len(tables["patterns"]),
        access_count=len(tables["allowed"]),
    )
    _write_rules(s, problem)
    s["rules"]["cost_is_time"] = matrices.cost is matrices.duration
    s["rules"]["cost_is_distance"] = matrices.cost is matrices.distance
    _write_jobs(s, problem, matrices, tables["hulls"])
    _write_shifts(s, problem, matrices)
    nodes = slice(int(s["visits"] + 2 * s["shifts"]))
    for name in ("link", "clock"):
        s[f"kept_{name}"][nodes] = s[name][nodes]
    _write_empty_score(s, problem)
    return states, list(tables.values())


def _tables(problem: Problem, matrices: Matrices) -> dict[str, Array]:
    windows = np.array([[[0, NO_LIMIT]]])
    if problem.windows is not None:
        windows = problem.windows.reshape(-1, *problem.windows.shape[2:])
    masks = [mask for calendar in problem.patterns or () for mask in calendar]
    allowed = np.ones((1, 1)) if problem.allowed is None else problem.allowed
    return {
        "cost": matrices.cost,
        "cost_in": matrices.cost_in,
        "duration": matrices.duration,
        "duration_in": matrices.duration_in,
        "distance": matrices.distance,
        "neighbours": matrices.neighbours,
        "windows": np.ascontiguousarray(windows, np.int64),
        "hulls": window_hulls(problem).reshape(-1, 2).astype(np.int64),
        "patterns": np.array(masks, np.int64),
        "allowed": np.ascontiguousarray(allowed, np.uint8),
    }


def _write_rules(s: Any, problem: Problem) -> None:
    """Switch on only the rules that can bind, so that the others cost the search nothing."""
    jobs, shifts, reps = problem.jobs, problem.shifts, problem.reps
    visits, levels = int(s["visits"]), int(s["levels"])
    total = problem.objective == "total"
    pair_weight = problem.fairness / (levels - 1) / LEVEL_STEPS if total and levels > 1 else 0.0
    day_weight = problem.day_fairness if total and len(shifts) > len(reps) else 0.0
    fair_reps = reps.fair_min.max() > 0 or reps.fair_max.min() < visits
    windows = problem.windows
    write(
        s["rules"],
        timed=has_time_limits(problem),
        gapped=windows is not None and (windows[:, :, 1:, 0] <= windows[:, :, 1:, 1]).any(),
        windows_by_day=s["tables"]["window_days"] > 1,
        limited_duration=windows is not None and shifts.max_duration.min() < NO_LIMIT,
        ranged=shifts.max_distance.min() < NO_LIMIT,
        loaded=shifts.capacity.min() < jobs.demand.sum(),
        counted=shifts.min_stops.max() > 0 or shifts.max_stops.min() < visits,
        fair_days=shifts.fair_min.max() > 0 or shifts.fair_max.min() < visits,
        fair_reps=fair_reps,
        by_rep=fair_reps or not total or pair_weight > 0 or day_weight > 0,
        by_time=problem.measure == "time",
        priced=max(problem.rep_change_cost, problem.day_change_cost, problem.compactness) > 0,
        restricted=problem.allowed is not None and not problem.allowed.all(),
        same_rep=problem.same_rep,
        multiple=visits > len(jobs),
        longest=problem.objective == "longest",
        fewest=problem.objective == "vehicles",
        tiered=jobs.tier.min() < jobs.tier.max(),
        based=(shifts.start != NONE).any(),
        pair_weight=pair_weight,
        day_weight=day_weight,
        rep_change_cost=problem.rep_change_cost,
        day_change_cost=problem.day_change_cost,
    )
    rare = [s["rules"][name] for name in ("gapped", "limited_duration", "ranged")]
    s["rules"]["intricate"] = any(rare) or shifts.break_length.any()


def _write_jobs(s: Any, problem: Problem, matrices: Matrices, hulls: Array) -> None:
    jobs, visits = problem.jobs, problem.visit_counts()
    count = len(jobs)
    calendars = problem.patterns or ((2**62 - 1,),)
    calendar = jobs.calendar if problem.patterns else np.zeros(count, np.int64)
    sizes = np.array([len(masks) for masks in calendars])
    days = np.array([np.bitwise_or.reduce(np.array(masks, np.int64)) for masks in calendars])
    timetable = np.zeros(count, np.int64) if problem.windows is None else jobs.timetable
    write(
        s["job"],
        slice(count),
        demand=jobs.demand,
        days=days[calendar],
        home_days=jobs.home_days,
        home_rep=jobs.home_rep,
        absent_weight=TIER_WEIGHTS[jobs.tier],
        absent_at=np.arange(count),
        remoteness=matrices.remoteness,
        first=np.cumsum(visits) - visits,
        visits=visits,
        timetable=timetable,
        first_pattern=(np.cumsum(sizes) - sizes)[calendar],
        end_pattern=np.cumsum(sizes)[calendar],
        access=jobs.access,
    )
    s["absent"][:count] = np.arange(count)
    s["absent_count"] = count
    job = np.repeat(np.arange(count), visits)
    row = timetable[job] * s["tables"]["window_days"]
    write(s["link"], slice(len(job)), route=NOWHERE, place=job, job=job)
    write(
        s["clock"],
        slice(len(job)),
        open=hulls[row, 0],
        close=hulls[row, 1],
        window_row=row,
        service=jobs.service[job],
    )


def _kinds(problem: Problem, s: Any) -> Array:
    """A number shared by shifts that are interchangeable while they are empty."""
    shifts, reps = problem.shifts, problem.reps
    if s["rules"]["priced"]:
        return np.arange(len(shifts))
    columns = [getattr(shifts, column.name) for column in fields(shifts) if column.name != "rep"]
    columns += [getattr(reps, column.name)[shifts.rep] for column in fields(reps)]
    if len(shifts) > len(reps) and (problem.same_rep or s["rules"]["by_rep"]):
        columns.append(shifts.rep)
    allowed = np.zeros((0, len(shifts))) if problem.allowed is None else problem.allowed
    kinds: dict[bytes, int] = {}
    rows = zip(np.array(columns, np.float64).T, allowed.T, strict=True)
    return np.array([kinds.setdefault(a.tobytes() + b.tobytes(), len(kinds)) for a, b in rows])


def _write_shifts(s: Any, problem: Problem, matrices: Matrices) -> None:
    shifts, reps = problem.shifts, problem.reps
    if problem.windows is None:  # with no waiting, a limit on duration is an earlier end
        shifts = replace(
            shifts, latest=np.minimum(shifts.latest, shifts.earliest + shifts.max_duration)
        )
    rows = np.arange(len(shifts))
    first = s["visits"] + 2 * rows
    copied = "rep day earliest latest max_duration max_distance fixed_cost "
    copied += "break_length break_earliest break_latest"
    write(s["shift"], rows, **{name: getattr(shifts, name) for name in copied.split()})
    write(s["shift"], rows, first=first, kind=_kinds(problem, s))
    write(s["shift"]["load"], rows, high=shifts.capacity)
    write(s["shift"]["stops"], rows, low=shifts.min_stops, high=shifts.max_stops)
    write(s["shift"]["fair"], rows, low=shifts.fair_min, high=shifts.fair_max)
    write(s["link"], first, route=rows, place=matrices.starts, next=first + 1, prev=first)
    write(s["link"], first + 1, route=rows, place=matrices.ends, next=first + 1, prev=first)
    rested = np.maximum(shifts.earliest, shifts.break_earliest + shifts.break_length)
    write(s["clock"], first, depart=shifts.earliest, depart_rested=rested)
    hungry = np.minimum(shifts.latest, shifts.break_latest)
    write(s["clock"], first + 1, latest=shifts.latest, latest_hungry=hungry)
    team = np.arange(len(reps))
    write(
        s["rep"],
        team,
        level_scale=LEVEL_STEPS / reps.share,
        first_shift=np.searchsorted(shifts.rep, team),
        end_shift=np.searchsorted(shifts.rep, team, side="right"),
    )
    write(s["rep"]["fair"], team, low=reps.fair_min, high=reps.fair_max)


def _write_empty_score(s: Any, problem: Problem) -> None:
    """The kernel keeps the score by differences, from that of the empty plan."""
    if problem.objective != "vehicles":
        uneven = (problem.shifts.fair_min**2).sum() + (problem.reps.fair_min**2).sum()
        write(s["score"], short=problem.shifts.min_stops.sum(), uneven=uneven)
    s["best"]["overflow"] = NEVER

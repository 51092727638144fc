"""Write a problem into the kernel's state, with every route empty."""

from __future__ import annotations

import math
import mmap
from dataclasses import fields

import numpy as np

from fieldroutes.engine.kernel.state import LEVEL_STEPS, MAX_DAYS, NOWHERE, State
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import INFINITY, NO_LIMIT, NONE, Jobs, Problem
from fieldroutes.engine.search.matrices import Matrices, has_time_limits, window_hulls


def new_state(problem: Problem, matrices: Matrices, outside: Array) -> tuple[State, list[Array]]:
    """The state, and the arrays that it points to, which must outlive it."""
    # numpy would ask for huge pages, and so clear the whole record for every region.
    memory = mmap.mmap(-1, State.dtype.itemsize, access=mmap.ACCESS_COPY)
    s = State(np.frombuffer(memory, State.dtype).reshape(()))
    s.jobs, s.visits = len(problem.jobs), problem.visit_counts().sum()
    s.shifts, s.reps = len(problem.shifts), len(problem.reps)
    s.levels, s.max_used = s.reps + len(outside), s.reps + 1
    s.spares_stale, s.day_cost = True, math.inf
    s.level[s.reps : s.levels] = s.kept_level[s.reps : s.levels] = outside
    hulls = window_hulls(problem).reshape(-1, 2).astype(np.int64)
    arrays = _write_tables(s, problem, matrices, hulls)
    _write_rules(s, problem, matrices)
    _write_jobs(s, problem, matrices, hulls)
    _write_shifts(s, problem, matrices)
    _write_reps(s, problem)
    nodes = slice(s.visits + 2 * s.shifts)
    s.kept_link.array[nodes], s.kept_clock.array[nodes] = s.link.array[nodes], s.clock.array[nodes]
    # The kernel keeps the score by differences, from that of the empty plan.
    if problem.objective != "vehicles":
        s.score.short = problem.shifts.min_stops.sum()
        s.score.uneven = (problem.shifts.fair_min**2).sum() + (problem.reps.fair_min**2).sum()
    s.best.overflow = INFINITY
    return s, arrays


def _write_tables(s: State, problem: Problem, matrices: Matrices, hulls: Array) -> list[Array]:
    arrays, tables = [], s.tables

    def address(array: Array) -> int:
        arrays.append(array)
        return array.ctypes.data

    windows = np.array([[[[0, NO_LIMIT]]]]) if problem.windows is None else problem.windows
    masks = [mask for calendar in problem.patterns or () for mask in calendar]
    allowed = np.ones((1, 1)) if problem.allowed is None else problem.allowed
    tables.cost, tables.cost_in = address(matrices.cost), address(matrices.cost_in)
    tables.duration, tables.duration_in = address(matrices.duration), address(matrices.duration_in)
    tables.distance, tables.places = address(matrices.distance), len(matrices.cost)
    tables.neighbours = address(matrices.neighbours)
    tables.neighbour_count = matrices.neighbours.shape[1]
    tables.windows = address(np.ascontiguousarray(windows, np.int64))
    tables.window_days, tables.intervals = windows.shape[1:3]
    tables.hulls, tables.window_rows = address(hulls), len(hulls)
    tables.patterns, tables.pattern_count = address(np.array(masks, np.int64)), len(masks)
    tables.allowed = address(np.ascontiguousarray(allowed, np.uint8))
    tables.access_count = len(allowed)
    return arrays


def _write_rules(s: State, problem: Problem, matrices: Matrices) -> None:
    """Switch on only the rules that can bind, so that the others cost the search nothing."""
    jobs, shifts, reps, windows = problem.jobs, problem.shifts, problem.reps, problem.windows
    rules, total = s.rules, problem.objective == "total"
    if total and s.levels > 1:
        rules.pair_weight = problem.fairness / (s.levels - 1) / LEVEL_STEPS
    if total and s.shifts > s.reps:
        rules.day_weight = problem.day_fairness
    rules.day_slack, rules.time_per_cost = problem.day_slack, problem.time_per_cost
    rules.overtime_cost = problem.overtime_cost * (shifts.usual_length.min() < NO_LIMIT)
    rules.prices_days = rules.day_weight > 0 or rules.overtime_cost > 0
    rules.wait_cost, rules.late_start_cost = problem.wait_cost, problem.late_start_cost
    if windows is not None:
        rules.prices_idling = max(problem.wait_cost, problem.late_start_cost) > 0
        rules.split_hours = (windows[:, :, 1:, 0] <= windows[:, :, 1:, 1]).any()
        rules.windows_by_day = s.tables.window_days > 1
        rules.limited_duration = shifts.max_duration.min() < NO_LIMIT
    rules.timed = has_time_limits(problem)
    rules.limited_distance = shifts.max_distance.min() < NO_LIMIT
    rules.limited_load = shifts.capacity.min() < jobs.demand.sum()
    rules.limited_stops = shifts.min_stops.max() > 0 or shifts.max_stops.min() < s.visits
    rules.fair_days = shifts.fair_min.max() > 0 or shifts.fair_max.min() < s.visits
    rules.fair_reps = reps.fair_min.max() > 0 or reps.fair_max.min() < s.visits
    rules.by_rep = rules.fair_reps or not total or rules.pair_weight > 0 or rules.day_weight > 0
    rules.by_time = problem.measure == "time"
    rules.rep_change_cost, rules.day_change_cost = problem.rep_change_cost, problem.day_change_cost
    rules.priced = max(problem.rep_change_cost, problem.day_change_cost, problem.compactness) > 0
    rules.restricted = problem.allowed is not None and not problem.allowed.all()
    rules.same_rep = problem.same_rep
    rules.repeat_visits = s.visits > s.jobs
    rules.longest = problem.objective == "longest"
    rules.fewest_reps = problem.objective == "vehicles"
    rules.tiered = np.ptp(jobs.tier) > 0 or np.ptp(jobs.weight) > 0
    rules.has_bases = (shifts.start != NONE).any()
    rare = rules.split_hours, rules.limited_duration, rules.limited_distance
    rules.needs_full_check = any(rare) or shifts.break_length.any()
    rules.cost_is_time = matrices.cost is matrices.duration
    rules.cost_is_distance = matrices.cost is matrices.distance


def _write_jobs(s: State, problem: Problem, matrices: Matrices, hulls: Array) -> None:
    given, visits, jobs = problem.jobs, problem.visit_counts(), s.job[: s.jobs]
    calendars = problem.patterns or ((2**MAX_DAYS - 1,),)
    calendar = given.calendar if problem.patterns else np.zeros(s.jobs, np.int64)
    sizes = np.array([len(masks) for masks in calendars])
    days = np.array([np.bitwise_or.reduce(np.array(masks, np.int64)) for masks in calendars])
    jobs.days, jobs.first_pattern = days[calendar], (np.cumsum(sizes) - sizes)[calendar]
    jobs.end_pattern = np.cumsum(sizes)[calendar]
    jobs.first, jobs.visits = np.cumsum(visits) - visits, visits
    jobs.timetable = 0 if problem.windows is None else given.timetable
    jobs.demand, jobs.access, jobs.remoteness = given.demand, given.access, matrices.remoteness
    jobs.previous_days, jobs.previous_rep = given.previous_days, given.previous_rep
    jobs.workload, jobs.loyalty = given.workload, given.loyalty
    jobs.left_out_weight = _left_out_weights(given)
    jobs.left_out_at = s.left_out[: s.jobs] = np.arange(s.jobs)
    s.left_out_count = s.jobs
    job, links, clocks = (
        np.repeat(np.arange(s.jobs), visits),
        s.link[: s.visits],
        s.clock[: s.visits],
    )
    links.route, links.place, links.job = NOWHERE, job, job
    clocks.window_row = jobs.timetable[job] * s.tables.window_days
    clocks.open, clocks.close = hulls[clocks.window_row].T
    clocks.service = given.service[job]


def _write_shifts(s: State, problem: Problem, matrices: Matrices) -> None:
    given, shifts = problem.shifts, s.shift[: s.shifts]
    shifts.rep, shifts.day, shifts.kind = given.rep, given.day, _kinds(s, problem)
    shifts.earliest, shifts.latest = given.earliest, given.latest
    if problem.windows is None:  # with no waiting, a limit on duration is an earlier end
        shifts.latest = np.minimum(given.latest, given.earliest + given.max_duration)
    shifts.max_duration, shifts.max_distance = given.max_duration, given.max_distance
    shifts.break_length, shifts.fixed_cost = given.break_length, given.fixed_cost
    shifts.break_earliest, shifts.break_latest = given.break_earliest, given.break_latest
    shifts.usual_length = given.usual_length
    shifts.load.high = given.capacity
    shifts.stops.low, shifts.stops.high = given.min_stops, given.max_stops
    shifts.fair.low, shifts.fair.high = given.fair_min, given.fair_max
    shifts.first = s.visits + 2 * np.arange(s.shifts)
    starts, ends = (slice(s.visits + end, s.visits + 2 * s.shifts, 2) for end in (0, 1))
    for links, places in (s.link[starts], matrices.starts), (s.link[ends], matrices.ends):
        links.route, links.place = np.arange(s.shifts), places
        links.prev, links.next = shifts.first, shifts.first + 1
    break_over = given.break_earliest + given.break_length
    s.clock[starts].depart = given.earliest
    s.clock[starts].depart_after_break = np.maximum(given.earliest, break_over)
    s.clock[ends].latest = shifts.latest
    s.clock[ends].latest_before_break = np.minimum(shifts.latest, given.break_latest)


def _write_reps(s: State, problem: Problem) -> None:
    given, reps = problem.reps, s.rep[: s.reps]
    reps.level_scale = LEVEL_STEPS / given.share
    reps.first_shift = np.searchsorted(problem.shifts.rep, np.arange(s.reps))
    reps.end_shift = np.searchsorted(problem.shifts.rep, np.arange(s.reps), side="right")
    reps.fair.low, reps.fair.high = given.fair_min, given.fair_max


def _kinds(s: State, problem: Problem) -> Array:
    """A number shared by shifts that are interchangeable while they are empty."""
    shifts, reps = problem.shifts, problem.reps
    if s.rules.priced:
        return np.arange(len(shifts))
    columns = [getattr(shifts, column.name) for column in fields(shifts) if column.name != "rep"]
    columns += [getattr(reps, column.name)[shifts.rep] for column in fields(reps)]
    if len(shifts) > len(reps) and (problem.same_rep or s.rules.by_rep):
        columns.append(shifts.rep)
    allowed = np.zeros((0, len(shifts))) if problem.allowed is None else problem.allowed
    kinds: dict[bytes, int] = {}
    rows = zip(np.array(columns, np.float64).T, allowed.T, strict=True)
    return np.array([kinds.setdefault(a.tobytes() + b.tobytes(), len(kinds)) for a, b in rows])


def _left_out_weights(jobs: Jobs) -> Array:
    """The lightest job of a tier outweighs all those of the tiers below it."""
    _, middle, last = np.bincount(jobs.tier, jobs.weight, 3).astype(np.int64) + 1
    return jobs.weight * np.array([middle * last, last, 1])[jobs.tier]

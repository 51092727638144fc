"""The memory of one search: a single record, so that compiled functions pass a single pointer.

Routes are doubly linked lists of nodes: visits first, then a start and an end node for each shift.
Whatever the search changes has a `kept_` twin holding the last accepted plan. The arrays have fixed
sizes; pages that are never touched cost no memory.
"""

from __future__ import annotations

from typing import Any

import numpy as np

State = Any

# Not powers of two, which would make twins compete for the same cache lines.
MAX_NODES = 50_100
MAX_SHIFTS = 4_100
MAX_LEVELS = 20_100
MAX_DAYS = 62
MAX_NEAR = 64 * MAX_DAYS
EXACT_STOPS = 7  # routes this short are ordered by dynamic programming

NOWHERE = MAX_SHIFTS - 1  # the route of a visit that is in none
NEVER = 2**61
FORBIDDEN = 1e300
LEVEL_STEPS = 60  # a level is measure / share in sixtieths, to keep it whole


def _record(**groups: str | dict[str, Any]) -> np.dtype[Any]:
    """Fields as `kind="name name"` or `any={name: dtype}`."""
    fields: list[tuple[str, Any]] = []
    for kind, names in groups.items():
        fields += names.items() if isinstance(names, dict) else [(n, kind) for n in names.split()]
    return np.dtype(fields, align=True)


LINK = _record(u2="next prev route place job dirty", i4="leg")

# `depart` and `latest` are the loosest times: before the break going forward, after it going back.
CLOCK = _record(
    i8="open close depart latest depart_rested latest_hungry service", i4="leg_time window_row"
)

JOB = _record(
    i8="demand days home_days absence absent_weight",
    f8="x y remoteness",
    i4="first visits timetable first_pattern end_pattern access home_rep absent_at",
    u1="locked pooled",
)

# Bounds that the search may cross at a price, which rises while they are crossed.
QUOTA = _record(i8="low high", f8="under_price over_price")

SHIFT = _record(
    nested={"load": QUOTA, "stops": QUOTA, "fair": QUOTA},
    i8="earliest latest max_duration max_distance break_length break_earliest break_latest",
    f8="fixed_cost offer",
    u2="first rep day kind offer_after",
)

ROUTE = _record(i8="count load travel distance service wait stay", f8="price", u1="touched ruined")

REP = _record(
    nested={"fair": QUOTA}, f8="level_scale x y pull", i8="seen", i4="first_shift end_shift"
)

WORK = _record(i8="count measure", u1="touched")

# A plan's standing, most important first. `overflow` counts hard limits crossed at a price.
SCORE = _record(i8="overflow absent short used uneven longest", f8="cost")

RULES = _record(
    u1="timed gapped windows_by_day limited_duration ranged loaded counted fair_days fair_reps "
    "by_rep by_time priced restricted same_rep multiple longest fewest tiered based "
    "intricate cost_is_time cost_is_distance",
    f8="pair_weight day_weight rep_change_cost day_change_cost",
)

TUNING = _record(
    i8="near short_route max_string tick stretch_visits stretch_iterations",
    f8="mean_removed blink clear_rate focus price_rise price_fall price_floor price_cap "
    "load_unit softness",
)

# Addresses of read-only arrays that Python keeps alive; see `tables`.
TABLES = _record(
    u8="cost cost_in duration duration_in distance neighbours windows hulls patterns allowed",
    i8="places neighbour_count window_rows window_days intervals pattern_count access_count",
)

STATE = _record(
    nested={"rules": RULES, "tuning": TUNING, "tables": TABLES},
    scores={"score": SCORE, "trial": SCORE, "best": SCORE},
    u8="random",
    i8="jobs visits shifts reps levels iteration max_used used stamp only_rep "
    "dirty_count touched_count touched_rep_count pool_count gap_count absent_count spare_count "
    "crossed_count stretch",
    f8="temperature cooling heed heed_counts heed_shortfall peak headroom",
    u1="lenient mending fitting ordering tidying whole_jobs spares_stale",
    arrays={
        "link": (LINK, MAX_NODES),
        "kept_link": (LINK, MAX_NODES),
        "clock": (CLOCK, MAX_NODES),
        "kept_clock": (CLOCK, MAX_NODES),
        "job": (JOB, MAX_NODES),
        "shift": (SHIFT, MAX_SHIFTS),
        "route": (ROUTE, MAX_SHIFTS),
        "kept_route": (ROUTE, MAX_SHIFTS),
        "rep": (REP, MAX_SHIFTS),
        "work": (WORK, MAX_SHIFTS),
        "kept_work": (WORK, MAX_SHIFTS),
        "level": ("i8", MAX_LEVELS),  # this search's reps, then those outside it
        "kept_level": ("i8", MAX_LEVELS),
        "best_next": ("u2", MAX_NODES),
        "dirty": ("u2", MAX_NODES),
        "pool": ("u2", MAX_NODES),
        "pool_key": ("f8", MAX_NODES),
        "gap": ("u2", MAX_NODES),
        "absent": ("u2", MAX_NODES),
        "buffer": ("u2", 3 * MAX_NODES),
        "touched": ("u2", MAX_SHIFTS),
        "touched_rep": ("u2", MAX_SHIFTS),
        "spare": ("u2", MAX_SHIFTS),
        "candidate": ("u2", MAX_SHIFTS),
        "crossed": ("u2", 4 * MAX_SHIFTS),
        "near_route": ("i8", MAX_NEAR),
        "near_offer": ("i8", MAX_NEAR),
        "seen": ("i8", MAX_SHIFTS),
        "day_cost": ("f8", MAX_DAYS),
        "day_route": ("u2", MAX_DAYS),
        "chosen_route": ("u2", MAX_DAYS),
        "subset_cost": ("i8", (1 << EXACT_STOPS, EXACT_STOPS)),
    },
)

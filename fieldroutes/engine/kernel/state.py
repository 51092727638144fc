"""The memory of one search: a single record, so that compiled functions pass a single pointer.

Routes are doubly linked lists of nodes: visits first, then a start and an end node for each shift.
Whatever the search changes has a `kept_` twin holding the last accepted plan. The arrays have fixed
sizes; pages that are never touched use no memory.

Units are the problem's: in a dispatcher's plan a distance is in decimetres and a time in seconds.
A cost is a distance, or a time if the problem measures time. A level is a rep's cost over their
share, times `LEVEL_STEPS`. A day mask has a bit for each day.
"""

from typing import Annotated

from fieldroutes.engine.kernel.records import Flag, Float, Index, Int, Int32, Record, Unsigned

# Not powers of two, which would make twins compete for the same cache lines.
MAX_NODES = 50_100
MAX_SHIFTS = 4_100
MAX_LEVELS = 20_100
MAX_DAYS = 62
MAX_NEAR = 64 * MAX_DAYS
EXACT_STOPS = 7  # routes this short are ordered by dynamic programming
NOWHERE = MAX_SHIFTS - 1  # the route of a visit that is left out
LEVEL_STEPS = 60  # keeps a level whole for the usual shares


class Link(Record):
    next: Index  # the node after this one in its route
    prev: Index  # the node before it
    route: Index  # its shift, or NOWHERE
    place: Index  # its row in the matrices
    job: Index  # of a visit
    dirty: Index  # 1 if it is listed in `State.dirty`
    leg: Int32  # cost of travel to the next node


class Clock(Record):
    open: Int  # time: the earliest start of the visit on its day
    close: Int  # time: the latest start
    depart: Int  # time: the earliest departure, with the break still to come
    latest: Int  # time: the latest arrival that keeps the rest of the route, with the break taken
    depart_after_break: Int  # time: as `depart`, with the break taken
    latest_before_break: Int  # time: as `latest`, with the break still to come
    service: Int  # time that the visit takes
    leg_time: Int32  # time of travel to the next node
    window_row: Int32  # its row of `Tables.windows` on its day


class JobState(Record):
    demand: Int  # load of each visit
    days: Int  # day mask: the days of all its patterns
    previous_days: Int  # day mask: its days in the previous plan, or 0
    workload: Int  # time that each visit counts for in the length of a day
    times_left_out: Int  # iterations that it has spent left out while `State.fitting`
    left_out_weight: Int  # what it adds to `Score.left_out`; far more for a higher tier
    x: Float  # distance east, for the pull of territories
    y: Float  # distance north
    loyalty: Float  # factor on `rep_change_cost`
    remoteness: Float  # cost from the nearest start
    first: Int32  # node of its first visit; the others follow
    visits: Int32  # how many
    timetable: Int32  # as `Jobs.timetable`
    first_pattern: Int32  # where its run of `Tables.patterns` begins
    end_pattern: Int32  # one past the end of that run
    access: Int32  # its row of `Tables.allowed`
    previous_rep: Int32  # its rep in the previous plan, or NONE
    left_out_at: Int32  # its place in `State.left_out`, while it is there
    locked: Flag  # it may not be moved
    pooled: Flag  # it is left out, and in the pool already


class SoftBounds(Record):
    low: Int  # the least count or load
    high: Int  # the most
    under_price: Float  # cost of each unit below `low`; it rises while the bound is crossed
    over_price: Float  # likewise above `high`


class ShiftState(Record):
    load: SoftBounds  # its capacity
    stops: SoftBounds  # `min_stops` and `max_stops`
    fair: SoftBounds  # the stops that make the rep's days even
    earliest: Int  # time: its start
    latest: Int  # time: its end
    max_duration: Int  # time from a route's start to its end
    max_distance: Int  # distance of a route
    usual_length: Int  # time: the length of day beyond which overtime is paid for
    break_length: Int  # time; 0: no break
    break_earliest: Int  # time: the earliest start of the break
    break_latest: Int  # time: its latest start
    fixed_cost: Float  # cost of having any visit
    best_added: Float  # cost that the job being placed would add to this route
    first: Index  # its start node; the end node follows
    rep: Index  # whose it is
    day: Index  # from 0
    kind: Index  # equal for shifts that are interchangeable while empty
    best_after: Index  # the node that the job being placed would follow


class RouteSums(Record):
    count: Int  # visits
    load: Int  # of all visits
    travel: Int  # cost of the legs
    distance: Int  # distance of the legs, if `limited_distance`
    service: Int  # time of the visits, if `by_time`
    wait: Int  # time spent waiting, if `by_time`
    visit_time: Int  # time of the visits, if `limited_duration`
    workload: Int  # sum of the visits' `workload`
    idle: Float  # cost of waiting and of a late start, if `prices_idling`
    price: Float  # cost of the visits' changes of rep and day, and of their pull
    touched: Flag  # it is listed in `State.touched`
    ruined: Flag  # it has lost a string in this iteration


class RepState(Record):
    fair: SoftBounds  # visits in the whole cycle
    level_scale: Float  # turns a cost into a level
    x: Float  # distance east of the middle of the territory
    y: Float  # distance north
    pull: Float  # cost of a visit for each unit of distance from that middle
    seen: Int  # the `State.stamp` at which the rep was last tried
    first_shift: Int32  # where the rep's run of shifts begins
    end_shift: Int32  # one past the end of that run


class RepSums(Record):
    count: Int  # visits
    measure: Int  # cost of the rep's routes, without prices
    touched: Flag  # the rep is listed in `State.touched_rep`


class Score(Record):
    """How good a plan is. Less is better, and an earlier field outranks the later ones."""

    overflow: Int  # routes over their capacity or `max_stops`
    left_out: Int  # sum of `left_out_weight`
    short: Int  # stops lacking to reach `min_stops`
    used: Int  # reps with a visit, if `fewest_reps`
    uneven: Int  # sum of the squared steps outside the fair counts
    longest: Int  # the highest level, if `Rules.longest`
    cost: Float  # as `Problem` defines it


class Rules(Record):
    """What the problem uses. A rule that is off costs the search one predictable branch."""

    timed: Flag  # there are windows, or shifts that end
    split_hours: Flag  # some job has several windows in a day
    windows_by_day: Flag  # windows differ between days
    limited_duration: Flag  # `max_duration` binds, and there are windows
    limited_distance: Flag  # `max_distance` binds
    limited_load: Flag  # a capacity binds
    limited_stops: Flag  # `min_stops` or `max_stops` binds
    fair_days: Flag  # shifts have fair counts
    fair_reps: Flag  # reps have fair counts
    by_rep: Flag  # `RepSums` and levels are kept up to date
    by_time: Flag  # costs are times
    priced: Flag  # visits pay for changes or for their pull
    prices_idling: Flag  # waiting or a late start costs, and there are windows
    prices_days: Flag  # uneven days or overtime cost
    restricted: Flag  # some job may not have some shift
    same_rep: Flag  # all visits of a job have one rep
    repeat_visits: Flag  # some job has several visits
    longest: Flag  # the objective is the shortest longest route
    fewest_reps: Flag  # the objective is the fewest reps
    tiered: Flag  # jobs differ in tier or weight
    has_bases: Flag  # some shift has a start place
    needs_full_check: Flag  # the quick scan of positions does not know every rule in use
    cost_is_time: Flag  # the cost matrix is the duration matrix
    cost_is_distance: Flag  # the cost matrix is the distance matrix
    pair_weight: Float  # cost of each unit of difference between two reps' levels
    day_weight: Float  # as `Problem.day_fairness`
    day_slack: Float  # time by which two days may differ at no cost
    time_per_cost: Float  # turns travel into the time that it adds to a day's length
    overtime_cost: Float  # for each unit of time
    wait_cost: Float  # likewise
    late_start_cost: Float  # likewise
    rep_change_cost: Float  # cost of a job's leaving its previous rep
    day_change_cost: Float  # cost of a job's leaving its previous days


class Tuning(Record):
    near: Int  # neighbouring visits whose routes are tried first
    short_route: Int  # stops up to which every position of a route is tried
    max_string: Int  # visits in the longest string that is removed
    price_interval: Int  # iterations between adjustments of the bounds' prices
    stretch_visits: Int  # length of the run of visits from which seeds are drawn
    stretch_iterations: Int  # iterations before another run is chosen
    mean_removed: Float  # visits removed in an iteration
    blink: Float  # chance of passing over a route's cheapest position
    clear_rate: Float  # chance of emptying the seed's route
    repair_rate: Float  # chance of drawing the seed from a route that crosses a bound
    price_rise: Float  # factor on the price of a bound that is crossed
    price_fall: Float  # factor on the price of one that is kept
    price_floor: Float  # cost: the lowest price
    price_cap: Float  # cost: the highest price of a fair count
    load_unit: Float  # one over the mean demand
    softness: Float  # cost: the width of the smooth maximum


class Tables(Record):
    """The addresses of read-only arrays that Python keeps alive, and then their sizes."""

    cost: Unsigned  # places x places, a row for each origin
    cost_in: Unsigned  # the same, a row for each destination
    duration: Unsigned  # as `cost`, in time
    duration_in: Unsigned  # as `cost_in`, in time
    distance: Unsigned  # as `cost`, in distance
    neighbours: Unsigned  # jobs x `neighbour_count`: visits by nearness
    windows: Unsigned  # `window_rows` x `intervals` x (earliest, latest start)
    hulls: Unsigned  # `window_rows` x (first opening, last closing)
    patterns: Unsigned  # day masks
    allowed: Unsigned  # `access_count` x shifts
    places: Int  # jobs, bases and the open end
    neighbour_count: Int  # of each job
    window_rows: Int  # timetables times `window_days`
    window_days: Int  # 1 if all days are alike
    intervals: Int  # the most windows in a day
    pattern_count: Int  # of all calendars
    access_count: Int  # classes of jobs that are allowed the same shifts


class State(Record):
    rules: Rules
    tuning: Tuning
    tables: Tables
    score: Score  # of the kept plan
    trial: Score  # of the plan being tried
    best: Score  # of the plan in `best_next`
    random: Unsigned  # state of the generator
    jobs: Int  # how many
    visits: Int  # how many; nodes from here on are starts and ends
    shifts: Int  # how many
    reps: Int  # how many
    levels: Int  # entries of `level`
    iteration: Int  # how many have run
    max_used: Int  # the most reps that may have visits
    used: Int  # reps that have visits
    stamp: Int  # goes up for each new use of `seen`, which so needs no clearing
    only_rep: Int  # the rep that the reach OWN_REP means
    dirty_count: Int  # entries of `dirty`
    touched_count: Int  # entries of `touched`
    touched_rep_count: Int  # entries of `touched_rep`
    pool_count: Int  # entries of `pool`
    gap_count: Int  # entries of `gap`
    left_out_count: Int  # entries of `left_out`
    spare_count: Int  # entries of `spare`
    crossed_count: Int  # entries of `crossed`
    stretch: Int  # first visit of the run from which seeds are drawn
    temperature: Float  # cost
    cooling: Float  # factor on the temperature in each iteration
    fairness_weight: Float  # 0 to 1: how far this iteration's insertions count fairness
    count_weight: Float  # 0 or 1: whether they count the prices of stops and fair counts
    shortfall_weight: Float  # 0 or 1: whether they reward refilling a route that was just ruined
    peak: Float  # cost at which the smooth maximum is centred
    headroom: Float  # cost that insertions may still add before the trial is given up
    soft_limits: Flag  # capacity and `max_stops` may be crossed at a price
    repairing: Flag  # this iteration's seed is in a route that crosses a bound
    fitting: Flag  # the only aim is to place the jobs that are left out
    order_only: Flag  # visits stay in their routes
    unpadding: Flag  # routes that gain by detours are reordered before they are scored
    whole_jobs: Flag  # this iteration removes all of a job's visits together
    spares_stale: Flag  # `spare` must be listed again
    link: Annotated[Link, MAX_NODES]  # by node
    kept_link: Annotated[Link, MAX_NODES]
    clock: Annotated[Clock, MAX_NODES]  # by node
    kept_clock: Annotated[Clock, MAX_NODES]
    job: Annotated[JobState, MAX_NODES]
    shift: Annotated[ShiftState, MAX_SHIFTS]
    route: Annotated[RouteSums, MAX_SHIFTS]  # by shift
    kept_route: Annotated[RouteSums, MAX_SHIFTS]
    rep: Annotated[RepState, MAX_SHIFTS]
    work: Annotated[RepSums, MAX_SHIFTS]  # by rep
    kept_work: Annotated[RepSums, MAX_SHIFTS]
    level: Annotated[Int, MAX_LEVELS]  # of this search's reps, then of those outside it
    kept_level: Annotated[Int, MAX_LEVELS]
    best_next: Annotated[Index, MAX_NODES]  # `Link.next` in the best plan
    dirty: Annotated[Index, MAX_NODES]  # nodes changed since the last keep or undo
    pool: Annotated[Index, MAX_NODES]  # visits to put back
    pool_key: Annotated[Float, MAX_NODES]  # what they are sorted by
    gap: Annotated[Index, MAX_NODES]  # nodes after which a visit was just removed
    left_out: Annotated[Index, MAX_NODES]  # jobs in no route of the kept plan
    buffer: Annotated[Index, 3 * MAX_NODES]  # nodes being moved or reordered
    touched: Annotated[Index, MAX_SHIFTS]  # routes changed since the last keep or undo
    touched_rep: Annotated[Index, MAX_SHIFTS]  # their reps
    spare: Annotated[Index, MAX_SHIFTS]  # an empty route of each kind
    candidate: Annotated[Index, MAX_SHIFTS]  # routes to try for the job being placed
    crossed: Annotated[Index, 4 * MAX_SHIFTS]  # a route for each bound that is crossed
    near_route: Annotated[Int, MAX_NEAR]  # the route of each neighbour of that job
    near_position: Annotated[Int, MAX_NEAR]  # the cheaper packed position beside each
    seen: Annotated[Int, MAX_SHIFTS]  # the `stamp` at which a route or a kind was last listed
    day_cost: Annotated[Float, MAX_DAYS]  # cost of that job's cheapest route on each day
    day_route: Annotated[Index, MAX_DAYS]  # that route
    chosen_route: Annotated[Index, MAX_DAYS]  # for each of its visits, in the best pattern so far
    subset_cost: Annotated[Int, (1 << EXACT_STOPS, EXACT_STOPS)]  # by set of visits and last one

"""Every method by name, and what they hand back. Light: nothing here loads numpy or numba."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from fieldroutes.methods.rules import Rule
from fieldroutes.model.message import Message

if TYPE_CHECKING:
    from fieldroutes.engine.problem import Solution

_ONE_DAY = frozenset(Rule) - {Rule.CYCLE, Rule.PREVIOUS_PLAN}
_SIZES = frozenset({Rule.STOPS, Rule.FEWEST_REPS})


@dataclass(frozen=True)
class Method:
    """A way to plan. It is refused only where a rule outside `honours` really binds."""

    name: str
    summary: Message
    credit: str
    function: str = ""  # "module:function" in this package, imported when first run
    honours: frozenset[Rule] = _SIZES
    options: tuple[str, ...] = ()
    max_jobs: int = 5_000  # the published methods hold whole matrices


@dataclass(frozen=True)
class Outcome:
    """A plan, and what is known about how good it is. Costs are in the problem's own unit."""

    solution: Solution
    seconds: float = 0.0
    proven: bool = False  # no plan is better
    bound: float | None = None  # no plan costs less
    gap: float | None = None  # (cost - bound) / cost, from 0 to 1
    notes: tuple[Message, ...] = ()  # to be shown with the plan


_ALL = (
    Method(
        "best",
        Message("The default search: ruin and recreate, under every rule."),
        "Christiaens and Vanden Berghe 2020",
        honours=frozenset(Rule),
    ),
    Method(
        "nearest-neighbour",
        Message("Always on to the nearest shop, from every start; the best tour is cut up."),
        "Flood 1956",
        "construction.neighbours:nearest_neighbour",
    ),
    Method(
        "nearest-insertion",
        Message("The shop nearest to the tour joins it where it adds least."),
        "Rosenkrantz, Stearns and Lewis 1977",
        "construction.insertion:nearest_insertion",
    ),
    Method(
        "nearest-addition",
        Message("The shop nearest to the tour joins it beside its nearest stop."),
        "Rosenkrantz, Stearns and Lewis 1977",
        "construction.insertion:nearest_addition",
    ),
    Method(
        "savings",
        Message("Routes are joined end to end, the greatest saving first."),
        "Clarke and Wright 1964",
        "construction.savings:savings",
        _ONE_DAY,
    ),
    Method(
        "nearest-neighbour-tw",
        Message("The next stop is chosen by travel, waiting and urgency."),
        "Solomon 1987; Pellegrini",
        "construction.neighbours:nearest_in_time",
        _ONE_DAY,
        ("weights",),
    ),
    Method(
        "ant-colony",
        Message("Simulated ants build routes and reinforce the legs of the best plan."),
        "Dorigo and Gambardella 1997; Gambardella, Taillard and Agazzi 1999",
        "improvement.ants:ant_colony",
        _ONE_DAY,
        max_jobs=3_500,
    ),
    Method(
        "two-phase",
        Message("Shops gather round rays from the depot; each group is routed from its outline."),
        "Pacheco Valencia 2019",
        "construction.sectors:two_phase",
        options=("starts",),
    ),
    Method(
        "hull-sectors",
        Message("The outline of all shops is cut into triangles, with a route along each."),
        "Vakhania et al. 2016",
        "construction.sectors:hull_sectors",
        options=("starts",),
    ),
    Method(
        "sweep",
        Message("A ray turns about the depot and fills one route after another."),
        "Wren and Holliday 1972; Gillett and Miller 1974",
        "construction.sectors:sweep",
        options=("starts",),
    ),
    Method(
        "route-first",
        Message("Nearest-neighbour sequences are cut into routes and improved by small moves."),
        "Toro, Bolaños and Granada 2014",
        "improvement.route_first:route_first",
        options=("moves", "starts"),
    ),
    Method(
        "visitors-greedy",
        Message("A chain of nearest shops is cut into equal shares, from every start."),
        "Santucho and Sturla 2010",
        "construction.neighbours:visitors_greedy",
    ),
    Method(
        "exact",
        Message("A proven optimum for a small list, or else the best plan found and a bound."),
        "Santucho and Sturla 2010",
        "exact.solver:exact",
        frozenset({Rule.ACCESS, Rule.LOAD, Rule.DISTANCE, Rule.STOPS}),
        max_jobs=500,
    ),
)

METHODS = {method.name: method for method in _ALL}

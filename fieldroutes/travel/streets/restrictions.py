"""Turn restrictions, as runs of lanes that a car may not follow."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.travel.streets.extract import Restriction
from fieldroutes.travel.streets.layout import Streets

Run = tuple[int, ...]

_MOST_STEPS = 1_000  # of the search for one restriction's lanes


def apply_restrictions(
    streets: Streets, restrictions: list[Restriction], before: Array, after: Array
) -> tuple[Array, Array, Array]:
    """Each vertex's lane, and the allowed turns as tails and heads, from all turns by `before`.

    Vertex i is lane i. A lane in the middle of a banned run gets another vertex as well, which
    remembers how the car came.
    """
    lanes = _Lanes(streets, before, after)
    banned = {run for restriction in restrictions for run in lanes.banned_runs(restriction)}
    openings = sorted({run[:size] for run in banned for size in range(1, len(run))})
    vertex_lane = list(range(len(streets.lane_weight)))
    vertex: dict[Run, int] = {}
    for run in openings:
        vertex[run] = run[0] if len(run) == 1 else len(vertex_lane)
        if len(run) > 1:
            vertex_lane.append(run[-1])
    turns = []
    for run in openings:
        for lane in lanes.onward(run[-1]):
            endings = [(*run[skipped:], lane) for skipped in range(len(run))]
            if banned.isdisjoint(endings):
                head = next((vertex[ending] for ending in endings if ending in vertex), lane)
                turns.append((vertex[run], head))
    free = ~np.isin(before, [run[0] for run in openings])
    tails, heads = np.array(turns, np.int64).reshape(-1, 2).T
    return np.array(vertex_lane), np.append(before[free], tails), np.append(after[free], heads)


class _Lanes:
    def __init__(self, streets: Streets, before: Array, after: Array) -> None:
        self._before, self._after = before, after
        self._way = streets.way_ids.repeat(2).tolist()
        self._start_node = streets.junction_ids[streets.lane_junction]
        self._of_way = defaultdict(list)
        for lane in np.flatnonzero(streets.lane_weight).tolist():
            self._of_way[self._way[lane]].append(lane)

    def onward(self, lane: int) -> list[int]:
        first, end = self._before.searchsorted([lane, lane + 1])
        return self._after[first:end].tolist()

    def banned_runs(self, restriction: Restriction) -> set[Run]:
        """No runs when a member is clipped off or closed to cars."""
        named = set(self._named_runs(restriction))
        if restriction.rule.startswith("no_"):
            return named
        allowed = {run[:size] for run in named for size in range(1, len(run) + 1)}
        return {(*run, lane) for run in allowed - named for lane in self.onward(run[-1])} - allowed

    def _named_runs(self, restriction: Restriction) -> Iterator[Run]:
        vias = set(restriction.via_ways)
        runs: list[Run] = [
            (lane,)
            for way in restriction.from_ways
            for lane in self._of_way[way]
            if vias or self._start_node[lane ^ 1] == restriction.via_node
        ]
        for _ in range(_MOST_STEPS):
            if not runs:
                return
            run = runs.pop()
            through = vias == {self._way[lane] for lane in run[1:]}
            for lane in self.onward(run[-1]):
                way = self._way[lane]
                if through and way in restriction.to_ways:
                    # From a way to itself at a node in its middle: back, or straight on.
                    same_way = not vias and way == self._way[run[0]]
                    if not same_way or (lane == run[0] ^ 1) == ("u_turn" in restriction.rule):
                        yield (*run, lane)
                elif way in vias and lane not in run and lane ^ 1 not in run:
                    runs.append((*run, lane))

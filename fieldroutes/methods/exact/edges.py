"""The edge model of Santucho and Sturla, without its cuts.

Alike shifts with a plain sum for a cost share one layer of edges. Otherwise each shift has its
own, and variables that say who visits whom. Node `core.size` is the shift's base.
"""

from __future__ import annotations

from itertools import combinations

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NO_LIMIT
from fieldroutes.methods.exact.core import Core, Lists
from fieldroutes.methods.exact.programme import Programme, add_steps


def is_pooled(core: Core) -> bool:
    plain = core.sums_only and core.steps_limit is None and core.max_length.min() >= NO_LIMIT
    return plain and not core.kind.any()


class EdgeModel(Programme):
    """Lengths are divided by `unit`."""

    def __init__(self, core: Core, unit: float) -> None:
        super().__init__()
        self.core, self.unit = core, unit
        self.copies = len(core.kind) if is_pooled(core) else 1
        self.directed = not (
            np.array_equal(core.between, core.between.T) and np.array_equal(core.out, core.back)
        )
        pairs = ~np.eye(core.size + 1, dtype=bool)
        self.tail, self.head = np.nonzero(pairs if self.directed else np.triu(pairs))
        self.edges: list[Array] = []
        self.takes: list[Array] = []
        loads = [self._add_layer(shift) for shift in range(len(core.kind) // self.copies)]
        for job in np.transpose(self.takes):
            self.require((job, 1), lower=1, upper=1)
        if core.steps_limit is not None:
            self.require((add_steps(self, core, self.takes, 0.0), 1), upper=core.steps_limit)
        if core.longest:
            longest = self.add(np.ones(1), np.inf, whole=False)
            for load in loads:
                self.require((longest, 1), (load, -1), lower=0)
        for one, other in combinations(loads, 2) if core.pair_weight else ():
            apart = self.add(np.full(1, core.pair_weight), np.inf, whole=False)
            self.require((apart, 1), (one, -1), (other, 1), lower=0)
            self.require((apart, 1), (one, 1), (other, -1), lower=0)

    def _add_layer(self, shift: int) -> Array | None:
        """Returns the variable of length over share, if the shift has the layer to itself."""
        core, base = self.core, self.core.size
        lengths = np.pad(core.between, (0, 1))
        lengths[base, :base], lengths[:base, base] = core.out[shift], core.back[shift]
        lengths = lengths[self.tail, self.head] / self.unit
        # A route of one stop uses the same undirected edge twice.
        twice = (self.head == base) & (not self.directed and core.low[shift] <= 1)
        edges = self.add(lengths * (not core.longest), 1 + twice)
        takes = self.add(np.zeros(base), core.allowed[shift])
        fewest = self.copies * (core.low[shift] > 0)
        used = self.add(core.fixed[[shift]] / self.unit, self.copies, fewest)
        self.edges.append(edges)
        self.takes.append(takes)
        for node, visited in enumerate([*takes, *used]):
            leaving, entering = edges[self.tail == node], edges[self.head == node]
            for side in (leaving, entering) if self.directed else [np.append(leaving, entering)]:
                self.require((side, 1), (visited, -1 if self.directed else -2), lower=0, upper=0)
        self.require((takes, 1), (used, -core.low[shift]), lower=0)
        self.require((takes, 1), (used, -core.high[shift]), upper=0)
        if core.demand.sum() > core.capacity[shift]:
            self.require((takes, core.demand), (used, -core.capacity[shift]), upper=0)
        if is_pooled(core):
            return None
        limit = core.max_length[shift]
        most = limit / self.unit / core.share[shift] if limit < NO_LIMIT else np.inf
        load = self.add(np.zeros(1), most, whole=False)
        self.require((edges, lengths), (load, -core.share[shift]), lower=0, upper=0)
        return load

    def flow(self, x: Array) -> Array:
        """How much each pair of nodes is joined, in either direction and over all layers."""
        flow = np.zeros((self.core.size + 1,) * 2)
        flow[self.tail, self.head] = x[np.array(self.edges)].sum(axis=0)
        return flow + flow.T

    def routes(self, x: Array) -> Lists:
        """Of a whole solution with no subtours."""
        base, lists = self.core.size, []
        for edges in self.edges:
            links = np.zeros((base + 1, base + 1), np.int64)
            links[self.tail, self.head] = np.rint(x[edges])
            if not self.directed:
                links += links.T.copy()
            for _ in range(self.copies):
                route = [base]
                while links[route[-1]].any() and (len(route) == 1 or route[-1] != base):
                    route.append(int(links[route[-1]].argmax()))
                    links[route[-2], route[-1]] -= 1
                    links[route[-1], route[-2]] -= not self.directed
                lists.append(np.array(route[1:-1], np.int64))
        return lists

    def forbid(self, lists: Lists) -> None:
        """Rule out this way of sharing the jobs among the layers."""
        taken = [takes[route] for takes, route in zip(self.takes, lists, strict=True)]
        self.require((np.concatenate(taken), 1), upper=self.core.size - 1)

"""The day as seen from its depot, for the methods that work by angles and hulls."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.jit.decorators import kernel
from fieldroutes.engine.metric import Array
from fieldroutes.methods.construction.cutting import opened
from fieldroutes.methods.construction.insertion import cheapest_insertion
from fieldroutes.methods.evaluation.attempt import Attempt
from fieldroutes.methods.evaluation.walking import END, START
from fieldroutes.model.message import Message

TURN = 2 * np.pi


class DepotView:
    """Points about the depot or, if the routes share none, about the middle of the shops."""

    def __init__(self, attempt: Attempt) -> None:
        day = self.day = attempt.day
        points = day.problem.metric.points
        if points is None:
            attempt.notes.append(
                Message("The input has no coordinates, so they were estimated from the distances.")
            )
            points = _estimated_points(day.tables.distance[:-1, :-1])
        else:
            points = np.asarray(points[day.places], float)
        pole = points[: day.size].mean(axis=0) if day.depot is None else points[day.depot]
        self.points = np.ascontiguousarray(points - pole)
        x, y = self.points[: day.size].T
        self.angle, self.radius = np.arctan2(y, x) % TURN, np.hypot(x, y)
        self.by_angle = np.lexsort((self.radius, self.angle))
        self._tours: dict[bytes, Array] = {}

    def hull(self, nodes: Array) -> Array:
        """The corners of the nodes' convex hull, anticlockwise."""
        x, y = self.points[nodes].T
        return _hull(self.points, nodes[np.lexsort((y, x))])

    def route(self, shift: int, jobs: Array) -> Array:
        """The jobs in order: their hull with the depot, filled in by cheapest insertion."""
        day = self.day
        if len(jobs) < 2:
            return jobs
        nodes = np.sort(jobs if day.depot is None else np.append(jobs, day.depot))
        key = nodes.tobytes()
        if key not in self._tours:
            self._tours[key] = cheapest_insertion(day.tables.distance, self.hull(nodes), nodes)
        tour, distance = self._tours[key], day.tables.distance
        start, end = day.tables.shifts[shift, [START, END]]
        ways = []
        for way in tour, tour[::-1]:
            if day.depot is None:
                last = np.roll(way, 1)
                added = distance[start, way].astype(np.int64) + distance[last, end]
                ways.append(np.roll(way, -int((added - distance[last, way]).argmin())))
            else:
                ways.append(opened(day, way))
        return min(ways, key=lambda way: distance[np.append(start, way), np.append(way, end)].sum())


def _estimated_points(distance: Array) -> Array:
    """Project on the line between two far nodes, then what is left on another such line."""
    points = np.zeros((len(distance), 2))

    def squares(node: int) -> Array:
        both_ways = (distance[node].astype(float) + distance[:, node]) / 2
        return np.maximum(both_ways**2 - (points[:, 0] - points[node, 0]) ** 2, 0)

    for axis in range(2):
        from_one = squares(int(squares(0).argmax()))
        from_other, span = squares(int(from_one.argmax())), from_one.max()
        if span:
            points[:, axis] = (from_one + span - from_other) / (2 * np.sqrt(span))
    return points


@kernel
def _hull(points: Array, nodes: Array) -> Array:
    """Andrew's monotone chain, for nodes sorted by x and then y."""
    corners, size = np.empty(2 * len(nodes), np.int64), 0
    taken = np.zeros(len(points), np.bool_)
    for backwards in range(2):
        floor = size
        for rank in range(len(nodes)):
            node = nodes[len(nodes) - 1 - rank if backwards else rank]
            while size - floor >= 2:
                a, b, c = points[corners[size - 2]], points[corners[size - 1]], points[node]
                if (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]):
                    break
                size -= 1
            corners[size] = node
            size += 1
    kept = 0
    for rank in range(size):  # both chains hold the ends, and by rounding a point in line
        if not taken[corners[rank]]:
            taken[corners[rank]], corners[kept] = True, corners[rank]
            kept += 1
    return corners[:kept]

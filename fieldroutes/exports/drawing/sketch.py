"""A route laid out in a rectangle, for maps that are drawn without tiles or scripts."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from fieldroutes.exports.drawing.backdrop import Backdrop
from fieldroutes.exports.drawing.geometry import Line, bounds, places, stretches, unwrap
from fieldroutes.exports.wording import FOOT, UNITS, Wording
from fieldroutes.model.plan import Route
from fieldroutes.model.sphere import METRES_PER_DEGREE
from fieldroutes.model.team import Position

Point = tuple[float, float]  # right and down from the top left corner

HOUSE = ((0, -1.25), (1.3, 0), (0.85, 0), (0.85, 1), (-0.85, 1), (-0.85, 0), (-1.3, 0))

_LEAST_SPAN = 250.0  # metres, so that one shop still has surroundings
_MOST_LABELS = 150
_FAR_BASE = 2.5  # a base stays off the map if it would shrink the shops by more than this
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
# Where a number may go, in radii from its stop, the nearest first.
_SPIRAL = [cmath.rect(0.8 * math.sqrt(step), _GOLDEN_ANGLE * step) for step in range(300)]


@dataclass(frozen=True, slots=True)
class Mark:
    """A stop. Its number is moved aside where others are in the way; very long routes skip some."""

    number: int
    point: Point
    label: Point | None


@dataclass(frozen=True)
class Sketch:
    streets: list[list[Point]]
    lines: list[tuple[bool, list[Point]]]  # estimated or not
    marks: list[Mark]
    bases: list[Point]
    scale_length: float
    scale_text: str


@dataclass(frozen=True)
class _Frame:
    """A flat projection about the middle of the view; `right` and `down` are units a degree."""

    width: float
    height: float
    lat: float
    lon: float
    right: float
    down: float

    def project(self, line: Line) -> list[Point]:
        return [
            (
                self.width / 2 + (unwrap(lon, self.lon) - self.lon) * self.right,
                self.height / 2 - (lat - self.lat) * self.down,
            )
            for lat, lon in line
        ]


def sketch(
    route: Route,
    positions: Mapping[str, Position],
    streets: Backdrop,
    t: Wording,
    *,
    size: Point,
    radius: float,
    most_streets: int,
) -> Sketch:
    """Lays the route out in `size`, with room for numbers of that `radius`. North is up."""
    stops = [positions[visit.shop_id] for visit in route.visits]
    lines = stretches(route, positions)
    whole = [*places(route, positions), *(point for _, line in lines for point in line)]
    frame, close = _frame(whole, size, 3 * radius), _frame(stops, size, 3 * radius)
    if len(stops) > 1 and close.down > _FAR_BASE * frame.down:
        frame = close
    bases = frame.project(list({place for place in (route.start_place, route.end_place) if place}))
    metres = _round_length(size[0] / 5 / frame.down * METRES_PER_DEGREE, t)
    view = (frame.lat, frame.lon), frame.height / frame.down, frame.width / frame.right
    return Sketch(
        streets=[frame.project(line) for line in streets.longest_in(*view, most_streets)],
        lines=[(estimated, frame.project(line)) for estimated, line in lines],
        marks=list(_marks(frame.project(stops), bases, size, radius)),
        bases=bases,
        scale_length=metres / METRES_PER_DEGREE * frame.down,
        scale_text=t.distance(metres),
    )


def _frame(positions: Sequence[Position], size: Point, margin: float) -> _Frame:
    (south, west), (north, east) = bounds(positions)
    lat, lon = (south + north) / 2, (west + east) / 2
    narrowing = max(math.cos(math.radians(lat)), 1e-3)
    least = _LEAST_SPAN / METRES_PER_DEGREE
    down = min(
        (size[0] - 2 * margin) / max((east - west) * narrowing, least),
        (size[1] - 2 * margin) / max(north - south, least),
    )
    return _Frame(*size, lat, lon, down * narrowing, down)


def _marks(points: list[Point], bases: list[Point], size: Point, radius: float) -> Iterator[Mark]:
    taken = list(bases)
    every = math.ceil(len(points) / _MOST_LABELS)
    for index, point in enumerate(points):
        label = None
        if index % every == 0 or index == len(points) - 1:
            label = _free_spot(point, taken, size, radius)
            taken.append(label)
        yield Mark(index + 1, point, label)


def _free_spot(point: Point, taken: list[Point], size: Point, radius: float) -> Point:
    """The nearest spot on the map that is clear of those taken, or else the point itself."""
    clearance = 2.05 * radius
    others = sorted(taken, key=partial(math.dist, point))  # the likeliest to be in the way first
    for step in _SPIRAL:
        x, y = spot = point[0] + radius * step.real, point[1] + radius * step.imag
        if radius <= x <= size[0] - radius and radius <= y <= size[1] - radius:
            for other in others:
                if math.dist(spot, other) < clearance:
                    break
            else:
                return spot
    return point


def _round_length(metres: float, t: Wording) -> float:
    """The longest 1, 2 or 5 times a power of ten, in the reader's units, within `metres`."""
    unit = 1.0 if t.units == "km" else UNITS["mi"] if metres >= 0.2 * UNITS["mi"] else FOOT
    power = 10 ** math.floor(math.log10(metres / unit))
    return max(step * power for step in (1, 2, 5) if step * power <= metres / unit * 1.001) * unit

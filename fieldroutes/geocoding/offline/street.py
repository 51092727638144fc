"""One street in one place: where a number is on it, and where it meets another."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property

import shapely
from shapely.ops import nearest_points

from fieldroutes.geocoding.ground import Plane
from fieldroutes.geocoding.hits import SAME_PLACE_METRES, Hit
from fieldroutes.geocoding.offline.features import House, Line, Road, Span
from fieldroutes.geocoding.offline.numbering import Numbering
from fieldroutes.geocoding.words import door_numbers, leading_digits
from fieldroutes.model.sphere import metres_between
from fieldroutes.model.team import Position

Part = House | Span | Road

CORNER_GAP_METRES = 30.0  # streets that come this close meet, even if mapped without a junction
_SAME_DOOR_METRES = 100.0
_ENOUGH_NUMBERS = 6  # to know roughly how far a street's numbers run
_LEAST_METRES_PER_NUMBER = 0.5  # numbering by the metre is the densest in use


@dataclass(eq=False)
class Street:
    parts: list[Part] = field(default_factory=list)

    @cached_property
    def label(self) -> str:
        """Its commonest spelling, by the road signs if there are any."""
        roads = [part for part in self.parts if isinstance(part, Road)]
        return Counter(part.street for part in roads or self.parts).most_common(1)[0][0].strip()

    @cached_property
    def town(self) -> str:
        towns = Counter(house.town for house in self._houses if house.town)
        return towns.most_common(1)[0][0] if towns else ""

    @cached_property
    def has_road(self) -> bool:
        return any(isinstance(part, Road) for part in self.parts)

    @cached_property
    def middle(self) -> Position:
        point = nearest_points(self._shape, self._shape.centroid)[0]
        return self._plane.position(point.x, point.y)

    def metres_to(self, position: Position) -> float:
        return self._shape.distance(shapely.Point(self._plane.point(position)))

    def find(self, number: str) -> Hit:
        """The door if it is mapped, else an estimate from the numbers that are."""
        digits = leading_digits(number)
        if not digits:
            return Hit(self.middle, "street", self.label)
        if houses := self._doors.get(number.lstrip("0")):
            return self._at_door(digits, houses)
        matched = f"{self.label} {number.upper()}"
        if position := self._on_a_span(digits):
            return Hit(position, "interpolated", matched)
        if estimate := self._numbering.estimate(digits):
            position = self._plane.position(*estimate.point)
            if estimate.is_close:
                return Hit(position, "interpolated", matched)
            return Hit(position, "street", self.label)
        return Hit(self.middle, "street", self.label)

    def could_hold(self, number: str) -> bool:
        """False when the street is too short, or its numbers end too soon, for that one."""
        digits = leading_digits(number) or 0
        known = self._numbering.numbers
        if len(known) >= _ENOUGH_NUMBERS:
            return digits <= 1.5 * known[-1]
        return not self.has_road or digits * _LEAST_METRES_PER_NUMBER <= self._shape.length

    def corners_with(self, other: Street) -> list[Position]:
        """One position for each junction, however many carriageways meet there."""
        if not (self.has_road and other.has_road) or other is self:
            return []
        theirs = shapely.MultiLineString(other._roads_on(self._plane))
        if self._shape.distance(theirs) > CORNER_GAP_METRES:
            return []
        meeting = self._shape.intersection(theirs)
        if meeting.is_empty:
            meeting = nearest_points(self._shape, theirs)[0]
        junctions = shapely.get_parts(meeting.buffer(SAME_PLACE_METRES / 2))
        centres = (junction.centroid for junction in junctions)
        return [self._plane.position(centre.x, centre.y) for centre in centres]

    @cached_property
    def _plane(self) -> Plane:
        return Plane(positions_of(self.parts[0])[0])

    @cached_property
    def _houses(self) -> list[House]:
        return [part for part in self.parts if isinstance(part, House)]

    @cached_property
    def _spans(self) -> list[Span]:
        return [part for part in self.parts if isinstance(part, Span)]

    @cached_property
    def _shape(self) -> shapely.Geometry:
        if self.has_road:
            return shapely.line_merge(shapely.MultiLineString(self._roads_on(self._plane)))
        positions = (position for part in self.parts for position in positions_of(part))
        return shapely.MultiPoint([self._plane.point(position) for position in positions])

    @cached_property
    def _doors(self) -> dict[str, list[House]]:
        doors = defaultdict(list)
        for house in self._houses:
            for number in door_numbers(house.number):
                doors[number].append(house)
        return doors

    @cached_property
    def _numbering(self) -> Numbering:
        # "12" comes after "12A", so that it is the one that stands for the number.
        doors = sorted(self._doors, key=str.isdecimal)
        known = [(leading_digits(door), _central(self._doors[door]).position) for door in doors]
        for span in self._spans:
            known += [(span.first, span.line[0]), (span.last, span.line[-1])]
        points = {number: self._plane.point(at) for number, at in known if number is not None}
        lines = list(shapely.get_parts(self._shape)) if self.has_road else []
        return Numbering(points, lines)

    def _at_door(self, number: int, houses: list[House]) -> Hit:
        """Only a guess if it is out of step with its neighbours, or mapped in several places."""
        in_step = [
            house
            for house in houses
            if not self._numbering.is_misplaced(number, self._plane.point(house.position))
        ]
        door = _central(in_step or houses)
        gaps = [metres_between(door.position, house.position) for house in in_step]
        is_agreed = 2 * sum(gap <= _SAME_DOOR_METRES for gap in gaps) > len(gaps)
        return Hit(
            door.position, "house" if is_agreed else "street", f"{door.street} {door.number}"
        )

    def _roads_on(self, plane: Plane) -> list[list[tuple[float, float]]]:
        roads = (part for part in self.parts if isinstance(part, Road))
        return [[plane.point(position) for position in road.line] for road in roads]

    def _on_a_span(self, number: int) -> Position | None:
        for span in self._spans:
            share = (number - span.first) / (span.last - span.first)
            if 0 <= share <= 1 and (number - span.first) % span.step == 0:
                line = shapely.LineString([self._plane.point(position) for position in span.line])
                point = line.interpolate(share * line.length)
                return self._plane.position(point.x, point.y)
        return None


def positions_of(part: Part) -> Line:
    return [part.position] if isinstance(part, House) else part.line


def _central(houses: list[House]) -> House:
    positions = (house.position for house in houses)
    lats, lons = (sorted(values) for values in zip(*positions, strict=True))
    median = (lats[len(lats) // 2], lons[len(lons) // 2])
    return min(houses, key=lambda house: metres_between(house.position, median))

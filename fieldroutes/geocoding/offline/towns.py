"""The towns, districts and postcodes of an extract, which tell namesake streets apart."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import shapely

from fieldroutes.geocoding import vocabulary
from fieldroutes.geocoding.ground import Neighbourhood
from fieldroutes.geocoding.offline.features import Features, Line
from fieldroutes.geocoding.words import Words, plain_words
from fieldroutes.model.team import Position

_LONGEST_NAME_WORDS = 7
_AROUND_CENTRE_METRES = 3000.0  # taken to be in a town of which only the centre is known


@dataclass(eq=False)
class Town:
    """Everything in the extract that goes by one name."""

    name: str = ""
    centres: list[Position] = field(default_factory=list)
    doors: list[Position] = field(default_factory=list)
    boundaries: list[list[Line]] = field(default_factory=list)

    @cached_property
    def centre(self) -> Position | None:
        if self.centres or self.doors:
            return self.centres[0] if self.centres else sorted(self.doors)[len(self.doors) // 2]
        if self._area.is_empty:
            return None
        point = self._area.representative_point()
        return point.x, point.y

    @property
    def has_boundary(self) -> bool:
        return not self._area.is_empty

    def metres_to(self, position: Position) -> float | None:
        """0 inside its boundary; None if the extract names it but does not say where it is."""
        if shapely.contains_xy(self._area, *position):
            return 0.0
        if not self._known_spots:
            return None
        spread = 0.0 if self.doors or self.has_boundary else _AROUND_CENTRE_METRES
        return max(0.0, self._known_spots.metres_to(position) - spread)

    @cached_property
    def _area(self) -> shapely.Geometry:
        """Empty when the extract cuts the boundary open."""
        outlines = ([shapely.LineString(line) for line in lines] for lines in self.boundaries)
        faces = [shapely.polygonize(lines).buffer(0) for lines in outlines if lines]
        area = shapely.union_all(faces)
        shapely.prepare(area)
        return area

    @cached_property
    def _known_spots(self) -> Neighbourhood:
        inside = [self.centre] if self.centre else []
        return Neighbourhood([*self.centres, *self.doors, *inside])


class Towns:
    def __init__(self, features: Features) -> None:
        self._by_name: dict[Words, Town] = {}
        for place in features.places:
            for name in place.names:
                town = self._named(name)
                town.centres += [place.position] if place.position else []
                town.boundaries.append(place.boundary)
        doors = defaultdict(list)
        for house in features.houses:
            for name in filter(None, (house.town, house.postcode)):
                doors[name].append(house.position)
        for name, positions in doors.items():
            self._named(name).doors += positions
        for words in filter(None, map(_key, map(plain_words, doors))):
            if len(words[-1]) > 3 and words[-1].isalpha():  # "Gaia" for Vila Nova de Gaia
                self._by_name.setdefault(words[-1:], self._by_name[words])
        self._knows_towns = bool(features.places)

    def is_place(self, words: Words) -> bool:
        return _key(words) in self._by_name

    def named_in(self, parts: Iterable[Words]) -> list[Town]:
        """The towns and postcodes that these parts of an address mention, longest name first."""
        found = []
        for words in map(_key, parts):
            start = 0
            while start < len(words):
                ends = range(min(len(words), start + _LONGEST_NAME_WORDS), start, -1)
                end = next((end for end in ends if words[start:end] in self._by_name), None)
                if end and not _is_short_number(words[start:end]):
                    found.append(self._by_name[words[start:end]])
                start = end or start + 1
        return found

    def is_elsewhere(self, parts: tuple[Words, ...]) -> bool:
        """Do these parts name a town that the extract lacks, and none that it holds?"""
        has_unknown = any(_town_words(part) and not self.named_in([part]) for part in parts)
        has_known = any(town.centre for town in self.named_in(parts))
        return self._knows_towns and has_unknown and not has_known

    def _named(self, name: str) -> Town:
        return self._by_name.setdefault(_key(plain_words(name)) or (name,), Town(name))


def _key(words: Words) -> Words:
    bare = (word.rstrip(".") for word in words if word[0].isalnum())
    return tuple(
        vocabulary.SHORT_FORMS.get(word, word) for word in bare if word not in vocabulary.LINKS
    )


def _is_short_number(words: Words) -> bool:
    return len(words) == 1 and len(words[0]) < 4 and words[0].isdigit()


def _town_words(part: Words) -> Words:
    """What could name a town in a part that is not about the door or the country."""
    words = _key(part)
    if any(word in vocabulary.UNIT_WORDS | vocabulary.NEARBY_WORDS for word in words):
        return ()
    names = (word for word in words if word.isalpha() and len(word) > 3)
    return tuple(word for word in names if word not in vocabulary.COUNTRIES)

"""Finds an address among the streets and towns of an extract."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from dataclasses import dataclass, replace

from fieldroutes.geocoding.hits import SAME_PLACE_METRES, Hit
from fieldroutes.geocoding.names import Likeness, parse_name
from fieldroutes.geocoding.offline.directory import Directory
from fieldroutes.geocoding.offline.features import Features
from fieldroutes.geocoding.offline.street import Street
from fieldroutes.geocoding.offline.towns import Town, Towns
from fieldroutes.geocoding.readings import AddressReading, readings, split_parts
from fieldroutes.geocoding.vocabulary import PLAIN_KIND
from fieldroutes.model.sphere import metres_between

IN_TOWN_METRES = 15_000.0  # from the nearest spot that is known to be in it
_NEARER_TOWN_METRES = 500.0


@dataclass(frozen=True)
class _Find:
    hit: Hit
    likeness: Likeness
    street: Street

    def metres_from(self, towns: list[Town]) -> list[float]:
        distances = (town.metres_to(self.hit.position or self.street.middle) for town in towns)
        return [metres for metres in distances if metres is not None]


class OfflineGeocoder:
    def __init__(self, features: Features) -> None:
        self._directory = Directory(features)
        self._towns = Towns(features)
        self._lock = threading.Lock()  # tabs share it, and it builds streets as it goes

    def candidates(self, address: str) -> list[Hit]:
        """The places that fit the address equally well, likeliest first."""
        with self._lock:
            return self._on_streets(address) or self._as_area(address)

    def _on_streets(self, address: str) -> list[Hit]:
        options = readings(address, self._towns.is_place)
        for sure in (True, False):
            found = [(each, finds) for each in options if (finds := self._finds(each, sure))]
            if found:
                reading, finds = max(found, key=lambda option: _merit(*option))
                return [self._hit(find, reading) for find in _rivals(reading, finds)]
        return []

    def _hit(self, find: _Find, reading: AddressReading) -> Hit:
        matched = ", ".join(filter(None, (find.hit.matched, find.street.town)))
        hit = replace(find.hit, matched=matched)
        is_sure = find.likeness.is_sure and not self._is_in_another_town(find, reading)
        return hit if is_sure else hit.as_guess()

    def _is_in_another_town(self, find: _Find, reading: AddressReading) -> bool:
        """By its own tags or by a boundary. Distance from a town's centre alone proves nothing."""
        if self._towns.is_elsewhere(reading.rest):
            return True
        towns = self._towns.named_in(reading.rest)
        if min(find.metres_from(towns), default=0.0) <= _NEARER_TOWN_METRES:
            return False
        if find.street.town:
            return not self._is_tagged_with(find.street, towns)
        return any(town.has_boundary for town in towns)

    def _as_area(self, address: str) -> list[Hit]:
        parts = split_parts(address)
        # A town's name within a street's name is not the town.
        towns = self._towns.named_in(parts[1:]) or self._towns.named_in(
            part for part in parts[:1] if not parse_name(part).kind
        )
        return [Hit(town.centre, "area", town.name) for town in towns[:1]]

    def _finds(self, reading: AddressReading, sure: bool) -> list[_Find]:
        """The best-named streets of the reading's town, with the place on each."""
        streets = self._directory.streets(parse_name(reading.street))
        finds = [
            _Find(street.find(reading.number), likeness, street)
            for street, likeness in streets.items()
            if likeness.is_sure == sure and (reading.number or not reading.crossing)
        ]
        if not any(find.hit.exact for find in finds):
            corners = self._corners(reading, streets)
            finds = [find for find in corners if find.likeness.is_sure == sure] or finds
        finds = self._in_towns(finds, self._towns.named_in(reading.rest))
        best = max((find.likeness for find in finds), default=Likeness.NONE)
        return [find for find in finds if find.likeness == best]

    def _in_towns(self, finds: list[_Find], towns: list[Town]) -> list[_Find]:
        """Those nearest to the named towns. A street far from all of them is another town's."""
        if not towns:
            return finds
        tagged = [find for find in finds if self._is_tagged_with(find.street, towns)]
        if tagged:
            finds = [find for find in finds if find in tagged or not find.street.town]
        away = {find: find.metres_from(towns) for find in finds}
        finds = [find for find in finds if min(away[find], default=0.0) <= IN_TOWN_METRES]
        nearest = min((sum(away[find]) for find in finds), default=0.0)
        return [find for find in finds if sum(away[find]) <= nearest + _NEARER_TOWN_METRES]

    def _is_tagged_with(self, street: Street, towns: list[Town]) -> bool:
        return any(town in towns for town in self._towns.named_in(split_parts(street.town)))

    def _corners(self, reading: AddressReading, streets: dict[Street, Likeness]) -> Iterator[_Find]:
        if not reading.crossing:
            return
        crossings = self._directory.streets(parse_name(reading.crossing))
        for street, likeness in streets.items():
            for crossing, other_likeness in crossings.items():
                # That the two meet confirms names that were only partly given.
                score = min(likeness, other_likeness)
                score = max(score, Likeness.SHORTENED) if score > Likeness.OTHER_KIND else score
                for position in street.corners_with(crossing):
                    hit = Hit(position, "interpolated", f"{street.label} & {crossing.label}")
                    yield _Find(hit, score, street)


def _merit(reading: AddressReading, finds: list[_Find]) -> tuple[int, int, int]:
    """The reading that explains more of the address comes first."""
    words = len(parse_name(reading.street).core)
    if not reading.number:
        words += len(parse_name(reading.crossing).core)
    return words, finds[0].likeness, -min(find.hit.rank for find in finds)


def _rivals(reading: AddressReading, finds: list[_Find]) -> list[_Find]:
    """Without the streets on which the number cannot be, and with each road only once."""
    possible = [find for find in finds if find.hit.exact or find.street.could_hold(reading.number)]
    ranked = sorted(possible or finds, key=lambda find: (find.hit.rank, not _is_plain(find.street)))
    best = ranked[0]
    return [best, *(find for find in ranked[1:] if _is_rival(find, best))]


def _is_rival(find: _Find, best: _Find) -> bool:
    if len({_kind(find.street), _kind(best.street)} - {""}) == 2:
        # With no kind given, "Flores 12" is in the street unless the square has a 12 too.
        return find.hit.exact or not _is_plain(best.street)
    if find.hit.exact and find.hit.position and best.hit.position:
        return metres_between(find.hit.position, best.hit.position) > SAME_PLACE_METRES
    return not find.street.corners_with(best.street)  # the same road under another spelling


def _kind(street: Street) -> str:
    return parse_name(street.label).kind


def _is_plain(street: Street) -> bool:
    return _kind(street) in ("", PLAIN_KIND)

"""Finds an address among the streets and towns of an extract."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from fieldroutes.geocoding.hits import Hit
from fieldroutes.geocoding.names import Likeness, parse_name
from fieldroutes.geocoding.offline.directory import Directory
from fieldroutes.geocoding.offline.features import Features
from fieldroutes.geocoding.offline.street import Street
from fieldroutes.geocoding.offline.towns import Town, Towns, metres_from
from fieldroutes.geocoding.readings import Reading, readings, split_parts
from fieldroutes.geocoding.vocabulary import PLAIN_KIND

IN_TOWN_METRES = 15_000.0  # from the nearest spot that is known to be in it
_NEARER_TOWN_METRES = 500.0


@dataclass(frozen=True)
class _Find:
    hit: Hit
    likeness: Likeness
    street: Street


class OfflineGeocoder:
    def __init__(self, features: Features) -> None:
        self._directory = Directory(features)
        self._towns = Towns(features)

    def candidates(self, address: str) -> list[Hit]:
        """The places that fit the address equally well."""
        options = [
            (reading, finds)
            for reading in readings(address, self._towns.is_place)
            if (finds := self._finds(reading))
        ]
        if not options:
            towns = self._towns.named_in(split_parts(address))
            return [Hit(town.centre, "area", town.name) for town in towns if town.centre][:1]
        reading, finds = max(options, key=lambda option: _merit(*option))
        is_elsewhere = self._towns.names_only_unknown_towns(reading.rest)
        hits = (_with_town(find) for find in _rivals(reading, finds))
        return [hit.as_guess() if is_elsewhere else hit for hit in hits]

    def _finds(self, reading: Reading) -> list[_Find]:
        """The best-named streets of the reading's town, with the place on each."""
        streets = self._directory.streets(parse_name(reading.street))
        corners = list(self._corners(reading, streets))
        if reading.crossing and not reading.number:
            finds = corners
        else:
            finds = [_Find(s.find(reading.number), score, s) for s, score in streets.items()]
            if corners and not any(find.hit.exact and find.likeness.is_sure for find in finds):
                finds = corners
        finds = _in_towns(finds, self._towns.named_in(reading.rest))
        best = max((find.likeness for find in finds), default=Likeness.NONE)
        return [find for find in finds if find.likeness == best]

    def _corners(self, reading: Reading, streets: dict[Street, Likeness]) -> Iterator[_Find]:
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


def _merit(reading: Reading, finds: list[_Find]) -> tuple[bool, int, int, int]:
    """A sure name first, then the reading that explains more of the address."""
    likeness = finds[0].likeness
    words = len(parse_name(reading.street).core) + len(parse_name(reading.crossing).core)
    return likeness.is_sure, words, likeness, -min(find.hit.rank for find in finds)


def _in_towns(finds: list[_Find], towns: list[Town]) -> list[_Find]:
    """Those nearest to the named towns. A street far from all of them is another town's."""
    away = [metres_from(towns, find.hit.position or find.street.middle) for find in finds]
    kept = [
        (find, metres)
        for find, metres in zip(finds, away, strict=True)
        if min(metres, default=0.0) <= IN_TOWN_METRES
    ]
    if any(find.likeness.is_sure for find, _ in kept):
        kept = [(find, metres) for find, metres in kept if find.likeness.is_sure]
    nearest = min((sum(metres) for _, metres in kept), default=0.0)
    return [find for find, metres in kept if sum(metres) <= nearest + _NEARER_TOWN_METRES]


def _rivals(reading: Reading, finds: list[_Find]) -> list[_Find]:
    """Without the streets on which the number cannot be; a plain street before a square."""
    possible = [find for find in finds if find.hit.exact or find.street.could_hold(reading.number)]
    exact = [find for find in possible if find.hit.exact]
    if exact:  # a stretch of the same road under another spelling is no rival
        possible = [f for f in possible if f.hit.exact or not _continues(f.street, exact[0].street)]
    return sorted(possible or finds, key=lambda find: _kind(find.street) not in ("", PLAIN_KIND))


def _continues(street: Street, other: Street) -> bool:
    kinds = {_kind(street), _kind(other)} - {""}
    return len(kinds) < 2 and bool(street.corners_with(other))


def _kind(street: Street) -> str:
    return parse_name(street.label).kind


def _with_town(find: _Find) -> Hit:
    matched = ", ".join(filter(None, (find.hit.matched, find.street.town)))
    hit = replace(find.hit, matched=matched)
    return hit if find.likeness.is_sure else hit.as_guess()

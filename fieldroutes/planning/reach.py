"""Which shifts could make a visit if they had nothing else to do."""

from __future__ import annotations

from collections.abc import Iterable

from fieldroutes.planning.access import Access
from fieldroutes.planning.cycle import bits
from fieldroutes.planning.places import Places
from fieldroutes.planning.shifts import NO_END


def possible_alone(
    access: Access, places: Places, shops: Iterable[int], *, one_is_enough: bool = False
) -> dict[int, int]:
    """For each shop, those of its allowed shifts that can also get there and back in time."""
    case = access.case
    possible = dict.fromkeys(shops, 0)
    pending = list(possible)
    alike = access.grouped(
        lambda s: (s.rep_index if s.start or s.end else None, s.earliest, s.latest, s.lunch)
    )
    for group in alike.values():
        sample = case.shifts[next(bits(group))]
        hindered = bool(sample.start or sample.end or sample.lunch)
        limited = sample.latest < NO_END or sample.rep.max_km is not None
        doubtful = []
        for shop in pending:
            allowed = access.allowed[shop] & group
            if allowed and hindered and (limited or any(access.windows[shop])):
                doubtful.append(shop)
            else:
                possible[shop] |= allowed
        trips = places.measure((next(bits(group)), [shop]) for shop in doubtful)
        for shop, legs in zip(doubtful, trips, strict=True):
            for shift in bits(access.allowed[shop] & group):
                if access.fits(case.shifts[shift], [shop], legs):
                    possible[shop] |= 1 << shift
                    if one_is_enough:
                        break
        if one_is_enough:
            pending = [shop for shop in pending if not possible[shop]]
    return possible

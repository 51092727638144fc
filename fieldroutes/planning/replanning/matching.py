"""Which shops of a new list are those of the last plan: by id, else by name and position."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from operator import attrgetter

from fieldroutes.columns import SHOP_RULES
from fieldroutes.model.plan import Plan
from fieldroutes.model.shop import Shop
from fieldroutes.model.sphere import arc_over, in_space
from fieldroutes.text.words import fold

MOVED_METRES = 25  # less than this is the same door, placed again
SAME_NAME_METRES = 150  # further than this, a chain's name means another branch
ONLY_NAME_METRES = 3000  # for a name that each list has once
SAME_DOOR_METRES = 10  # for a name that was retyped

_FIELDS = ("name", "address", *SHOP_RULES)
_values = attrgetter(*_FIELDS)
_MOST_AT_ONE_SPOT = 50  # to compare with, so that a list with one position is not quadratic

Point = tuple[float, float, float]


@dataclass(frozen=True, slots=True)
class MatchedShop:
    before: Shop
    after: Shop
    metres: float  # between the two positions; 0 if one is unknown
    fields: tuple[str, ...]  # that differ


@dataclass(frozen=True)
class Matching:
    previous: Plan
    pairs: tuple[MatchedShop, ...]
    opened: tuple[Shop, ...]
    closed: tuple[Shop, ...]

    @cached_property
    def moved(self) -> tuple[MatchedShop, ...]:
        return tuple(pair for pair in self.pairs if pair.metres > MOVED_METRES)

    @cached_property
    def changed(self) -> tuple[MatchedShop, ...]:
        return tuple(pair for pair in self.pairs if pair.fields)

    @cached_property
    def new_ids(self) -> dict[str, str]:
        return {pair.before.id: pair.after.id for pair in self.pairs}


def match(previous: Plan, shops: Iterable[Shop]) -> Matching:
    by_id = attrgetter("id")
    old = {shop.id: shop for shop in sorted(previous.shops, key=by_id)}
    new = {shop.id: shop for shop in sorted(shops, key=by_id)}
    only_once = _names_used_once(old.values()) & _names_used_once(new.values())
    pairs: list[MatchedShop] = []

    def join(candidates: Iterable[tuple[Shop, Shop]]) -> None:
        for before, after in list(candidates):
            if before.id in old and after.id in new:
                pairs.append(_pair(old.pop(before.id), new.pop(after.id)))

    shared = [(old[id_], new[id_]) for id_ in old if id_ in new]
    if not _are_row_numbers(shared):
        join(shared)
    join(_alike(old, new, lambda s: s.lat is not None and (_name(s), s.lat, s.lon)))
    join(_nearby(old, new, SAME_NAME_METRES, lambda shop: _name(shop) or None))
    join(_alike(old, new, lambda shop: shop.address and (_name(shop), fold(shop.address))))
    join(
        pair
        for pair in _alike(old, new, lambda shop: _name(shop) in only_once and _name(shop))
        if _metres(*pair) <= ONLY_NAME_METRES
    )
    join(pair for pair in _nearby(old, new, SAME_DOOR_METRES, lambda _: "") if _retyped(*pair))
    pairs.sort(key=lambda pair: pair.after.id)
    return Matching(previous, tuple(pairs), tuple(new.values()), tuple(old.values()))


def _are_row_numbers(shared: list[tuple[Shop, Shop]]) -> bool:
    """Ids that were dealt out afresh: many now stand for another name in another place."""
    strangers = sum(
        before.name != after.name and _metres(before, after) > MOVED_METRES
        for before, after in shared
    )
    return strangers >= max(3, len(shared) / 20)


def _pair(before: Shop, after: Shop) -> MatchedShop:
    old, new = _values(before), _values(after)
    fields = (name for name, a, b in zip(_FIELDS, old, new, strict=True) if a != b)
    return MatchedShop(before, after, _metres(before, after), () if old == new else tuple(fields))


def _name(shop: Shop) -> str:
    return fold(shop.name)


def _names_used_once(shops: Iterable[Shop]) -> set[str]:
    once: set[str] = set()
    again: set[str] = set()
    for name in map(_name, shops):
        (again if name in once else once).add(name)
    return once - again


def _retyped(before: Shop, after: Shop) -> bool:
    from rapidfuzz.fuzz import token_set_ratio

    names = _name(before), _name(after)
    return token_set_ratio(*names) >= 85 if all(names) else _metres(before, after) < 3


def _alike(
    old: dict[str, Shop], new: dict[str, Shop], key: Callable[[Shop], Hashable]
) -> Iterator[tuple[Shop, Shop]]:
    waiting = defaultdict(list)
    for shop in reversed(old.values()):
        waiting[key(shop)].append(shop)
    for shop in new.values():
        if (mark := key(shop)) and waiting.get(mark):
            yield waiting[mark].pop(), shop


def _nearby(
    old: dict[str, Shop], new: dict[str, Shop], reach: float, key: Callable[[Shop], str | None]
) -> Iterator[tuple[Shop, Shop]]:
    """Pairs with the same key and within reach, the nearest first."""
    cells = defaultdict(list)
    for shop in old.values():
        if (point := _point(shop)) and (mark := key(shop)) is not None:
            cells[(mark, *(axis // (2 * reach) for axis in point))].append(shop)
    pairs = []
    for shop in new.values():
        if cells and (point := _point(shop)):
            sides = [
                ((axis - reach) // (2 * reach), (axis + reach) // (2 * reach)) for axis in point
            ]
            mark = key(shop)
            for cell in product(*sides):
                for before in cells.get((mark, *cell), ())[:_MOST_AT_ONE_SPOT]:
                    if (metres := _metres(before, shop)) <= reach:
                        pairs.append((metres, before, shop))
    yield from ((before, after) for _, before, after in sorted(pairs, key=lambda pair: pair[0]))


def _point(shop: Shop) -> Point | None:
    if shop.lat is None or shop.lon is None or not math.isfinite(shop.lat + shop.lon):
        return None
    return in_space((shop.lat, shop.lon))


def _metres(before: Shop, after: Shop) -> float:
    if (before.lat, before.lon) == (after.lat, after.lon):
        return 0.0
    start, end = _point(before), _point(after)
    if not start or not end:
        return 0.0
    return arc_over(math.dist(start, end))

"""A shop's `value` and `keep_with`, as far as they can be used."""

from __future__ import annotations

from fieldroutes.model.shop import Shop
from fieldroutes.planning.case.settings_and_team import within

_MOST_VALUE = 1e15


def value_of(shop: Shop) -> float | None:
    return shop.value if within(shop.value, 0, _MOST_VALUE) else None


def group_of(shop: Shop) -> str:
    return str(shop.keep_with or "").strip()

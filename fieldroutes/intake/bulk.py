"""Making millions of small objects at once."""

from __future__ import annotations

import dataclasses
import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from fieldroutes.model.shop import Shop

_FIELDS = [field.name for field in dataclasses.fields(Shop)]
_UnfrozenShop = dataclasses.make_dataclass("_UnfrozenShop", _FIELDS, slots=True)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Rows hold no cycles, yet the collector would walk all of them again and again."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


def shops_of_columns(columns: Mapping[str, Sequence[Any]]) -> tuple[Shop, ...]:
    """The same as `Shop(**row)` for each row, at a fraction of a frozen dataclass's cost."""
    shops = tuple(map(_UnfrozenShop, *(columns[field] for field in _FIELDS)))
    for shop in shops:
        shop.__class__ = Shop  # allowed between classes with the same slots
    return shops

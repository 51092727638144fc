"""Making millions of small objects at once."""

from __future__ import annotations

import dataclasses
import gc
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from fieldroutes.model.shop import Shop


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
    shops = tuple(object.__new__(Shop) for _ in columns["id"])
    for field in dataclasses.fields(Shop):
        deque(map(getattr(Shop, field.name).__set__, shops, columns[field.name]), maxlen=0)
    return shops

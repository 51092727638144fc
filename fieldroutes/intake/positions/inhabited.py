"""A coarse map of where people live, which tells a position from its mirror image at sea."""

from __future__ import annotations

from functools import cache
from pathlib import Path


@cache
def _squares() -> frozenset[tuple[int, int]]:
    squares: set[tuple[int, int]] = set()
    for line in Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            lat, *runs = line.split()
            for run in runs:
                west, east = map(int, run.split(":"))
                squares.update((int(lat), lon) for lon in range(west, east + 1))
    return frozenset(squares)


def is_inhabited(lat: float, lon: float) -> bool:
    """Whether there is a village in the point's one-degree square or in one that touches it."""
    return abs(lat) <= 90 and abs(lon) <= 180 and (int(lat // 1), int(lon // 1)) in _squares()

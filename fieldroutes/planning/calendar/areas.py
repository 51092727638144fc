"""Shops that are best seen on one trip: those of a village, or of a few streets in a town."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from fieldroutes.engine.metric import Array

_CELL_METRES = 500  # shops in cells that touch are in one settlement
_REMOTE_METRES = 2000


def villages(points: Array, bases: Array, most_shops: float) -> list[list[int]]:
    """Small settlements away from every base, or with no bases all but the largest."""
    found = sorted(_settlements(points), key=len, reverse=True)
    if not len(bases):
        return [shops for shops in found[1:] if len(shops) <= most_shops]
    return [
        shops
        for shops in found
        if len(shops) <= most_shops
        and np.linalg.norm(bases - points[shops].mean(axis=0), axis=1).min() > _REMOTE_METRES
    ]


def split(points: Array, shops: Sequence[int], size: int) -> Iterator[list[int]]:
    """Compact areas of about that many shops, each next to the one before more often than not."""
    count = round(len(shops) / size)
    if count <= 1:
        yield from [list(shops)] if shops else []
        return
    own = points[list(shops)]
    order = [shops[at] for at in own[:, np.ptp(own, axis=0).argmax()].argsort(kind="stable")]
    middle = len(shops) * (count // 2) // count
    yield from split(points, order[:middle], size)
    yield from split(points, order[middle:], size)


def _settlements(points: Array) -> Iterator[list[int]]:
    cells = defaultdict(list)
    for shop, cell in enumerate((points // _CELL_METRES).astype(np.int64).tolist()):
        cells[tuple(cell)].append(shop)
    while cells:
        first = next(reversed(cells))
        shops, edge = cells.pop(first), [first]
        while edge:
            for beside in product(*((axis - 1, axis, axis + 1) for axis in edge.pop())):
                if beside in cells:
                    shops += cells.pop(beside)
                    edge.append(beside)
        yield sorted(shops)

"""What is to be divided among the reps, and the answer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from numpy.typing import NDArray

Array = NDArray[Any]

NOBODY = -1


class Links(NamedTuple):
    """A graph of neighbouring shops, along which distance is measured in place of a line."""

    pairs: Array  # links x 2, each pair once
    metres: Array
    is_barred: Array  # a river or the like lies between the two, so they hold no territory together


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Shops and reps are numbered from 0. Points are on a flat map, in metres."""

    points: Array  # shops x 2
    shares: Array  # of each rep, in any unit. A rep with 0 gets only what nobody else may have
    weights: Array | None = None  # shops, or shops x measures; None: 1 each
    tolerance: float = 0.0  # the part by which a rep may be off their share, for neater borders
    targets: Array | None = None  # reps x measures, in place of `shares` where these differ

    homes: Array | None = None  # reps x 2, NaN for a rep with none
    home_pull: float = 0.3  # the part of the way to the home that a centre is drawn

    allowed: Array | None = None  # rows x reps, true where the rep may have the shop
    allowed_row: Array | None = None  # each shop's row; None: there is a row for each shop
    groups: Array | None = None  # shops with the same number have one owner; negative: no group

    present: Array | None = None  # each shop's owner today, or NOBODY
    move_price: float = 0.0  # for leaving that owner, in squared radii of a typical territory

    centres: Array | None = None  # reps x 2 to start from, NaN where one is to be found
    rounds: int = 40  # how often the centres move at most; 0 keeps them, if there is one measure
    starts: int = 1  # tries from different centres, of which the most compact is kept
    links: Links | None = None
    seed: int = 0


@dataclass(frozen=True)
class Division:
    """Each shop is with the allowed rep whose squared distance less their price is least."""

    owners: Array  # of each shop; NOBODY if no rep may have it
    centres: Array  # reps x 2
    prices: Array  # reps x measures, in square metres; a shop mixes them as it does the measures
    cost: float  # the mean squared metres from a shop to its centre, with homes and moves

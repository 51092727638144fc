"""Lists of lists, held as one array and the index at which each list starts."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.metric import Array


def starts_of(sizes: Array) -> Array:
    """With one more entry, for the end of the last list."""
    return np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64)


def group_starts(groups: Array, count: int) -> Array:
    return starts_of(np.bincount(groups, minlength=count))


def spans(firsts: Array, ends: Array) -> tuple[Array, Array]:
    """All ranges from a first to its end, joined: the range that each index is from, and itself."""
    sizes = ends - firsts
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return owners, np.arange(len(owners)) + (firsts - starts_of(sizes)[:-1])[owners]


def matches(wanted: Array, keys: Array) -> tuple[Array, Array]:
    """Every i and j with `wanted[i] == keys[j]`, in the order of i."""
    order = np.argsort(keys, kind="stable")
    ranked = keys[order]
    owners, slots = spans(ranked.searchsorted(wanted), ranked.searchsorted(wanted, side="right"))
    return owners, order[slots]

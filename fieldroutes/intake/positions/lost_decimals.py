"""Coordinates that have lost their decimal point: -34603700 for -34.6037."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from statistics import median

from fieldroutes.intake.positions.inhabited import is_inhabited
from fieldroutes.model.team import Position

_SMALLEST = 1000  # anything less is a wrong angle, not a fraction without its point
_FULL_PRECISION = 13  # digits; from here on the count of digits is fixed, not that of decimals


def is_large(value: float) -> bool:
    """Whether it could be metres, or an angle without its point."""
    return _SMALLEST <= abs(value) < 1e30


def looks_projected(points: Sequence[Position]) -> bool:
    """Metres on a grid: with fractions, or both positive and as large as eastings and northings."""
    if min(abs(median(axis)) for axis in zip(*points, strict=True)) < _SMALLEST:
        return False
    if sum(bool(y % 1 or x % 1) for y, x in points) * 2 > len(points):
        return True
    low, high = sorted((median(y for y, _ in points), median(x for _, x in points)))
    return low > 0 and high < 11_000_000


def readings(points: Sequence[Position]) -> tuple[list[Position], bool]:
    """Where the list's middle may be, likeliest first, and whether the first stands out."""
    lat, lon = _typical([y for y, _ in points]), _typical([x for _, x in points])
    found = [
        (a != b, (lat / 10**a, lon / 10**b))
        for a in _decimals(lat)
        for b in _decimals(lon)
        if is_inhabited(lat / 10**a, lon / 10**b)
    ]
    found.sort(key=lambda each: each[0])
    same_decimals = bool(found) and not found[0][0] and _digits(lat) < _FULL_PRECISION
    # Angles under one degree are rare enough not to make a question of every list.
    usual = [each for each in found if min(map(abs, each[1])) >= 1]
    if not same_decimals and len(usual) == 1:
        found.sort(key=lambda each: each not in usual)
    return [middle for _, middle in found], same_decimals or 1 in (len(usual), len(found))


def _decimals(value: float) -> range:
    """How many decimals a value may have had."""
    return range(_digits(value) - 3, _digits(value) + 1) if abs(value) >= _SMALLEST else range(1)


def restore(values: Sequence[float], middle: float) -> list[float]:
    """One column's values, scaled to lie round `middle`."""
    typical = _typical(values)
    large = [value for value in values if abs(value) >= _SMALLEST]
    # Where trailing zeros survive, every value had the same number of decimals.
    fixed = _digits(typical) < _FULL_PRECISION and sum(v % 10 == 0 for v in large) * 50 > len(large)
    scale = 10 ** round(math.log10(typical / middle)) if typical and middle else 1
    restored = []
    for value in values:
        near = nearest_scale(value, middle)
        use_near = not fixed or (abs(near - middle) < 1 and abs(value / scale - middle) > 20)
        if abs(value) < _SMALLEST:  # -584 is -58.4, but 134 among the 30s is just wrong
            restored.append(near if abs(near - middle) < 1 else value)
        else:
            restored.append(near if use_near else value / scale)
    return restored


def nearest_scale(value: float, middle: float) -> float:
    scaled = (value / 10**power for power in range(_digits(value) + 2))
    return min(scaled, key=lambda candidate: abs(abs(candidate) - abs(middle)))


def _typical(values: Sequence[float]) -> float:
    digits = Counter(map(_digits, values))
    usual = max(digits, key=lambda count: (digits[count], count))
    alike = sorted(value for value in values if _digits(value) == usual)
    return alike[len(alike) // 2]


def _digits(value: float) -> int:
    return len(str(int(abs(value))))

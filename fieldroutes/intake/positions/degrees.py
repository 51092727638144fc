"""Coordinates that are not degrees yet: projected, or without their decimal point."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence
from statistics import median
from typing import Any

from fieldroutes.intake.findings import Question
from fieldroutes.intake.positions import projections
from fieldroutes.intake.positions.list_positions import Positions
from fieldroutes.intake.positions.orientation import is_inhabited
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.team import Position
from fieldroutes.text.coordinates import written, written_angle

_SMALLEST = 1000  # anything less is a wrong angle, not a fraction without its point
_FULL_PRECISION = 13  # digits; from here on the count of digits is fixed, not that of decimals


def to_degrees(positions: Positions, crs: str) -> None:
    if not positions.points:
        return
    table = positions.cells.table
    declared = (
        table.crs if table.geometry == (positions.lat, positions.lon) else _named_system(positions)
    )
    if not (projections.is_plain_degrees(crs or declared) and positions.all_within(180)):
        _convert_all(positions, crs, declared)
        _restore_odd_rows(positions)


def _convert_all(positions: Positions, crs: str, declared: str) -> None:
    """`crs` is the user's word for the system, and `declared` the file's."""
    real = {index: point for index, point in positions.points.items() if any(point)}
    if not real:
        return
    large = {i: p for i, p in real.items() if _is_large(max(map(abs, p)))}
    mostly_large = len(large) * 2 > len(real)
    if not projections.is_plain_degrees(crs or declared):
        try:
            system = projections.system_of(crs or declared)
        except InputError as error:
            _ask_for_system(positions, error.remark.text)
            return
        if mostly_large == system.is_projected or (declared and system.is_projected):
            _unproject(positions, large if mostly_large else real, system, crs)
            return
        if not mostly_large and crs:
            positions.findings.add(
                "warning",
                Message(
                    "The positions are in degrees, so the coordinate system given was not used."
                ),
            )
    if mostly_large:
        points = list(large.values())
        metres = _looks_projected(points) or not positions.labelled()
        if (metres and not crs) or not _restore_all(positions, large):
            question = Message(
                "The coordinates, such as {example}, are not degrees. "
                "Which coordinate system are they in?",
                example=written(points[0]),
            )
            _ask_for_system(positions, question)


def _named_system(positions: Positions) -> str:
    """A system named in the header (`x_epsg_25831`) or in the cells (`SRID=25831;POINT`)."""
    header = positions.lat or positions.pair or positions.lon
    text = " ".join([header, *positions.cells.table.sample(header)[:1]])
    found = re.search(r"(?:epsg|epgs|srid)[\W_]*(\d{4,6})", text, re.IGNORECASE)
    return f"EPSG:{found[1]}" if found else ""


def _ask_for_system(positions: Positions, text: Message, answer: str | None = None) -> None:
    positions.findings.questions.append(Question("crs", text, {}, answer))
    if answer is None:
        positions.findings.block(text, projections.name_a_system(), positions.lat or positions.pair)
        positions.points.clear()


def _unproject(positions: Positions, points: dict[int, Position], system: Any, given: str) -> None:
    found, swapped = projections.unproject(list(points.values()), system)
    middle = median(lat for lat, _ in found), median(lon for _, lon in found)
    if not projections.covers(system, *middle):
        text = Message("The coordinates lie outside the area of {system}.", system=system.name)
        _ask_for_system(positions, text)
        return
    if given:
        _ask_for_system(positions, Message("Which coordinate system are the positions in?"), given)
    if swapped:
        positions.findings.add("note", Message("X was read as the northing and Y as the easting."))
    positions.points.update(zip(points, found, strict=True))
    positions.unordered.clear()
    positions.converted = system.is_projected


def _restore_all(positions: Positions, large: dict[int, Position]) -> bool:
    middles, stands_out = _possible_middles(list(large.values()))
    if not middles:
        return False
    options = {f"{lat:.0f},{lon:.0f}": (lat, lon) for lat, lon in reversed(middles)}
    answer = positions.findings.ask(
        "near",
        Message("The coordinates have lost their decimal point. Where are these places?"),
        {
            key: Message("near {position}", position=written(options[key]))
            for key in reversed(options)
        },
        f"{middles[0][0]:.0f},{middles[0][1]:.0f}" if stands_out else None,
        positions.lat or positions.pair,
    )
    if answer is None:
        positions.points.clear()
        return True
    columns = zip(zip(*large.values(), strict=True), options[answer], strict=True)
    lats, lons = (_with_decimals(values, middle) for values, middle in columns)
    positions.points.update(zip(large, zip(lats, lons, strict=True), strict=True))
    return True


def _restore_odd_rows(positions: Positions) -> None:
    """Excel in a comma locale takes the point out of some cells and leaves it in others."""
    points = positions.points
    for axis in (0, 1):
        odd = {i: p[axis] for i, p in points.items() if _is_large(p[axis])}
        sound = [point[axis] for point in points.values() if 0 < abs(point[axis]) <= 180]
        if not (odd and sound):
            continue
        middle = median(sound)
        for index, value in odd.items():
            angle = _nearest_scale(value, middle)
            if abs(angle - middle) > 1 or value % 1:
                continue
            lat, lon = points[index]
            points[index] = (lat, angle) if axis else (angle, lon)
            text = Message(
                "{value} has lost its decimal point and was read as {reading}.",
                value=f"{value:.0f}",
                reading=written_angle(angle),
            )
            row, column = positions.rows[index], positions.header(index, axis)
            positions.findings.add("warning", text, row=row, column=column)


def _is_large(value: float) -> bool:
    """Whether it could be metres, or an angle without its point."""
    return _SMALLEST <= abs(value) < 1e30


def _looks_projected(points: Sequence[Position]) -> bool:
    """Metres on a grid: with fractions, or both positive and as large as eastings and northings."""
    if min(abs(median(axis)) for axis in zip(*points, strict=True)) < _SMALLEST:
        return False
    if sum(bool(y % 1 or x % 1) for y, x in points) * 2 > len(points):
        return True
    low, high = sorted((median(y for y, _ in points), median(x for _, x in points)))
    return low > 0 and high < 11_000_000


def _possible_middles(points: Sequence[Position]) -> tuple[list[Position], bool]:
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


def _with_decimals(values: Sequence[float], middle: float) -> list[float]:
    """One column's values, scaled to lie round `middle`."""
    typical = _typical(values)
    large = [value for value in values if abs(value) >= _SMALLEST]
    # Where trailing zeros survive, every value had the same number of decimals.
    fixed = _digits(typical) < _FULL_PRECISION and sum(v % 10 == 0 for v in large) * 50 > len(large)
    scale = 10 ** round(math.log10(typical / middle)) if typical and middle else 1
    restored = []
    for value in values:
        near = _nearest_scale(value, middle)
        use_near = not fixed or (abs(near - middle) < 1 and abs(value / scale - middle) > 20)
        if abs(value) < _SMALLEST:  # -584 is -58.4, but 134 among the 30s is just wrong
            restored.append(near if abs(near - middle) < 1 else value)
        else:
            restored.append(near if use_near else value / scale)
    return restored


def _nearest_scale(value: float, middle: float) -> float:
    scaled = (value / 10**power for power in range(_digits(value) + 2))
    return min(scaled, key=lambda candidate: abs(abs(candidate) - abs(middle)))


def _typical(values: Sequence[float]) -> float:
    digits = Counter(map(_digits, values))
    usual = max(digits, key=lambda count: (digits[count], count))
    alike = sorted(value for value in values if _digits(value) == usual)
    return alike[len(alike) // 2]


def _digits(value: float) -> int:
    return len(str(int(abs(value))))

"""What a sample of a column's cells looks like, whatever its header says."""

from __future__ import annotations

import re
from collections.abc import Callable
from statistics import median

from fieldroutes.model.errors import InputError
from fieldroutes.text.coordinates import parse_coordinate, parse_pair
from fieldroutes.text.dates import parse_date
from fieldroutes.text.times import parse_minutes, parse_time
from fieldroutes.text.words import fold

_STREET = re.compile(
    r"\b(?:calle|av|avda|avenida|rua|travessa|praca|plaza|paseo|carrera|rue|avenue|ave|blvd"
    r"|boulevard|street|st|road|rd)\b|strasse\b|str\.|weg\b"
)


def is_time(cell: str) -> bool:
    return parse_time(cell) > 3600 or ":" in cell


def is_duration(cell: str) -> bool:
    """Under a vague header such as "Lunch", 13:00 is a time of day."""
    return parse_minutes(cell) <= 480 and not re.match(r"1\d:\d\d", cell)


def is_words(cell: str) -> bool:
    return bool(re.search(r"[^\W\d_]{2}", cell)) and not parse_pair(cell) and "://" not in cell


def is_address(cell: str) -> bool:
    return is_words(cell) and " " in cell and not _holds(parse_time, cell)


def is_degrees(cell: str) -> bool:
    angle = parse_coordinate(cell)
    return bool(angle and abs(angle.value) <= 180)


def is_pair(cell: str) -> bool:
    if re.match(r"(?:MULTI)?POLYGON ?\(", cell):  # a sample holds only the start of an outline
        return True
    pair = parse_pair(cell)
    return bool(pair and (pair.ordered or pair.first % 1 or abs(pair.first) > 10_000))


def has_no_figure(cell: str) -> bool:
    return not re.search(r"\d", cell)


def is_house_number(cell: str) -> bool:
    return bool(re.match(r"\d|s/?n", cell, re.I))


def is_precision(cell: str) -> bool:
    return cell in ("house", "interpolated", "street", "area", "none", "manual")


def is_dates(cell: str) -> bool:
    if not re.search(r"\d[-/.]\d", cell):
        parse_date(cell)  # raises, unless it is a date in words or "never"
    return True


def looks_like_degrees(cells: list[str], decimals: int) -> bool:
    """Angles, or fine fractions that lie close together, as prices and weights do not."""
    fine = [cell for cell in cells if re.search(rf"\d[.,]\d{{{decimals}}}|\d ?[°º]", cell)]
    angles = [angle.value for cell in fine if (angle := parse_coordinate(cell))]
    if len(angles) < 0.7 * len(cells) or not angles:
        return False
    middle = median(angles)
    return 0 < abs(middle) <= 180 and median(abs(angle - middle) for angle in angles) < 8


def looks_like_addresses(cells: list[str], sure: bool) -> bool:
    numbered = [cell for cell in cells if is_address(cell) and re.search(r"\b\d+\b", cell)]
    streets = sum(bool(_STREET.search(fold(cell))) for cell in cells)
    return len(numbered) > 0.6 * len(cells) and (sure or streets >= 0.15 * len(cells))


def share_passing(check: Callable[[str], object], cells: list[str]) -> float:
    cells = cells[:: len(cells) // 50 + 1]
    return sum(_holds(check, cell) for cell in cells) / len(cells) if cells else 0.0


def _holds(check: Callable[[str], object], cell: str) -> bool:
    try:
        return bool(check(cell))
    except InputError:
        return False

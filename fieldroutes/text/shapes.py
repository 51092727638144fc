"""The one point that stands for a geometry."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any

Point = tuple[float, float]  # x, y


def shape_from(read: Callable[..., Any], data: str | bytes | None) -> Any:
    """What one of shapely's readers makes of the data; None if it is malformed or has curves."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return read(data, on_invalid="ignore")
    except NotImplementedError:
        return None


def point_of(shape: Any) -> Point | None:
    """A point itself, or one inside a building's outline. A line is no shop's position."""
    import shapely

    if shape is None or shape.is_empty or shapely.get_dimensions(shape) == 1:
        return None
    with warnings.catch_warnings(action="ignore"):
        point = shape.representative_point()
    return None if point.is_empty else (point.x, point.y)

"""An instance's lengths as the whole numbers that the engine works with."""

from __future__ import annotations

import math
from typing import Literal

import numpy as np

from fieldroutes.engine.metric import Array, MatrixMetric, Metric, PlaneMetric
from fieldroutes.model.errors import InputError
from fieldroutes.model.instance import Instance, Rounding
from fieldroutes.model.message import Message

Direction = Literal["nearest", "down", "up"]

LONGEST_EDGE = (2**31 - 1) // 3  # a sum of three still fits in int32
MAX_MATRIX_NODES = 10_000
_FINEST_SCALE = 10**9
_PLANAR = {"EUC_2D", "CEIL_2D", "FLOOR_2D", "ATT"}
_OWN_DIRECTION: dict[str, Direction] = {
    "CEIL_2D": "up",
    "ATT": "up",
    "FLOOR_2D": "down",
    "GEO": "down",
}


def build_metric(instance: Instance, rounding: Rounding, limited: bool) -> tuple[Metric, float]:
    """The metric, and its units in one of the file's.

    With `limited` times or lengths, unrounded edges go up, so that what fits here truly fits.
    """
    if instance.weight_type in _PLANAR:
        points = np.asarray(instance.coordinates)
        if instance.weight_type == "ATT":
            points = points / math.sqrt(10)
        longest = float(np.hypot(*np.ptp(points, axis=0)))
        scale, direction = _units(instance, rounding, limited, longest)
        return PlaneMetric(points * scale, direction), scale
    lengths = _matrix(instance)
    if instance.weight_type == "GEO" and rounding == "nearest":
        lengths += 1
    np.fill_diagonal(lengths, 0)
    scale, direction = _units(instance, rounding, limited, float(lengths.max()))
    lengths *= scale
    lengths += {"nearest": 0.5, "down": 1e-9, "up": 1 - 1e-6}[direction]
    matrix = lengths.astype(np.int32)
    return MatrixMetric(matrix, points=_sketch(instance, matrix)), scale


def _units(
    instance: Instance, rounding: Rounding, limited: bool, longest: float
) -> tuple[float, Direction]:
    if rounding == "none":
        # A power of ten keeps the file's decimal times exact; they too must not overflow.
        horizon = 0.0 if instance.windows is None else float(instance.windows.max())
        room = min(LONGEST_EDGE / max(longest, 1e-9), 2**55 / max(horizon, 1), _FINEST_SCALE)
        return 10 ** math.floor(math.log10(room)), "up" if limited else "nearest"
    scale = {"nearest": 1, "dimacs": 10, "thousandths": 1000}[rounding]
    if longest * scale > LONGEST_EDGE:
        raise InputError(
            Message("The lengths are too large for this rounding."),
            Message("Use --rounding none."),
            file=instance.file,
        )
    if rounding == "nearest":
        return scale, _OWN_DIRECTION.get(instance.weight_type, "nearest")
    return scale, "down" if rounding == "dimacs" else "nearest"


def _matrix(instance: Instance) -> Array:
    if instance.weights is not None:
        return instance.weights.astype(float)
    if len(instance) > MAX_MATRIX_NODES:
        raise InputError(
            Message(
                "Lengths of type {kind} are handled for at most {limit} nodes.",
                kind=instance.weight_type,
                limit=MAX_MATRIX_NODES,
            ),
            file=instance.file,
        )
    from scipy.spatial.distance import cdist

    points = np.asarray(instance.coordinates)
    if instance.weight_type != "GEO":
        norm = {"EUC": "euclidean", "MAN": "cityblock", "MAX": "chebyshev"}
        return cdist(points, points, norm[instance.weight_type[:3]])
    # TSPLIB writes degrees and minutes as DDD.MM, and has its own pi and radius.
    degrees = np.trunc(points)
    lat, lon = (3.141592 * (degrees + (points - degrees) * 5 / 3) / 180).T
    sphere = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    return 2 * 6378.388 * np.arcsin(np.minimum(cdist(sphere, sphere) / 2, 1))


def _sketch(instance: Instance, matrix: Array) -> Array | None:
    """The file's coordinates, stretched to about the unit of the matrix."""
    if instance.coordinates is None:
        return None
    points = instance.coordinates[:, :2]
    drawn = np.hypot(*(points - points[0]).T).sum()
    return points * (matrix[0].sum(dtype=float) / drawn) if drawn else None

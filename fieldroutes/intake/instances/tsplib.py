"""TSPLIB files and their VRPLIB extension."""

from __future__ import annotations

import re
from dataclasses import replace
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fieldroutes.intake.instances.lines import MAX_VEHICLES, Line
from fieldroutes.intake.instances.sections import Sections
from fieldroutes.model.instance import Instance, Vehicle
from fieldroutes.model.message import Message

_MAX_NODES = 10**7
_WEIGHT_TYPES = {"EXPLICIT", "GEO", "ATT", "CEIL_2D", "FLOOR_2D"} | {
    f"{norm}_{axes}D" for norm in ("EUC", "MAN", "MAX") for axes in (2, 3)
}
_TOURS = {"TSP", "ATSP", "MTSP"}
_FLEETS = re.compile(r"(A|D|AD|MD|SD|HF)?C?VRP(TW)?")
_DESCRIPTIVE = ("NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "BEST_KNOWN")
# A symmetric matrix read by columns is the opposite triangle read by rows.
_TRIANGLES: dict[str, tuple[Any, int]] = {
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_COL": (np.triu_indices, 1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_COL": (np.tril_indices, -1),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
}


def recognises(lines: list[Line]) -> bool:
    return any(re.match(r"(DIMENSION|EDGE_WEIGHT_TYPE)\s*:", line.text) for line in lines[:40])


def read(lines: list[Line]) -> Instance:
    sections = Sections(lines)
    kind = sections.value("TYPE")
    kind_name = kind.text.upper().partition(" ")[0] if kind else ""
    if kind and kind_name not in _TOURS and not _FLEETS.fullmatch(kind_name):
        raise kind.unsupported("PRIZE_SECTION" if "PRIZE_SECTION" in sections else kind.text)
    for key in _DESCRIPTIVE:
        sections.value(key)
    size = _count(sections.take("DIMENSION")[0], 2, _MAX_NODES)
    first = sections.first_number("NODE_COORD_SECTION")
    weight_type, coordinates, weights = _geometry(sections, size)
    depots = _depots(sections, size, first)
    counted = sections.value("VEHICLES") or sections.value("SALESMEN")
    count = _count(counted, 1, MAX_VEHICLES) if counted else 1
    is_tour = kind_name in _TOURS or not (kind or "CAPACITY" in sections)
    instance = Instance(
        file=sections.file,
        weight_type=weight_type,
        coordinates=coordinates,
        weights=weights,
        depots=depots,
        demand=np.array(_each(sections, "DEMAND", size, 0.0)),
        service=np.array(_each(sections, "SERVICE_TIME", size, 0.0)),
        windows=_windows(sections, size),
        vehicles=_vehicles(sections, count, depots, size, first),
        fleet="listed" if counted else "tour" if is_tour else "free",
    )
    sections.refuse_the_rest()
    return instance


def _count(line: Line, low: int, high: int) -> int:
    return line.whole(line.numbers(1)[0], low, high)


def _geometry(sections: Sections, size: int) -> tuple[str, Any, Any]:
    line, _ = sections.take("EDGE_WEIGHT_TYPE")
    weight_type = line.text.upper()
    if weight_type not in _WEIGHT_TYPES:
        raise line.error(Message('"{name}" is not a known kind of length.', name=line.text))
    layout = sections.value("EDGE_WEIGHT_FORMAT") or replace(line, text="FULL_MATRIX")
    explicit = weight_type == "EXPLICIT"
    coordinates = None
    for key in ("DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"):
        if key in sections or (key == "NODE_COORD_SECTION" and not explicit):
            rows = sections.numbered(key, size, 3 if weight_type.endswith("3D") else 2)
            coordinates = np.array([values for _, values in rows])
    return weight_type, coordinates, _weights(sections, layout, size) if explicit else None


def _weights(sections: Sections, layout: Line, size: int) -> NDArray[Any]:
    name = layout.text.upper()
    if name != "FULL_MATRIX" and name not in _TRIANGLES:
        raise layout.error(Message('"{name}" is not a known kind of length.', name=layout.text))
    heading, rows = sections.take("EDGE_WEIGHT_SECTION")
    values = np.array([row.amount(value) for row in rows for value in row.numbers()])
    indices, offset = _TRIANGLES.get(name, (None, 0))
    expected = size * (size + 1) // 2 - abs(offset) * size if indices else size * size
    if len(values) != expected:
        raise heading.miscount(expected, len(values))
    if indices:
        weights = np.zeros((size, size))
        weights[indices(size, offset)] = values
        weights += weights.T
    else:
        weights = values.reshape(size, size)
    np.fill_diagonal(weights, 0)
    return weights


def _depots(sections: Sections, size: int, first: int) -> tuple[int, ...]:
    rows = sections.take("DEPOT_SECTION")[1] if "DEPOT_SECTION" in sections else []
    depots = {
        row.whole(value, first, first + size - 1) - first: None
        for row in rows
        for value in row.numbers()
        if value != -1
    }
    return tuple(depots) or (0,)


def _each(sections: Sections, key: str, count: int, default: float) -> list[float]:
    """An amount that the file gives once for all, or in a section for each."""
    if f"{key}_SECTION" in sections:
        rows = sections.numbered(f"{key}_SECTION", count, 1)
        return [line.amount(value) for line, (value,) in rows]
    line = sections.value(key)
    return [line.amount(line.numbers(1)[0]) if line else default] * count


def _windows(sections: Sections, size: int) -> NDArray[Any] | None:
    if "TIME_WINDOW_SECTION" not in sections:
        return None
    rows = sections.numbered("TIME_WINDOW_SECTION", size, 2)
    return np.array([line.window(*values) for line, values in rows])


def _vehicles(
    sections: Sections, count: int, depots: tuple[int, ...], size: int, first: int
) -> tuple[Vehicle, ...]:
    def node(line: Line, number: float) -> int:
        return line.whole(number, first, first + size - 1) - first

    homes = [depots[0]] * count
    if len(depots) > 1 or "VEHICLES_DEPOT_SECTION" in sections:
        rows = sections.numbered("VEHICLES_DEPOT_SECTION", count, 1)
        homes = [node(line, number) for line, (number,) in rows]
        for (line, _), home in zip(rows, homes, strict=True):
            if home not in depots:
                raise line.error(Message("This vehicle's node is not a depot."))
    allowed: list[frozenset[int] | None] = [None] * count
    if "VEHICLES_ALLOWED_CLIENTS_SECTION" in sections:
        rows = sections.numbered("VEHICLES_ALLOWED_CLIENTS_SECTION", count)
        allowed = [frozenset(node(line, number) for number in numbers) for line, numbers in rows]
    # CVRPLIB's DISTANCE bounds a route's length and its service times together.
    duration = "DISTANCE" if "DISTANCE" in sections else "VEHICLES_MAX_DURATION"
    columns = zip(
        homes,
        [0] * count,
        _each(sections, "CAPACITY", count, inf),
        _each(sections, duration, count, inf),
        _each(sections, "VEHICLES_MAX_DISTANCE", count, inf),
        _each(sections, "VEHICLES_FIXED_COST", count, 0.0),
        allowed,
        strict=True,
    )
    return tuple(Vehicle(*column) for column in columns)

"""Cordeau's layout: one depot, several depots or several days, each with or without windows."""

from __future__ import annotations

import re
from math import inf

import numpy as np

from fieldroutes.intake.instances.lines import MAX_VEHICLES, Line, expect_rows
from fieldroutes.model.errors import InputError
from fieldroutes.model.instance import Instance, Vehicle
from fieldroutes.model.message import Message

# The first number of a file is one of these, plus 4 if there are time windows.
_PLAIN, _PERIODIC, _MULTI_DEPOT, _SITE_DEPENDENT = range(4)
_MAX_DAYS = 48
_LEADING = 7  # number, x, y, service, demand, frequency, how many patterns


def recognises(lines: list[Line]) -> bool:
    return bool(re.fullmatch(r"[0-7](\s+\d+){3}", lines[0].text))


def read(lines: list[Line]) -> Instance:
    head = lines[0]
    code, each, customers, groups = (int(value) for value in head.numbers(4))
    timed, kind = divmod(code, 4)
    if kind == _SITE_DEPENDENT:
        raise InputError(
            Message("Site-dependent instances are read only in VRPLIB form."), file=head.file
        )
    head.whole(groups, 1, {_PLAIN: 1, _PERIODIC: _MAX_DAYS}.get(kind, MAX_VEHICLES))
    head.whole(each, 1, MAX_VEHICLES // groups)
    depots = tuple(range(customers, customers + groups)) if kind == _MULTI_DEPOT else (0,)
    expect_rows(head, lines[1:], groups + max(customers, 1) + len(depots))

    vehicles: list[Vehicle] = []
    for group, line in enumerate(lines[1 : groups + 1]):
        duration, capacity = map(line.amount, line.numbers(2))
        vehicle = Vehicle(
            depot=depots[group] if kind == _MULTI_DEPOT else 0,
            day=group if kind == _PERIODIC else 0,
            capacity=capacity or inf,
            max_duration=duration or inf,
        )
        vehicles += [vehicle] * each

    rows = [(line, _node(line, bool(timed))) for line in lines[groups + 1 :]]
    patterns = None
    if kind == _PERIODIC:
        patterns = ((), *(_patterns(line, values, groups) for line, values in rows[1:]))
    return Instance(
        file=head.file,
        coordinates=np.array([values[1:3] for _, values in rows]),
        depots=depots,
        service=np.array([line.amount(values[3]) for line, values in rows]),
        demand=np.array([line.amount(values[4]) for line, values in rows]),
        windows=np.array([line.window(*values[-2:]) for line, values in rows]) if timed else None,
        patterns=patterns,
        vehicles=tuple(vehicles),
        fleet="listed",
    )


def _node(line: Line, timed: bool) -> list[float]:
    values = line.numbers()
    listed = int(values[_LEADING - 1]) if len(values) >= _LEADING else 0
    expected = _LEADING + max(listed, 0) + 2 * timed
    if len(values) != expected:
        raise line.miscount(expected, len(values))
    return values


def _patterns(line: Line, values: list[float], days: int) -> tuple[int, ...]:
    """The file writes the first day as the highest bit; we hold it as the lowest."""
    listed = values[_LEADING : _LEADING + int(values[_LEADING - 1])]
    masks = [int(f"{line.whole(code, 1, 2**days - 1):0{days}b}"[::-1], 2) for code in listed]
    if {mask.bit_count() for mask in masks} != {values[5]}:
        raise line.error(Message("The visit patterns do not match the number of visits."))
    return tuple(masks)

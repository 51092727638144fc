"""The methods' own options, as typed on the command line or passed from Python."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from fieldroutes.methods.registry import METHODS, Method
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message

BETWEEN_ROUTES = ("shift10", "shift20", "swap11", "swap21", "swap22")
MOVES = (*BETWEEN_ROUTES, "2opt", "reinsert", "oropt2", "oropt3", "exchange")


def read_options(method: Method, given: Mapping[str, Any]) -> dict[str, Any]:
    """Check the options that are not None, and give them their proper types."""
    options = {}
    for name, value in given.items():
        if value is None:
            continue
        if name not in method.options:
            takers = ", ".join(other.name for other in METHODS.values() if name in other.options)
            raise InputError(
                Message(
                    'The method {method} has no option "{name}".', method=method.name, name=name
                ),
                Message("Leave it out, or use: {names}.", names=takers) if takers else None,
            )
        options[name] = _READERS[name](value)
    return options


def _parts(value: Any) -> list[str]:
    parts = value if isinstance(value, list | tuple) else str(value).split(",")
    return [str(part).strip().lower() for part in parts] or [""]


def _moves(value: Any) -> tuple[str, ...]:
    for move in _parts(value):
        if move not in MOVES:
            raise InputError(
                Message('There is no move called "{name}".', name=move),
                Message("Choose from: {names}.", names=", ".join(MOVES)),
            )
    return tuple(dict.fromkeys(_parts(value)))


def _weights(value: Any) -> tuple[float, ...]:
    try:
        weights = tuple(float(part) for part in _parts(value))
    except ValueError:
        weights = ()
    if len(weights) != 3 or not any(weights) or not all(0 <= one < math.inf for one in weights):
        raise InputError(
            Message('The weights "{value}" cannot be used.', value=str(value)),
            Message("Give three numbers for travel, waiting and urgency, such as 0.6,0.2,0.2."),
        )
    return weights


def _starts(value: Any) -> int:
    if not str(value).isdecimal() or int(value) < 1:
        raise InputError(Message("The number of starts must be a whole number, 1 or more."))
    return int(value)


_READERS = {"moves": _moves, "weights": _weights, "starts": _starts}

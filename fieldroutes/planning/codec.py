"""Dataclasses to plain JSON values and back, by cattrs, with its conversions made strict.

Empty fields are not written, and unknown fields are not read, so either side may be the newer one.
"""

from __future__ import annotations

import dataclasses
import datetime as dt
import math
import numbers
import re
from collections.abc import Callable
from string import Formatter
from typing import Any, get_args, get_origin

import cattrs
from cattrs.cols import homogenous_tuple_structure_factory
from cattrs.gen import make_dict_structure_fn, make_dict_unstructure_fn

from fieldroutes.model.message import Message

Hook = Callable[..., Any]

_PLAIN = frozenset({str, int, float, bool, type(None)})
_SHORT_FORMAT = re.compile(r"[+,]?\d{0,2},?(\.\d)?[dfg%]?")
_converter = cattrs.Converter(unstruct_collection_overrides={tuple: list})


class DecodeError(ValueError):
    """A value is not of the expected type. Its text is the path to it: `routes.0.day`."""


def encode(value: Any) -> Any:
    """A dataclass, or anything that one may hold, as a value for `json.dumps`."""
    return _converter.unstructure(value)


def decode(kind: Any, value: Any) -> Any:
    """The `kind` (a dataclass, `tuple[Pin, ...]`...) that `value` encodes, or `DecodeError`."""
    try:
        return _converter.structure(value, kind)
    except Exception as error:  # cattrs passes on whatever a hook raises
        path = re.findall(r"\w+", cattrs.transform_error(error, "", lambda *_: "")[0])
        raise DecodeError(".".join(path)) from None


def _without_empty_fields(kind: Any) -> Hook:
    """Other defaults are written, so that they may change. The fields keep their order."""
    fields = {field.name: field for field in dataclasses.fields(kind)}
    empty: dict[str, Any] = {
        name: cattrs.override(omit_if_default=True)
        for name, f in fields.items()
        if f.default is False or f.default in (None, "", ()) or f.default_factory is dict
    }
    write = make_dict_unstructure_fn(kind, _converter, **empty)

    def in_order(value: Any) -> dict[str, Any]:
        written = write(value)
        return {name: written[name] for name in fields if name in written}

    return in_order


def _plain(value: Any) -> Any:
    """Callers may give numpy's numbers, or a path for text."""
    if type(value) in _PLAIN:
        return value
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    return str(value)


def _encode_message(message: Message) -> dict[str, Any]:
    values = {name: _encode_word(word) for name, word in message.values.items()}
    return {"template": message.template, "values": values}


def _encode_word(word: Any) -> Any:
    if isinstance(word, dt.date):
        return {"date": word.isoformat()}
    if isinstance(word, float) and not math.isfinite(word):
        return str(word)
    return _encode_message(word) if isinstance(word, Message) else _plain(word)


def _only(expected: type, read: Hook | None = None) -> Hook:
    """cattrs would take any value for text, and text for a tuple of letters."""

    def checked(value: Any, kind: Any) -> Any:
        if type(value) is not expected:
            raise DecodeError
        return read(value, kind) if read else value

    return checked


def _number(value: Any, kind: type) -> float:
    is_finite = type(value) in (int, float) and abs(value) < (2**64 if kind is int else 1e300)
    if not is_finite or (kind is int and value % 1):
        raise DecodeError
    return kind(value)


def _message(value: Any, _kind: Any = None) -> Message:
    """A stored template may only name its own values: `str.format` can do much more."""
    words = dict(value["values"].items())
    for key, word in words.items():
        if type(word) is dict:
            words[key] = dt.date.fromisoformat(word["date"]) if "date" in word else _message(word)
    for _, name, style, _ in Formatter().parse(value["template"]):
        if name is not None and not (name.isidentifier() and _SHORT_FORMAT.fullmatch(style or "")):
            raise DecodeError
    message = Message(value["template"], **words)
    str(message)  # raises if a value is missing
    return message


_converter.register_unstructure_hook_factory(dataclasses.is_dataclass, _without_empty_fields)
_converter.register_structure_hook_factory(
    dataclasses.is_dataclass, lambda kind: _only(dict, make_dict_structure_fn(kind, _converter))
)
_converter.register_structure_hook_factory(
    lambda kind: get_origin(kind) is tuple and ... in get_args(kind),
    lambda kind: _only(list, homogenous_tuple_structure_factory(kind, _converter)),
)
_HOOKS: dict[type, tuple[Hook, Hook]] = {
    str: (_plain, _only(str)),
    bool: (bool, _only(bool)),
    int: (_plain, _number),
    float: (_plain, _number),
    dt.date: (dt.date.isoformat, lambda text, _: dt.date.fromisoformat(text)),
    Message: (_encode_message, _message),
}
for _kind, (_write, _read) in _HOOKS.items():
    _converter.register_unstructure_hook(_kind, _write)
    _converter.register_structure_hook(_kind, _read)

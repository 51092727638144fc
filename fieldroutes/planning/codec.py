"""Dataclasses to plain JSON values and back, led by their type annotations.

Empty fields are not written, and unknown fields are not read, so either side may be the newer one.
"""

from __future__ import annotations

import dataclasses
import datetime as dt
import math
import numbers
import re
import types
import typing
from collections.abc import Callable
from functools import cache
from string import Formatter
from typing import Any, Literal, Union

from fieldroutes.model.message import Message

Decoder = Callable[[Any], Any]

_PLAIN = frozenset({str, int, float, bool, type(None)})
_SHORT_FORMAT = re.compile(r"[+,]?\d{0,2},?(\.\d)?[dfg%]?")


class DecodeError(ValueError):
    """A value is not of the expected type. `path` leads to it from the top."""

    def __init__(self, *path: str) -> None:
        super().__init__()
        self.path = list(path)

    def __str__(self) -> str:
        return ".".join(self.path)


def encode(value: Any) -> Any:
    """A dataclass, or anything that one may hold, as a value for `json.dumps`."""
    kind: Any = type(value)
    if kind in _PLAIN:
        return value
    if isinstance(value, tuple | list):
        return [item if type(item) in _PLAIN else encode(item) for item in value]
    if kind is Message:
        values = {name: _encode_word(word) for name, word in value.values.items()}
        return {"template": value.template, "values": values}
    if hasattr(kind, "__dataclass_fields__"):
        return {
            name: item if type(item) in _PLAIN else encode(item)
            for name, empty in _empty_defaults(kind)
            if (item := getattr(value, name)) is not empty and (empty is None or item != empty)
        }
    if isinstance(value, dict):
        return {str(key): encode(item) for key, item in value.items()}
    if isinstance(value, dt.date):
        return value.isoformat()
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    return str(value)


def decode(kind: Any, value: Any) -> Any:
    """The `kind` (a dataclass, `tuple[Pin, ...]`...) that `value` encodes, or `DecodeError`."""
    return _decoder(kind)(value)


def _encode_word(word: Any) -> Any:
    if isinstance(word, dt.date):
        return {"date": word.isoformat()}
    if isinstance(word, float) and not math.isfinite(word):
        return str(word)
    return encode(word) if isinstance(word, Message | numbers.Real | None) else str(word)


@cache
def _empty_defaults(kind: Any) -> tuple[tuple[str, Any], ...]:
    """Each field with its default if that is empty. Others are written, so defaults may change."""

    def empty(field: dataclasses.Field[Any]) -> Any:
        default = {} if field.default_factory is dict else field.default
        is_empty = default is None or default is False or default in ("", (), {})
        return default if is_empty else dataclasses.MISSING

    return tuple((field.name, empty(field)) for field in dataclasses.fields(kind))


@cache
def _decoder(kind: Any) -> Decoder:
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if kind in _SIMPLE:
        return _SIMPLE[kind]
    if dataclasses.is_dataclass(kind):
        return _record(kind)
    if origin is Literal:
        return _checked(lambda value: value in arguments)
    if origin in (Union, types.UnionType):
        return _either(arguments)
    if origin is dict:
        return _mapping(_decoder(arguments[1]))
    if origin is list or (origin is tuple and arguments[-1] is ...):
        return _sequence(origin, _decoder(arguments[0]))
    if origin is tuple:
        return _fixed([_decoder(argument) for argument in arguments])
    raise TypeError(f"cannot decode {kind}")


def _checked(is_valid: Callable[[Any], bool]) -> Decoder:
    def read(value: Any) -> Any:
        if not is_valid(value):
            raise DecodeError
        return value

    return read


def _exactly(kind: type) -> Decoder:
    def read(value: Any) -> Any:
        if type(value) is not kind:
            raise DecodeError
        return value

    return read


def _whole(value: Any) -> int:
    if type(value) not in (int, float) or not abs(value) < 2**64 or value % 1:
        raise DecodeError
    return int(value)


def _number(value: Any) -> float:
    if type(value) not in (int, float) or not abs(value) < 1e300:
        raise DecodeError
    return float(value)


def _date(value: Any) -> dt.date:
    try:
        return dt.date.fromisoformat(value)
    except (TypeError, ValueError):
        raise DecodeError from None


def _word(value: Any) -> Any:
    if type(value) is not dict:
        return value
    return _date(value["date"]) if "date" in value else _message(value)


def _message(value: Any) -> Message:
    """A stored template may only name its own values: `str.format` can do much more."""
    try:
        words = {name: _word(word) for name, word in value["values"].items()}
        for _, name, style, _ in Formatter().parse(value["template"]):
            if name is not None and not (
                name.isidentifier() and _SHORT_FORMAT.fullmatch(style or "")
            ):
                raise DecodeError
        message = Message(value["template"], **words)
        str(message)
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError):
        raise DecodeError from None
    return message


_SIMPLE: dict[Any, Decoder] = {
    str: _exactly(str),
    bool: _exactly(bool),
    int: _whole,
    float: _number,
    dt.date: _date,
    Message: _message,
    Any: lambda value: value,
}


def _record(kind: Any) -> Decoder:
    hints = typing.get_type_hints(kind)
    readers = {field.name: _decoder(hints[field.name]) for field in dataclasses.fields(kind)}
    required = [
        field.name
        for field in dataclasses.fields(kind)
        if field.default is field.default_factory is dataclasses.MISSING
    ]

    def read(value: Any) -> Any:
        if type(value) is not dict:
            raise DecodeError
        found = {}
        for name, item in value.items():
            if reader := readers.get(name):
                try:
                    found[name] = reader(item)
                except DecodeError as error:
                    raise DecodeError(name, *error.path) from None
        try:
            return kind(**found)
        except TypeError:
            raise DecodeError(*[name for name in required if name not in found][:1]) from None

    return read


def _either(kinds: tuple[Any, ...]) -> Decoder:
    readers = [_decoder(kind) for kind in kinds if kind is not type(None)]
    optional = len(readers) < len(kinds)

    def read(value: Any) -> Any:
        if value is None and optional:
            return None
        for reader in readers[:-1]:
            try:
                return reader(value)
            except DecodeError:
                continue
        return readers[-1](value)

    return read


def _mapping(reader: Decoder) -> Decoder:
    def read(value: Any) -> Any:
        if type(value) is not dict:
            raise DecodeError
        return {key: reader(item) for key, item in value.items()}

    return read


def _sequence(build: Any, reader: Decoder) -> Decoder:
    def read(value: Any) -> Any:
        if type(value) is not list:
            raise DecodeError
        found: list[Any] = []
        try:
            for item in value:
                found.append(reader(item))
        except DecodeError as error:
            raise DecodeError(str(len(found)), *error.path) from None
        return build(found)

    return read


def _fixed(readers: list[Decoder]) -> Decoder:
    def read(value: Any) -> Any:
        if type(value) is not list or len(value) != len(readers):
            raise DecodeError
        return tuple([reader(item) for reader, item in zip(readers, value, strict=True)])

    return read

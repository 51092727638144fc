"""Options' text as values, with errors that name the option."""

from __future__ import annotations

import datetime as dt
import os
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import TypeVar

from fieldroutes.cli.parsing import flag
from fieldroutes.model.errors import InputError, OutsideError
from fieldroutes.model.message import Message

Value = TypeVar("Value")


def refusal(text: str) -> InputError:
    """The command line's own words are English only."""
    return InputError(Message("{text}", text=text))


def parsed(name: str, parse: Callable[[str], Value], text: str) -> Value:
    try:
        return parse(text)
    except InputError as error:
        raise refusal(f"{flag(name)}: {error}") from None


def date(name: str, text: str) -> dt.date:
    try:
        return dt.date.fromisoformat(text.strip())
    except ValueError:
        raise refusal(f'{flag(name)}: "{text}" is not a date. Write it as YYYY-MM-DD.') from None


def pair(name: str, text: str) -> tuple[str, str]:
    left, equals, right = text.partition("=")
    if not (equals and left.strip()):
        raise refusal(f'{flag(name)}: "{text}" needs two parts with "=" between them.')
    return left.strip(), right.strip()


def items(texts: Iterable[str]) -> list[str]:
    """A repeatable option whose values may also be separated by commas."""
    found = (item.strip() for text in texts for item in text.split(","))
    return list(dict.fromkeys(item for item in found if item))


def check_output(path: Path, *, folder: bool, inputs: Iterable[Path | None] = ()) -> None:
    """Find out before a long search that its result could not be saved."""
    if path.exists() and not (path.is_dir() if folder else path.is_file()):
        raise refusal(f"{path}: --out must name a {'folder' if folder else 'file'}.")
    if path.exists() and any(read and read.exists() and read.samefile(path) for read in inputs):
        raise refusal(f"{path}: --out would replace the input. Choose another name.")
    target = path.absolute() if folder else path.absolute().parent
    nearest = next(place for place in (target, *target.parents) if place.exists())
    if not nearest.is_dir():
        raise refusal(f"{nearest}: This is not a folder. Choose another --out.")
    if not os.access(nearest, os.W_OK):
        raise OutsideError(
            Message("This folder cannot be written to."),
            Message("Choose another --out."),
            file=str(nearest),
        )


def check_choices(name: str, chosen: Iterable[str], choices: Collection[str]) -> None:
    for choice in chosen:
        if choice not in choices:
            remedy = f"Choose from: {', '.join(choices)}." if choices else "Leave it out."
            raise refusal(f'{flag(name)}: There is no "{choice}". {remedy}')

"""What the command line prints. Results go to stdout; remarks and errors go to stderr."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Sequence
from enum import IntEnum
from typing import TextIO

# A cell of a list could otherwise recolour the terminal, or pass for a line of ours.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_MOST_REMARKS = 20


class Exit(IntEnum):
    FAILED = 1
    BAD_INPUT = 2
    FALLS_SHORT = 3
    INTERRUPTED = 130


def plain(text: object) -> str:
    return _CONTROL.sub(" ", str(text))


def say(text: object) -> None:
    try:
        print(plain(text), file=sys.stderr, flush=True)
    except BrokenPipeError:  # no reason to lose the work
        silence(sys.stderr)


def silence(stream: TextIO) -> None:
    """Its reader, such as `head`, has gone. Python would complain again on the way out."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def say_all(remarks: Sequence[object]) -> None:
    for remark in remarks:
        say(remark)


def say_some(remarks: Sequence[object], where_all_are: str) -> None:
    say_all(remarks[:_MOST_REMARKS])
    if len(remarks) > _MOST_REMARKS:
        say(f"... and {len(remarks) - _MOST_REMARKS:,} more: {where_all_are}.")


def show(text: object) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    print(plain(text).encode(encoding, "backslashreplace").decode(encoding), flush=True)


def show_csv(text: str) -> None:
    """UTF-8 whatever the locale. Only a terminal is spared control characters; a pipe gets all."""
    if sys.stdout.isatty():
        text = "".join(f"{plain(line)}\n" for line in text.splitlines())
    sys.stdout.buffer.write(text.encode("utf-8", "replace"))
    sys.stdout.buffer.flush()


def show_table(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """The first and last columns hold words; those between hold numbers."""
    widths = [max(map(len, column)) for column in zip(headers, *rows, strict=True)]
    for first, *numbers, last in (headers, *rows):
        cells = [first.ljust(widths[0]), *map(str.rjust, numbers, widths[1:]), last]
        show("  ".join(cells).rstrip())


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"

"""Ctrl-C, from the first import to the exit. It never shows a traceback."""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

from fieldroutes.cli.console import Exit, say

_NO_RESULT = "Stopped before there was a result."


@contextmanager
def handled(until_exit: bool) -> Iterator[None]:
    """Ctrl-C raises, so that half-written files are removed, and then ends the command in words."""
    handler, hook = signal.getsignal(signal.SIGINT), sys.unraisablehook

    def unraisable(event: Any) -> None:
        # Python prints and drops what is raised in a finaliser or a callback.
        (quit_now if event.exc_type is KeyboardInterrupt else hook)(event)

    try:
        sys.unraisablehook = unraisable
        if handler is signal.default_int_handler:  # a background job has it ignored
            signal.signal(signal.SIGINT, _unwind)
        yield
    except KeyboardInterrupt:
        ignore()
        if os.environ.get("FIELDROUTES_DEBUG"):
            raise
        say(_NO_RESULT)
        sys.exit(int(Exit.INTERRUPTED))
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN if until_exit else handler)
        sys.unraisablehook = hook


@contextmanager
def diverted(action: Callable[[], None]) -> Iterator[None]:
    """Ctrl-C calls `action`. An `ignore` inside the block outlasts it."""
    earlier = signal.signal(signal.SIGINT, lambda *_: action())
    try:
        yield
    finally:
        if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
            signal.signal(signal.SIGINT, earlier)


def ignore() -> None:
    """For when only the last words are left to print."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def is_unwinding() -> bool:
    """Whether Ctrl-C was raised. A library may have made another error of it."""
    return signal.getsignal(signal.SIGINT) is quit_now


def quit_now(*_: object) -> NoReturn:
    # An exception would wait for the search's threads, or be swallowed inside the compiler.
    say_now(_NO_RESULT)
    os._exit(Exit.INTERRUPTED)


def say_now(text: str) -> None:
    """Unbuffered, since a signal may arrive in the middle of another write."""
    fresh_line = "\r\x1b[K" if os.isatty(2) and os.name != "nt" else ""
    with suppress(OSError):  # Ctrl-C also ends a reader such as `tee`
        os.write(2, f"{fresh_line}{text}\n".encode())


def _unwind(*_: object) -> NoReturn:
    signal.signal(signal.SIGINT, quit_now)
    raise KeyboardInterrupt

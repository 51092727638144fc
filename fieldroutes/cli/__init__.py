"""The command line: parse, call, show. Private: the public API is `fieldroutes` itself."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence

from fieldroutes.cli.console import Exit, say
from fieldroutes.model.errors import FieldroutesError, InputError, StoppedError


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command and exit. Whatever goes wrong, the user gets words and not a traceback."""
    try:
        from fieldroutes.cli.commands import application

        application(args=arguments, prog_name="fieldroutes")
    except (Exception, KeyboardInterrupt) as error:
        if os.environ.get("FIELDROUTES_DEBUG"):
            raise
        sys.exit(int(_explain(error)))


def _explain(error: BaseException) -> Exit:
    if isinstance(error, StoppedError | KeyboardInterrupt):
        say("Stopped before there was a result.")
        return Exit.INTERRUPTED
    if isinstance(error, FieldroutesError):
        say(f"Error: {error}")
    elif isinstance(error, MemoryError):
        say("Error: The computer ran out of memory. Close other programs, or use a shorter list.")
    elif isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        say(f"Error: {place}{error.strerror or error}.")
    else:
        say(f"Error: A fault in Fieldroutes stopped it ({type(error).__name__}: {error}).")
        say("To get the details for a report, run it again with FIELDROUTES_DEBUG=1 set.")
    return Exit.BAD_INPUT if isinstance(error, InputError) else Exit.FAILED

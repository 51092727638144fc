"""Finds the command, runs it, and puts whatever goes wrong into words."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from fieldroutes.cli import interrupts
from fieldroutes.cli.commands import COMMANDS
from fieldroutes.cli.console import Exit, say, show, silence
from fieldroutes.cli.parsing import Parser
from fieldroutes.model.errors import FieldroutesError, InputError, StoppedError


def dispatch(arguments: Sequence[str]) -> int:
    """The exit code, unless the command exits by itself."""
    try:
        _run(arguments)
    except BrokenPipeError:
        silence(sys.stdout)
        return int(Exit.FAILED)
    except Exception as error:
        if isinstance(error, StoppedError) or interrupts.is_unwinding():
            raise KeyboardInterrupt from error
        if os.environ.get("FIELDROUTES_DEBUG"):
            raise
        return int(_explain(error))
    return 0


def _run(arguments: Sequence[str]) -> None:
    for command in COMMANDS:
        if arguments and arguments[0] == command.name:
            given = command.parse(arguments[1:])
            getattr(import_module(f"{__package__}.{command.module}"), command.name)(**given)
            return
    listing = "\n".join(f"  {command.name:12} {command.summary}" for command in COMMANDS)
    parser = Parser(
        "fieldroutes",
        "COMMAND [options]",
        "Short, fair routes for field reps, from the shop list you already have.",
        f"commands:\n{listing}\n\n`fieldroutes COMMAND --help` lists a command's options.",
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    if arguments and not arguments[0].startswith("-"):
        parser.error(f'There is no command "{arguments[0]}".')
    if "version" in parser.parse_args(arguments):
        show(f"fieldroutes {_version()}")
    else:
        parser.print_help()


def _version() -> str:
    from importlib import metadata

    try:
        return metadata.version("fieldroutes")
    except metadata.PackageNotFoundError:
        return "(a checkout that is not installed)"


def _explain(error: Exception) -> Exit:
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

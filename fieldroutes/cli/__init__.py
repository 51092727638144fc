"""The command line: parse, call, show. Private: the public API is `fieldroutes` itself."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from fieldroutes.cli.commands import COMMANDS
from fieldroutes.cli.console import Exit, say, show
from fieldroutes.cli.parsing import Parser
from fieldroutes.cli.startup import collect_garbage_seldom
from fieldroutes.model.errors import FieldroutesError, InputError, StoppedError


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command and exit. Whatever goes wrong, the user gets words and not a traceback."""
    if arguments is None:
        arguments = sys.argv[1:]
        collect_garbage_seldom()
    try:
        _run(arguments)
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(int(Exit.FAILED))
    except (Exception, KeyboardInterrupt) as error:
        if os.environ.get("FIELDROUTES_DEBUG"):
            raise
        sys.exit(int(_explain(error)))
    sys.exit(0)


def _run(arguments: Sequence[str]) -> None:
    for command in COMMANDS:
        if arguments and arguments[0] == command.name:
            given = command.parse(arguments[1:])
            getattr(import_module(f"{__name__}.{command.module}"), command.name)(**given)
            return
    listing = "\n".join(f"  {command.name:9} {command.summary}" for command in COMMANDS)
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

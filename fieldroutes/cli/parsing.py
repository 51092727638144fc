"""Parses commands that are declared from groups of options, so that an option is written once.

This is argparse because importing Typer takes most of the time that `--help` is allowed.
"""

from __future__ import annotations

import argparse
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NoReturn, get_args, get_origin

from fieldroutes.cli.console import Exit, plain


@dataclass(frozen=True)
class Option:
    """`name` is the flag in snake case. An option of the kind `list[str]` is repeatable."""

    name: str
    kind: Any
    metavar: str | None
    help: str
    low: float = -math.inf
    high: float = math.inf
    required: bool = False
    positional: bool = False
    opposite: str = ""  # the flag that turns a switch off again

    def add_to(self, group: Any) -> None:
        if self.kind is bool:
            group.add_argument(flag(self.name), action="store_true", help=self.help)
            if self.opposite:
                undo = f"Undo {flag(self.name)}."
                group.add_argument(self.opposite, action="store_false", dest=self.name, help=undo)
        elif self.positional:
            count = None if self.required else "?"
            group.add_argument(self.name, nargs=count, default=None, **self._details())
        else:
            group.add_argument(flag(self.name), required=self.required, **self._details())

    def _details(self) -> dict[str, Any]:
        details = {"metavar": self.metavar, "help": self.help}
        if get_origin(self.kind) is Literal:
            return {**details, "choices": get_args(self.kind)}
        if get_origin(self.kind) is list:
            return {**details, "action": "append"}
        return {**details, "type": self._number if self.kind in (int, float) else self.kind}

    def _number(self, text: str) -> float:
        try:
            if self.low <= (value := self.kind(text)) <= self.high:
                return value
        except ValueError:
            pass
        span = f" from {self.low:,} to {self.high:,}" if math.isfinite(self.high) else ""
        kind = "a whole number" if self.kind is int else "a number"
        raise argparse.ArgumentTypeError(f'Give {kind}{span}, not "{text}".')


class Command:
    """`target` is "module.function" in this package; the function's name is the command's."""

    def __init__(self, target: str, summary: str, *groups: tuple[str, Sequence[Option]]) -> None:
        self.module, self.name = target.split(".")
        self.summary, self.groups = summary, groups

    def parse(self, arguments: Sequence[str]) -> dict[str, Any]:
        """Only the options that were given, so that each default lives in one place."""
        options = [option for _, group in self.groups for option in group]
        parser = Parser(f"fieldroutes {self.name}", _usage(options), self.summary)
        for heading, group in self.groups:
            section = parser.add_argument_group(heading)
            for option in group:
                option.add_to(section)
        valued = {flag(option.name) for option in options if option.kind is not bool}
        found = vars(parser.parse_args(list(_joined(arguments, valued))))
        return {name: value for name, value in found.items() if value is not None}


class Parser(argparse.ArgumentParser):
    def __init__(self, program: str, usage: str, summary: str, epilog: str | None = None) -> None:
        # No abbreviations: a new option would make yesterday's ambiguous.
        super().__init__(
            program,
            f"{program} {usage}",
            summary,
            epilog,
            formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, 2, 30),
            argument_default=argparse.SUPPRESS,
            allow_abbrev=False,
        )

    def error(self, message: str) -> NoReturn:
        text = plain(message.removeprefix("argument "))
        self.exit(Exit.BAD_INPUT, f"Error: {text}\nSee `{self.prog} --help`.\n")


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _usage(options: Sequence[Option]) -> str:
    words = [str(option.metavar) for option in options if option.positional]
    words += [f"{flag(o.name)} {o.metavar}" for o in options if o.required and not o.positional]
    return " ".join([*words, "[options]"])


def _joined(arguments: Sequence[str], valued: set[str]) -> Iterator[str]:
    """argparse would take the value in `--depot -34.6,-58.4` for an option."""
    words = list(arguments)
    while words:
        word = words.pop(0)
        has_dashed_value = word in valued and words and words[0][:1] == "-" and words[0][:2] != "--"
        yield f"{word}={words.pop(0)}" if has_dashed_value else word

"""Declares commands from groups of options, so that an option is written once."""

from __future__ import annotations

import inspect
import math
from dataclasses import dataclass
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from fieldroutes.model.errors import StoppedError
from fieldroutes.model.message import Message


@dataclass(frozen=True)
class Option:
    """`name` is the flag in snake case. An option that is not given is None."""

    name: str
    kind: Any
    metavar: str | None
    help: str
    low: float | None = None
    high: float | None = None
    required: bool = False
    positional: bool = False
    opposite: str = ""  # the flag that turns a switch off again

    def parameter(self, heading: str) -> inspect.Parameter:
        shared: dict[str, Any] = {"metavar": self.metavar, "help": self.help, "show_default": False}
        if self.positional:
            details = typer.Argument(**shared)
        else:
            details = typer.Option(
                flag(self.name) + (f"/{self.opposite}" if self.opposite else ""),
                callback=self._within_bounds if self.low is not None else None,
                rich_help_panel=heading,
                **shared,
            )
        return inspect.Parameter(
            self.name,
            inspect.Parameter.KEYWORD_ONLY,
            default=inspect.Parameter.empty if self.required else None,
            annotation=Annotated[self.kind if self.required else self.kind | None, details],
        )

    def _within_bounds(self, value: float | None) -> float | None:
        if value is None or self.low is None:
            return value
        if not self.low <= value <= (self.high or math.inf) or value == math.inf:
            span = f"from {self.low} to {self.high}" if self.high else f"of {self.low} or more"
            raise typer.BadParameter(f"Give a number {span}, not {value}.")
        return value


Group = tuple[str, tuple[Option, ...]]


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def add_command(application: typer.Typer, target: str, summary: str, *groups: Group) -> None:
    """`target` is "module.function". It is imported only to run, and gets only what was given."""
    module, name = target.split(".")

    def command(**options: Any) -> None:
        given = {key: value for key, value in options.items() if value not in (None, [], ())}
        try:
            getattr(import_module(f"fieldroutes.cli.{module}"), name)(**given)
        except KeyboardInterrupt:  # Typer would exit without a word
            raise StoppedError(Message("Stopped before there was a result.")) from None

    parameters = [option.parameter(heading) for heading, options in groups for option in options]
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    application.command(name, cls=_GroupedHelp, help=summary)(command)


class _GroupedHelp(TyperCommand):
    """Typer groups options only through rich, which takes longer to load than `--help` may."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[Any]] = {}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                heading = getattr(parameter, "rich_help_panel", None) or "Options"
                sections.setdefault(heading, []).append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records)

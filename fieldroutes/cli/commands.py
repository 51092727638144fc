"""Every command and the options that it takes. Nothing heavy may be imported here."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from fieldroutes.cli import options as shared
from fieldroutes.cli.console import show
from fieldroutes.cli.parsing import Option, add_command

application = typer.Typer(
    help="Short, fair routes for field reps, from the shop list you already have.",
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    add_completion=False,
    no_args_is_help=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib import metadata

        try:
            show(f"fieldroutes {metadata.version('fieldroutes')}")
        except metadata.PackageNotFoundError:
            show("fieldroutes (a checkout that is not installed)")
        raise typer.Exit


@application.callback()
def _before_any_command(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


_APP = (
    Option("port", int, "N", "Default: 8501, or the next one that is free.", low=1, high=65535),
    Option("host", str, "ADDRESS", "The address to listen on. Default 127.0.0.1."),
    Option("no_browser", bool, None, "Do not open a browser."),
)
_READ = (
    Option("team", bool, None, "The file is a team, not shops."),
    Option("out", Path, "FILE", "Write the CSV here instead of printing it."),
    shared.CSV_STYLE,
)
_INSTANCE = Option(
    "instance", Path, "INSTANCE", "A benchmark file.", required=True, positional=True
)
_COMPARE = (
    Option("source", Path, "INSTANCE", "A benchmark file, or a list of shops.", positional=True),
    shared.DEMO,
    Option("methods", shared.Texts, "A,B", "The methods to run. Default: all."),
    Option("out", Path, "FILE", "Also write the table as CSV."),
    shared.CSV_STYLE,
)
_LIST = ("Reading the list", shared.READING)
_PLACES = ("Travel and addresses", (*shared.TRAVEL, *shared.GEOCODING))
_RULES = (
    ("Team", shared.TEAM),
    ("Routes", (shared.BALANCE, *shared.ROUTES, *shared.HOURS)),
    ("Cycle", shared.CYCLE),
    _PLACES,
    _LIST,
)
_SEARCH = ("Search", (*shared.BUDGET, shared.METHOD, *shared.METHOD_OPTIONS))

add_command(application, "dashboard.app", "Open the dashboard.", ("Options", _APP))
add_command(
    application,
    "plans.plan",
    "Plan routes for a list of shops, and write the files.",
    ("Options", (*shared.SHOPS, shared.OUT_FOLDER, shared.STRICT)),
    *_RULES,
    ("Re-planning", shared.REPLANNING),
    _SEARCH,
    ("Files", shared.FILES),
)
add_command(
    application,
    "lists.read",
    "Print a list as it was understood, as CSV.",
    ("Options", (*shared.SHOPS, *_READ)),
    _LIST,
)
add_command(
    application,
    "lists.geocode",
    "Fill in a list's positions from its addresses.",
    ("Options", (*shared.SHOPS, shared.OUT_FILE, shared.OSM, *shared.GEOCODING, shared.CSV_STYLE)),
    _LIST,
)
add_command(
    application,
    "matrices.matrix",
    "Write the metres and seconds between all shops.",
    ("Options", (*shared.SHOPS, shared.OUT_FOLDER, shared.CSV_STYLE)),
    _PLACES,
    _LIST,
)
add_command(
    application,
    "plans.check",
    "Recompute a plan and list the rules that it breaks.",
    ("Options", (shared.PLAN_FILE,)),
)
add_command(
    application,
    "plans.export",
    "Write a saved plan's files and sheets again.",
    ("Options", (shared.PLAN_FILE, shared.OUT_FOLDER, *shared.FILES)),
)
add_command(
    application,
    "instances.solve",
    "Solve a TSPLIB, VRPLIB, Solomon or Cordeau file.",
    ("Options", (_INSTANCE, shared.OUT_FILE, shared.STRICT)),
    ("Problem", (*shared.INSTANCE, *shared.ROUTES)),
    _SEARCH,
)
add_command(
    application,
    "comparing.compare",
    "Run the methods side by side on an instance or a list.",
    ("Options", _COMPARE),
    ("Search, for each method", shared.BUDGET),
    ("For an instance", shared.INSTANCE),
    *_RULES,
)
add_command(application, "comparing.methods", "List the methods that --method takes.")

"""Every command and the options that it takes. Nothing heavy may be imported here."""

from __future__ import annotations

from pathlib import Path

from fieldroutes.cli import options as shared
from fieldroutes.cli.parsing import Command, Option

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
_DIVIDE = (
    Option(
        "even",
        shared.Texts,
        "A,B",
        "What to even out, from visits,workload,value. Default workload.",
    ),
    *shared.named(shared.BUDGET, "seed"),
)
_TODAY = (
    Option("previous", Path, "FILE", "Even out those of a territories.csv or a plan.json."),
    Option("proposal", int, "N", "The proposal to write; 0 keeps the owners as they are.", 0, 3),
    Option("areas", Path, "FILE", "Take owners from areas in GeoJSON, KML, KMZ or a shapefile."),
    Option("areas_column", str, "HEADER", "The attribute that names each area's rep."),
    Option("areas_crs", str, "CODE", "As --crs, for the areas."),
    Option("areas_layer", str, "NAME", "As --sheet, for the areas."),
)
_WEEK = (
    *shared.named(shared.ROUTES, "max_stops", "no_return"),
    *shared.HOURS,
    Option("days", str, "mon-fri", "The working days. Default mon-fri."),
    *shared.named(shared.CYCLE, "weeks"),
)
_SIZE = (
    Option("sizes", shared.Texts, "4-8", "The numbers of reps to try. Default: round an estimate."),
    *shared.named(shared.STYLES, "units"),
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

COMMANDS = (
    Command("dashboard.app", "Open the dashboard.", ("Main options", _APP)),
    Command(
        "plans.plan",
        "Plan routes for a list of shops, and write the files.",
        ("Main options", (*shared.SHOPS, shared.OUT_FOLDER, shared.TERRITORIES, shared.STRICT)),
        *_RULES,
        ("From week to week", shared.ROLLING),
        ("Re-planning", shared.REPLANNING),
        _SEARCH,
        ("Files", shared.FILES),
    ),
    Command(
        "dividing.territories",
        "Share the shops out among the reps, without routing them.",
        ("Main options", (*shared.SHOPS, shared.OUT_FOLDER, *_DIVIDE)),
        ("Team", shared.TEAM),
        ("From today's territories", _TODAY),
        ("A usual week", _WEEK),
        _PLACES,
        _LIST,
        ("Files", shared.STYLES),
    ),
    Command(
        "sizing.size",
        "Say how many reps the work needs.",
        ("Main options", (*shared.SHOPS, *_SIZE)),
        ("Team", shared.TEAM),
        (
            "Routes",
            (
                shared.BALANCE,
                *shared.named(shared.ROUTES, "fairness", "max_stops", "no_return"),
                *shared.HOURS,
            ),
        ),
        ("Cycle", shared.CYCLE),
        _PLACES,
        _LIST,
        ("Search, for each size", shared.BUDGET),
    ),
    Command(
        "lists.read",
        "Print a list as it was understood, as CSV.",
        ("Main options", (*shared.SHOPS, *_READ)),
        _LIST,
    ),
    Command(
        "lists.geocode",
        "Fill in a list's positions from its addresses.",
        (
            "Main options",
            (*shared.SHOPS, shared.OUT_FILE, shared.OSM, *shared.GEOCODING, shared.CSV_STYLE),
        ),
        _LIST,
    ),
    Command(
        "matrices.matrix",
        "Write the metres and seconds between all shops.",
        ("Main options", (*shared.SHOPS, shared.OUT_FOLDER, shared.CSV_STYLE)),
        _PLACES,
        _LIST,
    ),
    Command(
        "plans.check",
        "Recompute a plan and list the rules that it breaks.",
        ("Main options", (shared.PLAN_FILE,)),
    ),
    Command(
        "plans.export",
        "Write a saved plan's files and sheets again.",
        ("Main options", (shared.PLAN_FILE, shared.OUT_FOLDER, *shared.FILES)),
    ),
    Command(
        "instances.solve",
        "Solve a TSPLIB, VRPLIB, Solomon or Cordeau file.",
        ("Main options", (_INSTANCE, shared.OUT_FILE, shared.STRICT)),
        ("Problem", (*shared.INSTANCE, *shared.ROUTES)),
        _SEARCH,
    ),
    Command(
        "comparing.compare",
        "Run the methods side by side on an instance or a list.",
        ("Main options", _COMPARE),
        ("Search, for each method", shared.BUDGET),
        ("For an instance", shared.INSTANCE),
        *_RULES,
    ),
    Command("comparing.methods", "List the methods that --method takes."),
)

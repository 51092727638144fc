"""The options that several commands share. Their names are public and never change."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Literal

from fieldroutes.cli.parsing import Option

Texts = list[str]

DEMO = Option("demo", bool, None, "Use the made-up demo list instead of a file.")
SHOPS = (Option("shops", Path, "SHOPS", "The list of shops.", positional=True), DEMO)
PLAN_FILE = Option("plan_file", Path, "PLAN.json", "A saved plan.", required=True, positional=True)
OUT_FOLDER = Option("out", Path, "DIR", "The folder to write into.", required=True)
OUT_FILE = Option("out", Path, "FILE", "The file to write.", required=True)
STRICT = Option("strict", bool, None, "Exit 3 if any visit is left out.")

READING = (
    Option("column", Texts, "FIELD=HEADER", "Overrule a guessed column. Repeatable."),
    Option("crs", str, "CODE", "The system of projected coordinates, such as EPSG:32721."),
    Option("sheet", str, "NAME", "The sheet or layer to read."),
    Option("answer", Texts, "KEY=VALUE", "Answer a question about the list. Repeatable."),
)
TEAM = (
    Option("reps", int, "N", "That many alike reps."),
    Option("team", Path, "FILE", "The list of reps."),
    Option("team_column", Texts, "FIELD=HEADER", "As --column, for the team. Repeatable."),
    Option("team_sheet", str, "NAME", "As --sheet, for the team."),
    Option("depot", str, "LAT,LON", "A common start and end."),
    Option(
        "rep_column",
        Literal["tie", "current"],
        None,
        "The list's rep column ties shops to reps (default), or only says who goes today.",
    ),
)
ROUTES = (
    Option(
        "objective",
        Literal["total", "longest", "vehicles"],
        None,
        "Least total (default), shortest longest route, or fewest routes.",
    ),
    Option(
        "fairness",
        float,
        "F",
        "How much even distances matter; 0 is least travel. Default 1, or 0 for an instance.",
        low=0,
        high=1000,
    ),
    Option("min_stops", int, "N", "The fewest stops on a route.", 0, 10**9),
    Option("max_stops", int, "N", "The most stops on a route.", 1, 10**9),
    Option("no_return", bool, None, "End each route at its last stop.", opposite="--return"),
)
BALANCE = Option(
    "balance",
    Literal["count", "time", "distance", "none"],
    None,
    "What to even out between reps. Default count.",
)
HOURS = (
    Option("shift", str, "09:00-18:00", "Hours of reps who have none. Default 09:00, no end."),
    Option("service_min", float, "M", "Minutes of a visit that has none. Default 15."),
    Option(
        "window_rule",
        Literal["finish", "start"],
        None,
        "A visit must finish (default), or only start, before closing.",
    ),
)
CYCLE = (
    Option("days", str, "mon-fri", "The working days of a cycle. Default: one day."),
    Option("weeks", int, "N", "Weeks in the cycle, up to 4. Default 1."),
    Option("start_date", str, "YYYY-MM-DD", "The first day. Default: the coming Monday."),
    Option("holidays", Texts, "DATE,DATE", "Days when nobody works. Repeatable."),
    Option("country", str, "CODE", "Whose public holidays are days off, such as ES-CN; or none."),
    Option("compactness", float, "C", "0 to 1: keep territories apart. Default 0.5.", 0, 1),
)
REPLANNING = (
    Option("previous", Path, "PLAN.json", "Re-plan from this plan, with its team and settings."),
    Option(
        "keep",
        Literal["order", "reps", "none"],
        None,
        "Only insert and remove; price changes of rep and day (default); or start afresh.",
    ),
    Option("pin_rep", Texts, "SHOP=REP", "Hold a shop, by its id, to a rep. Repeatable."),
    Option("pin_day", Texts, "SHOP=DATE", "Hold a shop to a day. Repeatable."),
    Option("pin_time", Texts, "SHOP=HH:MM", "Hold a visit's start to a time. Repeatable."),
    Option("unpin", Texts, "SHOP", "Drop a shop's pins of the previous plan. Repeatable."),
    Option("freeze_rep", Texts, "REP", "Keep a rep's routes as they are. Repeatable."),
    Option("freeze_day", Texts, "DATE", "Keep a day's routes as they are. Repeatable."),
    Option("freeze_route", Texts, "REP=DATE", "Keep one route as it is. Repeatable."),
    Option("missed", Texts, "SHOP[=DATE]", "Carry a missed visit forward. Repeatable."),
)
TERRITORIES = Option("territories", Path, "FILE", "Each shop's rep, from a territories.csv.")
ROLLING = (
    Option(
        "rolling",
        bool,
        None,
        "Plan only what is due, and remember each shop's last visit.",
        opposite="--no-rolling",
    ),
    Option("visits", Texts, "FILE", "What really happened. Implies --rolling. Repeatable."),
    Option(
        "cover_tied",
        bool,
        None,
        "Let a colleague cover a shop that is tied to a rep who is away.",
        opposite="--no-cover-tied",
    ),
)
OSM = Option("osm", str, "FILE", "A local .osm.pbf or .osm extract, for streets and addresses.")
TRAVEL = (
    Option(
        "travel",
        Literal["straight", "streets", "osrm", "matrix"],
        None,
        "Where distances come from. Default straight, unless a source is named.",
    ),
    Option("mode", Literal["walk", "bike", "drive"], None, "How reps travel. Default walk."),
    OSM,
    Option("osrm_url", str, "URL", "An OSRM server."),
    Option("matrix", str, "DIR", "A folder with your own metres.csv and, if wanted, seconds.csv."),
)
GEOCODING = (
    Option("geocoder", Literal["nominatim", "photon"], None, "Send addresses to a web geocoder."),
    Option("geocoder_url", str, "URL", "That geocoder's server. Default: the public one."),
)
INSTANCE = (
    Option("salesmen", int, "M", "Exactly M routes, none empty.", 1, 100_000),
    Option(
        "rounding",
        Literal["nearest", "none", "dimacs", "thousandths"],
        None,
        "How lengths are rounded. Default nearest.",
    ),
    Option("visitors", bool, None, "Every node is a shop; open routes; counts within one."),
)
BUDGET = (
    Option("seconds", float, "S", "How long to search. Default: chosen from the size.", 0, 10**6),
    Option("iterations", int, "N", "How many steps to search; gives a repeatable plan.", 0, 10**12),
    Option("seed", int, "N", "The random seed. Default 0.", -(2**63), 2**63 - 1),
    Option("threads", int, "N", "Default: all cores, up to 8.", low=1, high=1024),
)
METHOD = Option("method", str, "NAME", "Default best. `fieldroutes methods` lists them.")
METHOD_OPTIONS = (
    Option("moves", str, "A,B", "The local-search moves of route-first."),
    Option("weights", str, "T,W,U", "Travel, wait and urgency weights of nearest-neighbour-tw."),
    Option("starts", int, "N", "How many starts to try, for methods that take them.", 1, 10**9),
)
CSV_STYLE = Option(
    "csv_style",
    Literal["comma", "semicolon"],
    None,
    "Default comma; semicolon suits Spanish and Portuguese Excel.",
)
STYLES = (
    Option("language", Literal["en", "es", "pt"], None, "The sheets' language. Default en."),
    Option("units", Literal["km", "mi"], None, "Of distances shown to people. Default km."),
    CSV_STYLE,
)
FILES = (
    Option("export", Texts, "FORMATS", "More files, from xlsx,pdf,html,gpx,ics,geojson."),
    Option("print_column", Texts, "HEADER", "A kept column to print on the sheets. Repeatable."),
    *STYLES,
)


def named(options: tuple[Option, ...], *names: str) -> tuple[Option, ...]:
    """Some of a group, for a command on which the others have no bearing."""
    return tuple(option for option in options if option.name in names)


def picked(given: dict[str, Any], options: tuple[Option, ...]) -> dict[str, Any]:
    """Those of the options that were given."""
    return {option.name: given[option.name] for option in options if option.name in given}

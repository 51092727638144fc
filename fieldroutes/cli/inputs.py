"""Shops, team and settings, from the options that were given."""

from __future__ import annotations

from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from fieldroutes import intake
from fieldroutes.cli import values
from fieldroutes.cli.console import say, say_all, say_some
from fieldroutes.model.errors import InputError
from fieldroutes.model.folders import typed_path
from fieldroutes.model.plan import Plan
from fieldroutes.model.reports import VisitReport
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import ShopList
from fieldroutes.model.team import Team
from fieldroutes.text.values import parse_position

Given = dict[str, Any]

# What a re-plan does not take over: how that one search ran, and consent to send addresses out.
_NOT_INHERITED = ("seconds", "iterations", "threads", "method", "keep", "geocoder", "geocoder_url")
_SOURCES = ("travel", "osm", "osrm_url", "matrix")


def shops_from(given: Given) -> ShopList:
    if ("shops" in given) == ("demo" in given):
        raise values.refusal("Name one list of shops, or use --demo instead.")
    if "demo" in given:
        return intake.demo_shops()
    return intake.read_shops(
        given["shops"],
        columns=_pairs(given, "column"),
        crs=given.get("crs"),
        sheet=given.get("sheet"),
        answers=_pairs(given, "answer"),
    )


def team_file(path: Path, given: Given, prefix: str = "") -> Team:
    return intake.read_team(
        path,
        columns=_pairs(given, f"{prefix}column"),
        sheet=given.get(f"{prefix}sheet"),
        answers=_pairs(given, "answer"),
    )


def shops_and_team(given: Given) -> tuple[ShopList, Team | None]:
    """Both lists, with what was noticed in them said."""
    if "team" in given and "reps" in given:
        raise values.refusal("Give either --reps or --team, not both.")
    shops, team = shops_from(given), None
    say_some(shops.remarks, "`fieldroutes read` lists them all")
    if "team" in given:
        team = team_file(given["team"], given, "team_")
        say_some(team.remarks, "`fieldroutes read --team` lists them all")
    elif "demo" in given and not given.keys() & {"reps", "previous", "territories", "areas"}:
        team = intake.demo_team()
    return shops, team


def visits_from(given: Given) -> list[VisitReport] | None:
    """A file that holds nothing readable is named, and the others still count."""
    if "visits" not in given:
        return None
    reports: list[VisitReport] = []
    failures = []
    for path in dict.fromkeys(map(typed_path, given["visits"])):
        try:
            found = intake.read_visits(path)
        except InputError as error:
            if not path.is_file():
                raise
            failures.append(error)
        else:
            say_all(found.remarks)
            reports += found
    if failures and not reports:
        say_all([error.remark for error in failures[1:]])
        raise failures[0]
    say_all([error.remark for error in failures])
    return reports


def settings_from(given: Given, previous: Plan | None = None) -> Settings:
    from fieldroutes.planning.case.settings_and_team import validate_settings

    chosen = {field.name: given[field.name] for field in fields(Settings) if field.name in given}
    if "depot" in chosen:
        chosen["depot"] = values.parsed("depot", parse_position, chosen["depot"])
    if "visits" in given and not chosen.setdefault("rolling", True):
        raise values.refusal("--visits is for a rolling plan. Leave out --no-rolling.")
    if chosen.get("country", "").lower() == "none":
        chosen["country"] = None
    if "start_date" in chosen:
        chosen["start_date"] = values.date("start_date", chosen["start_date"])
    if "holidays" in chosen:
        days = values.items(chosen["holidays"])
        chosen["holidays"] = tuple(values.date("holidays", day) for day in days)
    settings = replace(_inherited(previous, given) if previous else Settings(), **chosen)
    validate_settings(settings)
    if settings.osrm_url and "osrm_url" not in given:
        say("Using the previous plan's OSRM server. --travel straight plans without it.")
    if settings.geocoder:
        from fieldroutes import geocoding

        say_all(geocoding.policy(settings))
    return settings


def _inherited(previous: Plan, given: Given) -> Settings:
    dropped = [*_NOT_INHERITED, "reps"]  # the team itself is inherited
    if given.keys() & {"osm", "osrm_url", "matrix"} or given.get("travel") == "straight":
        dropped += _SOURCES
    elif "travel" in given:
        needed = {"streets": "osm", "osrm": "osrm_url", "matrix": "matrix"}[given["travel"]]
        dropped += [name for name in _SOURCES if name != needed]
    return replace(previous.settings, **{name: getattr(Settings(), name) for name in dropped})


def _pairs(given: Given, name: str) -> dict[str, str] | None:
    return dict(values.pair(name, text) for text in given.get(name, ())) or None

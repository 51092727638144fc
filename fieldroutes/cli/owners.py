"""Owners from the files that options name, and the team that goes with them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from fieldroutes import intake
from fieldroutes.cli import values
from fieldroutes.cli.console import counted, say, say_some
from fieldroutes.cli.inputs import Given
from fieldroutes.intake.positions.areas import Areas
from fieldroutes.intake.shops.owners import Owners
from fieldroutes.model.plan import Plan
from fieldroutes.model.shop import ShopList
from fieldroutes.model.team import Rep, Team
from fieldroutes.planning.advice.teams import resized
from fieldroutes.planning.case.remarks import some_of
from fieldroutes.text.words import fold

OWNERS_NAME = "territories.csv"


def owners_file(path: Path, shops: ShopList) -> Owners:
    """A table of territories, or the one in a folder."""
    owners = intake.read_territories(path / OWNERS_NAME if path.is_dir() else path, shops)
    say_some(owners.remarks, f"the same goes for other rows of {path.name}")
    return owners


def areas_file(given: Given, team: Team | None) -> Areas:
    areas = intake.read_areas(
        given["areas"],
        attribute=given.get("areas_column"),
        reps=[rep.name for rep in team or ()],
        crs=given.get("areas_crs"),
        sheet=given.get("areas_layer"),
    )
    say_some(areas.remarks, f"the same goes for other features of {given['areas'].name}")
    return areas


def team_for(
    names: Iterable[str], shops: ShopList, team: Team | None, given: Given, previous: Plan | None
) -> Team:
    """The team list; else the previous plan's team or the owners, and more up to `--reps`."""
    if team:
        return team
    if given.get("rep_column", "tie") == "tie":  # or the rows tied to them would be set aside
        names = [*(name for shop in shops for name in shop.reps), *names]
    distinct = {fold(name): name for name in names}.values()
    known = Team(previous.team if previous else tuple(map(Rep, sorted(distinct, key=_in_order))))
    size = given.get("reps", len(known))
    if size < len(known) and not all(re.fullmatch(r"Rep \d+", rep.name) for rep in known):
        raise values.refusal(
            f"--reps: The territories have {counted(len(known), 'rep')}, and {size} does not say "
            "who leaves. Name those who stay in a list, and give it with --team."
        )
    if size <= len(known):
        return resized(known, size)
    # A newcomer has no home yet, so that the best place to start can be found.
    added = (
        replace(rep, start=None, start_address="", end=None, end_address="")
        for rep in resized(known, size).reps[len(known) :]
    )
    return Team((*known, *added))


def check_names(names: Iterable[str], team: Team, file: Path) -> None:
    """Owners who are all strangers mean the wrong file, or the wrong team."""
    members, named = {fold(rep.name) for rep in team}, set(names)
    strangers = sorted((name for name in named if fold(name) not in members), key=_in_order)
    if named and len(strangers) == len(named):
        raise values.refusal(
            f"{file.name}: None of its reps is on the team: {some_of(strangers)}. "
            "Write their names as the team has them, or give another team with --team."
        )
    if strangers:
        say(
            f"{file.name}: Not on the team: {some_of(strangers)}. "
            "If they have not left, check their names, or add them with --team."
        )


def _in_order(name: str) -> str:
    """So that "Rep 10" follows "Rep 9"."""
    return re.sub(r"\d+", lambda number: number[0].zfill(12), fold(name))

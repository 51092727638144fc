"""The commands that make and use plans: `plan`, `check` and `export`."""

from __future__ import annotations

import datetime as dt
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

from fieldroutes import exports
from fieldroutes.cli import inputs, interrupts, values
from fieldroutes.cli.advising import news, say_advice
from fieldroutes.cli.console import Exit, counted, say, say_all, say_some, show
from fieldroutes.cli.holds import holds_from
from fieldroutes.cli.options import METHOD_OPTIONS, STYLES, picked
from fieldroutes.cli.owners import check_names, owners_file, team_for
from fieldroutes.cli.startup import Preloader
from fieldroutes.cli.watching import watched
from fieldroutes.exports.tables.csv_files import kept_columns
from fieldroutes.model.plan import Plan
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.planning import planner
from fieldroutes.planning.advice import advise
from fieldroutes.planning.calendar.cycle import cycle_in, cycle_of, lent_start_date
from fieldroutes.planning.plan_file import read_plan
from fieldroutes.planning.replanning.matching import match
from fieldroutes.planning.result import checker, figures
from fieldroutes.planning.result.coverage import coverage

_OWN_FILES = ("routes.csv", "summary.csv", "unassigned.csv", "changes.csv", "coverage.csv")


def plan(out: Path, strict: bool = False, **given: Any) -> None:
    values.check_output(out, folder=True)
    for name in _OWN_FILES:
        lists = [given.get(option) for option in ("shops", "team", "territories")]
        lists += map(Path, given.get("visits", ()))
        values.check_output(out / name, folder=False, inputs=lists)
    previous = read_plan(given["previous"]) if "previous" in given else None
    settings = inputs.settings_from(given, previous)
    holds = holds_from(given, previous)
    if previous and "start_date" not in given:
        settings = replace(settings, start_date=lent_start_date(previous, holds["frozen"]))
        say(f"Planning from {cycle_of(settings).start}. --start-date chooses another day.")
    shops, team = inputs.shops_and_team(given)
    visits, owners = inputs.visits_from(given), None
    if "territories" in given:
        owners = owners_file(given["territories"], shops)
        team = team_for(owners.values(), shops, team, given, previous)
        check_names(owners.values(), team, given["territories"])
    file_options = _file_options(given, shops.shops)
    if previous:
        _say_what_changed(previous, shops)
        _say_skipped_days(previous, settings)
    advice = advise(shops, team, settings, previous=previous)
    say_advice(advice, has_team_list="team" in given)
    preloader = Preloader()
    with watched(preloader.notice) as monitor:
        result = planner.plan(
            shops,
            team,
            settings,
            previous=previous,
            monitor=monitor,
            method_options=picked(given, METHOD_OPTIONS),
            visits=visits,
            territories=owners,
            **holds,
        )
        if monitor.stop.is_set():
            say("Stopped early. Writing the best plan so far.")
        preloader.wait()
        wrote = _write(result, out, file_options)
        interrupts.ignore()
    say_some(news(result, advice), "plan.json holds them all")
    _summarise(result, given.get("units", "km"))
    show(wrote)
    if result.unassigned:
        _say_left_out(result, out)
    if strict and result.unassigned:
        sys.exit(Exit.FALLS_SHORT)


def check(plan_file: Path) -> None:
    saved = read_plan(plan_file)
    audit = checker.audit(saved)
    say_all(audit.notes)
    _summarise(saved, "km")
    for remark in audit.broken:
        show(remark)
    if audit.broken:
        say(f"The plan breaks {counted(len(audit.broken), 'rule')}.")
        sys.exit(Exit.FALLS_SHORT)
    show("The plan keeps every rule.")


def export(plan_file: Path, out: Path, **given: Any) -> None:
    values.check_output(out, folder=True)
    saved = read_plan(plan_file)
    file_options = _file_options(given, saved.shops)
    say_some(checker.check(saved), "`fieldroutes check` lists them all")
    wrote = _write(saved, out, file_options)
    interrupts.ignore()
    show(wrote)


def _write(result: Plan, out: Path, file_options: dict[str, Any]) -> str:
    return f"Wrote {counted(len(exports.write_plan(result, out, **file_options)), 'file')} to {out}"


def _file_options(given: inputs.Given, shops: tuple[Shop, ...]) -> dict[str, Any]:
    formats = exports.check_formats(values.items(given.get("export", ())))
    if columns := given.get("print_column"):
        values.check_choices("print_column", columns, kept_columns(shops))
    styles = picked(given, STYLES)
    return {"formats": formats, "columns": columns, **styles}


def _say_what_changed(previous: Plan, shops: ShopList) -> None:
    found = match(previous, shops)
    say(
        f"Since the previous plan: {len(found.opened):,} opened, {len(found.closed):,} closed, "
        f"{len(found.moved):,} moved, {len(found.changed):,} changed."
    )


def _say_skipped_days(previous: Plan, settings: Settings) -> None:
    """A wrong --previous or start date would otherwise show only as many overdue shops."""
    first, start = cycle_in(previous).end, cycle_of(settings).start
    if settings.rolling and (start - first).days >= 7:
        say(
            f"The days from {first} to {start - dt.timedelta(1)} are in neither plan. "
            "Visits made then count only if --visits names them."
        )


def _summarise(result: Plan, units: str) -> None:
    distance = exports.Wording("en", units).distance
    total = figures.headline(result)
    show(
        f"{counted(total.visits, 'visit')} on {counted(total.routes, 'route')} by "
        f"{counted(total.reps, 'rep')}: {distance(total.metres)} in all."
    )
    if total.reps > 1:
        show(
            f"Each rep: {total.fewest_visits:,} to {total.most_visits:,} visits, "
            f"{distance(total.shortest_metres)} to {distance(total.longest_metres)}."
        )
    if result.settings.rolling:
        show(_coverage_line(result))
    if result.changes is not None:
        show(f"{counted(len(result.changes), 'change')} from the previous plan.")
    if result.search.proven:
        show("Proven optimal.")
    elif result.search.gap is not None:
        show(f"No proof: the gap to the lower bound is {result.search.gap:.2%}.")


def _coverage_line(result: Plan) -> str:
    rows = coverage(result)
    visited, overdue = (
        sum(bool(row.next_visit) for row in rows),
        sum(bool(row.days_overdue) for row in rows),
    )
    never = sum(not (row.last_visit or row.next_visit) for row in rows)
    shops = counted(len(rows), "shop")
    line = f"{visited:,} of {shops} get a visit. {overdue:,} overdue at the start."
    return f"{line} {never:,} still to get a first visit." if never else line


def _say_left_out(result: Plan, out: Path) -> None:
    kinds = Counter(visit.kind for visit in result.unassigned)
    words = {"bad_row": "unusable", "impossible": "impossible", "crowded_out": "crowded out"}
    detail = ", ".join(f"{count:,} {words[kind]}" for kind, count in kinds.items())
    say(
        f"{counted(len(result.unassigned), 'visit')} left out ({detail}). "
        f"Reasons and remedies are in {out / 'unassigned.csv'}."
    )

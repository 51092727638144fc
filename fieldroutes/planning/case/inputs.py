"""Takes shops and team as callers give them, refuses what is too large, and locates them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from fieldroutes import geocoding, methods
from fieldroutes.engine.size_limits import refuse_size
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.model.team import Rep, Team
from fieldroutes.planning.calendar.cycle import cycle_of
from fieldroutes.planning.calendar.periods import periods_of, visits_in
from fieldroutes.planning.case.bad_rows import (
    RepNames,
    require_unique_ids,
    with_fault,
    with_readable_rhythm,
)
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.case.settings_and_team import validate_team
from fieldroutes.planning.case.shifts import shifts_of
from fieldroutes.text.words import fold
from fieldroutes.travel import refuse_too_many

ShopsLike = ShopList | Iterable[Shop]
TeamLike = Team | Iterable[Rep] | None


def gather(
    shops: ShopsLike, team: TeamLike, settings: Settings, previous: Plan | None
) -> tuple[ShopList, Team]:
    """Both lists without their remarks, or a refusal of what is plain before any slow work."""
    rows = (
        replace(shops, remarks=()) if isinstance(shops, ShopList) else ShopList(_only(Shop, shops))
    )
    if not len(rows):
        raise InputError(
            Message("There are no shops to plan."),
            Message("Give a list with at least one shop."),
            file=rows.file,
        )
    require_unique_ids(rows)
    if team is None:
        team = _implied_team(rows, settings, previous)
    team = replace(team, remarks=()) if isinstance(team, Team) else Team(_only(Rep, team))
    validate_team(team)
    shifts_of(team, settings, cycle_of(settings))  # for its refusals
    refuse_too_large(rows, team, settings)
    return rows, team


def locate(
    rows: ShopList, team: Team, settings: Settings, monitor: Monitor
) -> tuple[ShopList, Team]:
    rows, located = geocoding.locate(rows, team, settings, monitor)
    return replace(rows, shops=tuple(with_fault(shop, rows) for shop in rows)), located or team


def require_plannable(case: Case) -> None:
    """Too little room still gives a plan. Too little work for the team's minimums does not."""
    if not case.shops:
        fault = min(case.set_aside, key=lambda entry: entry[0].row or 0)[1]
        text = Message("No row can be planned. {first}", first=fault.text)
        raise InputError(text, fault.remedy, file=fault.file, row=fault.row, column=fault.column)
    if not case.shifts:
        raise InputError(
            Message("Nobody on the team works on the days planned."),
            Message("Check the reps' days and absences, or plan other days."),
            file=case.team.file,
        )
    if case.settings.objective == "vehicles":
        return
    if len(case.reps) > len(case.rows):
        raise InputError(
            Message(
                "There are more reps ({reps}) than shops ({shops}).",
                reps=len(case.reps),
                shops=len(case.rows),
            ),
            Message("Plan with fewer reps."),
        )
    fewest, visits = sum(shift.min_stops for shift in case.shifts), sum(case.due)
    if fewest > visits + len(case.set_aside) and not case.cycle.is_rolling:
        raise InputError(
            Message(
                "The minimum stops of the routes total {fewest}, but there are {visits} visits.",
                fewest=fewest,
                visits=visits,
            ),
            Message("Lower the minimum, or plan with fewer reps."),
        )


def _only(kind: type, items: Iterable) -> tuple:
    found = tuple(items) if isinstance(items, Iterable) else (items,)
    if not all(isinstance(item, kind) for item in found):
        raise TypeError(f"expected {kind.__name__} objects, as read_shops and read_team give them")
    return found


def _implied_team(shops: ShopList, settings: Settings, previous: Plan | None) -> Team:
    """That many alike reps; else last plan's team; else the reps whom the list names."""
    spellings = sorted({name for shop in shops for name in shop.reps}, reverse=True)
    named = sorted({fold(name): name for name in spellings}.values())
    if settings.reps:
        numbered = [f"Rep {number}" for number in range(1, settings.reps + 1)]
        is_numbered = set(map(fold, named)) & set(map(fold, numbered))
        names = named if len(named) == settings.reps and not is_numbered else numbered
    elif previous:
        return Team(previous.team)
    elif not named and settings.objective == "vehicles":
        raise InputError(
            Message("There are no reps to make the visits."),
            Message("Give the most reps you could use (--reps or --team). The fewest are used."),
        )
    elif not (names := named):
        raise InputError(
            Message("There are no reps to make the visits."),
            Message("Give the number of reps (--reps) or a team list (--team)."),
        )
    return Team(tuple(Rep(name) for name in names))


def refuse_too_large(rows: ShopList, team: Team, settings: Settings) -> None:
    """For lists that are not located yet. A row counts if it has a position or may get one."""
    cycle = replace(cycle_of(settings), is_rolling=False)  # as if every shop were due
    names = RepNames(rep.name for rep in team)
    visits: list[int] = []
    tied: dict[str | None, list[int]] = defaultdict(list)
    for shop in _locatable(rows, settings):
        due = visits_in(periods_of(with_readable_rhythm(shop), cycle))
        visits.append(min(due, len(cycle.days)))
        if len(shop.reps) == 1 and settings.rep_column == "tie":
            tied[names.find(shop.reps[0])].append(visits[-1])
    tied.pop(None, None)
    refuse_size(len(visits), sum(visits), len(team))
    refuse_too_many(len(visits), settings)
    for measure in (len, sum):
        most = max(tied.values(), key=measure, default=[])
        refuse_size(len(most), sum(most), 1)


def refuse_for_method(rows: ShopList, team: Team, settings: Settings, replanning: bool) -> None:
    if settings.method == "best":
        return
    # A re-plan may freeze all days but one, or need no search at all.
    shifts = () if replanning else shifts_of(team, settings, cycle_of(settings))
    days = len({shift.day for shift in shifts})
    methods.refuse_beyond(settings.method, len(_locatable(rows, settings)), days)


def _locatable(rows: ShopList, settings: Settings) -> list[Shop]:
    can_look_up = settings.osm or settings.geocoder or settings.geocoder_url
    return [shop for shop in rows if (can_look_up if shop.lat is None else not shop.fault)]

"""What is too much for the search or for a method, refused before any work is spent on it."""

from __future__ import annotations

from collections import defaultdict

from fieldroutes import methods
from fieldroutes.engine.size_limits import refuse_size
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.model.team import Team
from fieldroutes.planning.calendar.cycle import cycle_of, visits_due
from fieldroutes.planning.case.bad_rows import RepNames
from fieldroutes.planning.case.shifts import shifts_of
from fieldroutes.travel import refuse_too_many


def refuse_too_large(rows: ShopList, team: Team, settings: Settings) -> None:
    """For lists that are not located yet. A row counts if it has a position or may get one."""
    cycle, names = cycle_of(settings), RepNames(rep.name for rep in team)
    visits: list[int] = []
    tied: dict[str | None, list[int]] = defaultdict(list)
    for shop in _locatable(rows, settings):
        visits.append(min(visits_due(shop, cycle), len(cycle.days)))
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

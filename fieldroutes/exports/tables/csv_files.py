"""The CSV files. Functions return text; `csv_text.encode` turns it into bytes."""

from __future__ import annotations

import codecs
import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from fieldroutes.columns import COLUMNS, Kind, blank, stored
from fieldroutes.columns.column import TIME, Column, Notation
from fieldroutes.exports.tables.csv_text import Cell, Row, csv_lines, csv_text
from fieldroutes.language import translate
from fieldroutes.model.clock import clock
from fieldroutes.model.plan import Plan, Route
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Rep

_ROUTES = "rep,day,sequence,shop_id,name,address,lat,lon,arrival,start,departure,leg_m,leg_min"
_SUMMARY = "rep,day,stops,distance_m,travel_min,service_min,wait_min,start,end,load"
_UNASSIGNED = "shop_id,name,reason,remedy"
_CHANGES = "shop_id,name,change,from_rep,to_rep,from_day,to_day"
_COVERAGE = "shop_id,name,rep,last_visit,due,next_visit,days_overdue"
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


def kept_columns(shops: Iterable[Shop]) -> list[str]:
    """The headers of the list's own columns, in its order."""
    return list(dict.fromkeys(header for shop in shops for header in shop.extra))


def distinct_headers(kept: Sequence[str], ours: Iterable[str]) -> list[str]:
    """The kept headers, with `shop_` before any that would repeat one of ours."""
    reserved = {header.casefold() for header in ours}
    used = reserved | {header.strip().casefold() for header in kept}
    headers = []
    for header in kept:
        if header.strip().casefold() in reserved:
            header = header.strip()
            while header.casefold() in used:
                header = f"shop_{header}"
            used.add(header.casefold())
        headers.append(header)
    return headers


def has_cover(plan: Plan) -> bool:
    return any(visit.cover_for for route in plan.routes for visit in route.visits)


def routes_csv(plan: Plan, style: str = "comma") -> str:
    return csv_text(_route_rows(plan), style)


def summary_csv(plan: Plan, style: str = "comma") -> str:
    marked = _can_estimate(plan)
    header = _SUMMARY.split(",") + ["estimated_legs"] * marked
    rows = (_summary_row(route)[: len(header)] for route in plan.routes if route.visits)
    return csv_text([header, *rows], style)


def unassigned_csv(plan: Plan, style: str = "comma", *, language: str = "en") -> str:
    names = {shop.id: shop.name for shop in plan.shops}
    rows = (
        (
            visit.shop_id,
            names.get(visit.shop_id),
            translate(visit.reason, language),
            translate(visit.remedy, language),
        )
        for visit in plan.unassigned
    )
    return csv_text([_UNASSIGNED.split(","), *rows], style)


def changes_csv(plan: Plan, style: str = "comma") -> str:
    rows = (
        (c.shop_id, c.name, c.change, c.from_rep, c.to_rep, _iso(c.from_day), _iso(c.to_day))
        for c in plan.changes or ()
    )
    return csv_text([_CHANGES.split(","), *rows], style)


def coverage_csv(plan: Plan, style: str = "comma") -> str:
    from fieldroutes.planning.result.coverage import coverage

    rows: Iterator[Row] = (
        (
            *(row.shop.id, row.shop.name, row.rep),
            *map(_iso, (row.last_visit, row.due, row.next_visit)),
            row.days_overdue,
        )
        for row in coverage(plan)
    )
    return csv_text([_COVERAGE.split(","), *rows], style)


def shops_csv(shops: Iterable[Shop], style: str = "comma", *, geocoded: bool = False) -> str:
    """A list as it was understood. With `geocoded`, always with `precision` and `matched`."""
    shops = tuple(shops)
    always = ("id", "name", "lat", "lon", "address", *("precision", "matched") * geocoded)
    columns = [c for c in stored("shops") if c.name in always or _is_used(c, "shops", shops)]
    ours, twins = [c.name for c in columns], {c.name for c in columns if c.also_kept}
    kept = [header for header in kept_columns(shops) if header.strip().casefold() not in twins]
    rows = (_details(shop, columns, kept) for shop in shops)
    return csv_text([ours + distinct_headers(kept, ours), *rows], style)


def team_csv(reps: Iterable[Rep], style: str = "comma") -> str:
    """A team as it was understood, with the columns that it uses."""
    reps = tuple(reps)
    columns = [c for c in stored("team") if c.name == "name" or _is_used(c, "team", reps)]
    rows = ([_cell(column, rep) for column in columns] for rep in reps)
    return csv_text([[column.name for column in columns], *rows], style)


def matrix_chunks(
    ids: Sequence[str], rows: Iterable[Iterable[float]], style: str = "comma"
) -> Iterator[bytes]:
    """A matrix file row by row, for `files.write_atomically`, so that it is never held whole."""
    yield codecs.BOM_UTF8
    body: Iterator[Row] = ([origin, *row] for origin, row in zip(ids, rows, strict=True))
    for line in csv_lines(chain([["id", *ids]], body), style):
        yield line.encode("utf-8", "replace")


def _route_rows(plan: Plan) -> Iterator[Row]:
    shops = {shop.id: shop for shop in plan.shops}
    wanted = (COLUMNS["shops"][name] for name in ("category", "hours", "notes"))
    columns = [column for column in wanted if _is_used(column, "shops", plan.shops)]
    kept = kept_columns(plan.shops)
    ours = _ROUTES.split(",") + [column.name for column in columns]
    marked, covered = _can_estimate(plan), has_cover(plan)
    cover = ["cover_for"] * covered
    theirs = distinct_headers(kept, [*ours, "leg_estimated", *cover])
    yield ours + theirs + ["leg_estimated"] * marked + cover
    for route in plan.routes:
        for sequence, visit in enumerate(route.visits, 1):
            shop, leg = shops[visit.shop_id], visit.leg
            yield [
                *(route.rep, _iso(route.day), sequence),
                *(shop.id, shop.name, shop.address, shop.lat, shop.lon),
                *map(clock, (visit.arrival, visit.start, visit.departure)),
                *(round(leg.metres, 1), _minutes(leg.seconds)),
                *_details(shop, columns, kept),
                *["yes" if leg.estimated else "no"] * marked,
                *[visit.cover_for] * covered,
            ]


def _summary_row(route: Route) -> list[Cell]:
    return [
        *(route.rep, _iso(route.day), len(route.visits), round(route.metres, 1)),
        *map(_minutes, (route.travel_seconds, route.service_seconds, route.wait_seconds)),
        *(clock(route.start), clock(route.end), route.load),
        sum(leg.estimated for leg in route.legs),
    ]


def _cell(column: Column, record: Shop | Rep) -> Cell:
    """A field in a form that its column's parser reads back."""
    value = getattr(record, column.field)
    if isinstance(value, tuple | list):
        if column.name.endswith(("_lat", "_lon")):
            return value[column.name.endswith("_lon")]
        is_weekdays = column.parser is Notation.WEEKDAYS
        return ";".join(_WEEKDAYS[item] if is_weekdays else str(item) for item in value)
    if isinstance(value, dt.date):
        return value.isoformat()
    if isinstance(value, bool):
        return "yes" if value else "no"
    return clock(value) if column.limits is TIME and value is not None else value


def _details(shop: Shop, columns: Sequence[Column], kept: Sequence[str]) -> list[Cell]:
    return [*(_cell(column, shop) for column in columns), *map(shop.extra.get, kept)]


def _is_used(column: Column, kind: Kind, records: Sequence[Shop | Rep]) -> bool:
    default = _cell(column, blank(kind))
    return any(_cell(column, record) != default for record in records)


def _can_estimate(plan: Plan) -> bool:
    return plan.settings.travel != "straight" or any(
        leg.estimated for route in plan.routes for leg in route.legs
    )


def _minutes(seconds: int) -> float:
    return round(seconds / 60, 2)


def _iso(day: dt.date | None) -> str:
    return day.isoformat() if day else ""

"""The CSV files. Functions return text; `encode` turns it into the bytes of a file."""

from __future__ import annotations

import codecs
import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain

from fieldroutes.exports.tables.csv_text import Cell, Row, csv_lines, csv_text, encode
from fieldroutes.language import translate
from fieldroutes.model.clock import clock
from fieldroutes.model.plan import Plan, Route
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Rep

__all__ = [
    "changes_csv",
    "csv_text",
    "encode",
    "matrix_chunks",
    "routes_csv",
    "shops_csv",
    "summary_csv",
    "team_csv",
    "unassigned_csv",
]

_ROUTES = "rep,day,sequence,shop_id,name,address,lat,lon,arrival,start,departure,leg_m,leg_min"
_SUMMARY = "rep,day,stops,distance_m,travel_min,service_min,wait_min,start,end,load"
_UNASSIGNED = "shop_id,name,reason,remedy"
_CHANGES = "shop_id,name,change,from_rep,to_rep,from_day,to_day"
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")

# A shop list's optional columns. One is written when any shop has a value other than the default.
_SHOP_FIELDS: dict[str, Callable[[Shop], Cell]] = {
    "street": lambda shop: shop.street,
    "number": lambda shop: shop.number,
    "city": lambda shop: shop.city,
    "postcode": lambda shop: shop.postcode,
    "country": lambda shop: shop.country,
    "category": lambda shop: shop.category,
    "notes": lambda shop: shop.notes,
    "service_min": lambda shop: shop.service_min,
    "hours": lambda shop: shop.hours,
    "demand": lambda shop: shop.demand,
    "priority": lambda shop: shop.priority,
    "skills": lambda shop: ";".join(shop.skills),
    "rep": lambda shop: ";".join(shop.reps),
    "frequency": lambda shop: shop.frequency,
    "days": lambda shop: _weekdays(shop.days),
    "precision": lambda shop: shop.precision,
    "matched": lambda shop: shop.matched,
}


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


def shops_csv(shops: Iterable[Shop], style: str = "comma", *, geocoded: bool = False) -> str:
    """A list as it was understood. With `geocoded`, always with `precision` and `matched`."""
    shops = tuple(shops)
    fields = [
        name
        for name in _SHOP_FIELDS
        if (geocoded and name in ("precision", "matched")) or _is_used(name, shops)
    ]
    ours = ["id", "name", "lat", "lon", "address", *fields]
    kept = kept_columns(shops)
    rows: Iterator[Row] = (
        [shop.id, shop.name, shop.lat, shop.lon, shop.address, *_details(shop, fields, kept)]
        for shop in shops
    )
    return csv_text([ours + distinct_headers(kept, ours), *rows], style)


def team_csv(reps: Iterable[Rep], style: str = "comma") -> str:
    """A team as it was understood, with the columns that it uses."""
    rows, default = [_rep_cells(rep) for rep in reps], _rep_cells(Rep(""))
    used = [key for key in default if key == "name" or any(r[key] != default[key] for r in rows)]
    return csv_text([used, *([row[key] for key in used] for row in rows)], style)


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
    fields = [name for name in ("category", "hours", "notes") if _is_used(name, plan.shops)]
    kept = kept_columns(plan.shops)
    ours = _ROUTES.split(",") + fields
    marked = _can_estimate(plan)
    yield ours + distinct_headers(kept, [*ours, "leg_estimated"]) + ["leg_estimated"] * marked
    for route in plan.routes:
        for sequence, visit in enumerate(route.visits, 1):
            shop, leg = shops[visit.shop_id], visit.leg
            yield [
                *(route.rep, _iso(route.day), sequence),
                *(shop.id, shop.name, shop.address, shop.lat, shop.lon),
                *map(clock, (visit.arrival, visit.start, visit.departure)),
                *(round(leg.metres, 1), _minutes(leg.seconds)),
                *_details(shop, fields, kept),
                *["yes" if leg.estimated else "no"] * marked,
            ]


def _summary_row(route: Route) -> list[Cell]:
    return [
        *(route.rep, _iso(route.day), len(route.visits), round(route.metres, 1)),
        *map(_minutes, (route.travel_seconds, route.service_seconds, route.wait_seconds)),
        *(clock(route.start), clock(route.end), route.load),
        sum(leg.estimated for leg in route.legs),
    ]


def _rep_cells(rep: Rep) -> dict[str, Cell]:
    def time(seconds: int | None) -> str:
        return "" if seconds is None else clock(seconds)

    start, end = rep.start or (None, None), rep.end or (None, None)
    return {
        "name": rep.name,
        "start_lat": start[0],
        "start_lon": start[1],
        "start_address": rep.start_address,
        "end_lat": end[0],
        "end_lon": end[1],
        "end_address": rep.end_address,
        "returns": {True: "yes", False: "no", None: ""}[rep.returns],
        "shift_start": time(rep.shift_start),
        "shift_end": time(rep.shift_end),
        "days": _weekdays(rep.days),
        "absent": ";".join(map(_iso, rep.absent)),
        "break_min": rep.break_min,
        "break_from": time(rep.break_from),
        "break_until": time(rep.break_until),
        "capacity": rep.capacity,
        "min_stops": rep.min_stops,
        "max_stops": rep.max_stops,
        "max_km": rep.max_km,
        "share": rep.share,
        "skills": ";".join(rep.skills),
        "fixed_cost": rep.fixed_cost,
    }


def _weekdays(days: Iterable[int]) -> str:
    return ";".join(_WEEKDAYS[day] for day in days)


def _details(shop: Shop, fields: Sequence[str], kept: Sequence[str]) -> list[Cell]:
    return [*(_SHOP_FIELDS[name](shop) for name in fields), *map(shop.extra.get, kept)]


def _is_used(field: str, shops: Sequence[Shop]) -> bool:
    value = _SHOP_FIELDS[field]
    default = value(Shop(""))
    return any(value(shop) != default for shop in shops)


def _can_estimate(plan: Plan) -> bool:
    return plan.settings.travel != "straight" or any(
        leg.estimated for route in plan.routes for leg in route.legs
    )


def _minutes(seconds: int) -> float:
    return round(seconds / 60, 2)


def _iso(day: dt.date | None) -> str:
    return day.isoformat() if day else ""

"""The CSV files of territories, as text."""

from __future__ import annotations

from collections.abc import Iterable

from fieldroutes.exports.tables.csv_text import Row, csv_text
from fieldroutes.model.shop import Shop
from fieldroutes.model.territories import MEASURES, Territories, Territory

_OWNERS = ("shop_id", "name", "rep")
SUMMARY = (
    *("rep", "shops", "visits", "value", "work_hours", "travel_hours", "available_hours"),
    *("share_pct", *(f"{measure}_deviation_pct" for measure in MEASURES)),
)


def territories_csv(territories: Territories, shops: Iterable[Shop], style: str = "comma") -> str:
    """A shop with no owner has a row too, for the dispatcher to fill in."""
    rows = ((shop.id, shop.name, territories.owners.get(shop.id)) for shop in shops)
    return csv_text([_OWNERS, *rows], style)


def territory_summary_csv(territories: Territories, style: str = "comma") -> str:
    return csv_text([SUMMARY, *map(summary_row, territories.summary)], style)


def summary_row(row: Territory) -> Row:
    amounts = (row.visits, row.value, row.work_hours, row.travel_hours, row.available_hours)
    parts = (row.share, *map(row.deviations.get, MEASURES))
    return (
        *(row.rep, row.shops),
        *(None if amount is None else round(amount, 2) for amount in amounts),
        *(None if part is None else round(100 * part, 1) for part in parts),
    )

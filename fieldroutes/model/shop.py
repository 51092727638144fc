"""Shops, and the list that they came in."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, field

from fieldroutes.model.message import Remark


@dataclass(frozen=True, slots=True)
class Shop:
    """A place to visit. Weekdays count from Monday, 0."""

    id: str
    name: str = ""
    lat: float | None = None
    lon: float | None = None
    address: str = ""  # one line, joined from the parts when the list has only those
    street: str = ""
    number: str = ""
    city: str = ""
    postcode: str = ""
    country: str = ""
    category: str = ""
    notes: str = ""
    service_min: float | None = None  # None: the settings' default
    hours: str = ""  # OpenStreetMap `opening_hours` syntax; empty: always open
    demand: float = 0.0
    priority: int = 2
    skills: tuple[str, ...] = ()
    reps: tuple[str, ...] = ()  # the only reps allowed; empty: any
    frequency: float | None = None  # visits a week; None: once a cycle
    days: tuple[int, ...] = ()  # allowed weekdays; empty: any
    extra: dict[str, str] = field(default_factory=dict, hash=False)  # other columns, by header
    precision: str = ""  # of a geocoded position: house, interpolated, street, area, none
    matched: str = ""  # what the geocoder found
    row: int | None = None
    fault: Remark | None = None  # why the row is set aside and cannot be planned
    every_days: int | None = None  # between visits; it overrules `frequency`
    last_visit: dt.date | None = None
    weeks: tuple[int, ...] = ()  # allowed weeks of the cycle, from 1; empty: any
    visit_date: dt.date | None = None
    value: float | None = None  # sales or potential, in any one unit
    keep_with: str = ""  # shops with the same text have one owner

    @property
    def interval(self) -> float | None:
        """Days from one visit to the next. None: once in each plan."""
        return self.every_days or (7 / self.frequency if self.frequency else None)


@dataclass(frozen=True)
class ShopList:
    """Every row of a list, usable or not, with what was noticed while reading it."""

    shops: tuple[Shop, ...]
    remarks: tuple[Remark, ...] = ()
    file: str = ""
    headers: dict[str, str] = field(default_factory=dict, hash=False)  # field -> user's header

    def __iter__(self) -> Iterator[Shop]:
        return iter(self.shops)

    def __len__(self) -> int:
        return len(self.shops)

    def __getitem__(self, index: int) -> Shop:
        return self.shops[index]

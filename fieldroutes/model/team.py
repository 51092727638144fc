"""Reps, and the team that they form."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, field

from fieldroutes.model.message import Remark

Position = tuple[float, float]  # latitude, longitude


@dataclass(frozen=True, slots=True)
class Rep:
    """A person who visits. Times are seconds after midnight; None takes the settings' default."""

    name: str
    start: Position | None = None
    start_address: str = ""
    end: Position | None = None
    end_address: str = ""
    returns: bool | None = None
    shift_start: int | None = None
    shift_end: int | None = None
    days: tuple[int, ...] = ()  # working weekdays from Monday, 0; empty: every day of the cycle
    absent: tuple[dt.date, ...] = ()
    break_min: float = 0.0
    break_from: int | None = None  # the whole break lies between these two
    break_until: int | None = None
    capacity: float | None = None
    min_stops: int | None = None
    max_stops: int | None = None
    max_km: float | None = None
    share: float = 1.0
    skills: tuple[str, ...] = ()
    fixed_cost: float = 0.0  # of each route, in kilometres of travel
    row: int | None = None


@dataclass(frozen=True)
class Team:
    """The reps of a list, with what was noticed while reading it."""

    reps: tuple[Rep, ...]
    remarks: tuple[Remark, ...] = ()
    file: str = ""
    headers: dict[str, str] = field(default_factory=dict, hash=False)  # field -> user's header

    def __iter__(self) -> Iterator[Rep]:
        return iter(self.reps)

    def __len__(self) -> int:
        return len(self.reps)

    def __getitem__(self, index: int) -> Rep:
        return self.reps[index]

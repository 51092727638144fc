"""How to plan. Each field is the command line's option of the same name."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass
from typing import Literal

from fieldroutes.model.team import Position

Mode = Literal["walk", "bike", "drive"]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How to plan."""

    reps: int | None = None  # that many alike reps, when no team is given
    depot: Position | None = None
    no_return: bool = False
    balance: Literal["count", "time", "distance", "none"] = "count"
    fairness: float = 1.0
    min_stops: int | None = None
    max_stops: int | None = None
    objective: Literal["total", "longest", "vehicles"] = "total"
    shift: str | None = None  # "09:00-18:00"
    service_min: float = 15.0
    window_rule: Literal["finish", "start"] = "finish"
    # "current": the list's `rep` column says who visits each shop today, and binds nobody.
    rep_column: Literal["tie", "current"] = "tie"

    days: str | None = None  # "mon-fri"
    weeks: int = 1
    start_date: dt.date | None = None
    holidays: tuple[dt.date, ...] = ()
    compactness: float = 0.5  # 0 to 1: how much a cycle's territories are kept from overlapping
    keep: Literal["order", "reps", "none"] = "reps"

    travel: Literal["straight", "streets", "osrm", "matrix"] = "straight"
    mode: Mode = "walk"
    osm: str | None = None
    osrm_url: str | None = None
    matrix: str | None = None  # a folder with metres.csv and, if wanted, seconds.csv
    geocoder: Literal["nominatim", "photon"] | None = None
    geocoder_url: str | None = None

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int | None = None
    method: str = "best"

    rolling: bool = False  # plan only what is due, from each shop's last visit
    country: str | None = None  # whose public holidays are days off: "ES" or "ES-CN"
    cover_tied: bool = False  # a colleague may cover a shop that is tied to a rep who is away

"""The choices that all exports share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from fieldroutes.exports.drawing.tiles import Tiles
from fieldroutes.exports.tables.csv_text import check_style


@dataclass(frozen=True, kw_only=True)
class Options:
    """`columns` are the list's own columns to print on the sheets; None: all, if they are few."""

    language: str = "en"
    units: str = "km"
    csv_style: str = "comma"
    columns: Sequence[str] | None = None
    tiles: Tiles | Literal["configured"] | None = "configured"

    def __post_init__(self) -> None:
        check_style(self.csv_style)

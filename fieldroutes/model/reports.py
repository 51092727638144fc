"""What really happened at a visit."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

from fieldroutes.model.message import Remark

VisitOutcome = Literal["made", "missed", "closed"]


@dataclass(frozen=True, slots=True)
class VisitReport:
    """One shop on one day. A shop found closed has not had its visit."""

    shop_id: str
    date: dt.date
    outcome: VisitOutcome = "made"
    rep: str = ""
    note: str = ""
    recorded: int | None = None  # seconds since 1970, if it is known when this was noted
    file: str = field(default="", compare=False)
    row: int | None = field(default=None, compare=False)

    def corrects(self, earlier: VisitReport) -> bool:
        """Whether it replaces a report that came in before it: yes, unless it is the older."""
        return (
            self.recorded is None or earlier.recorded is None or self.recorded >= earlier.recorded
        )


@dataclass(frozen=True)
class VisitReports:
    """The reports that could be read, with a remark on each that could not."""

    reports: tuple[VisitReport, ...]
    remarks: tuple[Remark, ...] = ()

    def __iter__(self) -> Iterator[VisitReport]:
        return iter(self.reports)

    def __len__(self) -> int:
        return len(self.reports)

    def __getitem__(self, index: int) -> VisitReport:
        return self.reports[index]


def latest(reports: Iterable[VisitReport]) -> dict[tuple[str, dt.date], VisitReport]:
    """The report that counts for each shop and day."""
    found: dict[tuple[str, dt.date], VisitReport] = {}
    for report in reports:
        key = report.shop_id, report.date
        if key not in found or report.corrects(found[key]):
            found[key] = report
    return found

"""What is said about a column. The readers, planning, the exports and the app all go by it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from enum import Enum
from functools import partial
from numbers import Integral, Real
from typing import Any

from fieldroutes.model.clock import DAY
from fieldroutes.model.message import Message

Range = tuple[float, float, type]  # lowest, highest, kind of number

AMOUNT: Range = (0, 10**9, Real)
COUNT: Range = (0, 10**9, Integral)
MINUTES: Range = (0, 24 * 60, Real)
TIME: Range = (0, 2 * DAY, Integral)

# Values that can be read only with an eye on the whole column: its unit, decimal mark or language.
Notation = Enum(
    "Notation", "TEXT MINUTES AMOUNT COUNT KILOMETRES WEEKDAYS FREQUENCY SHARE DATE DATES MONEY"
)


@dataclass(frozen=True)
class Column:
    name: str  # in `--column`, in templates, and in the lists that we write
    label: Message
    # A parser of one cell, or a notation. None: read with other columns, as a position is.
    parser: Callable[[str], Any] | Notation | None = None
    _: KW_ONLY
    # What people call it in English, Spanish, Portuguese, French and German, best first. The
    # names after `//` are vague: they count only if half of the cells pass `fits`.
    headers: str
    fits: Callable[[str], object] | None = None
    fills: str = ""  # the field of `Shop` or `Rep`, if it has another name
    limits: Range | None = None  # also for values that come from Python
    example: str = ""
    is_rule: bool = True  # a change to it can call for other routes in a re-plan
    in_template: bool = True
    also_kept: bool = False  # stays in `Shop.extra`, and so in routes.csv under its own header

    @property
    def field(self) -> str:
        return self.fills or self.name


Alternative = partial(Column, in_template=False)  # another way to give what the template has
Description = partial(Column, is_rule=False)
Detail = partial(Column, is_rule=False, in_template=False)

"""What every method hands back."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from fieldroutes.model.message import Message

if TYPE_CHECKING:
    from fieldroutes.engine.problem import Solution


@dataclass(frozen=True)
class Outcome:
    """A plan, and what is known about how good it is. Costs are in the problem's own unit."""

    solution: Solution
    seconds: float = 0.0
    proven: bool = False  # no plan is better
    bound: float | None = None  # no plan costs less
    gap: float | None = None  # (cost - bound) / cost, from 0 to 1
    notes: tuple[Message, ...] = ()  # to be shown with the plan

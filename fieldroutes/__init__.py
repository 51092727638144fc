"""Short, fair routes for field reps. What is exported here is the whole public API."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from collections.abc import Iterable

    from fieldroutes.exports import write_plan, write_territories
    from fieldroutes.intake import read_shops, read_team, read_territories, read_visits
    from fieldroutes.model.errors import FieldroutesError, InputError, OutsideError, StoppedError
    from fieldroutes.model.plan import Freeze, Pin, Plan
    from fieldroutes.model.progress import Monitor
    from fieldroutes.model.reports import VisitReport
    from fieldroutes.model.settings import Settings
    from fieldroutes.model.shop import Shop
    from fieldroutes.model.team import Rep
    from fieldroutes.model.territories import Territories
    from fieldroutes.planning.plan_file import read_plan
    from fieldroutes.planning.planner import plan
    from fieldroutes.planning.result.checker import check

__all__ = [
    "FieldroutesError",
    "Freeze",
    "InputError",
    "Monitor",
    "OutsideError",
    "Pin",
    "Plan",
    "Rep",
    "Settings",
    "Shop",
    "StoppedError",
    "Territories",
    "VisitReport",
    "check",
    "draw_territories",
    "plan",
    "read_plan",
    "read_shops",
    "read_team",
    "read_territories",
    "read_visits",
    "write_plan",
    "write_territories",
]

_MODULES = {
    "exports": ("write_plan", "write_territories"),
    "intake": ("read_shops", "read_team", "read_territories", "read_visits"),
    "model.errors": ("FieldroutesError", "InputError", "OutsideError", "StoppedError"),
    "model.plan": ("Freeze", "Pin", "Plan"),
    "model.progress": ("Monitor",),
    "model.reports": ("VisitReport",),
    "model.settings": ("Settings",),
    "model.shop": ("Shop",),
    "model.team": ("Rep",),
    "model.territories": ("Territories",),
    "planning.result.checker": ("check",),
    "planning.plan_file": ("read_plan",),
    "planning.planner": ("plan",),
}


def draw_territories(
    shops: Iterable[Shop],
    team: Iterable[Rep] | None = None,
    settings: Settings | None = None,
    *,
    even: str | Iterable[str] = "workload",
    monitor: Monitor | None = None,
) -> Territories:
    """Give each shop an owner, evenly on one or more of "visits", "workload" and "value"."""
    from fieldroutes.planning.territories import draw, market_of

    return draw(market_of(shops, team, settings, monitor), even, monitor)


def __getattr__(name: str) -> Any:
    # On first use, so that importing the package costs nothing.
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)

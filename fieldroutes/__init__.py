"""Short, fair routes for field reps. What is exported here is the whole public API."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fieldroutes.exports import write_plan
    from fieldroutes.intake import read_shops, read_team, read_visits
    from fieldroutes.model.errors import FieldroutesError, InputError, OutsideError, StoppedError
    from fieldroutes.model.plan import Freeze, Pin, Plan
    from fieldroutes.model.progress import Monitor
    from fieldroutes.model.reports import VisitReport
    from fieldroutes.model.settings import Settings
    from fieldroutes.model.shop import Shop
    from fieldroutes.model.team import Rep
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
    "VisitReport",
    "check",
    "plan",
    "read_plan",
    "read_shops",
    "read_team",
    "read_visits",
    "write_plan",
]

_MODULES = {
    "exports": ("write_plan",),
    "intake": ("read_shops", "read_team", "read_visits"),
    "model.errors": ("FieldroutesError", "InputError", "OutsideError", "StoppedError"),
    "model.plan": ("Freeze", "Pin", "Plan"),
    "model.progress": ("Monitor",),
    "model.reports": ("VisitReport",),
    "model.settings": ("Settings",),
    "model.shop": ("Shop",),
    "model.team": ("Rep",),
    "planning.result.checker": ("check",),
    "planning.plan_file": ("read_plan",),
    "planning.planner": ("plan",),
}


def __getattr__(name: str) -> Any:
    # On first use, so that importing the package costs nothing.
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)

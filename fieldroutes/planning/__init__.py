"""Shops, team and settings to a checked plan. Private: the public API is `fieldroutes` itself."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fieldroutes.planning.planner import plan

__all__ = ["plan"]


def __getattr__(name: str) -> Any:
    # On first use, so that reading a saved plan loads nothing that planning needs.
    if name != "plan":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from fieldroutes.planning.planner import plan

    return plan

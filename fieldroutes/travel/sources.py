"""Picks the source of distances that the settings ask for."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.team import Position
from fieldroutes.travel.base import Travel
from fieldroutes.travel.straight import StraightTravel


def open_travel(
    positions: Sequence[Position],
    settings: Settings,
    monitor: Monitor | None = None,
    *,
    ids: Sequence[str] = (),
) -> Travel:
    """Travel between these places. `ids` name them in the user's own matrix."""
    places = np.array(positions, dtype=np.float64).reshape(-1, 2)
    if settings.travel != "straight" or settings.osm:
        raise NotImplementedError(settings.travel)
    return StraightTravel(places, settings.mode)

"""Picks the source of distances that the settings ask for."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.errors import InputError
from fieldroutes.model.folders import typed_path
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.team import Position
from fieldroutes.travel.base import Travel
from fieldroutes.travel.matrix import MatrixTravel
from fieldroutes.travel.straight import StraightTravel
from fieldroutes.travel.streets.area import Area
from fieldroutes.travel.streets.download import download, downloaded
from fieldroutes.travel.streets.files import street_file

_MOST_IN_A_MATRIX = 12_000


def open_travel(
    positions: Sequence[Position],
    settings: Settings,
    monitor: Monitor | None = None,
    *,
    ids: Sequence[str] = (),
    optional_ids: Collection[str] = (),
) -> Travel:
    """Travel between these places. The user's own matrix must hold all `ids` but the optional."""
    places, monitor, source = _as_array(positions), monitor or Monitor(), source_of(settings)
    refuse_too_many(len(places), settings)
    if source == "straight" or not len(places):
        return StraightTravel(places, settings.mode)
    if source == "matrix":
        if not settings.matrix:
            raise InputError(
                Message("No matrix was given."),
                Message("Give a folder with metres.csv and, if you have it, seconds.csv."),
            )
        folder = typed_path(settings.matrix)
        return MatrixTravel(places, folder, settings.mode, ids, optional_ids, monitor)
    if source == "osrm":
        from fieldroutes.travel.osrm.travel import OsrmTravel

        if not settings.osrm_url:
            raise InputError(
                Message("No OSRM server was given."),
                Message("Write it like http://localhost:5000."),
            )
        return OsrmTravel(places, settings.osrm_url.strip(), settings.mode, monitor)
    if settings.osm:
        file = street_file(typed_path(settings.osm), places)
    else:
        file = street_file(download(places, monitor))
    from fieldroutes.travel.streets.travel import StreetTravel

    return StreetTravel(places, settings, file, monitor)


def backdrop(
    settings: Settings, positions: Sequence[Position], *, most_points: int = 40_000
) -> list[tuple[Position, ...]]:
    """Lines of the streets round these places, main roads first, if their extract is at hand."""
    places = _as_array(positions)
    if not len(places) or not (settings.osm or settings.travel == "streets"):
        return []
    from fieldroutes.travel.streets.outline import outline

    try:
        if settings.osm:
            file = street_file(typed_path(settings.osm), places)
        elif path := downloaded(places):
            file = street_file(path)
        else:
            return []
        return outline(file, Area.around(places).widened(0.5, share=0.15), most_points)
    except InputError:
        return []  # a plan is still drawn where its extract has not come along


def refuse_too_many(places: int, settings: Settings) -> None:
    """Only the user's own matrix is held whole, so only it has a limit."""
    if places > _MOST_IN_A_MATRIX and source_of(settings) == "matrix":
        raise InputError(
            Message("A matrix can be used for {most} places at most.", most=_MOST_IN_A_MATRIX),
            Message("Use a street extract or an OSRM server, which need no matrix."),
        )


def source_of(settings: Settings) -> str:
    """Naming a matrix, a server or an extract is enough to choose it."""
    if settings.travel != "straight":
        return settings.travel
    named = {"matrix": settings.matrix, "osrm": settings.osrm_url, "streets": settings.osm}
    return next((source for source, value in named.items() if value), "straight")


def _as_array(positions: Sequence[Position]) -> Array:
    return np.array(positions, dtype=np.float64).reshape(-1, 2)

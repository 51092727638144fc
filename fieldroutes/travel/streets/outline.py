"""The streets as lines, to draw behind routes when a map has no tiles."""

from __future__ import annotations

import numpy as np
import shapely

from fieldroutes.engine.metric import Array
from fieldroutes.model.team import Position
from fieldroutes.travel.arrays import group_starts, spans
from fieldroutes.travel.cache import cached_arrays
from fieldroutes.travel.streets.area import Area
from fieldroutes.travel.streets.extract import read_extract
from fieldroutes.travel.streets.files import StreetFile
from fieldroutes.travel.streets.rules import Tags

# When there is too much to draw, the last tiers go first.
_TIERS = (
    ("motorway", "trunk", "primary"),
    ("secondary",),
    ("tertiary",),
    ("unclassified", "residential", "living_street", "pedestrian", "road"),
    ("service", "cycleway"),
    ("footway", "steps", "path", "track"),
)
_TIER_OF = {kind: tier for tier, kinds in enumerate(_TIERS) for kind in kinds}
_TOLERANCE = 2e-5  # degrees: about two metres


def outline(file: StreetFile, area: Area, most_points: int) -> list[tuple[Position, ...]]:
    points, starts, tiers = cached_arrays("networks", (file.key, "outline"), lambda: _trace(file))
    if not len(tiers):
        return []
    inside = np.logical_or.reduceat(area.holds(*points.T), starts[:-1])
    lines = np.flatnonzero(inside)[np.argsort(tiers[inside], kind="stable")]
    fitting = np.cumsum(np.diff(starts)[lines]).searchsorted(most_points, side="right")
    if fitting < len(lines):
        whole_tiers = tiers[lines].searchsorted(tiers[lines[fitting]])
        lines = lines[: whole_tiers or fitting]
    return [tuple(map(tuple, points[starts[line] : starts[line + 1]].tolist())) for line in lines]


def _tier(tags: Tags) -> int | None:
    if tags.get("footway") in ("sidewalk", "crossing"):
        return None
    return _TIER_OF.get(tags["highway"].removesuffix("_link"))


def _trace(file: StreetFile) -> list[Array]:
    """The points of all lines, where each line starts, and its tier."""
    extract = read_extract(file.path, _tier, file.area)
    firsts, ways = extract.segments()
    if not len(firsts):
        return [np.zeros(0)] * 3
    opens = np.diff(firsts, prepend=-2) > 1
    line, points = spans(firsts[opens], firsts[np.append(opens[1:], True)] + 2)
    lines = shapely.linestrings(extract.positions[points], indices=line)
    simple = shapely.simplify(lines, _TOLERANCE, preserve_topology=False)
    kept = ~shapely.is_empty(simple)
    positions, line = shapely.get_coordinates(simple[kept], return_index=True)
    tiers = np.array(extract.way_values)[ways[opens]][kept]
    return [positions.round(5), group_starts(line, len(tiers)), tiers]

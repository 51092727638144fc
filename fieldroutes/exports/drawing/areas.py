"""The ground that each rep covers, as areas that do not overlap."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from fieldroutes.model.plan import Plan
from fieldroutes.model.shop import Shop

Areas = Mapping[str, Any]  # shapely polygons in degrees, by rep, cut at the date line


def areas_of(shops: Iterable[Shop], owners: Mapping[str, str]) -> Areas:
    from fieldroutes.planning.territories import areas

    # By number, since a data frame cannot hold every name that a plan can.
    reps = sorted(set(owners.values()) - {""})
    numbers = {rep: str(number) for number, rep in enumerate(reps)}
    frame = areas(shops, {shop_id: numbers.get(rep, "") for shop_id, rep in owners.items()})
    pairs = zip(frame.rep, frame.geometry, strict=True)
    return {reps[int(number)]: shape for number, shape in pairs if shape.area}


def plan_areas(plan: Plan) -> Areas:
    """Round the shops that are visited and, in a rolling plan, those that are not due."""
    from fieldroutes.planning.rules.owners import owners_of

    owners = owners_of(plan)
    if not plan.settings.rolling:
        owners = {v.shop_id: owners[v.shop_id] for route in plan.routes for v in route.visits}
    return areas_of(plan.shops, owners)


def outline(area: Any) -> dict[str, Any]:
    """As a GeoJSON geometry, with its rings turned as RFC 7946 asks."""
    import shapely

    return shapely.orient_polygons(area).__geo_interface__

import io

import pyogrio
import pytest
import shapely

from fieldroutes.exports import render
from tests.exports.plans import AWKWARD, date_line_plan, named_plan


def read(plan):
    """Through GDAL, as a GIS would."""
    table = pyogrio.read_dataframe(io.BytesIO(render(plan, "geojson")[1]))
    return dict(list(table.groupby("kind")))


def test_routes_visits_territories_and_visits_left_out(week):
    found = read(week)
    assert list(found["route"].distance_m) == [4909.3, 2000, 1000]
    assert list(found["route"].estimated_legs) == [1, 0, 0]
    assert list(found["left_out"].shop_id) == ["012", "bad"]
    assert found["visit"].geometry.iloc[0] == shapely.Point(-58.418, -34.603)
    assert found["visit"].shop_Start.iloc[0] == "2019"
    territories = found["territory"].set_index("rep").geometry
    assert all(
        territories[visit.rep].covers(visit.geometry) for visit in found["visit"].itertuples()
    )
    assert all(part.exterior.is_ccw for part in shapely.get_parts(list(territories)))


def test_shapes_are_cut_at_the_date_line():
    found = read(date_line_plan())
    for kind in ("route", "territory"):
        east, west = sorted(part.bounds for part in found[kind].geometry.iloc[0].geoms)
        assert (east[0], west[2]) == (-180, 180)
        assert east[2] < -179 < 179 < west[0]
    assert found["route"].geometry.iloc[0].geoms[0].coords[-1] == pytest.approx((180, -16.79))


def test_text_stays_text(awkward):
    assert list(read(awkward)["visit"]["name"]) == AWKWARD


def test_kept_columns_may_have_any_name():
    plan = named_plan("a", extra={"kind": "x", "position": "y"})
    (visit,) = read(plan)["visit"].itertuples()
    assert (visit.shop_kind, visit.position) == ("x", "y")

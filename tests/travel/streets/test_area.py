import numpy as np
import pytest

from fieldroutes.travel.streets.area import Area


@pytest.mark.parametrize(
    "lons", [(179.9, -179.8), (-179.999, -179.9), (179.9, 179.999), (-0.1, 0.2)]
)
def test_an_area_stays_small_at_the_date_line(lons):
    positions = np.array([(-16.8, lon) for lon in lons])
    tight = Area.around(positions)
    area = tight.widened(2, grid=0.01)
    assert area.sides_km[0] < 40
    assert area.holds(*positions.T).all() and not area.holds(-16.8, 90)
    assert area.covers(tight) and not tight.covers(area)
    pieces = area.pieces(0.25)
    assert all(-180 <= piece.west < piece.east <= 180 for piece in pieces)
    assert sum(piece.east - piece.west for piece in pieces) == pytest.approx(area.east - area.west)

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod

from fieldroutes.model.sphere import EARTH_RADIUS, metres_between

POSITIONS = st.tuples(st.floats(-90, 90), st.floats(-180, 180))


@given(POSITIONS, POSITIONS)
def test_metres_are_those_of_a_great_circle(one, other):
    *_, metres = Geod(a=EARTH_RADIUS, f=0).inv(*one[::-1], *other[::-1])
    assert metres_between(one, other) == pytest.approx(metres, rel=1e-7, abs=1e-3)

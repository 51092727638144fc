import numpy as np
import pytest

from fieldroutes.model.settings import Settings
from fieldroutes.travel import backdrop
from tests.travel.towns import at, grid


def test_streets_near_the_shops_are_drawn_main_roads_first(tmp_path):
    town = grid()
    town.way((0, 0), (2, 3), (4, 4), highway="primary")
    town.way((500, 0), (501, 0))
    settings = Settings(osm=town.write(tmp_path / "town.osm"))
    assert len(backdrop(settings, [at(2, 2)])) == 11
    (main,) = backdrop(settings, [at(2, 2)], most_points=10)
    assert np.array(main) == pytest.approx(np.array([at(0, 0), at(2, 3), at(4, 4)]), abs=1e-5)


@pytest.mark.parametrize(
    "settings", [Settings(), Settings(travel="streets"), Settings(osm="gone.osm.pbf")]
)
def test_without_an_extract_at_hand_there_is_none(settings):
    assert backdrop(settings, [at(0, 0)]) == []

import pytest

from fieldroutes.model.errors import InputError
from fieldroutes.model.settings import Settings
from fieldroutes.travel import backdrop, open_travel, refuse_too_many
from tests.travel.towns import at


@pytest.mark.parametrize("source", ["osm", "matrix"])
def test_a_tilde_that_is_nobodys_home_is_part_of_the_name(source):
    settings = Settings(**{source: "~old copy"})
    with pytest.raises(InputError, match=r"~old copy.*cannot be"):
        open_travel([at(0, 0)], settings, ids=["A"])
    assert backdrop(settings, [at(0, 0)]) == []


def test_only_a_matrix_limits_the_places():
    refuse_too_many(12_000, Settings(matrix="folder"))
    refuse_too_many(12_001, Settings(osm="town.osm"))
    with pytest.raises(InputError, match="12000 places at most"):
        open_travel([at(0, 0)] * 12_001, Settings(matrix="folder"))

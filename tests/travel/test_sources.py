import pytest

from fieldroutes.model.errors import InputError
from fieldroutes.model.settings import Settings
from fieldroutes.travel import backdrop, open_travel
from tests.travel.towns import at


@pytest.mark.parametrize("source", ["osm", "matrix"])
def test_a_tilde_that_is_nobodys_home_is_part_of_the_name(source):
    settings = Settings(**{source: "~old copy"})
    with pytest.raises(InputError, match=r"~old copy.*cannot be"):
        open_travel([at(0, 0)], settings, ids=["A"])
    assert backdrop(settings, [at(0, 0)]) == []

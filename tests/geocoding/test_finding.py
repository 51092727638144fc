import shutil

import pytest

from fieldroutes.geocoding.finding import find_all
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings


@pytest.mark.parametrize(
    ("typed", "file"), [("~/town.osm", "home/town.osm"), ("~old town.osm", "~old town.osm")]
)
def test_a_tilde_is_the_home_folder_or_part_of_a_name(typed, file, town, tmp_path, monkeypatch):
    (tmp_path / "home").mkdir()
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    shutil.copy(town, file)
    hits = find_all(["Corrientes 120"], Settings(osm=typed), [], Monitor())
    assert hits["Corrientes 120"].exact

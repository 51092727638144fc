import shutil

import pytest

from fieldroutes.geocoding.offline import loading
from fieldroutes.model.errors import InputError, StoppedError
from fieldroutes.model.folders import cache_folder
from fieldroutes.model.progress import Monitor

ADDRESSES = ["Corrientes 120", "9 de Julio 201", "Corrientes y Callao", "Villa Clara"]


def answers(path):
    loading._last_opened.clear()
    return [loading.open_extract(path, Monitor()).candidates(text) for text in ADDRESSES]


def test_the_cache_gives_the_same_answers_without_reading_the_extract(town, monkeypatch):
    first = answers(town)
    monkeypatch.delattr(loading, "read_features")
    assert answers(town) == first


def test_a_damaged_cache_is_made_again(town):
    first = answers(town)
    (cached,) = (cache_folder() / "addresses").iterdir()
    cached.write_bytes(cached.read_bytes()[:200])
    assert answers(town) == first


def test_a_replaced_extract_is_read_again(town, tmp_path):
    path = shutil.copy(town, tmp_path / "map.osm")
    assert answers(path)[0]
    path.write_text(town.read_text("utf-8").replace("Corrientes", "Rivadavia"), "utf-8")
    assert not answers(path)[0]


@pytest.mark.parametrize("name", ["map.osm", "map.osm.pbf", "map.pdf", None])
def test_an_unreadable_extract_is_named(tmp_path, name):
    path = tmp_path / (name or "absent.osm")
    if name:
        path.write_bytes(b"%PDF-1.7 not a map")
    with pytest.raises(InputError, match=path.name):
        answers(path)


def test_reading_can_be_stopped(town, tmp_path):
    monitor = Monitor()
    monitor.stop.set()
    with pytest.raises(StoppedError):
        loading.open_extract(shutil.copy(town, tmp_path / "map.osm"), monitor)

import bz2
import gzip
import re
from pathlib import Path

import pytest

from fieldroutes.model.errors import InputError, OutsideError
from fieldroutes.model.settings import Settings
from fieldroutes.travel import open_travel
from fieldroutes.travel.streets import files, network
from fieldroutes.travel.streets.extract import read_extract
from tests.travel.towns import Town, at, grid, grid_town, metres


def corner_to_corner(path):
    return round(metres(open_travel([at(0, 0), at(4, 4)], Settings(osm=str(path))))[0, 1])


@pytest.mark.parametrize(
    "change",
    [gzip.compress, bz2.compress, lambda xml: re.sub(rb'(id|ref)="', rb'\1="-', xml)],
    ids=["gzip", "bzip2", "negative ids"],
)
def test_the_form_is_told_from_the_content(tmp_path, change):
    path = tmp_path / "an upload"
    path.write_bytes(change(Path(grid_town(path)).read_bytes()))
    assert corner_to_corner(path) == 800


def test_nodes_may_follow_their_ways(tmp_path):
    town = grid()
    assert corner_to_corner(town.write(tmp_path / "late.osm", town.elements[::-1])) == 800


def test_tags_keep_their_marks(tmp_path):
    extract = read_extract(Path(grid_town(tmp_path / "town.osm")), lambda tags: tags.get("note"))
    assert extract.way_values[0] == "Calle 0, 50% = ñ"


def test_a_clipped_way_is_not_bridged(tmp_path):
    town = Town()
    town.way((0, 0), (1, 1), (2, 2), (3, 3), (4, 4))
    town.way((0, 0), (4, 0), (4, 4))
    town.way()
    del town.nodes[2, 2]
    assert corner_to_corner(town.write(tmp_path / "clipped.osm")) == 800


@pytest.mark.parametrize(
    "content", [b"", b"%PDF-1.7", b"id,lat,lon\n", b"<osm version='0.6'><node", b"<html/>"]
)
def test_other_files_get_a_plain_message(tmp_path, content):
    (tmp_path / "map.osm.pbf").write_bytes(content)
    with pytest.raises(InputError, match=r"map\.osm\.pbf: This is not an OpenStreetMap extract"):
        corner_to_corner(tmp_path / "map.osm.pbf")


def test_a_cut_off_extract_is_refused(tmp_path, shared):
    whole = (shared / "osm" / "porto_2020.osm.pbf").read_bytes()
    (tmp_path / "half.pbf").write_bytes(whole[: len(whole) // 2])
    with pytest.raises(InputError, match="damaged"):
        corner_to_corner(tmp_path / "half.pbf")


@pytest.mark.parametrize("name", ["absent.osm", "."])
def test_what_is_no_file_gets_a_plain_message(tmp_path, name):
    with pytest.raises(InputError, match="cannot be opened"):
        corner_to_corner(tmp_path / name)


def test_a_large_extract_is_read_only_round_the_shops(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "WHOLE_BYTES", 0)
    town = grid()
    town.way((2000, 0), (2300, 0))
    travel = town.travel(tmp_path, [(0, 0), (4, 4)])
    assert round(metres(travel)[0, 1]) == 800
    assert len(town.ways) not in travel._network.streets.way_ids


def test_the_cache_is_used_follows_the_content_and_may_be_damaged(tmp_path, cache, monkeypatch):
    town, path, reads = grid(), tmp_path / "town.osm", []
    monkeypatch.setattr(network, "read_extract", lambda *a: reads.append(a) or read_extract(*a))
    assert [corner_to_corner(town.write(path)) for _ in range(2)] == [800, 800]
    assert len(reads) == 1
    town.way((0, 0), (4, 4))
    assert corner_to_corner(town.write(path)) == 566
    for file in (cache / "networks").iterdir():
        file.write_bytes(file.read_bytes()[:900])
    assert corner_to_corner(path) == 566


def test_no_cache_can_be_written(tmp_path, cache):
    cache.write_text("a file in the folder's place")
    assert corner_to_corner(grid_town(tmp_path / "town.osm")) == 800


def test_no_temporary_folder_is_not_blamed_on_the_extract(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "gone"))
    with pytest.raises(OutsideError, match="The disk failed"):
        corner_to_corner(grid_town(tmp_path / "town.osm"))

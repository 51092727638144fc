import numpy as np
import pytest

from fieldroutes.exports.tables.csv_files import matrix_chunks
from fieldroutes.model.errors import InputError
from fieldroutes.model.settings import Settings
from fieldroutes.travel import open_travel
from tests.travel.towns import at, metres


def own(folder, ids, text=None, encoding="utf-8", **options):
    if text is not None:
        (folder / "metres.csv").write_text(text, encoding=encoding)
    positions = [at(place, 0) for place in range(len(ids))]
    return open_travel(positions, Settings(matrix=str(folder)), ids=ids, **options)


@pytest.mark.parametrize("style", ["comma", "semicolon"])
def test_an_exported_matrix_is_read_back_in_any_order(tmp_path, style):
    ids = ["007", "=1+1", 'ñ, "a"; b', "closed"]
    table = np.array([[0, 1.5, 2, 9], [3, 0, 4000.1, 9], [5, 6, 0, 9], [9, 9, 9, 0]])
    for name, cells in (("metres.csv", table), ("seconds.csv", table * 10)):
        (tmp_path / name).write_bytes(b"".join(matrix_chunks(ids, cells.tolist(), style)))
    travel = own(tmp_path, ids[2::-1])
    assert np.array_equal(metres(travel), table[2::-1, 2::-1])
    (leg,) = travel.describe([1], [0])
    assert (leg.metres, leg.seconds, leg.estimated, leg.line) == (4000.1, 40_001, False, ())


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16"])
def test_metres_alone_take_the_modes_speed(tmp_path, encoding):
    travel = own(tmp_path, ["é", "b"], "\té\tb\né\t0\t450\n\nb\t900\t7\n", encoding)
    assert travel.block([0, 1])[1].tolist() == [[0, 360], [720, 0]]


def test_empty_cells_and_absent_homes_are_marked_estimates(tmp_path):
    text = "id,a,b\na,0,\nb,7,0\n"
    travel = own(tmp_path, ["a", "b", "Ana", "b"], text, optional_ids=["Ana", "b"])
    assert metres(travel)[:2].tolist() == [[0, 100, 200, 300], [7, 0, 100, 200]]
    assert [leg.estimated for leg in travel.describe([0, 1, 1], [1, 0, 2])] == [True, False, True]
    assert list(travel.flags) == [2, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "cannot be read"),
        ("", "no column in the matrix: 2, such as a, b"),
        ("id,a,b\na,0,1\n", "no column in the matrix: 1, such as b"),
        ("id,a,b\na,0,1\nb,far,0\n", 'metres.csv, row 3, column "a": "far" is not a number'),
        ("id,a,b\na,0,-4\nb,1,0\n", 'row 2, column "b"'),
        ("id,a,b\na,0,1e12\nb,1,0\n", 'row 2, column "b"'),
        ("id,a,b\na,0,1,5\nb,1,0\n", "row 2: It has 4 cells"),
        ("id,a,b,a\n", 'row 1: The id "a" is in the matrix twice'),
        ("id,a,b\na,0,1\na,0,2\n", "row 3: The id"),
    ],
)
def test_a_bad_matrix_names_the_place(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        own(tmp_path, ["a", "b"], text)

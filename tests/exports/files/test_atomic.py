import errno

import pytest

from fieldroutes.exports.files.atomic import write_atomically, write_together
from fieldroutes.model.errors import InputError, OutsideError


def test_writes_text_bytes_and_chunks_into_a_new_folder(tmp_path):
    for data in ("ñ", "ñ".encode(), iter([b"\xc3", b"\xb1"])):
        path = write_atomically(tmp_path / "new" / "a", data)
        assert path.read_bytes() == b"\xc3\xb1"
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(OSError(errno.ENOSPC, "No space"), OutsideError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failure_half_way_changes_nothing(tmp_path, fault, raised):
    def failing():
        yield b"half"
        raise fault

    first, second, stale = (write_atomically(tmp_path / name, "old") for name in "abc")
    with pytest.raises(raised):
        write_together({first: "new", second: failing()}, stale=[stale])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"] * 3


def test_a_file_where_a_folder_is_needed_and_the_reverse(tmp_path):
    file = write_atomically(tmp_path / "a", "kept")
    with pytest.raises(InputError, match="not a folder"):
        write_atomically(file / "b" / "c", "x")
    with pytest.raises(InputError, match="not an ordinary file"):
        write_atomically(tmp_path, "x")

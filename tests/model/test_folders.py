import pytest

from fieldroutes.model.folders import draft_of


def test_a_file_appears_only_when_it_is_whole(tmp_path):
    path = tmp_path / "new" / "file"
    with draft_of(path) as draft:
        draft.write_text("whole")
        assert not path.exists()
    assert [(file, file.read_text()) for file in path.parent.iterdir()] == [(path, "whole")]


def test_a_failure_keeps_the_old_file_and_leaves_no_draft(tmp_path):
    path = tmp_path / "file"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), draft_of(path) as draft:
        draft.write_text("ha")
        raise KeyboardInterrupt
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]

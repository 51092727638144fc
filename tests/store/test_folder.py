import pytest

from fieldroutes import store
from fieldroutes.model.errors import InputError, OutsideError
from fieldroutes.model.folders import home_folder
from tests.store.samples import assert_is_full_project, full_project


def test_projects_are_listed_under_distinct_names():
    assert store.list_projects() == []
    for name in ("North", " North ", "../South"):
        store.create_project(name)
    assert sorted(info.name for info in store.list_projects()) == ["../South", "North", "North (2)"]
    with pytest.raises(InputError, match="needs a name"):
        store.create_project("  ")
    assert len(list((home_folder() / "projects").iterdir())) == 3


def test_a_deleted_project_can_be_restored_from_the_trash():
    project = full_project()
    store.delete_project(project.id)
    with pytest.raises(InputError, match="was deleted"):
        project.save(name="Still open in a tab")
    assert store.list_projects() == []
    (trashed,) = (home_folder() / "trash").iterdir()
    assert_is_full_project(store.restore_project(trashed.read_bytes()))


@pytest.mark.parametrize("project_id", ["", "absent", "../outside", "a\x00", "x" * 500])
def test_an_id_is_never_a_path(project_id):
    (home_folder() / "outside.fieldroutes").write_bytes(full_project().download()[1])
    with pytest.raises(InputError, match="does not exist"):
        store.open_project(project_id)


def test_the_home_folder_may_have_any_name(tmp_path, monkeypatch):
    monkeypatch.setenv("FIELDROUTES_HOME", str(tmp_path / "José #1 100%"))
    assert_is_full_project(store.open_project(full_project().id))


def test_a_home_folder_that_cannot_be_made_gets_a_plain_message(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("FIELDROUTES_HOME", str(tmp_path / "file"))
    with pytest.raises(OutsideError, match="projects folder cannot be used"):
        store.create_project("North")

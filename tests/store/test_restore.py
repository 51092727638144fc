import sqlite3
from contextlib import closing

import pytest

from fieldroutes import store
from fieldroutes.model.errors import InputError
from tests.store.samples import NAME, assert_is_full_project, full_project


def test_a_download_restores_beside_the_original():
    original = full_project()
    name, data = original.download()
    assert name == "Zona-Ñ-DROP-TABLE-slots.fieldroutes"
    restored = store.restore_project(data, name)
    assert_is_full_project(restored)
    assert (original.name, restored.name) == (NAME, f"{NAME} (2)")
    assert [info.plans for info in store.list_projects()] == [2, 2]


def test_a_download_holds_nothing_that_was_removed():
    project = store.create_project("North")
    empty = len(project.download()[1])
    project.save(blobs={"upload": b"".join(b"%d" % n**3 for n in range(50_000))})
    project.save(blobs={"upload": None})
    assert len(project.download()[1]) == empty


def test_paths_and_servers_can_be_dropped():
    restored = store.restore_project(full_project().download()[1], keep_sources=False)
    plans = [restored.plan(info.id) for info in restored.plans()]
    for settings in (restored.settings, *(plan.settings for plan in plans)):
        assert (settings.osm, settings.geocoder, settings.days) == (None, None, "mon-fri")


@pytest.mark.parametrize(
    "statement",
    [
        "CREATE VIEW more AS SELECT 1",
        "CREATE TRIGGER more AFTER INSERT ON slots BEGIN DELETE FROM plans; END",
        "UPDATE slots SET data = 'text' WHERE key = 'team'",
        "UPDATE slots SET data = (SELECT data FROM slots WHERE key = 'name') WHERE key = 'team'",
        "UPDATE slots SET data = (SELECT data FROM slots WHERE key = 'name') WHERE key LIKE 'pub%'",
        "UPDATE plans SET first_day = 'soon'",
        "UPDATE schedule SET day = '20270301'",
        "UPDATE schedule SET rep = x'00'",
        "DELETE FROM known_shops",
        "INSERT INTO batches VALUES (9, 'soon', '', 0)",
    ],
)
def test_a_file_that_we_did_not_write_so_is_refused(statement):
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as connection:
        connection.deserialize(full_project().download()[1])
        connection.execute("PRAGMA ignore_check_constraints = ON")
        connection.execute(statement)
        data = connection.serialize()
    with pytest.raises(InputError, match=r"mine\.fieldroutes: .*damaged"):
        store.restore_project(data, "mine.fieldroutes")
    assert len(store.list_projects()) == 1

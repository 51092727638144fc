import random
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from pathlib import Path

import pytest

from fieldroutes import store
from fieldroutes.model.errors import InputError, OutsideError
from fieldroutes.model.folders import home_folder
from fieldroutes.store import database, schema
from tests.store.samples import NAME, assert_has_log, assert_is_full_project, full_project

FIXTURES = Path(__file__).parent / "fixtures"


def file_of(project):
    return home_folder() / "projects" / f"{project.id}.fieldroutes"


def execute(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


# The blob is larger than SQLite's cache, so the file itself is half rewritten at the pause.
PAUSED_SAVE = """
import random, sys
from fieldroutes import store
from fieldroutes.store.slots import Slots

put = Slots._put

def put_and_pause(self, connection, key, *more):
    put(self, connection, key, *more)
    if key == "blob/upload":
        print("saving", flush=True)
        sys.stdin.read()

Slots._put = put_and_pause
store.open_project(sys.argv[1]).save(shops=None, blobs={"upload": random.randbytes(6_000_000)})
"""


def test_a_process_killed_in_mid_save_leaves_the_last_good_state():
    project = full_project()
    before = file_of(project).read_bytes()
    command = [sys.executable, "-c", PAUSED_SAVE, project.id]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as saving:
        assert saving.stdout.readline().strip() == b"saving"
        saving.kill()
        saving.wait()
    assert file_of(project).read_bytes() != before
    assert [info.fault for info in store.list_projects()] == [None]
    assert_is_full_project(store.open_project(project.id))
    project.save(name="Goes on")


def test_a_full_disk_leaves_the_last_good_state(monkeypatch):
    project, connect = full_project(), sqlite3.connect

    def connect_with_little_room(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.execute("PRAGMA max_page_count = 20")
        return connection

    monkeypatch.setattr(sqlite3, "connect", connect_with_little_room)
    with pytest.raises(OutsideError, match="disk is full"):
        project.save(shops=None, blobs={"upload": random.Random(0).randbytes(200_000)})
    assert_is_full_project(project)
    assert_is_full_project(store.open_project(project.id))


def test_a_file_held_by_another_program(monkeypatch):
    project = full_project()
    monkeypatch.setattr(database, "LOCK_WAIT_SECONDS", 0.01)
    with closing(sqlite3.connect(file_of(project))) as other:
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(OutsideError, match="Another program"):
            project.save(name="Later")


@pytest.mark.parametrize(
    ("harm", "words"),
    [
        (lambda path: path.write_bytes(b""), "damaged"),
        (lambda path: path.write_bytes(b"id,name\n" * 100), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
        (lambda path: execute(path, "PRAGMA application_id = 1"), "damaged"),
        (lambda path: execute(path, "DROP TABLE slots"), "damaged"),
        (lambda path: execute(path, "DROP TABLE plans"), "damaged"),
        (lambda path: execute(path, "PRAGMA user_version = 99"), "newer Fieldroutes"),
    ],
)
def test_a_damaged_or_newer_file_is_explained_and_left_untouched(harm, words):
    project = full_project()
    harm(file_of(project))
    harmed = file_of(project).read_bytes()
    assert words in str(store.list_projects()[0].fault)
    with pytest.raises(InputError, match=words):
        store.open_project(project.id)
    with pytest.raises(InputError, match=words):
        store.restore_project(harmed, "upload.fieldroutes")
    assert [path.read_bytes() for path in file_of(project).parent.iterdir()] == [harmed]


def test_a_flipped_byte_in_a_value_is_noticed_and_not_saved_over():
    project = full_project()
    ((stored,),) = execute(file_of(project), "SELECT data FROM slots WHERE key = 'shops'")
    harmed = bytearray(file_of(project).read_bytes())
    harmed[harmed.index(stored) + 40] ^= 1
    file_of(project).write_bytes(harmed)
    for use in (lambda tab: tab.shops, lambda tab: tab.save(shops=None)):
        with pytest.raises(InputError, match="damaged"):
            use(store.open_project(project.id))
    assert file_of(project).read_bytes() == harmed


def test_no_harm_anywhere_in_a_file_gives_a_traceback():
    whole, chance = full_project().download()[1], random.Random(1)
    used = [at for at, byte in enumerate(whole) if byte]
    refused = 0
    for at in chance.sample(used, 120):
        refused += 1
        with suppress(InputError):
            harmed = whole[:at] + chance.randbytes(1) + whole[at + 1 :]
            store.delete_project(store.restore_project(harmed).id)
            refused -= 1
    assert refused > 60


@pytest.mark.parametrize("version", range(1, schema.current_version() + 1))
def test_a_file_of_every_released_version_still_opens(version):
    saved = (FIXTURES / f"version-{version}.fieldroutes").read_bytes()
    project = store.restore_project(saved)
    assert_is_full_project(project)
    if version >= 2:
        assert_has_log(project)


def test_a_released_file_in_the_projects_folder_is_upgraded_where_it_lies():
    saved, project = (FIXTURES / "version-1.fieldroutes").read_bytes(), store.create_project("Old")
    (path,) = home_folder().rglob(project.id + store.SUFFIX)
    path.write_bytes(saved)
    assert [info.name.startswith(NAME) for info in store.list_projects()] == [True]
    assert_is_full_project(store.open_project(project.id))
    assert path.with_suffix(".v1.backup").read_bytes() == saved


def test_an_older_file_is_upgraded_and_a_copy_kept(monkeypatch):
    project, version = full_project(), schema.current_version()
    monkeypatch.setattr(schema, "STEPS", [*schema.STEPS, ("ALTER TABLE plans ADD colour TEXT",)])
    assert_is_full_project(store.open_project(project.id))
    assert execute(file_of(project), "SELECT colour FROM plans") == [(None,), (None,)]
    backup = file_of(project).with_suffix(f".v{version}.backup")
    assert execute(backup, "PRAGMA user_version") == [(version,)]
    assert_is_full_project(store.restore_project(backup.read_bytes()))


def test_an_upgrade_that_fails_changes_nothing(monkeypatch):
    project = full_project()
    before = file_of(project).read_bytes()
    monkeypatch.setattr(schema, "STEPS", [*schema.STEPS, ("DELETE FROM plans", "NO SUCH SQL")])
    with pytest.raises(InputError):
        store.open_project(project.id)
    assert file_of(project).read_bytes() == before

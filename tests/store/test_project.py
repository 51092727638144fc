from concurrent.futures import ThreadPoolExecutor

import pytest

from fieldroutes import store
from fieldroutes.model.settings import Settings
from tests.store.samples import SHOPS, TEAM, assert_is_full_project, full_project


@pytest.fixture
def tabs():
    first = store.create_project("North")
    return first, store.open_project(first.id)


def test_everything_is_there_after_a_restart():
    assert_is_full_project(store.open_project(full_project().id))


def test_a_new_project_is_empty(tabs):
    new = tabs[0]
    assert (new.shops, new.team, new.settings, new.corrections) == (None, None, Settings(), {})
    assert (new.state("page", 1), new.blob("upload"), new.plans()) == (1, None, [])


def test_a_save_over_another_tabs_is_refused_whole(tabs):
    first, second = tabs
    first.save(settings=Settings(reps=3))
    assert (first.is_stale(), second.is_stale()) == (False, True)
    with pytest.raises(store.ConflictError, match="another tab"):
        second.save(shops=SHOPS, settings=Settings(reps=4), blobs={"upload": b"x"})
    stored = store.open_project(first.id)
    assert (stored.shops, stored.settings.reps, stored.blob("upload")) == (None, 3, None)


def test_a_tab_may_take_the_other_version_or_insist_on_its_own(tabs):
    first, second = tabs
    assert second.settings.reps is None
    first.save(settings=Settings(reps=3))
    assert second.settings.reps is None
    second.refresh()
    assert second.settings.reps == 3
    second.save(settings=Settings(reps=4))
    first.save(settings=Settings(reps=3), force=True)
    assert store.open_project(first.id).settings.reps == 3


def test_tabs_do_not_clash_over_different_things_or_over_what_they_did_not_change(tabs):
    first, second = tabs
    unchanged = second.settings
    first.save(shops=SHOPS, settings=Settings(reps=3))
    second.save(team=TEAM, settings=unchanged)
    stored = store.open_project(first.id)
    assert (stored.shops, stored.team, stored.settings.reps) == (SHOPS, TEAM, 3)


def test_emptying_is_a_change_too(tabs):
    first, second = tabs
    first.save(blobs={"upload": b"one"})
    first.save(blobs={"upload": None})
    with pytest.raises(store.ConflictError):
        second.save(blobs={"upload": b"two"})


def test_values_changed_in_place_are_still_saved(tabs):
    project = tabs[0]
    corrections, state = {}, []
    for number in (1, 2):
        corrections[str(number)] = (number, number)
        state.append(number)
        project.save(corrections=corrections, states={"seen": state})
    stored = store.open_project(project.id)
    assert (list(stored.corrections), stored.state("seen")) == (["1", "2"], [1, 2])


def test_no_update_is_lost_among_racing_tabs(tabs):
    def count(_):
        tab = store.open_project(tabs[0].id)
        for _ in range(5):
            while True:
                try:
                    tab.save(states={"count": {"by": id(tab), "n": tab.state("count")["n"] + 1}})
                    break
                except store.ConflictError:
                    tab.refresh()
        return tab

    tabs[0].save(states={"count": {"n": 0}})
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(count, range(4)))
    assert store.open_project(tabs[0].id).state("count")["n"] == 20

from dataclasses import replace

import pytest

from fieldroutes import store
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.store.territories import MOST_STEPS

BAKERY, KIOSK, GROCER = (
    Shop(name[0], name, -34.6, -58.4 + 0.1 * n)
    for n, name in enumerate(("Bakery", "Kiosk", "Grocer"))
)
DRAWN = {"B": "Ana", "K": "Ana", "G": "Bruno"}


@pytest.fixture
def project():
    project = store.create_project("Town")
    project.save(shops=ShopList((BAKERY, KIOSK, GROCER)))
    project.save(territories=project.territories.changed("Drew", DRAWN, ("visits",), 0.02))
    return project


def change(project, **owners):
    now = project.territories
    project.save(territories=now.changed("By hand", now.owners | owners))


def test_they_are_saved_and_restored_with_their_undo(project):
    change(project, K="Bruno")
    for copy in (store.open_project(project.id), store.restore_project(project.download()[1])):
        assert copy.territories.listed == DRAWN | {"K": "Bruno"}
        drawn = copy.territories.undone()
        assert (drawn.listed, drawn.even, drawn.deviation) == (DRAWN, ("visits",), 0.02)
        assert drawn.undone().listed == {} and not drawn.undone().steps


def test_they_and_their_undo_follow_new_ids(project):
    change(project, K="Bruno")
    project.save(shops=ShopList(tuple(replace(s, id=s.id * 2) for s in project.shops)))
    assert project.territories.listed == {"BB": "Ana", "KK": "Bruno", "GG": "Bruno"}
    assert project.territories.undone().listed["KK"] == "Ana"


def test_a_shop_that_returns_finds_its_rep_and_a_stranger_with_its_id_does_not(project):
    project.save(shops=ShopList((BAKERY, KIOSK)))
    change(project, K="Carla")
    project.save(shops=ShopList((BAKERY, KIOSK, Shop("G", "Garage", -34.0, -58.0))))
    assert store.open_project(project.id).territories.listed == {"B": "Ana", "K": "Carla"}
    project.save(shops=ShopList((BAKERY, KIOSK, GROCER)))
    assert project.territories.listed["G"] == "Bruno"


def test_a_wrong_list_loses_nothing(project):
    right = project.shops
    for wrong in (None, ShopList((Shop("X", "Elsewhere", 40.0, -3.0),))):
        project.save(shops=wrong)
        assert project.territories.listed == {}
    project.save(shops=right)
    assert project.territories.listed == DRAWN


def test_only_the_latest_changes_are_kept_each_as_what_it_replaced(project):
    for number in range(MOST_STEPS + 2):
        change(project, K=f"Rep {number}")
    assert [len(step.owners) for step in project.territories.steps] == [1] * MOST_STEPS


def test_two_tabs_do_not_overwrite_each_other(project):
    other = store.open_project(project.id)
    assert other.territories.listed == DRAWN
    change(project, K="Bruno")
    with pytest.raises(store.ConflictError):
        change(other, B="Bruno")

import datetime as dt

import pytest

from fieldroutes import store
from fieldroutes.model.errors import InputError
from fieldroutes.planning import plan_file
from fieldroutes.planning.replanning.changes import compare
from tests.store.samples import MONDAY, WEEK, full_project, plan


@pytest.fixture
def project():
    return store.create_project("North")


def test_a_listing_loads_no_plan(project, monkeypatch):
    added = project.add_plan(plan(), "Draft")
    monkeypatch.delattr(plan_file, "loads")
    assert project.plans() == [added]
    assert (added.reps, added.visits, added.left_out, added.metres) == (1, 1, 1, 1440.5)


def test_each_week_has_one_published_plan(project):
    fortnight = project.add_plan(plan(weeks=2)).id
    second_week = project.add_plan(plan(MONDAY + WEEK)).id
    project.publish(fortnight)
    assert project.published(MONDAY + dt.timedelta(days=13)).id == fortnight
    project.publish(second_week)
    assert [project.published(MONDAY + n * WEEK).id for n in (0, 1)] == [fortnight, second_week]
    assert project.published(MONDAY + 2 * WEEK) is None
    assert project.last_published().id == second_week
    assert project.last_published(before=MONDAY + dt.timedelta(days=9)).id == fortnight
    project.unpublish(second_week)
    assert [info.published for info in project.plans()] == [False, True]


def test_tabs_add_plans_freely_but_do_not_publish_over_each_other(project):
    other = store.open_project(project.id)
    mine, theirs = project.add_plan(plan()).id, other.add_plan(plan()).id
    other.publish(theirs)
    with pytest.raises(store.ConflictError):
        project.publish(mine)
    assert project.published(MONDAY).id == theirs
    project.publish(mine, force=True)
    assert other.published(MONDAY).id == mine


def test_deleting_a_plan_keeps_the_way_back_and_never_frees_its_id(project):
    first = project.add_plan(plan()).id
    second = project.add_plan(plan(), parent=first).id
    third = project.add_plan(plan(), parent=second).id
    project.delete_plan(second)
    project.label_plan(third, "Final")
    assert [(info.parent, info.label) for info in project.plans()] == [(first, "Final"), (None, "")]
    project.delete_plan(third)
    assert project.add_plan(plan()).id > third
    with pytest.raises(InputError, match="no longer in the project"):
        project.plan(third)


def test_a_published_plan_cannot_be_deleted():
    project = full_project()
    with pytest.raises(InputError, match="published"):
        project.delete_plan(project.published(MONDAY).id)


def test_any_two_plans_can_be_compared():
    project = full_project()
    edited, first = project.plans()
    (change,) = compare(project.plan(first.id), project.plan(edited.id))
    assert (change.shop_id, change.from_rep, change.to_rep) == ("007", "Ana", "João")

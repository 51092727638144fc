import datetime as dt
import random
import sqlite3
from dataclasses import replace

import pytest

from fieldroutes import store
from fieldroutes.model.errors import InputError
from fieldroutes.model.plan import Leg, Plan, Route, Visit
from fieldroutes.model.reports import VisitReport
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.model.team import Rep
from fieldroutes.store import schema
from fieldroutes.store.database import Database
from fieldroutes.store.project import Project
from tests.store.samples import MONDAY

SHOPS = tuple(Shop(id_, f"Shop {id_}", 28 + at / 100, -15.4) for at, id_ in enumerate("abcd"))


def day(offset):
    return MONDAY + dt.timedelta(offset)


def plan(visits, start=0, weeks=1, shops=SHOPS):
    """`visits` has the shops' one-letter ids by day. With no weeks it is a plan of one day."""
    routes = (
        Route("Ana", day(offset), tuple(Visit(id_, Leg(), 0, 0, 0) for id_ in ids), 0, 0)
        for offset, ids in visits.items()
    )
    return Plan(
        shops=shops,
        team=(Rep("Ana"),),
        settings=Settings(days="mon-sun", weeks=weeks) if weeks else Settings(),
        days=tuple(day(start + offset) for offset in range(7 * weeks or 1)),
        routes=tuple(routes),
        start_date=day(start),
    )


@pytest.fixture
def project():
    made = store.create_project("North")
    made.save(shops=ShopList(SHOPS))
    return made


def publish(project, *arguments, **options):
    plan_id = project.add_plan(plan(*arguments, **options)).id
    project.publish(plan_id)
    return plan_id


def report(project, *reports):
    made = [VisitReport(id_, day(offset), *more) for id_, offset, *more in reports]
    return project.log.take_in(made, "sheet", day(100))


def logged(project, today=100):
    entries = project.log.entries()
    return [(e.shop.id, (e.day - MONDAY).days, e.outcome(day(today))) for e in entries]


def recent(project, start):
    return {(r.shop_id, (r.date - MONDAY).days, r.outcome) for r in project.log.recent(day(start))}


def test_only_published_visits_on_days_gone_by_count_as_made(project):
    publish(project, {0: "ab", 2: "c"})
    project.add_plan(plan({7: "d"}, 7))
    report(project, ("b", 0, "missed"))
    assert logged(project, today=2) == [("a", 0, "made"), ("b", 0, "missed"), ("c", 2, None)]
    assert recent(project, 2) == {("a", 0, "made"), ("b", 0, "missed")}
    assert recent(project, 14) == {("a", 0, "made"), ("b", 0, "missed"), ("c", 2, "made")}


def test_the_later_plan_holds_from_its_first_day_and_the_days_before_are_safe(project):
    first = publish(project, {0: "a", 3: "b"})
    second = project.add_plan(plan({4: "c"}, start=2)).id
    assert [project.displaced_visits(second, day(today)) for today in (3, 4)] == [0, 1]
    project.publish(second)
    assert logged(project) == [("a", 0, "made"), ("c", 4, "made")]
    with pytest.raises(InputError, match="published"):
        project.delete_plan(first)
    project.unpublish(second)
    assert project.published(MONDAY).id == first


def test_plans_of_one_day_add_up_over_the_week(project):
    for offset, id_ in enumerate("abc"):
        publish(project, {offset: id_}, offset, weeks=0)
    assert [id_ for id_, *_ in logged(project)] == ["a", "b", "c"]


def test_reports_outlive_their_plan(project):
    first = publish(project, {0: "ab"})
    report(project, ("a", 0, "closed"))
    project.unpublish(first)
    project.delete_plan(first)
    assert logged(project) == [("a", 0, "closed")]


def test_mending_a_week_does_not_hide_that_a_visit_was_missed(project):
    first = publish(project, {0: "ab"})
    report(project, ("a", 0, "missed"))
    mended = project.add_plan(plan({0: "b", 1: "a"})).id
    assert project.displaced_visits(mended, day(1)) == 0
    project.publish(mended)
    project.delete_plan(first)
    assert store.tally(project.log.entries(), day(2)) == [
        store.Tally(MONDAY, "Ana", planned=3, made=2, missed=1, unreported=2)
    ]


def test_a_publication_that_clashes_leaves_the_log_alone(project):
    publish(store.open_project(project.id), {0: "a"})
    with pytest.raises(store.ConflictError):
        publish(project, {0: "b"})
    assert logged(project) == [("a", 0, "made")]


def test_the_same_report_changes_nothing_and_a_later_one_corrects(project):
    assert report(project, ("a", 0, "missed")).new == 1
    again = report(project, ("a", 0, "missed"))
    assert (again.batch, again.repeated, again.remarks) == (None, 1, ())
    assert report(project, ("a", 0, "made", "Ana", "", 200)).corrected == 1
    stale = report(project, ("a", 0, "missed"), ("a", 0, "closed", "Ana", "", 100))
    assert ["later word" in str(remark) for remark in stale.remarks] == [True, True]
    assert logged(project) == [("a", 0, "made")]


def test_what_cannot_be_kept_is_named_and_the_rest_is_kept(project):
    note = "'); DROP TABLE reports; -- \ud83d"
    receipt = report(project, ("x", 0), ("a", 101), ("b", 100, "closed", "Ana", note))
    unknown, early = map(str, receipt.remarks)
    assert '"x"' in unknown and "still to come" in early
    assert [entry.report.note for entry in project.log.entries()] == [note[:-1] + "?"]


def test_taking_in_can_be_undone_and_done_again(project):
    report(project, ("a", 0, "missed"))
    batch = report(project, ("a", 0, "made"), ("b", 0, "made")).batch
    project.log.undo(batch)
    assert logged(project) == [("a", 0, "missed")]
    assert [(b.reports, b.undone) for b in project.log.batches()] == [(2, True), (1, False)]
    project.log.undo(batch, False)
    assert logged(project) == [("a", 0, "made"), ("b", 0, "made")]


def test_a_tick_by_hand_overrules_a_phone_whose_clock_runs_ahead(project):
    report(project, ("a", 0, "made", "Ana", "", 2**34))
    for outcome in ("missed", "made", "missed"):
        project.log.mark(project.log.entries(), outcome, "", "By hand")
        assert logged(project) == [("a", 0, outcome)]


def test_the_log_follows_shops_whose_ids_are_dealt_out_anew(project):
    first = plan({0: "ab"})
    publish(project, {0: "ab"})
    renumbered = [replace(shop, id=id_) for shop, id_ in zip(SHOPS, "bcda", strict=True)]
    project.save(shops=ShopList(tuple(renumbered)))
    report(project, ("a", 0, "missed"))  # from the sheets that were handed out before
    assert recent(project, 7) == {("b", 0, "missed"), ("c", 0, "made")}
    assert project.log.as_missed(project.log.owed(day(7)), first) == [("a", MONDAY)]


def test_a_shop_that_returns_has_its_past_and_the_heir_to_its_id_does_not(project):
    publish(project, {0: "a"})
    for shops, expected in (
        (SHOPS[1:], set()),
        ((*SHOPS[1:], Shop("a", "Another", 29, -13)), set()),
        ((*SHOPS[1:], replace(SHOPS[0], id="z")), {("z", 0, "made")}),
    ):
        project.save(shops=ShopList(shops))
        assert recent(project, 7) == expected


def test_a_visit_is_owed_until_the_next_and_a_shop_closed_until_someone_finds_it_open(project):
    publish(project, {0: "abc", 3: "bc"})
    report(project, ("a", 0, "missed"), ("b", 0, "missed"), ("c", 0, "closed"))
    assert [entry.shop.id for entry in project.log.owed(day(7))] == ["a"]
    assert [entry.shop.id for entry in project.log.found_closed()] == ["c"]
    report(project, ("c", 3, "made"))
    assert project.log.found_closed() == []


def test_planned_against_made(project):
    publish(project, {0: "abcd", 7: "a", 9: "b"}, weeks=2)
    report(project, ("a", 0), ("b", 0, "missed"), ("c", 0, "closed"), ("b", 1, "made", "Leo"))
    assert store.tally(project.log.entries(), day(9)) == [
        store.Tally(MONDAY, "Ana", planned=4, made=2, missed=1, closed=1, unreported=1),
        store.Tally(MONDAY, "Leo", unplanned=1),
        store.Tally(day(7), "Ana", planned=2, made=1, to_come=1, unreported=1),
    ]


@pytest.mark.parametrize("seed", range(3))
def test_random_weeks_agree_with_a_plain_dictionary(project, seed):
    dice, planned, reported = random.Random(seed), {}, {}
    for step in range(25):
        start = dice.randrange(30)
        visits = {start + offset: dice.sample("abcd", 2) for offset in dice.sample(range(7), 3)}
        publish(project, visits, start)
        planned = {key: "made" for key in planned if not start <= key[1] < start + 7}
        planned |= {(id_, offset): "made" for offset, ids in visits.items() for id_ in ids}
        key, outcome = dice.choice(list(planned)), dice.choice(["made", "missed", "closed"])
        report(project, (*key, outcome, "", "", step))
        reported[key] = outcome
    truth = {(*key, outcome) for key, outcome in (planned | reported).items()}
    assert set(logged(project)) == truth
    since = {s: sorted(d for i, d, o in truth if (i, o) == (s, "made"))[-2] for s in "abcd"}
    assert recent(project, 50) == {entry for entry in truth if entry[1] >= since[entry[0]]}


def test_reading_for_a_new_plan_takes_no_more_work_after_many_weeks(project, monkeypatch):
    connect, steps, work = sqlite3.connect, [], []

    def counting(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.set_progress_handler(lambda: steps.append(1), 1)
        return connection

    monkeypatch.setattr(sqlite3, "connect", counting)
    for week in range(30):
        publish(project, {7 * week: "abcd"}, 7 * week)
        project.log.take_in([VisitReport("a", day(7 * week))], "", dt.date.max)
        steps.clear()
        project.log.recent(day(7 * week + 7))
        work.append(len(steps))
    assert 0 < work[-1] <= 1.1 * work[5]


def test_a_download_carries_the_log(project):
    publish(project, {0: "ab"})
    report(project, ("a", 0, "closed", "Ana", "Obras", 5))
    project.log.undo(report(project, ("b", 0, "missed")).batch)
    restored = store.restore_project(project.download()[1])
    assert restored.log.entries() == project.log.entries()
    assert restored.log.batches() == project.log.batches()


def test_a_released_project_opens_with_its_published_plans_as_its_log(tmp_path, monkeypatch):
    with monkeypatch.context() as released:
        released.setattr(schema, "STEPS", schema.STEPS[:1])
        old = Project(Database.create(tmp_path / "old", "old"))
        old.save(name="Old", shops=ShopList(SHOPS))
        midweek = old.add_plan(plan({10: "d"}, start=9)).id
        month = old.add_plan(plan({0: "a", 7: "b", 11: "c", 17: "a", 21: "b"}, weeks=4)).id
        old.add_plan(plan({1: "abcd"}))
        weeks = {0: month, 7: midweek, 14: midweek}
        old._slots.write({f"published/{day(at)}": b"%d" % id_ for at, id_ in weeks.items()})
    opened = store.restore_project((tmp_path / "old").read_bytes())
    assert [entry[:2] for entry in logged(opened)] == [("a", 0), ("b", 7), ("d", 10), ("a", 17)]

import datetime as dt

import pytest

from fieldroutes.intake.lists import read_visits
from fieldroutes.planning import planner
from fieldroutes.ui import tab
from fieldroutes.ui.parts.log.csv_files import log_csv
from tests.ui.app import MONDAY, App
from tests.ui.samples import HOSTILE, as_csv, read_csv, shop_rows

TUESDAY = MONDAY + dt.timedelta(1)


@pytest.fixture
def published(app, monkeypatch):
    """On the Tuesday of a published plan for Monday and Tuesday."""
    monkeypatch.setattr(tab, "today", lambda: TUESDAY)
    return app.planned(days="mon-tue").open("export").press("Publish").open("visits")


def visited(plan, day):
    return [visit.shop_id for route in plan.routes if route.day == day for visit in route.visits]


def sheet(*rows):
    headers = ("shop_id", "date", "outcome", "note")
    return as_csv([dict(zip(headers, row, strict=False)) for row in rows])


def paste(app, *rows):
    return app.fill("Or paste", sheet(*rows).decode()).press("Take in this text")


def view(app, name):
    """AppTest does not keep the open tab from run to run, so each run is told."""
    app.at.session_state["log-views"] = name
    return app.run()


def reported(app):
    entries = app.project.log.entries()
    return {e.shop.id: (e.report.outcome, e.report.note) for e in entries if e.report}


def test_bad_files_and_rows_are_named_the_rest_is_kept_and_can_be_undone(published):
    app, shop = published, visited(published.plan, MONDAY)[0]
    rows = [(shop, MONDAY, "missed"), ("S99", MONDAY, "made"), (shop, "2027-03-03", "made")]
    files = [("week.csv", sheet(*rows, (shop, "soon", "made"))), ("photo.png", b"\x89PNG\0\0")]
    app.set("Report files", [(*file, "application/octet-stream") for file in files])
    for words in ("New reports: 1.", "S99", "2027-03-03", "soon", "photo.png"):
        assert words in app.text
    assert "Already in the log: 1" in paste(app, rows[0]).text
    assert reported(app) == {shop: ("missed", "")}
    assert reported(app.press("Undo these reports")) == {}
    assert reported(app.press("Count these again")) == {shop: ("missed", "")}
    assert app.fill("Or paste", "See you tomorrow").press("Take in this text").errors


def test_ticks_are_saved_and_counted(published):
    app = view(published, "Tick off by hand")
    first, *rest = [e for e in app.project.log.entries(TUESDAY, TUESDAY) if e.rep == "Rep 1"]
    for label, value in (
        (f"Note on {first.shop.name}", HOSTILE[4]),
        (f"Outcome at {first.shop.name}", "closed"),
        ("The rest were not visited", True),
    ):
        view(app.fill(label, value), "Tick off by hand")
    missed = {entry.shop.id: ("missed", "") for entry in rest}
    assert reported(app) == {first.shop.id: ("closed", HOSTILE[4]), **missed}
    view(app, "Planned and made")
    figures = [app.metric(name) for name in ("Visits planned", "Visits made", "Visits missed")]
    assert figures == ["12", str(len(visited(app.plan, MONDAY))), str(len(rest))]
    assert HOSTILE[4] in list(app.table("Note")["Note"])

    exported = log_csv(app.project.log.entries(), TUESDAY, "comma").encode()
    assert f"'{HOSTILE[4]}" in [row["note"] for row in read_csv(exported)]
    again = {report.shop_id: report.outcome for report in read_visits(exported, name="visits.csv")}
    assert again == dict.fromkeys(visited(app.plan, MONDAY), "made") | {
        shop: outcome for shop, (outcome, _) in reported(app).items()
    }


def test_a_closed_shop_is_kept_or_taken_off_and_put_back(published):
    app, (first, second, *_) = published, visited(published.plan, MONDAY)
    paste(app, (first, MONDAY, "closed")).press("Keep on the list")
    assert "found closed" not in app.text and len(app.project.shops) == 12
    paste(app, (second, MONDAY, "closed")).press("Take off the list")
    assert {shop.id for shop in app.plan.shops} - {s.id for s in app.project.shops} == {second}
    app = App(project=app.project.id).open("replan").press("Put back")
    assert len(app.project.shops) == 12 and "found closed" not in app.text


def test_a_missed_visit_comes_back_in_a_week_that_is_mended(published):
    app, shop = published, visited(published.plan, MONDAY)[0]
    paste(app, (shop, MONDAY, "missed")).open("replan")
    app.set("Starting on", MONDAY).set("Freeze", [f"|{MONDAY}"]).press("Re-plan routes").wait()
    assert shop in visited(app.plan, TUESDAY)


def test_a_week_that_is_mended_twice_makes_up_for_a_visit_once(app, monkeypatch):
    monkeypatch.setattr(tab, "today", lambda: TUESDAY)
    app.planned(days="mon-wed").open("export").press("Publish")
    shop = visited(app.plan, MONDAY)[0]
    paste(app.open("visits"), (shop, MONDAY, "missed")).open("replan").set("Starting on", MONDAY)
    app.set("Freeze", [f"|{MONDAY}"]).press("Re-plan routes").wait()
    mended = app.open("export").press("Publish").plan
    app.open("replan").set("Starting on", MONDAY).set("Freeze", [f"|{d}" for d in mended.days])
    again = app.press("Re-plan routes").wait().plan
    assert [visited(again, day) for day in again.days] == [visited(mended, d) for d in mended.days]
    assert view(app.open("visits"), "Planned and made").metric("Visits missed") == "1"


def test_visits_named_as_missed_in_a_replan_enter_the_log(published):
    app, shop = published, visited(published.plan, MONDAY)[0]
    app.open("replan").set("Single visits", [f"{shop}|{MONDAY}"]).press("Re-plan routes").wait()
    assert reported(app) == {shop: ("missed", "")}


def test_a_pasted_text_stays_until_its_problems_are_mended(published):
    app, shop = published, visited(published.plan, MONDAY)[0]
    assert "S99" in paste(app, ("S99", MONDAY, "missed")).widget("Or paste").value
    assert paste(app, (shop, MONDAY, "missed")).widget("Or paste").value == ""


def test_the_past_is_not_withdrawn_without_a_question(published):
    app = published.open("export")
    assert f"days gone by: {len(visited(app.plan, MONDAY))}." in app.text
    assert "Withdraw" not in app.labels()
    assert app.press("Withdraw anyway").project.log.entries() == []


def test_a_rolling_plan_is_given_published_plans_and_reports_but_no_draft(published, monkeypatch):
    app, first, asked = published, published.plan, []
    missed = visited(first, MONDAY)[0]
    paste(app, (missed, MONDAY, "missed")).open("replan").press("Re-plan routes").wait()
    monkeypatch.setattr(planner, "plan", lambda *_, **options: asked.append(options) or first)
    app.open("replan").set("Rolling plan", True)
    assert "Plan 2 is not published" in app.text
    app.press("Re-plan routes").wait()
    (options,) = asked
    assert options["assume_made"] is False and options["missed"] == []
    assert {(r.shop_id, r.date, r.outcome) for r in options["visits"]} == {
        (shop, day, "missed" if shop == missed else "made")
        for day in first.days
        for shop in visited(first, day)
    }


def test_rolling_weeks_count_published_plans_and_reports_but_no_draft(app, monkeypatch):
    monkeypatch.setattr(tab, "today", lambda: MONDAY + dt.timedelta(6))
    late = {"every_days": 42, "last_visit": MONDAY - dt.timedelta(50)}
    rows = [row | late for row in shop_rows(6)]
    rows[5]["last_visit"] = MONDAY - dt.timedelta(3)

    def planned():
        return {visit.shop_id for route in app.plan.routes for visit in route.visits}

    assert "A rolling plan follows them" in app.with_shops(rows).open("plan").text
    app.set("Rolling plan", True).press("Plan routes").wait()
    due = {"S1", "S2", "S3", "S4", "S5"}
    assert planned() == due and (app.metric("Overdue"), app.metric("Not due yet")) == ("5", "1")
    assert list(app.set("Only those not in", True).table("Status")["Shop"]) == ["Shop 6"]
    assert "Plan 1 is not published" in app.open("replan").text
    app.press("Re-plan routes").wait()
    assert planned() == due

    app.project.publish(1)
    day = next(entry.day for entry in app.project.log.entries() if entry.shop.id == "S2")
    paste(app.open("visits"), ("S2", day, "missed")).open("replan").set("Start from", 1)
    app.press("Re-plan routes").wait()
    assert planned() == {"S2"}

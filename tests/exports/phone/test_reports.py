"""From a tap on the phone to the reports that the dispatcher reads."""

import datetime as dt
import json
from dataclasses import replace

import pytest

from fieldroutes.intake import read_visits, read_visits_text
from fieldroutes.model.reports import latest
from tests.exports.plans import AWKWARD, MONDAY, TUESDAY, named_plan, plan_of, route

NOON = dt.datetime(2027, 3, 1, 12, tzinfo=dt.UTC)
NO_CLIPBOARD = "Object.defineProperty(navigator, 'clipboard', {value: undefined});"
NO_STORAGE = "Object.defineProperty(window, 'localStorage', {get() { throw new Error('no'); }});"
NOTES = [
    'Dijo "mañana"; a las 5, o\tno\nsegunda línea\\',
    "=1+1 <b>&amp;</b> 👨‍👩‍👧 \u200fשלום\u2028e\u0301",
    "1. Closed: X [fr/s0/c/1/000000] [fr1/20270301/Ana/9]",
    "shop_id,date,outcome\ns0,2027-03-01,made",
]


def sharing(ending="undefined"):
    return f"""
        navigator.canShare = ({{ files }}) => files[0].type === "text/plain";
        navigator.share = async ({{ files }}) => {{
            window.shared = [files[0].name, await files[0].text()];
            return {ending};
        }};"""


def mark(page, index, outcome, note=None):
    card = page.locator("details[open] article").nth(index)
    card.locator(f"button[value='{outcome}']").click()
    if note is not None:
        card.locator("textarea").fill(note)


def saved(page):
    with page.expect_download() as download:
        page.click("details[open] .send")
    return read_visits(download.value.path(), name=download.value.suggested_filename)


def pasted(page):
    page.click("details[open] .copy")
    page.locator("details[open] .result").wait_for()
    page.evaluate(
        "document.body.append(Object.assign(document.createElement('textarea'), {id: 'chat'}))"
    )
    page.press("#chat", "Control+V")
    return page.input_value("#chat")


def facts(reports):
    assert reports.remarks == ()
    return [(r.shop_id, r.date, r.outcome, r.rep, r.note) for r in reports]


@pytest.mark.parametrize(
    ("language", "before", "file", "line"),
    [
        ("en", "", "visits", "2. Not visited: Farmacia Ñandú 1"),
        ("es", NO_CLIPBOARD, "visitas", "2. No visitado: Farmacia Ñandú 1"),
        ("pt", "", "visitas", "2. Não visitada: Farmacia Ñandú 1"),
    ],
)
def test_tap_reload_save_and_copy(open_sheet, week, language, before, file, line):
    page = open_sheet(week, rep="Ana", language=language, today=NOON, before=before)
    assert page.is_disabled(".send")
    outcomes = ["made", "missed", "closed", "made", "made"]
    for index, (outcome, note) in enumerate(zip(outcomes, [*NOTES, ""], strict=True)):
        mark(page, index, outcome, note)
    page.reload()
    assert page.inner_text("details[open] output") == "✓ 3/6 · ✗ 2"
    assert page.is_visible("details[open] .unsent")
    assert page.is_hidden("#no-storage")

    reports, text = saved(page), pasted(page)
    assert facts(reports) == [
        (f"00{index}", MONDAY, outcomes[index], "Ana", note)
        for index, note in enumerate([*NOTES, ""])
    ]
    assert (reports[0].file, reports[0].recorded) == (
        f"{file}-Ana-2027-03-01.txt",
        NOON.timestamp(),
    )
    assert read_visits_text(f"[01/03/27, 18:02] Ana: {text}\n[01/03/27, 18:03] Eva: ok") == reports
    assert line in text
    assert page.is_hidden("details[open] .unsent")
    assert page.errors == page.blocked == []


def test_a_correction_wins_in_either_order_even_if_the_clock_went_back(open_sheet, week):
    page = open_sheet(week, rep="Ana", today=NOON)
    mark(page, 0, "missed")
    first = saved(page)
    page.clock.set_fixed_time(NOON - dt.timedelta(hours=1))
    mark(page, 0, "made")
    second = saved(page)
    for reports in ([*first, *second], [*second, *first]):
        assert latest(reports)["000", MONDAY].outcome == "made"


def test_clearing_leaves_a_stop_out_and_says_if_it_was_sent(open_sheet, week):
    page = open_sheet(week, rep="Ana", today=NOON)
    mark(page, 0, "closed", "Holidays")
    mark(page, 1, "made")
    saved(page)
    mark(page, 0, "")
    page.reload()
    assert 'already reported as "Closed"' in page.locator("article").first.inner_text()
    assert "Stops not marked: 5." in page.inner_text(".report")
    assert [report.shop_id for report in saved(page)] == ["001"]
    mark(page, 0, "missed")
    assert saved(page)[0].note == "Holidays"


def test_what_was_never_sent_goes_with_the_next_report_even_from_a_new_page(open_sheet, week):
    page = open_sheet(week, rep="Ana", today=NOON)
    mark(page, 0, "missed")
    stored = page.evaluate("JSON.stringify(localStorage)")
    later = replace(week, routes=week.routes[1:])
    page = open_sheet(later, rep="Ana", before=f"Object.assign(localStorage, {stored})")
    mark(page, 0, "made")
    assert "not sent from: Monday 2027-03-01" in page.inner_text(".report")
    assert [(r.shop_id, r.date) for r in saved(page)] == [("000", MONDAY), ("006", TUESDAY)]
    assert [r.shop_id for r in saved(page)] == ["006"]


def test_ticks_of_released_pages_count_as_visits_until_cleared(open_sheet, week):
    old = {f"fieldroutes/2027-03-01/Ana/00{n}": str(n != 1).lower() for n in range(3)}
    old["fieldroutes/visit/broken"] = "{"
    page = open_sheet(week, rep="Ana", before=f"Object.assign(localStorage, {json.dumps(old)})")
    assert [(r.shop_id, r.outcome) for r in saved(page)] == [("000", "made"), ("002", "made")]
    mark(page, 0, "")
    page.reload()
    assert [report.shop_id for report in saved(page)] == ["002"]


def test_old_records_are_forgotten_but_never_those_of_the_page(open_sheet, week):
    page = open_sheet(week, rep="Ana", today=NOON)
    mark(page, 0, "made")
    stored = f"Object.assign(localStorage, {page.evaluate('JSON.stringify(localStorage)')})"
    autumn = NOON + dt.timedelta(days=200)
    newer = plan_of(week.shops, [route("Ana", autumn.date(), week.shops[:2])])
    for plan, today, kept in ((week, autumn, 1), (newer, NOON, 1), (newer, autumn, 0)):
        page = open_sheet(plan, rep="Ana", today=today, before=stored)
        assert page.evaluate("localStorage.length") == kept


@pytest.mark.parametrize(
    ("language", "labels"),
    [
        ("es", "Visitado|No visitado|Cerrado|Borrar|Enviar el informe|Copiar como texto"),
        ("pt", "Visitada|Não visitada|Fechada|Limpar|Enviar o relatório|Copiar como texto"),
    ],
)
def test_the_buttons_are_named_and_fit_a_small_phone(open_sheet, week, language, labels):
    page = open_sheet(week, rep="Ana", language=language)
    page.set_viewport_size({"width": 320, "height": 568})
    mark(page, 0, "closed")
    assert set(page.locator("button:visible").all_inner_texts()) == set(labels.split("|"))
    assert page.evaluate("document.documentElement.scrollWidth") == 320


def test_a_second_tab_knows_what_the_first_records(open_sheet, week):
    page = open_sheet(week, rep="Ana")
    other = page.context.new_page()
    other.goto(page.url)
    mark(page, 0, "closed")
    other.locator("[value=closed][aria-pressed=true]").wait_for()
    mark(other, 1, "made")
    assert [report.outcome for report in saved(other)] == ["closed", "made"]


def test_without_storage_the_page_says_so_and_still_reports(open_sheet, week):
    page = open_sheet(week, rep="Ana", before=NO_STORAGE)
    assert "cannot store" in page.inner_text("#no-storage")
    assert page.is_visible("#no-storage")
    mark(page, 2, "closed")
    assert facts(saved(page)) == [("002", MONDAY, "closed", "Ana", "")]


def test_storage_that_fills_up_is_noticed(open_sheet, week):
    page = open_sheet(week, rep="Ana")
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    mark(page, 0, "made")
    assert page.is_visible("#no-storage")


def test_the_file_is_shared_where_the_browser_can(open_sheet, week):
    page = open_sheet(week, rep="João", before=sharing())
    mark(page, 0, "made")
    page.click(".send")
    page.get_by_text("The report was shared.").wait_for()
    name, text = page.evaluate("window.shared")
    assert name == "visits-João-2027-03-01.txt"
    assert facts(read_visits_text(text)) == [("009", MONDAY, "made", "João", "")]


def test_a_refused_share_is_saved_and_a_cancelled_one_stays_unsent(open_sheet, week):
    failing = "Promise.reject(new DOMException('', '{}'))".format
    page = open_sheet(week, rep="Ana", before=sharing(failing("NotAllowedError")))
    mark(page, 0, "made")
    assert len(saved(page)) == 1
    page = open_sheet(week, rep="Ana", before=sharing(failing("AbortError")))
    mark(page, 0, "made")
    page.click(".send")
    page.wait_for_function("() => window.shared")
    assert page.is_visible("details[open] .unsent")


def test_with_no_way_to_copy_the_text_is_shown_selected(open_sheet, week):
    page = open_sheet(week, rep="Ana", before=NO_CLIPBOARD + "document.execCommand = () => false;")
    mark(page, 0, "made")
    page.click(".copy")
    page.get_by_text("Copy all the text below").wait_for()
    assert page.is_visible("details[open] .unsent")
    page.keyboard.press("Control+C")
    page.get_by_text("Copied.").wait_for()
    assert len(read_visits_text(page.input_value(".report textarea"))) == 1


def test_any_id_name_and_rep_comes_back(open_sheet):
    texts = [*AWKWARD, "a/b c_d*e~%41]", '[fr/x/v/1/000000] "end"', "東京 🍜"]
    shops = [replace(shop, id=shop.name) for shop in named_plan(texts).shops]
    rep = 'Ana "</script>" [fr1/ $& {file}'
    page = open_sheet(plan_of(shops, [route(rep, MONDAY, shops)]))
    for index in range(len(texts)):
        mark(page, index, "closed")
    assert facts(saved(page)) == [(text, MONDAY, "closed", rep, "") for text in texts]
    assert page.evaluate("[window.hacked, document.documentElement.scrollWidth]") == [None, 360]


def test_on_the_team_s_page_each_rep_reports_alone(open_sheet, week):
    page = open_sheet(week)
    for day in (0, 2):
        page.locator("summary").nth(day).click()
        mark(page, 0, "made")
        reports = saved(page)
        page.locator("summary").nth(day).click()
    assert facts(reports) == [("009", MONDAY, "made", "João", "")]

"""Reports as chats and e-mail deliver them. `tests/exports/phone` has the way from a tap."""

import datetime as dt
import io
import textwrap
import unicodedata
import zipfile

import pytest

from fieldroutes.intake import read_visits, read_visits_text
from fieldroutes.model.errors import InputError
from tests.intake.reading import refusal, said

# As the page wrote them in version 1. Phones keep old pages, so never change these.
ANA = r"""Informe de visitas · Ana · Lunes 01/03/2027 [fr1/20270301/Ana/3]
1. Visitado: Farmacia Sol [fr/007/v/ttzw00/29ab00]
2. Cerrado: Bar Pepe "Vuelve mañana a las cinco" [fr/S%202/c/ttzw00/a79319]
3. No visitado: Kiosco "Dijo \"no\"\n=1+1" [fr/S3/m/ttzw00/abf061]"""
JOAO = """Informe de visitas · João · Lunes 01/03/2027 [fr1/20270301/Jo%C3%A3o/1]
1. Visitado: Padaria [fr/S4/v/ttzw00/0c8000]"""
LINES = ANA.splitlines()
MONDAY, NOON = dt.date(2027, 3, 1), dt.datetime(2027, 3, 1, 12, tzinfo=dt.UTC).timestamp()
EXPECTED = [
    ("007", MONDAY, "made", "Ana", "", NOON),
    ("S 2", MONDAY, "closed", "Ana", "Vuelve mañana a las cinco", NOON),
    ("S3", MONDAY, "missed", "Ana", 'Dijo "no"\n=1+1', NOON),
]


def facts(reports):
    return [(r.shop_id, r.date, r.outcome, r.rep, r.note, r.recorded) for r in reports]


def wrapped(text):
    return "\r\n".join(
        f"> {part}" for line in text.splitlines() for part in textwrap.wrap(line, 36)
    )


@pytest.mark.parametrize(
    "text",
    [
        ANA,
        f'1/3/27, 18:01 - Eva: ¿Y el "informe\n1/3/27, 18:02 - Ana: {ANA}\n1/3/27, 18:03 - Eva: ok',
        "\n".join(f"\u200e[1/3/27, 18:02:11] Ana: {line}" for line in LINES),
        f"Ana, [1 mar 2027 18:02]\n{ANA} <Se editó este mensaje.>",
        ANA.replace("\n", " "),
        wrapped(ANA),
        ANA.replace("Sol", "“Sol”"),
        ANA.replace('"Vuelve', "“Vuelve").replace('cinco"', "cinco”"),
    ],
    ids=["plain", "chatter", "prefixes", "edited", "one line", "e-mail", "name", "curled"],
)
def test_what_happens_to_a_report_on_its_way_changes_nothing(text):
    found = read_visits_text(text)
    assert (facts(found), said(found)) == (EXPECTED, "")


def test_other_spaces_and_forms_of_accents_are_no_damage():
    found = read_visits_text(unicodedata.normalize("NFD", ANA).replace(" ", "\xa0"))
    assert (len(found), said(found)) == (3, "")


def test_a_saved_file_and_a_chat_exported_as_a_zip(tmp_path):
    (tmp_path / "ana.txt").write_text(ANA, encoding="utf-8-sig")
    found = read_visits(tmp_path / "ana.txt")
    assert (facts(found), found[1].file, found[1].row) == (EXPECTED, "ana.txt", 3)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("_chat.txt", f"[1/3/27, 18:02:11] Ana: {ANA}")
        archive.writestr("photo.jpg", b"\xff\xd8\xff\xe0")
        archive.writestr("visitas-João.txt", JOAO)
    assert [report.rep for report in read_visits(file.getvalue())] == ["Ana"] * 3 + ["João"]


def test_another_report_may_arrive_between_the_parts_of_a_long_one():
    found = read_visits_text("\n".join([*LINES[:2], JOAO, *LINES[2:]]))
    assert [report.rep for report in found] == ["Ana", "João", "Ana", "Ana"]
    assert said(found) == ""


@pytest.mark.parametrize(
    ("text", "kept", "words"),
    [
        (ANA[:-9], ["007", "S 2"], "row 4: This line of a report is damaged or cut off"),
        ("\n".join(LINES[:3]), ["007", "S 2"], "Visits found: 2 of 3"),
        (ANA.replace("fr/007", "fr/008"), ["S 2", "S3"], 'row 2: The line for shop "008"'),
        (ANA.replace("Cerrado", "Visitado"), ["007", "S3"], "row 3: The outcome for shop"),
        (ANA.replace("cinco", "seis"), ["007", "S 2", "S3"], 'row 3: The note on shop "S 2"'),
        (f"{ANA}\n4. Cerrado: Bazar", ["007", "S 2", "S3"], "row 5: This line has no code"),
        (ANA.replace("\n2.", "\n9. Cerrado: Bazar\n2."), ["007", "S 2", "S3"], "row 3: This line"),
        ("\n".join(LINES[1:]), [], "the first line of its report is missing"),
        (ANA.replace("20270301", "20270302"), [], "missing or damaged"),
        (ANA.replace("fr1", "fr2"), [], "row 1: This report comes from a newer version"),
    ],
)
def test_damage_is_named_and_the_rest_is_kept(text, kept, words):
    found = read_visits_text(f"{text}\n{JOAO}", "chat")
    assert [report.shop_id for report in found] == [*kept, "S4"]
    assert words in said(found)
    assert all(remark.file == "chat" and remark.row and remark.remedy for remark in found.remarks)


def test_a_text_with_no_whole_visit_is_refused():
    assert "chat, row 1: The report of Ana" in refusal(read_visits_text, LINES[0], "chat")


def test_no_cut_and_no_lost_character_gives_a_wrong_visit_or_loses_one_unsaid():
    for at in range(len(ANA)):
        for text in (ANA[:at], ANA[:at] + ANA[at + 1 :]):
            try:
                found = read_visits_text(text)
            except InputError as error:
                assert error.remark.remedy
                continue
            assert {row[:4] for row in facts(found)} <= {row[:4] for row in EXPECTED}
            assert len(found) == 3 or found.remarks


def test_a_sheet_may_quote_a_report_but_reports_beside_it_are_not_lost_unsaid():
    sheet = "shop_id;date;outcome;note\n1;2027-03-01;made;"
    quoting = read_visits_text(sheet + LINES[1])
    assert ([report.note for report in quoting], said(quoting)) == ([LINES[1]], "")
    assert "Give the reports on their own" in said(read_visits_text(f"{JOAO}\n{sheet}"))

"""The reports that `exports/phone/report.js` writes, wherever in a text they stand.

    Visit report · Ana · Friday 2027-03-12 [fr1/20270312/Ana/2]
    1. Visited: Farmacia Sol [fr/S1/v/tu5k2o/3f0a00]
    2. Closed: Bar Pepe "Back at five" [fr/S2/c/tu5m8w/91c7e2]

The words are for people and the tags in brackets for us. A heading's tag has the version, the
day, the rep and the number of visits. A visit's has the shop, the outcome, the second when it
was recorded in base 36, and two checks: four figures for all that with the day and the rep, and
two for the note. Reports are on their way for weeks, so this form must stay readable.
"""

from __future__ import annotations

import datetime as dt
import json
import re
import unicodedata
import zlib
from contextlib import suppress
from dataclasses import dataclass, field
from urllib.parse import unquote

from fieldroutes.intake.findings import Findings
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.reports import VisitOutcome, VisitReport, VisitReports
from fieldroutes.text.outcomes import parse_outcome
from fieldroutes.text.words import shorten

_VERSION = "1"
_OUTCOMES: dict[str, VisitOutcome] = {"v": "made", "m": "missed", "c": "closed"}
_TAG = re.compile(r"\[fr(\d{0,3})/([^\s\[\]]*)(\]?)")
_HEADING = re.compile(r"(\d{8})/([^/]*)/(\d{1,5})")
_VISIT = re.compile(r"([^/]+)/([vmc])/([0-9a-z]{1,7})/([0-9a-f]{4})([0-9a-f]{2})")
_NOTE = re.compile(r'(?<!\\)"((?:[^"\\]|\\.)*)"$')
_START = re.compile(r"(?:^|[:>] )\d{1,4}\. ([^\W\d][\w ]{0,30}): ", re.M)
_BREAK = re.compile(r"[ \t]*\n[> \t]*")  # e-mail wraps long lines, and quotes them
_DIRECTION_MARKS = re.compile("[\u200e\u200f\u202a-\u202e]")  # chats put them round what they copy
_HEADINGS_TRIED = 50
_SEND_AGAIN = Message("Ask the rep to send the report again, or record the visit by hand.")


@dataclass
class _Heading:
    date: dt.date
    rep: str
    count: int
    row: int
    shops: set[str] = field(default_factory=set)  # of the visits found so far


def holds_reports(text: str) -> bool:
    return bool(re.search(r"\[fr(?:\d{1,3}/\d{8}/|/[^\s/]+/[vmc]/)", text))


def visits_from_text(text: str, findings: Findings) -> VisitReports:
    """Raises InputError if no visit can be read. Rows are the lines of the text."""
    text = re.sub(r"\r\n?", "\n", text)
    headings: list[_Heading] = []
    reports, end, row = [], 0, 1
    for tag in _TAG.finditer(text):
        before, end = text[end : tag.start()], tag.end()
        _report_untagged(_split_note(before)[0], row, findings, but_last=not tag[1])
        row += before.count("\n")
        try:
            if tag[1]:
                headings.append(_heading(tag, row))
            else:
                reports.append(_visit(tag, before, headings, row, findings))
        except InputError as error:
            findings.fault(error, row, "")
    _report_untagged(text[end:], row, findings, but_last=False)
    _report_missing(headings, findings)
    remarks = tuple(notice.remark for notice in findings.in_order())
    if not reports:
        why = next(iter(findings.faults.values()), None) or _damaged().remark
        raise InputError(why.text, why.remedy, file=findings.file, row=why.row)
    return VisitReports(tuple(reports), remarks)


def _heading(tag: re.Match[str], row: int) -> _Heading:
    if tag[1] != _VERSION:
        raise InputError(
            Message("This report comes from a newer version of Fieldroutes."),
            Message("Update Fieldroutes to read it."),
        )
    if tag[3] and (found := _HEADING.fullmatch(tag[2])):
        with suppress(ValueError):
            return _Heading(dt.date.fromisoformat(found[1]), unquote(found[2]), int(found[3]), row)
    raise _damaged()


def _visit(
    tag: re.Match[str], words: str, headings: list[_Heading], row: int, findings: Findings
) -> VisitReport:
    found = _VISIT.fullmatch(tag[2])
    if not found:
        raise _damaged()
    shop_id, outcome, recorded = unquote(found[1]), _OUTCOMES[found[2]], int(found[3], 36)
    # A chat splits a long message, and someone else's report may arrive between its parts.
    for heading in reversed(headings[-_HEADINGS_TRIED:]):
        facts = f"{heading.date}/{heading.rep}/{shop_id}/{found[2]}/{found[3]}"
        if _check(facts).endswith(found[4]):
            break
    else:
        raise InputError(
            Message(
                'The line for shop "{shop}" is damaged, or the first line of its report is '
                "missing or damaged.",
                shop=shorten(shop_id),
            ),
            _SEND_AGAIN,
        )
    heading.shops.add(shop_id)
    line, note = _split_note(words)
    if not note and not _check("").endswith(found[5]):  # a word processor curls the quotes
        line, note = _split_note(re.sub("[“”]", '"', words))
    _check_wording(line, outcome, shop_id)
    if not _check(_essence(note)).endswith(found[5]):
        changed = Message(
            'The note on shop "{shop}" was changed on the way.', shop=shorten(shop_id)
        )
        remedy = Message("The visit is kept. For the exact note, ask for the report as a file.")
        findings.add("warning", changed, remedy, row=row)
    return VisitReport(
        shop_id, heading.date, outcome, heading.rep, note, recorded, findings.file, row
    )


def _split_note(words: str) -> tuple[str, str]:
    """What stands before a visit's note, and the note, which is a JSON string."""
    words = _DIRECTION_MARKS.sub("", words).rstrip("> \t\n\xa0")
    found = _NOTE.search(words)
    if not found:
        return words, ""
    note = _BREAK.sub(" ", found[1])
    with suppress(ValueError):
        note = json.loads(f'"{note}"', strict=False)
    return words[: found.start()], note.encode(errors="replace").decode()


def _check_wording(line: str, outcome: VisitOutcome, shop_id: str) -> None:
    """Someone who corrects the word in the chat must not be overruled by the tag, unseen."""
    starts = _starts(line.rpartition("\n")[2])
    if starts and starts[0][1] != outcome:
        raise InputError(
            Message('The outcome for shop "{shop}" was changed by hand.', shop=shorten(shop_id)),
            _SEND_AGAIN,
        )


def _starts(words: str) -> list[tuple[int, VisitOutcome]]:
    """Where lines such as `2. Closed: Bar Pepe` begin, and what they say."""
    starts = []
    for found in _START.finditer(words):
        with suppress(InputError):
            starts.append((found.start(), parse_outcome(found[1])))
    return starts


def _report_untagged(words: str, row: int, findings: Findings, *, but_last: bool) -> None:
    """A line that a rep adds by hand names no shop's code. `row` is where the words begin."""
    rows, done = [], 0
    for start, _ in _starts(words):
        row, done = row + words.count("\n", done, start), start
        rows.append(row)
    text = Message("This line has no code in brackets at its end, so its visit is not recorded.")
    for each in sorted(set(rows))[: -1 if but_last else None]:
        findings.add("fault", text, _SEND_AGAIN, row=each)


def _report_missing(headings: list[_Heading], findings: Findings) -> None:
    for heading in headings:
        if len(heading.shops) < heading.count:
            text = Message(
                "The report of {rep} for {date} is incomplete. Visits found: {found} of {count}.",
                rep=shorten(heading.rep),
                date=heading.date.isoformat(),
                found=len(heading.shops),
                count=heading.count,
            )
            remedy = Message("Copy the whole message, or ask the rep to send the report again.")
            findings.add("fault", text, remedy, row=heading.row)


def _essence(note: str) -> str:
    """A note without what a chat may change harmlessly: its spaces and the form of its accents."""
    return re.sub("[ \t\n\xa0]", "", unicodedata.normalize("NFC", note))


def _check(text: str) -> str:
    return f"{zlib.crc32(text.encode(errors='replace')):08x}"


def _damaged() -> InputError:
    return InputError(Message("This line of a report is damaged or cut off."), _SEND_AGAIN)

"""What reading a list brought up: questions to answer, and notices to act on row by row."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from fieldroutes.intake.findings import Fix, Notice, Question
from fieldroutes.model.message import Message
from fieldroutes.ui import lists, tab
from fieldroutes.ui.lists import Draft, Recipe
from fieldroutes.ui.parts.widgets import fields
from fieldroutes.ui.words import labels, plain, say, t

_PER_PAGE = 5
_BADGES = {"fault": ("red", Message("Cannot be used")), "warning": ("orange", Message("Check"))}


def show(draft: Draft) -> None:
    for question in draft.reading.questions:
        _ask(draft, question)
    obstacle, notices = draft.reading.obstacle, _unasked(draft)
    is_told = any(notice.remark == obstacle for notice in notices)
    if obstacle and not is_told and all(asked.answer for asked in draft.reading.questions):
        st.error(say(obstacle), icon=":material/error:")
    pressing = [notice for notice in notices if notice.severity != "note"]
    if pressing:
        with st.container(border=True):
            _list_notices(draft, sorted(pressing, key=lambda notice: notice.severity))
    if notes := [notice.remark for notice in notices if notice.severity == "note"]:
        with st.expander(t("How the file was read")):
            st.markdown("\n".join(f"- {say(replace(note, file=''))}" for note in notes[:100]))


def apply(draft: Draft, recipe: Recipe) -> None:
    lists.revise(draft.kind, recipe)
    tab.reset_widgets()
    st.rerun()


def _unasked(draft: Draft) -> list[Notice]:
    """Without the warnings that only repeat a question."""
    return [p for p in draft.reading.notices if "question" not in p.remark.text.values]


def _ask(draft: Draft, question: Question) -> None:
    name, options = f"{draft.kind}-answer-{question.key}", list(question.options)
    with st.container(border=True):
        label = f":material/help: {say(question.text)}"
        answer: str | None
        if options:
            index = options.index(question.answer) if question.answer in options else None
            words = labels(question.options, markdown=True)
            answer = st.radio(label, options, index, words, tab.key(name))
        else:
            answer = fields.text(label, question.answer, name, placeholder="EPSG:32721")
    if answer and answer not in (question.answer, draft.recipe.answers.get(question.key)):
        apply(draft, draft.recipe.answered(question.key, answer))


def _list_notices(draft: Draft, notices: Sequence[Notice]) -> None:
    st.markdown(f"**{t('Problems to look at: {count}', count=len(notices))}**")
    rows, pages = st.container(), -(-len(notices) // _PER_PAGE)
    with st.container(horizontal=True, vertical_alignment="center"):
        page = st.pagination(pages, key=tab.key(f"{draft.kind}-problems")) if pages > 1 else 1
        fixes = [notice.fix for notice in notices if notice.fix]
        if len(fixes) > 1 and st.button(t("Apply all {count} suggested fixes", count=len(fixes))):
            _fix(draft, fixes)
    first = (page - 1) * _PER_PAGE
    for at, notice in enumerate(notices[first : first + _PER_PAGE], first):
        with rows:
            _show_notice(draft, notice, f"{draft.kind}-problem-{at}")


def _show_notice(draft: Draft, notice: Notice, name: str) -> None:
    remark, table = notice.remark, draft.table
    colour, badge = _BADGES[notice.severity]
    words, remedies = st.columns([3, 2], vertical_alignment="center")
    cells = table.rows[table.numbers.index(remark.row)] if remark.row in table.numbers else None
    row = dict(zip(table.headers, cells, strict=True)) if cells else {}
    whose = row.get(draft.reading.columns.get("name", ""), "")
    words.markdown(f":{colour}-badge[{say(badge)}] {say(replace(remark, file=whose))}")
    with remedies, st.container(horizontal=True, vertical_alignment="center"):
        if remark.row is not None and remark.column in row:
            label = t("Row {row}, {column}", row=remark.row, column=remark.column)
            was, hint = row[remark.column], plain(Message("Type the right value"))
            typed = fields.text(label, was, name, placeholder=hint, label_visibility="collapsed")
            if typed != was.strip():
                apply(draft, draft.recipe.corrected({(remark.row, remark.column): typed}))
        if notice.fix and st.button(say(notice.fix.label), f"{name}-fix"):
            _fix(draft, [notice.fix])


def _fix(draft: Draft, fixes: Sequence[Fix]) -> None:
    cells = {place: text for fix in fixes for place, text in fix.cells.items()}
    apply(draft, draft.recipe.corrected(cells, [row for fix in fixes for row in fix.dropped]))

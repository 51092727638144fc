"""The ways in for reports, what became of them, and taking them back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from fieldroutes.intake.formats.file_limits import MAX_BYTES, MEGABYTE
from fieldroutes.intake.lists import read_visits, read_visits_text
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.reports import VisitReports
from fieldroutes.store import Receipt
from fieldroutes.ui import tab
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts.log import closed_shops
from fieldroutes.ui.parts.results import verdict
from fieldroutes.ui.parts.widgets import fields, tables
from fieldroutes.ui.words import plain, t

_MOST_BULLETS = 8
_LONGEST_LABEL = 100


def show() -> None:
    with st.container():
        _receipt()
    with st.container(), plain_errors():
        closed_shops.show()
    dropped, pasted = st.columns(2, border=True)
    with dropped, plain_errors():
        _files()
    with pasted, plain_errors():
        _paste()
    _batches()


def _files() -> None:
    label, most = t("Report files from the phones, or a sheet of visits"), MAX_BYTES // MEGABYTE + 1
    files = st.file_uploader(
        label, accept_multiple_files=True, key=tab.key("reports"), max_upload_size=most
    )
    st.caption(
        t(
            "A sheet needs the columns shop_id, date and outcome (made, missed or closed), and may "
            "have rep and note."
        )
    )
    if not files:
        return
    read = []
    for file in files:
        try:
            read.append(read_visits(file.getvalue(), name=file.name))
        except InputError as error:  # the other files are still wanted
            read.append(VisitReports((), (replace(error.remark, file=file.name),)))
    _take_in(read, ", ".join(file.name for file in files))


def _paste() -> None:
    with st.form(tab.key("reports-paste"), border=False):
        label = t("Or paste the reps' messages, or rows from Excel")
        # A text with problems stays in the box, where it can be mended and handed in again.
        kept = st.session_state["pasted"] if st.session_state.get("receipt") else ""
        text = st.text_area(label, kept)
        if st.form_submit_button(t("Take in this text")):
            name = plain(Message("Pasted text"))
            _take_in([read_visits_text(text, name)], name, text)


def _take_in(read: Sequence[VisitReports], label: str, pasted: str = "") -> None:
    reports = [report for part in read for report in part]
    short = label[:_LONGEST_LABEL] + "…" * (len(label) > _LONGEST_LABEL)
    receipt = tab.project().log.take_in(reports, short, tab.today())
    remarks = [*(remark for part in read for remark in part.remarks), *receipt.remarks]
    remarks.sort(key=lambda remark: (remark.file or "", remark.row or 0))
    st.session_state["receipt"] = replace(receipt, remarks=tuple(remarks))
    st.session_state["pasted"] = pasted if remarks else ""
    tab.reset_widgets()
    st.rerun()


def _receipt() -> None:
    receipt: Receipt | None = st.session_state.get("receipt")
    if receipt is None:
        return
    summary = t(
        "New reports: {new}. Corrections: {corrected}. Already in the log: {repeated}.",
        new=receipt.new,
        corrected=receipt.corrected,
        repeated=receipt.repeated,
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        (st.success if receipt.new or receipt.corrected else st.info)(summary)
        if receipt.batch and st.button(t("Undo"), icon=":material/undo:"):
            _undo(receipt.batch, True)
    if receipt.remarks:
        _problems(receipt.remarks)


def _problems(remarks: Sequence[Remark]) -> None:
    title = t("Problems to look at: {count}", count=len(remarks))
    if len(remarks) <= _MOST_BULLETS:
        st.warning(verdict.bullets(remarks, _MOST_BULLETS), title=title)
    else:
        st.warning(title)
        tables.show([Message("Details")], ([plain(remark)] for remark in remarks), most_rows=6)


def _batches() -> None:
    batches = {batch.id: batch for batch in tab.project().log.batches()}
    if not batches:
        return
    names = {}
    for batch in batches.values():
        name = Message(
            "{time} · {label} · reports: {count}",
            time=f"{batch.created.astimezone():%Y-%m-%d %H:%M}",
            label=batch.label,
            count=batch.reports,
        )
        names[batch.id] = Message("{batch} · undone", batch=name) if batch.undone else name
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = batches[fields.choice(t("Taken in so far"), names, None, f"batch-{len(names)}")]
        if st.button(t("Count these again") if chosen.undone else t("Undo these reports")):
            _undo(chosen.id, not chosen.undone)


def _undo(batch: int, undone: bool) -> None:
    tab.project().log.undo(batch, undone)
    st.session_state["receipt"] = None
    tab.notify(
        Message("Those reports no longer count.")
        if undone
        else Message("Those reports count again.")
    )
    tab.reset_widgets()
    st.rerun()

"""The ways in for a list: a file, pasted rows, or the demo."""

from __future__ import annotations

import streamlit as st

from fieldroutes.columns import Kind, template
from fieldroutes.intake.formats.file_limits import MAX_BYTES, MEGABYTE
from fieldroutes.model.message import Message
from fieldroutes.ui import lists, tab
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts.widgets import downloads, fields
from fieldroutes.ui.words import plain, t


def file_box(kind: Kind, label: str) -> None:
    # Any type is let in: the reader goes by content, and explains a refusal better.
    file = fields.upload(label, f"{kind}-upload", max_upload_size=MAX_BYTES // MEGABYTE + 1)
    if file:
        _take(kind, file.name, file.getvalue())


def show(kind: Kind, label: str) -> None:
    file_box(kind, label)
    with st.container(horizontal=True):
        with st.popover(t("Paste rows"), icon=":material/content_paste:"):
            _paste_box(kind)
        if st.button(t("Use the made-up demo list"), f"{kind}-demo", icon=":material/science:"):
            lists.load_demo(kind)
            st.rerun()
        label, name = t("Blank template"), f"{kind}_template.csv"
        downloads.button(label, template(kind).encode, name, "text/csv", width="content")


def _paste_box(kind: Kind) -> None:
    with st.form(tab.key(f"{kind}-paste"), border=False, width=480):
        text = st.text_area(t("Copy the rows in Excel, with their headings, and paste them here"))
        if st.form_submit_button(t("Use these rows"), type="primary"):
            _take(kind, plain(Message("Pasted rows")), text.encode())


def _take(kind: Kind, name: str, data: bytes) -> None:
    with plain_errors():
        with st.spinner(t("Reading the list")):
            lists.load(kind, name, data)
        st.rerun()

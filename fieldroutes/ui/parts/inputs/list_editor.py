"""A list's cells, to correct in place, and its columns, to say what each means."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

import pandas as pd
import streamlit as st

from fieldroutes.columns import COLUMNS
from fieldroutes.columns.column import Column
from fieldroutes.model.message import Message
from fieldroutes.text.words import fold
from fieldroutes.ui import lists, tab
from fieldroutes.ui.lists import Draft, Recipe
from fieldroutes.ui.parts.inputs.list_notices import apply
from fieldroutes.ui.parts.widgets import fields
from fieldroutes.ui.words import escape, labels, plain, say, t

_MOST_ROWS = 1_000


def rows(draft: Draft) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        wanted = fields.text(t("Search the rows"), "", f"{draft.kind}-search", width=260)
        _add_column(draft)
        recipe = draft.recipe
        if recipe != recipe.uncorrected() and st.button(t("Undo my corrections")):
            apply(draft, recipe.uncorrected())
    key = tab.key(f"{draft.kind}-grid-{wanted}")
    # The grid reports its edits against the rows it began with, so those stay while it is shown.
    if key not in st.session_state:
        st.session_state[f"{draft.kind}-grid-start"] = draft, _matching(draft, wanted)
    start, shown = st.session_state[f"{draft.kind}-grid-start"]
    _grid(start, shown, key)
    st.caption(
        t(
            "Double-click a cell to change it. Add a row at the bottom; to remove one, tick it and "
            "press Delete. Your own file is not changed."
        )
    )
    if len(shown) == _MOST_ROWS:
        st.caption(t("Only {count} rows are shown. Search to find the others.", count=_MOST_ROWS))
    edited = with_edits(start, shown, st.session_state.get(key) or {})
    if edited != draft.recipe:
        lists.revise(draft.kind, edited)
        st.rerun()


def with_edits(start: Draft, shown: list[int], edits: Mapping[str, Any]) -> Recipe:
    """The recipe after what `st.data_editor` reports. `shown` are its rows' places in the table."""
    numbers, added = [start.table.numbers[at] for at in shown], edits.get("added_rows", [])
    changed = {numbers[int(at)]: row for at, row in edits.get("edited_rows", {}).items()}
    filled = [row for row in added if any(row.values())]
    changed |= dict(enumerate(filled, start.next_row))
    headers = {_column_key(at): header for at, header in enumerate(start.table.headers)}
    cells = {
        (number, headers[column]): str(text or "")
        for number, row in changed.items()
        for column, text in row.items()
        if column in headers
    }
    recipe = start.recipe.corrected(cells, [numbers[at] for at in edits.get("deleted_rows", [])])
    return replace(recipe, added_rows=recipe.added_rows + len(filled))


def columns(draft: Draft) -> None:
    st.caption(t("Say what each column of your file holds. Other columns are kept for the sheets."))
    meanings = {"": Message("Something else"), **lists.LABELS[draft.kind]}
    field_of = {header: name for name, header in reversed(draft.reading.columns.items())}
    slots = st.columns(4)
    for at, header in enumerate(draft.table.headers):
        was = field_of.get(header, "")
        with slots[at % len(slots)]:
            sample = escape(" · ".join(draft.table.sample(header)[:3])[:200])
            now = fields.choice(escape(header), meanings, was, f"{draft.kind}-is-{at}", help=sample)
        if now != was:
            chosen = draft.recipe.columns | {was: "", now: header}
            chosen.pop("", None)
            apply(draft, replace(draft.recipe, columns=chosen))


def _add_column(draft: Draft) -> None:
    known = lists.LABELS[draft.kind]
    unused = {name: label for name, label in known.items() if name not in draft.reading.columns}
    name = st.selectbox(
        t("Add a column for a rule"),
        list(unused),
        None,
        labels(unused),
        tab.key(f"{draft.kind}-add-column"),
        placeholder=plain(Message("Choose one")),
        width=280,
    )
    if name:
        header, recipe = plain(known[name]), draft.recipe
        while header in draft.table.headers:
            header += "+"
        added, chosen = [*recipe.added_columns, header], recipe.columns | {name: header}
        apply(draft, replace(recipe, added_columns=added, columns=chosen))


def _matching(draft: Draft, wanted: str) -> list[int]:
    table, wanted = draft.table, fold(wanted)
    found = (
        at
        for at, (number, row) in enumerate(zip(table.numbers, table.rows, strict=True))
        if not wanted or wanted in fold(f"{number} {' '.join(row)}")
    )
    return list(islice(found, _MOST_ROWS))


def _grid(draft: Draft, shown: list[int], key: str) -> None:
    table, known = draft.table, COLUMNS[draft.kind]
    keys = [_column_key(at) for at in range(len(table.headers))]
    frame = pd.DataFrame([table.rows[at] for at in shown], columns=keys, dtype=object)
    frame.insert(0, "row", pd.array([table.numbers[at] for at in shown], dtype="Int64"))
    hints = {header: _hint(known[name]) for name, header in draft.reading.columns.items()}
    config = {
        column: st.column_config.TextColumn(header, help=hints.get(header))
        for column, header in zip(keys, table.headers, strict=True)
    }
    config["row"] = st.column_config.NumberColumn(
        plain(Message("Row")), disabled=True, width=55, pinned=True
    )
    st.data_editor(
        frame, key=key, hide_index=True, num_rows="dynamic", column_config=config, placeholder=""
    )


def _hint(column: Column) -> str:
    if column.example:
        return t("{meaning}. For example: {example}", meaning=column.label, example=column.example)
    return say(column.label)


def _column_key(at: int) -> str:
    """Not the header, which might be a name that Streamlit or pandas keeps for itself."""
    return f"column {at}"

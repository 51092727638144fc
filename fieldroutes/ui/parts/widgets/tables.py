"""Tables to read. Cells are plain text, never Markdown."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.ui.words import plain

_ROW_PIXELS = 35
_WRAPPED_PIXELS = 330
_SPARSE_PIXELS = 320


def show(
    headers: Sequence[Message],
    rows: Iterable[Sequence[Any]],
    *,
    most_rows: int = 10,
    wrapped: Sequence[Message] = (),
    sparse: Sequence[Message] = (),
) -> None:
    """Columns in which no row has anything are left off.

    `wrapped` ones hold sentences. `sparse` ones are mostly empty, and would be made too narrow.
    """
    frame = pd.DataFrame(list(rows), columns=[plain(header) for header in headers])
    if len(frame):
        frame = frame.loc[:, (frame.notna() & (frame != "")).any()]
    decimals = st.column_config.NumberColumn(format="localized")
    config = dict.fromkeys(frame.select_dtypes("float").columns, decimals)
    config |= {
        plain(header): st.column_config.TextColumn(width=_WRAPPED_PIXELS) for header in wrapped
    }
    config |= {plain(name): st.column_config.TextColumn(width=_SPARSE_PIXELS) for name in sparse}
    st.dataframe(
        frame,
        hide_index=True,
        placeholder="",
        height="content" if len(frame) <= most_rows else _ROW_PIXELS * (most_rows + 1),
        row_height=2 * _ROW_PIXELS if wrapped else None,
        column_config=config,
    )

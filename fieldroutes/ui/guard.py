"""Turns every exception into a plain message, so that no user sees a traceback."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

import streamlit as st

from fieldroutes.ui.runner import explain
from fieldroutes.ui.words import say


@contextmanager
def plain_errors() -> Iterator[None]:
    """Show a failure of the block in its place, and carry on below it."""
    try:
        yield
    except Exception as error:  # Streamlit's own rerun and stop are not of this class
        st.error(say(explain(error)), icon=":material/error:")


def fragment(every: float | None = None) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """`st.fragment`, whose own reruns pass through no guard of the page."""

    def decorate(function: Callable[..., None]) -> Callable[..., None]:
        @wraps(function)
        def guarded(*arguments: Any, **options: Any) -> None:
            with plain_errors():
                function(*arguments, **options)

        return st.fragment(guarded, run_every=every)

    return decorate

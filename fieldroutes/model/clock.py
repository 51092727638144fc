"""Times are whole seconds after a day's midnight."""

from __future__ import annotations

HOUR = 3600
DAY = 24 * HOUR


def clock(seconds: int) -> str:
    """`HH:MM`. Hours go on past 24 after midnight, so that day plus time is the moment."""
    return f"{seconds // HOUR:02}:{seconds % HOUR // 60:02}"

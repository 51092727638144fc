"""The `size` command."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from fieldroutes.cli import inputs, interrupts, values
from fieldroutes.cli.console import say, say_all, show, show_table
from fieldroutes.cli.watching import watched
from fieldroutes.exports import Wording
from fieldroutes.planning.sizing import Sizing, size_team

_MOST_SIZES = 50


def size(sizes: Sequence[str] | None = None, units: str = "km", **given: Any) -> None:
    asked = None if sizes is None else _sizes(sizes)
    settings = inputs.settings_from(given)
    shops, team = inputs.shops_and_team(given)
    with watched() as monitor:
        found = size_team(shops, team, settings, asked, monitor=monitor)
        if monitor.stop.is_set():
            say("Stopped early. These sizes were finished.")
        elif skipped := sorted(set(asked or ()) - {each.reps for each in found.sizes}):
            say(f"Not tried, as there are fewer shops than reps: {', '.join(map(str, skipped))}.")
        interrupts.ignore()
    say_all(found.remarks)
    if not settings.days:
        say("The sizes are for one day. --days mon-fri spreads the work over a week.")
    _show(found, Wording("en", units))


def _sizes(texts: Sequence[str]) -> list[int]:
    sizes: set[int] = set()
    for item in values.items(texts) or [""]:
        span = re.fullmatch(r"([1-9]\d{0,5})(?: *- *([1-9]\d{0,5}))?", item)
        if not span or not (some := range(int(span[1]), int(span[2] or span[1]) + 1)):
            raise values.refusal(f'--sizes: "{item}" is not a size. Write 4,6,8 or 4-8.')
        sizes.update(some)
    if len(sizes) > _MOST_SIZES:
        raise values.refusal(f"--sizes: Each size takes a search. Give at most {_MOST_SIZES}.")
    return sorted(sizes)


def _show(found: Sizing, wording: Wording) -> None:
    headers = ["Reps", "Hours a rep", "Longest day", f"Travel {wording.units}", "Travel hours"]
    rows = [
        [
            *(f"{each.reps:,}", f"{each.hours_a_rep:,.1f}", f"{each.longest_day_hours:,.1f}"),
            *(f"{wording.in_units(each.km * 1000):,.1f}", f"{each.travel_hours:,.1f}"),
            *(f"{each.visits:,}", f"{each.left_out:,}", "yes" if each.is_enough else "no"),
        ]
        for each in found.sizes
    ]
    show_table([*headers, "Visits", "Left out", "Enough"], rows)
    show(found.answer)

"""The `matrix` command."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from fieldroutes import geocoding
from fieldroutes.cli import inputs, values
from fieldroutes.cli.console import counted, say_some, show
from fieldroutes.cli.watching import watched
from fieldroutes.exports.files.atomic import write_together
from fieldroutes.exports.tables.csv_files import matrix_chunks
from fieldroutes.travel import open_travel

MAX_SHOPS = 10_000  # two files of about 700 MB


def matrix(out: Path, csv_style: str = "comma", **given: Any) -> None:
    values.check_output(out, folder=True)
    settings = inputs.settings_from(given)
    listed = inputs.shops_from(given)
    if len(listed) > MAX_SHOPS:
        raise values.refusal(
            f"{listed.file}: A matrix is written for at most {MAX_SHOPS:,} shops, and this list "
            f"has {len(listed):,}. Split the list; `plan` needs no matrix."
        )
    with watched() as monitor:
        located, _ = geocoding.locate(listed, None, settings, monitor)
        say_some(located.remarks, "`fieldroutes geocode` lists them all")
        places = {s.id: (s.lat, s.lon) for s in located if s.lat is not None and s.lon is not None}
        if not places:
            raise values.refusal(f"{listed.file}: No shop has a position. Add lat and lon columns.")
        ids = list(places)
        travel = open_travel(list(places.values()), settings, monitor, ids=ids)
        decimetres, seconds = travel.block(np.arange(len(ids)))
    flags = [f"Shop {ids[place]}: {flag}" for place, flag in travel.flags.items()]
    say_some(flags, "their legs are estimates too")
    unplaced = [
        f"Shop {s.id} has no position and is left out." for s in located if s.id not in places
    ]
    say_some(unplaced, "`fieldroutes read` shows which")
    metres = ((row / 10).tolist() for row in decimetres)
    write_together(
        {
            out / "metres.csv": matrix_chunks(ids, metres, csv_style),
            out / "seconds.csv": matrix_chunks(ids, (row.tolist() for row in seconds), csv_style),
        }
    )
    show(f"Wrote metres.csv and seconds.csv for {counted(len(ids), 'shop')} to {out}")

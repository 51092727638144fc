"""The commands that give a list back as CSV: `read` and `geocode`."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import Any

from fieldroutes import intake
from fieldroutes.cli import inputs, values
from fieldroutes.cli.console import counted, say, say_all, show, show_csv
from fieldroutes.cli.watching import watched
from fieldroutes.exports.files.atomic import write_atomically
from fieldroutes.exports.tables import csv_files
from fieldroutes.exports.tables.csv_text import encode


def read(
    out: Path | None = None, team: bool = False, csv_style: str = "comma", **given: Any
) -> None:
    if out:
        values.check_output(out, folder=False, inputs=[given.get("shops")])
    if team:
        if ("shops" in given) == ("demo" in given):
            raise values.refusal("Name one team file, or use --demo instead.")
        reps = intake.demo_team() if "demo" in given else inputs.team_file(given["shops"], given)
        remarks, text = reps.remarks, csv_files.team_csv(reps, csv_style)
    else:
        shops = inputs.shops_from(given)
        remarks, text = shops.remarks, csv_files.shops_csv(shops, csv_style)
    say_all(remarks)
    if out:
        write_atomically(out, encode(text))
    else:
        show_csv(text)


def geocode(out: Path, csv_style: str = "comma", **given: Any) -> None:
    from fieldroutes import geocoding

    values.check_output(out, folder=False, inputs=[given.get("shops")])
    settings = inputs.settings_from(given)
    shops = inputs.shops_from(given)
    with watched() as monitor:
        shops, _ = geocoding.locate(shops, None, settings, monitor)
    say_all(shops.remarks)
    if credit := geocoding.credit(settings):
        say(credit)
    write_atomically(out, encode(csv_files.shops_csv(shops, csv_style, geocoded=True)))
    found = Counter(shop.precision or ("none" if shop.lat is None else "given") for shop in shops)
    detail = ", ".join(f"{count:,} {precision}" for precision, count in found.most_common())
    show(f"Wrote {counted(len(shops), 'shop')} to {out}: {detail}.")

"""A project's two lists, each kept as the uploaded file and what the user did to it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from fieldroutes.columns import COLUMNS, Kind
from fieldroutes.intake.findings import Reading
from fieldroutes.intake.opening import open_table
from fieldroutes.intake.shops.reader import shops_from_table
from fieldroutes.intake.table import Table
from fieldroutes.intake.team import team_from_table
from fieldroutes.model.folders import bundled
from fieldroutes.model.shop import ShopList
from fieldroutes.model.team import Team
from fieldroutes.planning import codec
from fieldroutes.ui import tab

LABELS = {kind: {name: c.label for name, c in own.items()} for kind, own in COLUMNS.items()}


@dataclass(frozen=True)
class Recipe:
    """How a file becomes a list. It is stored as JSON: fields may be added, never renamed."""

    file: str
    digest: str
    columns: dict[str, str] = field(default_factory=dict)  # field -> header, "" for none
    answers: dict[str, str] = field(default_factory=dict)
    added_columns: list[str] = field(default_factory=list)
    added_rows: int = 0
    cells: list[list[Any]] = field(default_factory=list)  # row number, header, text
    dropped: list[int] = field(default_factory=list)

    def corrected(
        self, cells: Mapping[tuple[int, str], str], dropped: Iterable[int] = ()
    ) -> Recipe:
        merged = {(row, header): text for row, header, text in self.cells} | dict(cells)
        return replace(
            self,
            cells=[[*place, text] for place, text in merged.items()],
            dropped=sorted({*self.dropped, *dropped}),
        )

    def answered(self, key: str, answer: str) -> Recipe:
        answers = self.answers | {key: answer}
        if key == "sheet":  # with other rows and columns, so no correction carries over
            return Recipe(self.file, self.digest, answers=answers)
        return replace(self, answers=answers)

    def uncorrected(self) -> Recipe:
        return replace(self, added_rows=0, cells=[], dropped=[])


@dataclass(frozen=True)
class Draft:
    """A list as it now reads."""

    kind: Kind
    recipe: Recipe
    table: Table
    reading: Reading[Any]
    next_row: int  # the number that an added row would get


def exists(kind: Kind) -> bool:
    return bool(tab.project().state(f"{kind}-recipe"))


def recipe(kind: Kind) -> Recipe | None:
    stored = tab.project().state(f"{kind}-recipe")
    return Recipe(**stored) if stored else None


def draft(kind: Kind) -> Draft | None:
    stored = recipe(kind)
    return _read(kind, stored) if stored else None


def load(kind: Kind, file: str, data: bytes) -> None:
    """Replace the list. A file that cannot be opened raises, and leaves the old list in place."""
    recipe = Recipe(file, hashlib.sha256(data).hexdigest())
    _save(_read(kind, recipe, data), blobs={f"{kind}-file": data})
    tab.reset_widgets()


def load_demo(kind: Kind) -> None:
    load(kind, f"demo_{kind}.csv", bundled(f"data/demo_{kind}.csv").read_bytes())


def revise(kind: Kind, recipe: Recipe) -> None:
    _save(_read(kind, recipe))


def remove(kind: Kind) -> None:
    tab.save(states={f"{kind}-recipe": None}, blobs={f"{kind}-file": None}, **{kind: None})
    tab.reset_widgets()


def set_aside(kind: Kind, place: str) -> dict[str, Any]:
    """Copy the file to a blob. Returns, as JSON, the rest of what `put_back` needs."""
    project = tab.project()
    tab.save(blobs={place: project.blob(f"{kind}-file")})
    located = getattr(project, kind)  # with the positions that were looked up
    return {"recipe": project.state(f"{kind}-recipe"), "list": located and codec.encode(located)}


def put_back(kind: Kind, place: str, rest: Mapping[str, Any]) -> None:
    located = rest["list"] and codec.decode(ShopList if kind == "shops" else Team, rest["list"])
    blobs = {f"{kind}-file": tab.project().blob(place), place: None}
    tab.save(states={f"{kind}-recipe": rest["recipe"]}, blobs=blobs, **{kind: located})
    tab.reset_widgets()


def _save(new: Draft, **more: Any) -> None:
    result = None if new.reading.obstacle else new.reading.result
    tab.save(states={f"{new.kind}-recipe": asdict(new.recipe)}, **{new.kind: result}, **more)


def _read(kind: Kind, recipe: Recipe, data: bytes | None = None) -> Draft:
    def open_file() -> Table:
        content = tab.project().blob(f"{kind}-file") if data is None else data
        return open_table(content or b"", name=recipe.file, kind=kind, answers=recipe.answers)

    def interpret() -> Draft:
        version = json.dumps([recipe.file, recipe.digest, recipe.answers])
        grown = _grown(tab.memo(f"{kind}-table", version, open_file), recipe)
        cells = {(row, header): text for row, header, text in recipe.cells}
        table = grown.edited(cells, recipe.dropped)
        read = shops_from_table if kind == "shops" else team_from_table
        chosen = {name: h for name, h in recipe.columns.items() if not h or h in table.headers}
        reading: Reading[Any] = read(table, columns=chosen, answers=recipe.answers)
        return Draft(kind, recipe, table, reading, _next_row(grown))

    return tab.memo(f"{kind}-draft", json.dumps(asdict(recipe)), interpret)


def _grown(table: Table, recipe: Recipe) -> Table:
    """With the empty rows and columns that the user added."""
    if not (recipe.added_rows or recipe.added_columns):
        return table
    headers, first = (*table.headers, *recipe.added_columns), _next_row(table)
    rows = [row + [""] * len(recipe.added_columns) for row in table.rows]
    rows += [[""] * len(headers) for _ in range(recipe.added_rows)]
    numbers = [*table.numbers, *range(first, first + recipe.added_rows)]
    return replace(table, headers=headers, rows=rows, numbers=numbers)


def _next_row(table: Table) -> int:
    return max(table.numbers, default=1) + 1

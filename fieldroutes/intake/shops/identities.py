"""A unique id for every shop, the same in whatever order the rows come."""

from __future__ import annotations

import hashlib
import re
from collections import defaultdict

from fieldroutes.intake.findings import Fix
from fieldroutes.intake.mapping.cells import Cells, whole_numbers
from fieldroutes.model.message import Message
from fieldroutes.model.team import Position
from fieldroutes.text.words import fold, shorten

Content = tuple[str, Position | str]  # a row's name, and its position or address

_ROUNDED_BY_EXCEL = re.compile(r"\d[.,]\d+E\+\d\d").fullmatch


def assign_ids(cells: Cells, contents: list[Content]) -> list[str]:
    """`contents` are each row's name and place, from which a missing id is derived."""
    given = whole_numbers(cells.filled("id"))
    ids = [own or _derive(*content) for own, content in zip(given, contents, strict=True)]
    rows, taken = cells.table.rows, set(ids)
    sharing = defaultdict(list)
    if len(taken) < len(ids):
        for index, shop_id in enumerate(ids):
            sharing[shop_id].append(index)
    for shop_id, group in sorted(item for item in sharing.items() if len(item[1]) > 1):
        group.sort(key=lambda index: (contents[index][0], _derive(*contents[index]), rows[index]))
        count = 1
        for index in group[1:]:
            while ids[index] in taken:
                count += 1
                ids[index] = f"{shop_id}-{count}"
            taken.add(ids[index])
            if given[index] and contents[index] != contents[group[0]]:
                _warn_of_shared_id(cells, index, group[0], shop_id, ids[index])
    _warn_of_repeats(cells, contents)
    if rounded := next((own for own in given if "+" in own and _ROUNDED_BY_EXCEL(own)), None):
        cells.findings.add(
            "warning",
            Message('Excel has shortened long codes, such as "{value}".', value=rounded),
            Message("Format the column as text and paste the codes in again."),
            column=cells.columns["id"],
        )
    return ids


def _derive(name: str, place: Position | str) -> str:
    """Saved plans hold these ids, so the recipe must never change."""
    where = fold(place) if isinstance(place, str) else f"{place[0]:.6f},{place[1]:.6f}"
    return "s" + hashlib.blake2b(f"{fold(name)}|{where}".encode(), digest_size=5).hexdigest()


def _warn_of_shared_id(cells: Cells, index: int, first: int, old: str, new: str) -> None:
    row, header = cells.table.numbers[index], cells.columns["id"]
    cells.findings.add(
        "warning",
        Message(
            'The code "{value}" is also that of row {other}, so this shop is called "{new}".',
            value=shorten(old),
            other=cells.table.numbers[first],
            new=shorten(new),
        ),
        Message("Give each shop a code of its own."),
        row=row,
        column=header,
        fix=Fix(Message('Use the code "{value}"', value=shorten(new)), {(row, header): new}),
    )


def _warn_of_repeats(cells: Cells, contents: list[Content]) -> None:
    if len(set(contents)) == len(contents):
        return
    first_rows: dict[object, int] = {}
    for row, values, (name, place) in zip(
        cells.table.numbers, cells.table.rows, contents, strict=True
    ):
        key = (name, place) if name and place else (*values, place)
        if first_rows.setdefault(key, row) != row:
            cells.findings.add(
                "warning",
                Message("This seems to be the same shop as row {other}.", other=first_rows[key]),
                Message("Both are kept. Remove one if it is a duplicate."),
                row=row,
                fix=Fix.removing(row),
            )

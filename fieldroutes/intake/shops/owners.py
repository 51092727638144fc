"""From a table of territories to each shop's rep. A row that cannot be used is named."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from fieldroutes.intake.mapping.cells import Cells, whole_numbers
from fieldroutes.intake.mapping.guessing import guess_columns
from fieldroutes.intake.table import Table
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.shop import Shop
from fieldroutes.text.words import fold, shorten


@dataclass(frozen=True, eq=False)
class Owners(Mapping[str, str]):
    """The rep of each shop, by its id, with what was noticed while reading."""

    reps: dict[str, str]
    remarks: tuple[Remark, ...] = ()

    def __getitem__(self, shop_id: str) -> str:
        return self.reps[shop_id]

    def __iter__(self) -> Iterator[str]:
        return iter(self.reps)

    def __len__(self) -> int:
        return len(self.reps)


class _Row(NamedTuple):
    number: int
    id: str
    name: str
    rep: str


def owners_from_table(
    table: Table,
    shops: Iterable[Shop] | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    answers: Mapping[str, str] | None = None,
) -> Owners:
    """Raises InputError if a needed column is missing, or if no row gives a shop a rep."""
    findings = table.findings(answers)
    cells = Cells(table, "territories", guess_columns(table, "territories", columns), findings)
    if missing := [field for field in ("shop_id", "rep") if field not in cells.columns]:
        raise InputError(
            Message(
                "This is not a table of territories. Columns not found: {names}.",
                names=", ".join(missing),
            ),
            Message("Use a table with the columns shop_id and rep, such as territories.csv."),
            file=table.file,
        )
    if fold(header := cells.columns["rep"]) != "rep":
        findings.add("note", Message('The reps were read from "{name}".', name=header))
    rows = list(_rows(cells))
    ids = {row: row.id for row in rows} if shops is None else _matched(cells, rows, list(shops))
    reps = _without_repeats(cells, {row: ids[row] for row in rows if ids.get(row)})
    if not reps:
        raise InputError(
            Message("No row gives a rep to a shop of the list."),
            Message("Check that the codes are those of the shop list, and that reps are named."),
            file=table.file,
        )
    return Owners(reps, tuple(notice.remark for notice in findings.in_order()))


def _rows(cells: Cells) -> Iterator[_Row]:
    ids, reps = whole_numbers(cells.filled("shop_id")), whole_numbers(cells.filled("rep"))
    without_rep = []
    for row in map(_Row, cells.table.numbers, ids, cells.text("name"), reps):
        if row.number in cells.findings.faults:
            continue
        if not row.id:
            cells.findings.add(
                "fault",
                Message("The cell is empty, so this row is not used."),
                Message("Write the shop's code, as in the shop list."),
                row=row.number,
                column=cells.columns["shop_id"],
            )
        elif row.rep:
            yield row._replace(rep=" ".join(row.rep.split()))
        else:
            without_rep.append(row.number)
    if without_rep:
        text = Message("Rows that name no rep: {count}.", count=len(without_rep))
        cells.findings.add("note", text, row=without_rep[0], column=cells.columns["rep"])


def _matched(cells: Cells, rows: list[_Row], shops: list[Shop]) -> dict[_Row, str]:
    """The id of each row's shop. Excel drops leading zeros, and makes dates of some codes."""
    names = {shop.id: fold(shop.name) for shop in shops}
    unpadded, named = _unique(names, _unpadded), _unique(names, names.__getitem__)
    by_code = {row: row.id if row.id in names else unpadded.get(_unpadded(row.id)) for row in rows}
    agreeing = {
        row: id_ for row, id_ in by_code.items() if id_ and fold(row.name) in ("", names[id_])
    }
    namesakes = Counter(fold(row.name) for row in set(rows) - agreeing.keys())
    by_name = {row: named.get(fold(row.name)) for row in rows if namesakes[fold(row.name)] == 1}
    # Where most codes are now those of other shops, the list was numbered anew.
    is_renumbered = 2 * len(agreeing) < sum(map(bool, by_code.values()))
    found = dict(agreeing)
    for guesses in (by_name, by_code) if is_renumbered else (by_code, by_name):
        taken = set(found.values())
        found = {row: id_ for row, id_ in guesses.items() if id_ and id_ not in taken} | found
    _report_matches(cells, rows, found, by_code)
    return found


def _report_matches(
    cells: Cells, rows: list[_Row], found: dict[_Row, str], by_code: dict[_Row, str | None]
) -> None:
    findings, header = cells.findings, cells.columns["shop_id"]
    if by_name := [row.number for row, id_ in found.items() if id_ != by_code[row]]:
        text = Message(
            "Rows whose shop was found by its name, as the code differs: {count}.",
            count=len(by_name),
        )
        findings.add("note", text, row=min(by_name), column=header)
    for row in rows:
        if row not in found:
            findings.add(
                "warning",
                Message(
                    'The shop "{value}" is not in the list, so this row is not used.',
                    value=shorten(f"{row.id} {row.name}"),
                ),
                Message("Correct the code, or remove the row if the shop has closed."),
                row=row.number,
                column=header,
            )


def _without_repeats(cells: Cells, ids: dict[_Row, str]) -> dict[str, str]:
    firsts: dict[str, _Row] = {}
    for row, id_ in ids.items():
        first = firsts.setdefault(id_, row)
        if fold(first.rep) != fold(row.rep):
            cells.findings.add(
                "warning",
                Message(
                    "Row {other} gives this shop to {rep}, so this row is not used.",
                    other=first.number,
                    rep=shorten(first.rep),
                ),
                Message("Keep one row for each shop."),
                row=row.number,
                column=cells.columns["rep"],
            )
    return {id_: row.rep for id_, row in firsts.items()}


def _unique(ids: Iterable[str], key: Callable[[str], str]) -> dict[str, str]:
    keys = {id_: key(id_) for id_ in ids}
    counts = Counter(keys.values())
    return {own: id_ for id_, own in keys.items() if own and counts[own] == 1}


def _unpadded(code: str) -> str:
    return (code.lstrip("0") or "0") if code.isdecimal() else code

"""The `KEY : value` lines and `..._SECTION` blocks that TSPLIB and VRPLIB files are made of."""

from __future__ import annotations

import re
from dataclasses import replace

from fieldroutes.intake.instances.lines import Line, expect_rows
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message

_KEYWORD = re.compile(r"([A-Za-z][A-Za-z_0-9]*)\s*(?::\s*(.*))?")


class Sections:
    """A file's entries. Each is taken once, so that what nobody took can be refused."""

    def __init__(self, lines: list[Line]) -> None:
        self.file = lines[0].file
        self._entries: dict[str, tuple[Line, list[Line]]] = {}
        rows: list[Line] | None = None
        for line in lines:
            if line.text.startswith("#"):
                continue
            match = _KEYWORD.fullmatch(line.text)
            if match is None:
                if rows is None:
                    raise line.error(Message("This line belongs to no section."))
                rows.append(line)
            elif match[1].upper() == "EOF":
                break
            else:
                rows = self._open(match[1].upper(), replace(line, text=match[2] or ""))

    def __contains__(self, key: str) -> bool:
        return key in self._entries

    def take(self, key: str) -> tuple[Line, list[Line]]:
        """The entry's own line, holding only its value, and the rows below it."""
        if key not in self._entries:
            raise InputError(
                Message("The file has no {key}.", key=key),
                Message("Correct the file, or fetch a fresh copy of it."),
                file=self.file,
            )
        return self._entries.pop(key)

    def value(self, key: str) -> Line | None:
        return self.take(key)[0] if key in self else None

    def numbered(self, key: str, count: int, *widths: int) -> list[tuple[Line, list[float]]]:
        """A section with one row for each node or vehicle, sorted by the number that leads it."""
        heading, lines = self.take(key)
        counts = [width + 1 for width in widths]
        rows = [(line, line.numbers(*counts)) for line in expect_rows(heading, lines, count)]
        first = 0 if any(values[0] == 0 for _, values in rows) else 1
        found: dict[int, tuple[Line, list[float]]] = {}
        for line, values in rows:
            number = line.whole(values[0], first, first + count - 1)
            if number in found:
                raise line.error(Message("{key} is given twice.", key=number))
            found[number] = line, values[1:]
        return [found[number] for number in sorted(found)]

    def first_number(self, key: str) -> int:
        """0 or 1: the number that this file gives its first node."""
        rows = self._entries[key][1] if key in self else []
        return 0 if any(row.text.split()[0] == "0" for row in rows) else 1

    def refuse_the_rest(self) -> None:
        for key, (line, _) in self._entries.items():
            raise line.unsupported(key)

    def _open(self, key: str, line: Line) -> list[Line] | None:
        if key in self._entries and key != "COMMENT":
            raise line.error(Message("{key} is given twice.", key=key))
        rows: list[Line] = []
        self._entries[key] = line, rows
        return rows if key.endswith("_SECTION") else None

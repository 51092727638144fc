"""How large a list may be. Each limit is checked before the work that it bounds."""

from __future__ import annotations

from zipfile import ZipFile

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message

MEGABYTE = 1024 * 1024
MAX_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 400 * MEGABYTE
MAX_PACKED_FILES = 2_000
MAX_ROWS = 200_000
MAX_COLUMNS = 1_000
MAX_CELLS = 20_000_000
ROWS_AROUND = 1_000  # titles, headers and notes, which MAX_ROWS does not count


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise _too_large(
            Message("The file is larger than {limit} MB.", limit=MAX_BYTES // MEGABYTE)
        )


def check_unpacked(size: int, files: int) -> None:
    if size > MAX_UNPACKED_BYTES or files > MAX_PACKED_FILES:
        raise _too_large(
            Message(
                "The file unpacks to more than {limit} MB or {files} files.",
                limit=MAX_UNPACKED_BYTES // MEGABYTE,
                files=MAX_PACKED_FILES,
            )
        )


def check_size(rows: int, columns: int = 1, spare_rows: int = ROWS_AROUND) -> None:
    if rows > MAX_ROWS + spare_rows:
        raise _too_large(Message("The list has more than {limit} rows.", limit=MAX_ROWS))
    check_cells(rows * columns, columns)


def check_cells(cells: int, columns: int = 1) -> None:
    if columns > MAX_COLUMNS or cells > MAX_CELLS:
        raise _too_large(
            Message(
                "The list has more than {columns} columns or {cells} million cells.",
                columns=MAX_COLUMNS,
                cells=MAX_CELLS // 1_000_000,
            )
        )


def _too_large(text: Message) -> InputError:
    return InputError(
        text, Message("Delete the rows and columns that you do not need, or split the list.")
    )


def unpack(archive: ZipFile, name: str) -> bytes:
    """A zip file may lie. This stops at the stated size, where a lie fails the checksum."""
    with archive.open(name) as member:
        return member.read(archive.getinfo(name).file_size + 1)

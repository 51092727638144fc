"""Shapefiles, through GDAL, which is shown nothing but checked copies of their own parts."""

from __future__ import annotations

import codecs
import contextlib
import re
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fieldroutes.intake.findings import Findings
from fieldroutes.intake.formats import file_limits
from fieldroutes.intake.formats.decoding import choose_code_page
from fieldroutes.intake.formats.features import Layer
from fieldroutes.intake.formats.grid import Grid, damaged
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message

PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
MAGIC = b"\0\0\x27\x0a"  # with these first bytes no other GDAL driver claims the file


def read_shapefile(name: str, parts: Mapping[str, bytes], findings: Findings) -> Grid:
    if not parts.keys() >= {".shx", ".dbf"}:
        raise incomplete_shapefile()
    if not parts[".shp"].startswith(MAGIC):
        raise damaged()
    file_limits.check_size((len(parts[".shx"]) - 100) // 8, spare_rows=0)
    about, shapes, columns = _read(parts)
    headers, texts = list(about["fields"]), [column.tolist() for column in columns]
    encoding = _encoding(parts.get(".cpg", b""), [headers, *texts], findings)

    def decoded(cells: list[Any]) -> list[Any]:
        return [
            cell.encode("latin-1").decode(encoding, "replace") if isinstance(cell, str) else cell
            for cell in cells
        ]

    headers = decoded(headers)
    layer = Layer(name, parts.get(".prj", b"").decode(errors="replace").strip("\ufeff \r\n"))
    points = layer.points_of(shapes) if shapes is not None else []
    for point, *cells in zip(points, *map(decoded, texts), strict=False):
        layer.add(dict(zip(headers, cells, strict=True)), point)
    return layer.grid()


def incomplete_shapefile() -> InputError:
    return InputError(
        Message("A shapefile is several files, and some are missing."),
        Message("Put its .shp, .shx, .dbf and .prj files into one zip file and use that."),
    )


def _read(parts: Mapping[str, bytes]) -> tuple[Any, Any, Any]:
    from pyogrio import raw

    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for suffix in PARTS[:3]:
            Path(folder, "layer" + suffix).write_bytes(parts[suffix])
        try:
            about, _, shapes, columns = raw.read(
                Path(folder, "layer.shp"), encoding="ISO-8859-1", datetime_as_string=True
            )
        except (RuntimeError, ValueError):
            raise damaged() from None
    return about, shapes, columns


def _encoding(declared: bytes, columns: list[list[Any]], findings: Findings) -> str:
    cells = (cell for column in columns for cell in column if isinstance(cell, str))
    accented = [cell.encode("latin-1") for cell in cells if not cell.isascii()]
    # A full field may end in half a character.
    if all("\ufffd" not in (cell + b" ").decode(errors="replace")[1:-2] for cell in accented) and (
        sum("\ufffd" in cell.decode(errors="replace") for cell in accented) * 2 <= len(accented)
    ):
        return "utf-8"
    if page := re.search(rb"\b(?:125\d|9\d\d|8[5-7]\d|437)\b", declared):
        with contextlib.suppress(LookupError):
            return codecs.lookup(f"cp{page[0].decode()}").name
    return choose_code_page(accented[:2000], findings)

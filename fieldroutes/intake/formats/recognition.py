"""Telling what a file is, and handing it to its reader."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from pathlib import PurePosixPath

from fieldroutes.intake.findings import Findings
from fieldroutes.intake.formats import (
    file_limits,
    geojson,
    geopackage,
    markup,
    placemarks,
    shapefiles,
)
from fieldroutes.intake.formats.decoding import decode, wide_encoding
from fieldroutes.intake.formats.delimited import read_delimited
from fieldroutes.intake.formats.file_limits import unpack
from fieldroutes.intake.formats.grid import Grid, damaged
from fieldroutes.intake.formats.sheet_survey import check_ods, survey_xlsx
from fieldroutes.intake.formats.workbooks import password_protected, read_workbook, read_xls
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message

_SHEETS = ("csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods")
FILE_TYPES = (*_SHEETS, "geojson", "json", "kml", "kmz", "gpx", "gpkg", "zip")

_PICTURE = re.compile(rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|....ftyp", re.S)
_CONTROL = re.compile(rb"[\0-\x08\x0e-\x19]")
_JSON = re.compile(r'\s*(?:\x1e?\{\s*["}]|\[\s*[\[{\]])')
_MARKUP = re.compile(
    r"\s*<(?:[?!]|(?:\w+:)?(?:kml|gpx|html|table|meta|head|body|div|style|Workbook|OGR\w+)\b)", re.I
)
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_ZIP_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    KeyError,
    NotImplementedError,
    OSError,
    ValueError,
    RuntimeError,
)


def read_grids(data: bytes, findings: Findings, packed: bool = False) -> list[Grid]:
    """Every sheet or layer of a file."""
    if data.startswith(b"PK") and data[2:4] in (b"\3\4", b"\5\6"):
        return _read_archive(data, findings, packed)
    if data.startswith(_OLD_OFFICE):
        if "WordDocument".encode("utf-16-le") in data:
            raise _not_a_list()
        return read_xls(data)
    if data.startswith(b"SQLite format 3\0"):
        return geopackage.read_geopackage(data)
    _refuse_binary(data)
    text = decode(data, findings)
    if _JSON.match(text):
        return [geojson.read_json(text)]
    if _MARKUP.match(text):
        return _read_markup(text)
    return [read_delimited(text)]


def plain_text(data: bytes, findings: Findings) -> str:
    """The text of a file, or of the text files in a zip, as chats are exported. Else ""."""
    try:
        if data.startswith(b"PK\3\4"):
            return "\n".join(decode(member, findings) for member in _text_members(data))
        _refuse_binary(data)
        return "" if data.startswith(_OLD_OFFICE) else decode(data, findings)
    except InputError:
        return ""  # `read_grids` says what is wrong
    except _ZIP_ERRORS:
        return ""


def _text_members(data: bytes) -> list[bytes]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [each for each in archive.infolist() if each.filename.lower().endswith(".txt")]
        size = sum(member.file_size for member in members)
        file_limits.check_unpacked(size, len(members))
        file_limits.check_bytes(size)
        names = (member.filename for member in members)
        return [unpack(archive, name) for name in names if not name.startswith("__MACOSX/")]


def _refuse_binary(data: bytes) -> None:
    remedy = Message("Use the spreadsheet that it was made from, or copy its rows into one.")
    if data.lstrip()[:5] == b"%PDF-":
        raise InputError(Message("The file is a PDF, not a list that can be read."), remedy)
    if _PICTURE.match(data):
        raise InputError(Message("The file is a picture, not a list that can be read."), remedy)
    if data.startswith(shapefiles.MAGIC):
        raise shapefiles.incomplete_shapefile()
    head = data[:4096].rstrip(b"\0") or data[:4096]
    binary = len(_CONTROL.findall(head)) > 1 + len(head) // 50 and not wide_encoding(data)
    if binary or data.startswith((b"{\\rtf", b"\x1f\x8b", b"Rar!", b"7z\xbc")):
        raise _not_a_list()


def _read_markup(text: str) -> list[Grid]:
    head = text[:5000]
    if re.search(r"<(?:\w+:)?(?:kml|Placemark)\b", head):
        file_limits.check_size(text.count("<Placemark"))
        return [placemarks.read_kml(markup.parse_xml(text))]
    if re.search(r"<gpx\b", head):
        file_limits.check_size(text.count("<wpt"))
        return [placemarks.read_gpx(markup.parse_xml(text))]
    if re.search(r"<(?:\w+:)?Workbook\b", head):
        return markup.read_xml_workbook(markup.parse_xml(text))
    if tables := markup.html_tables(text):
        return [Grid(rows, str(number)) for number, rows in enumerate(tables, 1)]
    raise _not_a_list()


def _read_archive(data: bytes, findings: Findings, packed: bool) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            file_limits.check_unpacked(sum(member.file_size for member in members), len(members))
            if any(member.flag_bits & 1 for member in members):
                raise password_protected()
            names = set(archive.namelist())
            if "xl/workbook.xml" in names:
                return read_workbook(data, survey_xlsx(archive))
            if "content.xml" in names and b"spreadsheet" in unpack(archive, "mimetype"):
                check_ods(archive)
                return read_workbook(data)
            if packed:
                raise _not_a_list()
            return _read_members(archive, findings)
    except _ZIP_ERRORS:
        raise damaged() from None


def _read_members(archive: zipfile.ZipFile, findings: Findings) -> list[Grid]:
    paths = {name: PurePosixPath(name.replace("\\", "/")) for name in archive.namelist()}
    paths = {name: path for name, path in paths.items() if not path.name.startswith((".", "~$"))}
    by_lower = {str(path).lower(): name for name, path in paths.items()}
    grids: list[Grid] = []
    errors: list[InputError] = []
    for name, path in paths.items():
        suffix = path.suffix.lower()
        try:
            if suffix == ".shp":
                beside = {part: str(path.with_suffix(part)).lower() for part in shapefiles.PARTS}
                found = {part: by_lower[own] for part, own in beside.items() if own in by_lower}
                parts = {part: unpack(archive, member) for part, member in found.items()}
                grids.append(shapefiles.read_shapefile(path.stem, parts, findings))
            elif suffix[1:] in FILE_TYPES and suffix != ".zip":
                file_limits.check_bytes(archive.getinfo(name).file_size)
                for grid in read_grids(unpack(archive, name), findings, packed=True):
                    grid.name = f"{path.name}: {grid.name}" if grid.name else path.name
                    grid.secondary |= suffix == ".txt"
                    grids.append(grid)
        except InputError as error:
            errors.append(error)
            unread = Message("{name} was not read. {why}", name=path.name, why=error.remark.text)
            findings.add("warning", unread)
        file_limits.check_cells(sum(len(grid.rows) for grid in grids) * 20)
    if not grids:
        raise errors[0] if errors else _not_a_list()
    return grids


def _not_a_list() -> InputError:
    return InputError(
        Message("The file is not a kind of list that can be read."),
        Message("Use CSV, Excel, ODS, GeoJSON, KML, KMZ, GPX, GeoPackage or a zipped shapefile."),
    )

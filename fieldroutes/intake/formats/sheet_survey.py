"""A look at a workbook's XML before calamine reads it.

calamine fills the whole rectangle round a sheet's cells, so one far cell could exhaust memory.
It also passes over error values, formulas never calculated, and formats such as `00000`.
Nor does it stop at a part's stated size, so every part is checked here first.
"""

from __future__ import annotations

import posixpath
import re
from dataclasses import dataclass, field
from zipfile import ZipFile

from fieldroutes.intake.formats import file_limits
from fieldroutes.intake.formats.file_limits import unpack
from fieldroutes.intake.formats.grid import damaged
from fieldroutes.intake.formats.markup import parse_xml
from fieldroutes.model.message import Message

_CELL = rb"<(?:\w+:)?c\s"
_FAR_CELL = re.compile(rb"""r=["']([A-Za-z]{2,}|[A-Za-z](?=[2-9]\d{5}|\d{7}))(\d+)["'][^>/]*>""")
_FAR_ROW = re.compile(rb"""row r=["'](\d{6,})["'][^>/]*><(?:\w+:)?c(?:>| [^r])""")
_PLACE = re.compile(rb'\br="([A-Z]+)(\d+)"')
_ERROR = re.compile(_CELL + rb'([^>]*\bt="e"[^>]*)>(?:<f[^>]*/>|<f[^<]*</f>)?<v>([^<]*)')
_UNCALCULATED = re.compile(rb'<c ((?:(?!t="str")[^>])*)><f[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_HIDDEN_ROW = re.compile(rb'<row [^>]*hidden="(?:1|true)"[^>/]*>')
_ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^>]*)?>")
_ODS_REPEAT = re.compile(rb"""-repeated=["'](\d{1,18})""")


@dataclass
class Survey:
    cells: dict[tuple[int, int], str] = field(default_factory=dict)  # to use in place of calamine's
    warnings: list[Message] = field(default_factory=list)


def survey_xlsx(archive: ZipFile) -> dict[str, Survey]:
    """Refuse a sheet that is too large; otherwise what calamine will miss, by sheet."""
    names, padded = _sheet_names(archive), _padded_styles(archive)
    surveys = {}
    for part in archive.namelist():
        xml = unpack(archive, part)
        if part in names or "worksheets/" in part:
            _check_extent(xml)
            surveys[names.get(part, "")] = _survey(xml, padded)
    return surveys


def check_ods(archive: ZipFile) -> None:
    """Refuse a sheet whose repeated rows and cells would unfold past the limits."""
    if archive.testzip():
        raise damaged()
    xml = unpack(archive, "content.xml")
    if not re.search(rb"""-repeated=["']\d\d""", xml):
        return
    row = column = width = 0
    for part in _ODS_PART.finditer(xml):
        repeat = _ODS_REPEAT.search(part[2] or b"")
        times = int(repeat[1]) if repeat else 1
        if part[1] == b"table":
            row = width = 0
        elif part[1] == b"table-row":
            row, column = row + times, 0
        else:
            column += times
            if b"value" in (part[2] or b""):
                width = max(width, column)
                file_limits.check_size(row, width)


def _check_extent(xml: bytes) -> None:
    rows = max(map(int, _FAR_ROW.findall(xml)), default=0)
    columns = 1
    for letters, row in _FAR_CELL.findall(xml):
        rows, columns = max(rows, int(row[:12])), max(columns, _column(letters[:6].upper()) + 1)
    file_limits.check_size(rows, columns)
    if columns > 26:
        last = xml.rfind(b"</v>")
        place = _PLACE.search(xml, max(xml.rfind(b"<c ", 0, last), 0))
        file_limits.check_size(int(place[2][:12]) if place else 0, columns)


def _survey(xml: bytes, padded: dict[int, int]) -> Survey:
    survey = Survey()

    def put(attributes: bytes, text: str) -> None:
        if place := _PLACE.search(attributes):
            survey.cells[int(place[2]) - 1, _column(place[1])] = text

    if b't="e"' in xml:
        for attributes, error in _ERROR.findall(xml):
            put(attributes, error.decode(errors="replace"))
    for style, digits in padded.items():
        for attributes, number in re.findall(
            rb'<c (r="\w+" s="%d"(?: t="n")?)><v>(\d+)<' % style, xml
        ):
            put(attributes, number.decode().zfill(digits))
    if b"</f>" in xml and (formulas := len(_UNCALCULATED.findall(xml))):
        survey.warnings.append(
            Message(
                "Formulas with no saved result were read as empty ({count}). Open the file in a "
                "spreadsheet and save it again.",
                count=formulas,
            )
        )
    if b"hidden=" in xml and (hidden := len(_HIDDEN_ROW.findall(xml))):
        survey.warnings.append(
            Message("Hidden or filtered rows were read like the others ({count}).", count=hidden)
        )
    return survey


def _sheet_names(archive: ZipFile) -> dict[str, str]:
    """Each sheet's name, by its part of the archive."""
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(archive.namelist()):
        return {}
    links = parse_xml(unpack(archive, "xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): posixpath.join("xl", link.get("Target", "")) for link in links}
    return {
        parts.get(value, "").lstrip("/"): sheet.get("name", "")
        for sheet in parse_xml(unpack(archive, "xl/workbook.xml")).iter("sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }


def _padded_styles(archive: ZipFile) -> dict[int, int]:
    """The styles that show 7 as 007, each with its number of digits."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = parse_xml(unpack(archive, "xl/styles.xml"))
    digits = {
        form.get("numFmtId"): len(form.get("formatCode", ""))
        for form in styles.iter("numFmt")
        if re.fullmatch("0{2,20}", form.get("formatCode", ""))
    }
    used = [style.get("numFmtId") for style in styles.iterfind("cellXfs/xf")]
    return dict([(at, digits[form]) for at, form in enumerate(used) if form in digits][:20])


def _column(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number - 1

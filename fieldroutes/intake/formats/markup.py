"""XML read safely, and the HTML and XML tables that many systems save under the name `.xls`."""

from __future__ import annotations

import re
from html.parser import HTMLParser
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from fieldroutes.intake.formats import file_limits
from fieldroutes.intake.formats.grid import Grid, damaged
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message

_DECLARATION = re.compile(r"^\s*<\?xml[^>]*>")
_BARE_AMPERSAND = re.compile(
    r"(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!(?:amp|lt|gt|quot|apos|#\w+);)", re.S
)
_ODD_SECTION = re.compile(r"<!\[(?!CDATA\[)")
_OFFICE = "{urn:schemas-microsoft-com:office:spreadsheet}"


def parse_xml(source: str | bytes) -> Element:
    """The root, with tags stripped of namespaces. Entities could name files, so none is let in."""
    text = source if isinstance(source, str) else source.decode("utf-8-sig", "replace")
    if "<!ENTITY" in text:
        raise InputError(
            Message("The file defines XML entities, which are not accepted."),
            Message("Export it again from the program that made it."),
        )
    text = _DECLARATION.sub("", text).strip()
    try:
        try:
            root = ElementTree.fromstring(text)
        except ElementTree.ParseError:
            root = ElementTree.fromstring(_BARE_AMPERSAND.sub(lambda m: m[1] or "&amp;", text))
    except (ElementTree.ParseError, ValueError):
        raise damaged() from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def read_xml_workbook(root: Element) -> list[Grid]:
    """Excel's "XML Spreadsheet 2003"."""
    grids = []
    for sheet in root.iter("Worksheet"):
        grid = Grid([], sheet.get(_OFFICE + "Name", ""))
        for row in sheet.iter("Row"):
            file_limits.check_size(max(_skipped(row, 0), len(grid.rows)))
            grid.rows += [[] for _ in range(_skipped(row, len(grid.rows)))]
            cells: list[str] = []
            for cell in row.iter("Cell"):
                file_limits.check_size(len(grid.rows), _skipped(cell, 0))
                cells += [""] * _skipped(cell, len(cells))
                data = cell.find("Data")
                if data is not None and data.get(_OFFICE + "Type") == "Number":
                    grid.stored_numbers.add(len(cells))
                cells.append("" if data is None else "".join(data.itertext()))
                cells += [""] * _span(cell.get(_OFFICE + "MergeAcross"))
            grid.rows.append(cells)
        grids.append(grid)
    return grids


def _skipped(element: Element, reached: int) -> int:
    index = element.get(_OFFICE + "Index", "")
    return max(int(index[:12]) - 1 - reached, 0) if index.isdecimal() else 0


def _span(text: str | None) -> int:
    return min(int(text[:6]), 100) if text and text.isdecimal() else 0


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[list[list[str]]] = []
        self.open: list[list[list[str]]] = []
        self.cell: list[str] | None = None
        self.width = 1
        self.held: dict[int, tuple[int, str]] = {}  # cells that span rows: last row and text
        self.height = 1

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._close_cell()
        if tag == "table":
            self.open.append([])
            self.tables.append(self.open[-1])
            self.held = {}
        elif tag == "tr" and self.open:
            self.open[-1].append([])
            file_limits.check_size(len(self.open[-1]))
            self._repeat_held()
        elif tag in ("td", "th") and self.open and self.open[-1]:
            self.cell = []
            self.width, self.height = (_span(dict(attrs).get(a)) for a in ("colspan", "rowspan"))
        elif tag == "br" and self.cell is not None:
            self.cell.append("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._close_cell()
        if tag == "table" and self.open:
            self.open.pop()

    def handle_data(self, data: str) -> None:
        if self.cell is not None:
            self.cell.append(re.sub(r"\s+", " ", data))

    def _close_cell(self) -> None:
        if self.cell is not None:
            rows, text = self.open[-1], "".join(self.cell)
            if self.height > 1:
                self.held[len(rows[-1])] = len(rows) + self.height - 1, text
            rows[-1] += [text] + [""] * (self.width - 1)
            file_limits.check_size(len(rows), len(rows[-1]))
            self._repeat_held()
        self.cell = None

    def _repeat_held(self) -> None:
        rows = self.open[-1]
        while self.held.get(len(rows[-1]), (0, ""))[0] >= len(rows):
            rows[-1].append(self.held[len(rows[-1])][1])


def html_tables(text: str) -> list[list[list[str]]]:
    parser = _Tables()
    # Some versions of the parser fail an assertion on "<![" before a word that they do not know.
    parser.feed(_ODD_SECTION.sub("<!", text))
    parser.close()
    return parser.tables

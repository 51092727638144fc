"""A4 pages on which text of any script is measured, wrapped and placed, in millimetres."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

from fpdf import FPDF

from fieldroutes.exports.pdf import fonts
from fieldroutes.exports.sheets import printable

LEFT, RIGHT, TOP, BOTTOM = 14.0, 196.0, 14.0, 279.0
INK, FAINT, RULE = "#1c232b", "#56606b", "#c9ced4"

_POINT = 25.4 / 72
_FAMILY = "main"


@dataclass(frozen=True)
class Type:
    size: float  # in points
    bold: bool = False
    colour: str = INK

    @property
    def height(self) -> float:
        """Of one line."""
        return 1.3 * self.size * _POINT


class Paper(FPDF):
    """`text` holds every character of users that will be printed. Fonts are cut into `folder`."""

    def __init__(self, text: str, folder: Path) -> None:
        super().__init__(format="A4")
        self.set_auto_page_break(False)
        self.c_margin = 0
        self.alias_nb_pages("")  # or a shop named "{nb}" would show the page count
        characters = set(map(ord, _normal(text)))
        for style, weight in (("", fonts.REGULAR), ("B", fonts.BOLD)):
            font, covered = fonts.main_font(characters, weight)
            self._load(_FAMILY, style, font, folder)
        self._plain = {chr(code) for code in covered if unicodedata.category(chr(code)) != "Mn"}
        families = []
        for index, (font, found) in enumerate(fonts.other_fonts(characters, characters - covered)):
            families.append(f"other{index}")
            self._load(families[-1], "", font, folder)
            covered |= found
        self.set_fallback_fonts(families, exact_match=False)
        self._stand_ins = {code: _stand_in(chr(code)) for code in characters - covered}

    def _load(self, family: str, style: str, font: bytes, folder: Path) -> None:
        path = folder / f"{family}{style}.ttf"
        path.write_bytes(font)
        self.add_font(family, style, path)

    def wrap(self, text: str, type: Type, width: float, most: int = 12) -> list[str]:
        """Lines no wider than `width`. Past `most` lines the text ends in an ellipsis."""
        lines: list[str] = []
        for paragraph in _normal(text).translate(self._stand_ins).split("\n"):
            for line in self._break(paragraph, type, width):
                if len(lines) == most:
                    return [*lines[:-1], lines[-1][:-2] + "…"]
                lines.append(line)
        return lines

    def put(self, x: float, y: float, line: str, type: Type, align: float = 0) -> None:
        """One line from `wrap`, with its top at `y`. `align` is 0 left, 0.5 centred, 1 right."""
        if align:
            x -= align * self.width_of(line, type)
        self._choose(type)
        self.set_text_color(type.colour)
        if self._plain.issuperset(line):
            self.text(x, y + type.height / 2 + 0.3 * self.font_size, line)
        else:
            self.set_text_shaping(True)
            self.set_xy(x, y)
            self.cell(h=type.height, text=line)
            self.set_text_shaping(False)

    def width_of(self, line: str, type: Type) -> float:
        if self._plain.issuperset(line):
            widths = cast(Any, self.fonts[_FAMILY + "B" * type.bold]).cw
            return sum(widths[ord(character)] for character in line) * type.size * _POINT / 1000
        self._choose(type)
        self.set_text_shaping(True)
        width = self.get_string_width(line)
        self.set_text_shaping(False)
        return width

    def return_to(self, page: int) -> None:
        """Goes on drawing on an earlier page, which knows nothing of the font chosen since."""
        self.page, self.current_font_is_set_on_page = page, False
        self.set_fill_color("#ffffff")  # text in the fill colour would not state its colour
        self.set_xy(LEFT, TOP)

    def rule(self, y: float, right: float = RIGHT, colour: str = RULE, width: float = 0.15) -> None:
        self.pen(colour, width)
        self.line(LEFT, y, right, y)

    def pen(self, colour: str, width: float) -> None:
        self.set_draw_color(colour)
        self.set_line_width(width)

    def _choose(self, type: Type) -> None:
        self.set_font(_FAMILY, "B" * type.bold, type.size)

    def _break(self, paragraph: str, type: Type, width: float) -> Iterator[str]:
        line, used = "", 0.0
        for piece, length in self._pieces(paragraph, type, width):
            if line and used + length > width:
                yield line.rstrip()
                line, used = "", 0.0
            line, used = line + piece, used + length
        if line:
            yield line.rstrip()

    def _pieces(self, paragraph: str, type: Type, width: float) -> Iterator[tuple[str, float]]:
        """Words with their widths; letters, where a word is wider than a line."""
        for word in re.findall(r"\S+\s*", paragraph):
            length = self.width_of(word, type)
            if length <= width:
                yield word, length
            else:
                yield from ((letter, self.width_of(letter, type)) for letter in word)


def _normal(text: str) -> str:
    return unicodedata.normalize("NFC", printable(text)).replace("\t", " ")


def _stand_in(character: str) -> str:
    """For a character that no font has: nothing if it is invisible anyway, else a visible sign."""
    if character.isspace():
        return character if character == "\n" else " "
    return "" if unicodedata.category(character) in ("Cf", "Mn") else "\ufffd"

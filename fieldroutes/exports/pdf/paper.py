"""A4 pages on which text of any script is measured, wrapped and placed, in millimetres."""

from __future__ import annotations

import re
import unicodedata
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from fpdf import FPDF

from fieldroutes.exports.content.sheets import printable
from fieldroutes.exports.drawing.sketch import Point
from fieldroutes.exports.pdf import fonts

LEFT, RIGHT, TOP, BOTTOM = 14.0, 196.0, 14.0, 279.0
INK, FAINT, RULE = "#1c232b", "#56606b", "#c9ced4"

_POINT = 25.4 / 72
_FAMILY = "main"
_UNIT_CIRCLE = (
    "1 0 m 1 .552 .552 1 0 1 c -.552 1 -1 .552 -1 0 c "
    "-1 -.552 -.552 -1 0 -1 c .552 -1 1 -.552 1 0 c"
)


@dataclass(frozen=True)
class Type:
    size: float  # in points
    bold: bool = False
    colour: str = INK

    @property
    def height(self) -> float:
        """Of one line."""
        return 1.3 * self.size * _POINT


TITLE, STRONG, PLAIN = Type(17, bold=True), Type(9.5, bold=True), Type(8.5)
SMALL = Type(7.5, colour=FAINT)


class Paper(FPDF):
    """`text` holds every character of users that will be printed. Fonts are cut into `folder`.

    What is drawn for every stop is written straight into the page, as PDF operators that leave
    fpdf2's state as it was: its own methods take several times as long. That needs its internals
    (`_out`, a font's `i`, `cw` and `encode_text`, the page's font flag), used nowhere else.
    """

    def __init__(self, text: str, folder: Path) -> None:
        super().__init__(format="A4")
        self.set_auto_page_break(False)
        self.c_margin = 0
        self.alias_nb_pages("")  # or a shop named "{nb}" would show the page count
        characters = set(map(ord, _normal(text)))
        for style, weight in (("", fonts.REGULAR), ("B", fonts.BOLD)):
            font, covered = fonts.main_font(characters, weight)
            self._load(_FAMILY, style, font, folder)
        self._main_fonts: list[Any] = [self.fonts[_FAMILY], self.fonts[_FAMILY + "B"]]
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

    def header(self) -> None:
        """fpdf2 calls this for each new page, and gives a page only the fonts that it saw used."""
        for type in (PLAIN, STRONG):
            self._choose(type)
            self.text(0, 0, "")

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
        if self._plain.issuperset(line):
            font = self._main_fonts[type.bold]
            origin = self._at(x, y + type.height / 2 + 0.3 * type.size * _POINT)
            self._out(
                f"q {_rgb(type.colour)} rg BT /F{font.i} {type.size:.2f} Tf "
                f"{origin} Td {font.encode_text(line)} ET Q"
            )
        else:
            self._choose(type)
            self.set_text_color(type.colour)
            self.set_text_shaping(True)
            self.set_xy(x, y)
            self.cell(h=type.height, text=line)
            self.set_text_shaping(False)

    def width_of(self, line: str, type: Type) -> float:
        if self._plain.issuperset(line):
            widths = self._main_fonts[type.bold].cw
            return sum(map(widths.__getitem__, map(ord, line))) * type.size * _POINT / 1000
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
        self.stroke([[(LEFT, y), (right, y)]], colour, width)

    def stroke(self, lines: Iterable[Iterable[Point]], colour: str, width: float) -> None:
        paths = []
        for line in lines:
            first, *rest = [self._at(x, y) for x, y in line]
            paths.append(f"{first} m {' l '.join(rest)} l S")
        self._out(f"q {_rgb(colour)} RG {width * self.k:.2f} w {' '.join(paths)} Q")

    def box(self, x: float, y: float, size: Point, colour: str, width: float) -> None:
        """The outline of a rectangle, from its top left corner."""
        sides = f"{self._at(x, y)} {size[0] * self.k:.2f} {-size[1] * self.k:.2f}"
        self._out(f"q {_rgb(colour)} RG {width * self.k:.2f} w {sides} re S Q")

    def disc(self, centre: Point, radius: float, colour: str, rim: float = 0) -> None:
        """`rim` is the width of a white edge."""
        scale = f"{radius * self.k:.2f}"
        painted = f"1 G {rim / radius:.3f} w {_UNIT_CIRCLE} b" if rim else f"{_UNIT_CIRCLE} f"
        self._out(f"q {_rgb(colour)} rg {scale} 0 0 {scale} {self._at(*centre)} cm {painted} Q")

    def bitmap(self, x: float, y: float, side: float, white: np.ndarray) -> None:
        """A small square picture in black and white, from its top left corner."""
        scale, pixels = f"{side * self.k:.2f}", len(white)
        data = zlib.compress(np.packbits(white, axis=1).tobytes(), level=1).hex()
        self._out(
            f"q {scale} 0 0 {scale} {self._at(x, y + side)} cm "
            f"BI /W {pixels} /H {pixels} /CS /G /BPC 1 /F [/AHx /Fl] ID {data}>\nEI Q"
        )

    def _at(self, x: float, y: float) -> str:
        return f"{x * self.k:.2f} {(self.h - y) * self.k:.2f}"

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
        if (length := self.width_of(paragraph, type)) <= width:
            yield paragraph.lstrip(), length
            return
        for word in re.findall(r"\S+\s*", paragraph):
            length = self.width_of(word, type)
            if length <= width:
                yield word, length
            else:
                yield from ((letter, self.width_of(letter, type)) for letter in word)


@cache
def _rgb(colour: str) -> str:
    return " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(colour[1:]))


def _normal(text: str) -> str:
    return unicodedata.normalize("NFC", printable(text)).replace("\t", " ")


def _stand_in(character: str) -> str:
    """For a character that no font has: nothing if it is invisible anyway, else a visible sign."""
    if character.isspace():
        return character if character == "\n" else " "
    return "" if unicodedata.category(character) in ("Cf", "Mn") else "\ufffd"

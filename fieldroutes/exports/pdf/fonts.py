"""Noto Sans for whichever scripts a document holds, cut down to its characters.

HarfBuzz does the cutting in milliseconds; fpdf2 would take seconds to read the whole fonts.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from importlib.resources import files

import uharfbuzz as hb

REGULAR, BOLD = 400, 650

_MAIN = "NotoSans[wght].ttf"
_LAST = ("NotoSansSymbols[wght].ttf", "NotoEmoji[wght].ttf")
# Our own words in every language, and what shaping may put in.
_ALWAYS = {*range(0x20, 0x7F), *range(0xA0, 0x100), *map(ord, "–—‘’“”…\ufffd")}


def main_font(characters: set[int], weight: int) -> tuple[bytes, set[int]]:
    """The Latin, Greek and Cyrillic font, and which characters it then has."""
    face = _face(str(files("manimgx_fonts") / _MAIN))
    wanted = characters | _ALWAYS
    return _subset(face, wanted, weight), wanted & set(face.unicodes)


def other_fonts(characters: set[int], missing: set[int]) -> Iterator[tuple[bytes, set[int]]]:
    """Fonts for the characters that the main one lacks, each with those that it adds."""
    missing = set(missing)
    for path in _other_paths():
        if not missing:
            return
        face = _face(path)
        if found := {code for code in missing if code in face.unicodes}:
            missing -= found
            yield _subset(face, characters | {0x20}, REGULAR), found


def _other_paths() -> list[str]:
    folder = files("manimgx_fonts")
    names = sorted(file.name for file in folder.iterdir() if file.name.endswith(".ttf"))
    scripts = [name for name in names if name not in (_MAIN, *_LAST) and "Italic" not in name]
    chinese = files("noto_cjk_sans_jp_regular") / "NotoSansCJKjp-Regular.otf"
    ordered = [*(folder / name for name in scripts), chinese, *(folder / name for name in _LAST)]
    return [str(path) for path in ordered]


@cache
def _face(path: str) -> hb.Face:
    return hb.Face(hb.Blob.from_file_path(path))


def _subset(face: hb.Face, characters: set[int], weight: int) -> bytes:
    request = hb.SubsetInput()
    request.unicode_set.update(characters)
    if face.has_var_data:
        request.pin_axis_location(face, "wght", weight)
    return hb.subset(face, request).blob.data

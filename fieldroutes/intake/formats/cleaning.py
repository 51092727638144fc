"""Removing from a cell what its writer never meant to be there."""

from __future__ import annotations

import html
import re
import unicodedata

ENTITY = re.compile(r"&(?:[A-Za-z][A-Za-z0-9]{1,8}|#\d{2,6}|#[xX][0-9A-Fa-f]{2,5});")

_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]"
)
_SURROGATE = re.compile("[\ud800-\udfff]")
_SPACES = re.compile("[\t\xa0\u2000-\u200a\u202f\u3000]")
_BREAKS = re.compile("\r\n?|[\x0b\x0c\u2028\u2029]")
_CONTINUATION = "[\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]"
_REAL_TILDE = "“[^“”ÂÃâ]*Ã”|[A-ZÇ]{2}Ã[\xa0»®]"  # “AMANHÃ” and IRMÃ® only look twice encoded
_TWICE_ENCODED = re.compile(f"({_REAL_TILDE})|[ÂÃ]{_CONTINUATION}|â€{_CONTINUATION}|ï»¿")
_GUARD = re.compile(r"""^'(?=[-=+@＝＋－＠\d])(?!.*'$)|^="([^"]*)"$""")
_NEEDS_WORK = re.compile(r"[^ -%(-<>-~¡-¬®-ÁÄ-áã-îð-ÿ]")  # all but plain Western text, & ' and =


def clean_row(row: list[str]) -> list[str]:
    if _NEEDS_WORK.search("".join(row)):
        return [clean(cell) for cell in row]
    return list(map(str.strip, row))


def clean(cell: str) -> str:
    if "&" in cell:
        cell = ENTITY.sub(unescape, cell)
    if not (cell.isascii() and cell.isprintable()):
        cell = _TWICE_ENCODED.sub(_decode_again, cell)
        cell = _BREAKS.sub("\n", _SPACES.sub(" ", _INVISIBLE.sub("", cell)))
        cell = unicodedata.normalize("NFC", _SURROGATE.sub("\ufffd", cell))
    cell = cell.strip()
    # A spreadsheet's ways to say "this is text": '=1+1 and ="007".
    return _GUARD.sub(r"\1", cell) if cell[:1] in ("'", "=") else cell


def unescape(entity: re.Match[str]) -> str:
    text = html.unescape(entity[0])
    return text if len(text) == 1 else entity[0]


def _decode_again(found: re.Match[str]) -> str:
    """`Ã©` is `é` in UTF-8, opened as Windows-1252 and saved again."""
    if found[1]:
        return found[1]
    return b"".join(c.encode("latin-1" if c <= "\xff" else "cp1252") for c in found[0]).decode()

"""Any text as a file or sheet name that every system accepts."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable

_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)
_FILE_LENGTH = 50  # at up to four bytes a character, within the usual 255 bytes
_SHEET_LENGTH = 31


def file_names(names: Iterable[str], *, taken: Iterable[str] = ()) -> dict[str, str]:
    """A name without extension for each text, unique even where case is ignored."""
    return _unique(names, _file_name, _FILE_LENGTH, taken)


def sheet_names(names: Iterable[str], *, taken: Iterable[str] = ()) -> dict[str, str]:
    """An Excel sheet name for each text. Excel keeps "History" for itself."""
    return _unique(names, _sheet_name, _SHEET_LENGTH, ("History", *taken))


def _file_name(text: str) -> str:
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" or c == "-" else " " for c in text)
    name = "_".join(kept.split())[:_FILE_LENGTH].strip("-_") or "rep"
    return f"{name}_" if _DEVICES.fullmatch(name) else name


def _sheet_name(text: str) -> str:
    kept = "".join(c if c.isprintable() and c not in "[]:*?/\\" else " " for c in text)
    kept = re.sub("[\U00010000-\U0010ffff]", " ", kept)  # Excel would count these twice
    return " ".join(kept.split())[:_SHEET_LENGTH].strip("' ") or "rep"


def _unique(
    names: Iterable[str], clean: Callable[[str], str], length: int, taken: Iterable[str]
) -> dict[str, str]:
    used = {name.casefold() for name in taken}
    clashes: Counter[str] = Counter()
    chosen = {}
    for name in sorted(set(names)):
        plain = candidate = clean(unicodedata.normalize("NFC", name))
        while candidate.casefold() in used:
            clashes[plain.casefold()] += 1
            ending = f"-{1 + clashes[plain.casefold()]}"
            candidate = plain[: length - len(ending)] + ending
        used.add(candidate.casefold())
        chosen[name] = candidate
    return chosen

"""Bytes to text. A code page is not marked in a file, so it is judged by the words it gives."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable

from fieldroutes.intake.findings import Findings
from fieldroutes.intake.formats.grid import damaged
from fieldroutes.model.message import Message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "mac_roman", "cp850")
_OTHERS = ("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256")
_ASIAN = ("cp932", "gb18030", "cp949", "big5")
_COMMON = frozenset("áéíóúñãõçâêôàèüöäß")
_RARE = frozenset("ëïîûùìòœæøå")
_SIGNS = frozenset("°ºª´’‘“”–—…€£¿¡·•«»®™½²\xa0")
_STRAY = re.compile("[\udc80-\udcff]")
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_SAMPLE_WORDS = 400


def wide_encoding(data: bytes) -> str:
    """UTF-16 or UTF-32, by the byte-order mark or by where the zero bytes fall."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) <= len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def decode(data: bytes, findings: Findings) -> str:
    if wide := wide_encoding(data):
        try:
            return data.decode(wide)
        except UnicodeDecodeError:
            raise damaged() from None
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode()
    except UnicodeDecodeError:
        pass
    lines = data.splitlines(keepends=True)
    legacy = [line for line in lines if not line.isascii() and not _is_utf8(line)]
    encoding = choose_code_page(legacy[:: len(legacy) // 500 + 1], findings)
    if encoding not in _WESTERN or data.decode(errors="ignore").isascii():
        return data.decode(encoding, "replace")
    return "".join(_decode_mixed(line, encoding) for line in lines)


def choose_code_page(lines: Iterable[bytes], findings: Findings) -> str:
    sample = b"\n".join(lines)[:100_000]
    words = list(dict.fromkeys(_stray_words(sample)))[:_SAMPLE_WORDS]
    scores = {
        page: sum(_plausibility(word.decode(page, "replace")) for word in words)
        for page in _WESTERN
    }
    best = max(_WESTERN, key=scores.__getitem__)
    rivals = [page for page in _WESTERN if scores[page] >= scores[best] - 1]
    pages = [*_WESTERN]
    if scores[best] < len(words) * 0.8 and (other := _other_code_page(sample, words)):
        best, rivals = other, [other, best]
        pages += _OTHERS
    readings: dict[str, str] = {}
    for page in dict.fromkeys([best, *pages]):
        readings.setdefault(", ".join(word.decode(page, "replace") for word in words[:3]), page)
    options = {page: Message("{text}", text=text) for text, page in readings.items()}
    question = Message("The file does not say how its accents are stored. Which words look right?")
    if len(rivals) == 1 and scores[best] >= len(words):
        return findings.offer("encoding", question, options, best)
    return findings.ask("encoding", question, options, best) or best


def _stray_words(sample: bytes) -> list[bytes]:
    words = _WORD.findall(sample.decode(errors="surrogateescape"))
    return [_bytes(word) for word in words if _STRAY.search(word)]


def _other_code_page(sample: bytes, words: list[bytes]) -> str:
    from charset_normalizer import from_bytes

    if sum(byte > 127 for word in words for byte in word) < 8:
        return ""
    found = from_bytes(sample, cp_isolation=[*_OTHERS, *_ASIAN]).best()
    return found.encoding if found else ""


def _plausibility(word: str) -> float:
    """How much a word looks like one of a Western European language."""
    score = 0.0
    for at, letter in enumerate(word):
        if letter.isascii():
            continue
        before, after = word[max(at - 1, 0) : at], word[at + 1 : at + 2]
        if letter in _SIGNS:
            inside = before.isalpha() and after.isalpha() and letter not in "´’\xa0"
            score += -1 if inside else 1 if letter in "°ºª´’\xa0" or len(word) == 1 else 0.5
        elif letter.lower() in _COMMON | _RARE:
            odd_case = (letter.isupper() and before.islower()) or (
                before.isupper() and letter.islower() and after.isupper() and letter != "ß"
            )
            odd_case |= letter.isupper() and before.isupper() and after.islower()
            crowded = not before.isascii() and before.lower() not in "çöüñíé"
            score += -1 if odd_case or crowded else 2 if letter.lower() in _COMMON else 0.5
        else:
            score -= 2
    return score


def _is_utf8(line: bytes) -> bool:
    return "\ufffd" not in line.decode(errors="replace") or b"\xef\xbf\xbd" in line


def _decode_mixed(line: bytes, encoding: str) -> str:
    """Word by word, since cells are pasted together from many sources."""
    if line.decode(errors="ignore").isascii():
        return line.decode(encoding, "replace")

    def mend(word: re.Match[str]) -> str:
        return _bytes(word[0]).decode(encoding, "replace") if _STRAY.search(word[0]) else word[0]

    text = line.decode(errors="surrogateescape")
    return _WORD.sub(mend, text) if _STRAY.search(text) else text


def _bytes(text: str) -> bytes:
    return text.encode(errors="surrogateescape")

"""iCalendar: an event for each visit and break, in the local time of whoever opens it."""

from __future__ import annotations

import datetime as dt
import io
import uuid
from collections.abc import Iterator

from fieldroutes.exports.content import links
from fieldroutes.exports.content.sheets import Export, Sheet, printable
from fieldroutes.model.plan import Route

_LINE_OCTETS = 75
_ESCAPES = str.maketrans({"\\": r"\\", ";": r"\;", ",": r"\,", "\n": r"\n"})


def write(export: Export) -> bytes:
    file = io.BytesIO()
    file.writelines(map(_folded, _lines(export)))
    return file.getvalue()


def _lines(export: Export) -> Iterator[str]:
    yield from ("BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Fieldroutes//Routes//EN")
    yield f"X-WR-CALNAME:{_text(export.title)}"
    stamp = f"DTSTAMP:{dt.datetime.now(dt.UTC):%Y%m%dT%H%M%SZ}"
    for sheet in export.sheets():
        for event in _events(sheet, export):
            yield from ("BEGIN:VEVENT", stamp, *event, "END:VEVENT")
    yield "END:VCALENDAR"


def _events(sheet: Sheet, export: Export) -> Iterator[list[str]]:
    t, route = export.wording, sheet.route
    whose = f"{route.rep}: " if export.rep is None else ""
    for stop in sheet.stops:
        lat, lon = stop.position
        link = links.google_maps([stop.position], export.plan.settings.mode)
        leg = t("Travel: {leg}", leg=stop.leg) if stop.leg else ""
        about = (*stop.facts, stop.shop.notes, leg, t.estimate_note() * stop.visit.leg.estimated)
        owner = stop.visit.cover_for
        cover = " · " + t("Cover for {rep}", rep=owner) if owner else ""
        yield [
            *_identity(route, f"shop {stop.shop.id}", stop.visit.start, stop.visit.departure),
            "SUMMARY:" + _text(f"{whose}{stop.number}. {stop.name}{cover}"),
            "LOCATION:" + _text(stop.place),
            "DESCRIPTION:" + _text("\n".join(filter(None, (stop.exception, *about, link)))),
            f"GEO:{lat:.6f};{lon:.6f}",
            f"URL:{link}",
        ]
    if route.lunch:
        yield [*_identity(route, "break", *route.lunch), "SUMMARY:" + _text(whose + t("Break"))]


def _identity(route: Route, what: str, start: int, end: int) -> Iterator[str]:
    """The UID ignores time and order, so that importing a re-plan can update the event."""
    yield f"UID:{uuid.uuid5(uuid.NAMESPACE_OID, ascii((route.rep, route.day.isoformat(), what)))}"
    midnight = dt.datetime.combine(route.day, dt.time())
    yield f"DTSTART:{midnight + dt.timedelta(seconds=start):%Y%m%dT%H%M%S}"
    if end > start:
        yield f"DTEND:{midnight + dt.timedelta(seconds=end):%Y%m%dT%H%M%S}"


def _text(text: str) -> str:
    return printable(text).translate(_ESCAPES)


def _folded(line: str) -> bytes:
    rest, pieces = line.encode(), []
    while len(rest) > _LINE_OCTETS:
        cut = _LINE_OCTETS
        while rest[cut] & 0xC0 == 0x80:  # not inside a character
            cut -= 1
        pieces.append(rest[:cut])
        rest = b" " + rest[cut:]
    return b"\r\n".join([*pieces, rest, b""])

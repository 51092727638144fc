"""The pages of one rep's day."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from fieldroutes.exports.content.sheets import Export, NavigationLink, Sheet, Stop
from fieldroutes.exports.pdf.paper import (
    BOTTOM,
    FAINT,
    INK,
    LEFT,
    PLAIN,
    RIGHT,
    SMALL,
    STRONG,
    TITLE,
    TOP,
    Paper,
    Type,
)
from fieldroutes.exports.pdf.pictures import draw_code, draw_map, draw_number

_LOWEST_MAP, _HIGHEST_MAP = 92.0, 160.0
_AROUND_MAP = 18.0  # the figures above it; the note and the column heads below
_CODE = 23.0
_PART_HEIGHT = _CODE + 8  # with the code's quiet zone and caption
_TALLEST_UNSPLIT = 100.0  # a taller part would leave too much of a page empty
_PADDING = 1.3
_TIME, _TEXT, _TEXT_END = LEFT + 15, LEFT + 43, RIGHT - _CODE - 4
_EXCEPTION = Type(PLAIN.size, True)

Lines = list[tuple[str, Type]]


@dataclass(frozen=True)
class _Row:
    when: Lines
    what: Lines
    number: int | None = None

    @property
    def height(self) -> float:
        tallest = max(sum(type.height for _, type in lines) for lines in (self.when, self.what))
        return tallest + 2 * _PADDING


def _height(rows: list[_Row]) -> float:
    return max(_PART_HEIGHT, sum(row.height for row in rows))


def _map_height(room: float, parts: list[list[_Row]]) -> float:
    """The map takes what the stops that fit on the first page leave."""
    for rows in parts:
        if room - _height(rows) < _LOWEST_MAP:
            break
        room -= _height(rows)
    return min(room, _HIGHEST_MAP)


class RoutePages:
    """Stops that share a QR code stay on one page if they can. A stop is never cut."""

    def __init__(self, paper: Paper, export: Export, sheet: Sheet) -> None:
        self._paper, self._binder, self._sheet = paper, export, sheet
        self._y = TOP

    def draw(self) -> None:
        t, paper, sheet = self._binder.wording, self._paper, self._sheet
        self._start_page()
        paper.put(LEFT, self._y, "   ·   ".join(sheet.figures), Type(9.5))
        parts = [(part, list(self._rows(part))) for part in self._binder.parts(sheet)]
        height = _map_height(BOTTOM - self._y - _AROUND_MAP, [rows for _, rows in parts])
        draw_map(paper, self._binder, sheet, self._y + 6.5, height)
        self._y += height + 8
        if sheet.estimated:
            paper.put(LEFT, self._y, t.estimate_note(), SMALL)
            self._y += SMALL.height
        self._draw_column_heads()
        for part, rows in parts:
            self._draw_part(part, rows)

    def _start_page(self) -> None:
        paper, route = self._paper, self._sheet.route
        paper.add_page()
        for line in paper.wrap(route.rep, TITLE, 118, most=1):
            paper.put(LEFT, TOP, line, TITLE)
        paper.put(RIGHT, TOP + 1.8, self._binder.wording.day(route.day), Type(12, True), align=1)
        paper.rule(TOP + 9, colour=self._sheet.look.colour, width=0.9)
        self._y = TOP + 11

    def _draw_column_heads(self) -> None:
        t, paper = self._binder.wording, self._paper
        self._y += 1
        for x, head in ((LEFT, t("Done")), (_TIME, t("Time and travel")), (_TEXT, t("Shop"))):
            paper.put(x, self._y, head, SMALL)
        paper.put(RIGHT - _CODE / 2, self._y, "Google Maps", SMALL, align=0.5)
        self._y += SMALL.height + 0.8
        paper.rule(self._y, colour=INK, width=0.25)

    def _make_room(self, height: float) -> bool:
        """True if that took a new page."""
        if self._y + height <= BOTTOM:
            return False
        self._start_page()
        self._draw_column_heads()
        return True

    def _draw_part(self, part: NavigationLink, rows: list[_Row]) -> None:
        paper, whole = self._paper, _height(rows)
        self._make_room(whole if whole < _TALLEST_UNSPLIT else _height(rows[:1]))
        draw_code(paper, part.link, RIGHT - _CODE, self._y + 2.2, _CODE)
        paper.put(RIGHT - _CODE / 2, self._y + _CODE + 4, part.label, SMALL, align=0.5)
        below_code = self._y + _PART_HEIGHT
        for row in rows:
            if self._make_room(row.height):
                below_code = 0
            elif row is not rows[0]:
                paper.rule(self._y, right=_TEXT_END)
            self._draw_row(row)
        self._y = max(self._y, below_code)
        paper.rule(self._y, colour=FAINT, width=0.2)

    def _draw_row(self, row: _Row) -> None:
        paper, top = self._paper, self._y + _PADDING
        for x, lines in ((_TIME, row.when), (_TEXT, row.what)):
            y = top
            for line, type in lines:
                paper.put(x, y, line, type)
                y += type.height
        if row.number:
            paper.box(LEFT + 0.3, top + 0.4, (4.2, 4.2), INK, 0.25)
            draw_number(paper, (LEFT + 9.5, top + 2.5), row.number, self._sheet.look, 2.9)
        self._y += row.height

    def _rows(self, part: NavigationLink) -> Iterator[_Row]:
        t, sheet, route = self._binder.wording, self._sheet, self._sheet.route
        for stop in part.stops:
            if stop.number == 1 and route.start_place:
                yield _Row(self._when(t.clock(route.start)), [(t("Start point"), PLAIN)])
            yield from self._lunch(stop.number)
            yield self._stop(stop)
        if part.to_end or (part.stops[-1] is sheet.stops[-1] and not route.end_place):
            yield from self._lunch(len(sheet.stops) + 1)
        if part.to_end:
            leg = t.leg(route.last_leg) if route.last_leg else ""
            yield _Row(self._when(t.clock(route.end), leg), [(t("End point"), PLAIN)])

    def _lunch(self, before: int) -> Iterator[_Row]:
        t, lunch = self._binder.wording, self._sheet.route.lunch
        if lunch and self._sheet.lunch_before == before:
            yield _Row(self._when(t.span(*lunch)), [(t("Break"), PLAIN)])

    def _stop(self, stop: Stop) -> _Row:
        shop, span = stop.shop, self._binder.wording.span(stop.visit.start, stop.visit.departure)
        texts = [
            (stop.name, STRONG, 4),
            (stop.exception, _EXCEPTION, 3),
            (stop.place, PLAIN, 4),
            ("  ·  ".join(stop.facts), SMALL, 20),
            (shop.notes, PLAIN, 30),
        ]
        return _Row(self._when(span, stop.leg), self._wrap(texts, _TEXT_END - _TEXT), stop.number)

    def _when(self, time: str, leg: str = "") -> Lines:
        return self._wrap([(time, STRONG, 3), (leg, SMALL, 3)], _TEXT - _TIME - 1)

    def _wrap(self, texts: list[tuple[str, Type, int]], width: float) -> Lines:
        return [
            (line, type)
            for text, type, most in texts
            for line in self._paper.wrap(text, type, width, most)
        ]

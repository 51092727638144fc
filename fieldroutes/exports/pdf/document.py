"""The PDF: an overview for the team, then each rep and day from a new page."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from fieldroutes.exports.content.sheets import Export, printable
from fieldroutes.exports.pdf.paper import (
    BOTTOM,
    INK,
    LEFT,
    PLAIN,
    RIGHT,
    SMALL,
    STRONG,
    TITLE,
    TOP,
    Paper,
)
from fieldroutes.exports.pdf.route_pages import RoutePages


def write(export: Export) -> bytes:
    t = export.wording
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        paper = Paper(" ".join(_users_text(export)), Path(folder))
        paper.set_title(printable(export.title))
        paper.set_creator("Fieldroutes")
        paper.set_lang(t.language)
        if export.rep is None or not export.routes:
            _draw_overview(paper, export)
            _finish_section(paper, export, 1, t("Summary"))
        for sheet in export.sheets():
            first = paper.page + 1
            RoutePages(paper, export, sheet).draw()
            _finish_section(paper, export, first, f"{sheet.route.rep} · {t.day(sheet.route.day)}")
        return bytes(paper.output())


def _finish_section(paper: Paper, export: Export, first: int, title: str) -> None:
    """Bookmarks the pages from `first` on, and numbers them: a rep can tell if one is lost."""
    t, last = export.wording, paper.page
    for page in range(first, last + 1):
        paper.return_to(page)
        if page == first:
            paper.start_section(printable(title))
        number = t("Page {page} of {pages}", page=page - first + 1, pages=last - first + 1)
        paper.put(LEFT, BOTTOM + 4, "Fieldroutes", SMALL)
        paper.put(RIGHT, BOTTOM + 4, number, SMALL, align=1)


def _users_text(export: Export) -> Iterator[str]:
    yield from export.routes_of
    yield from export.columns
    yield from {visit.cover_for for route in export.routes for visit in route.visits}
    for shop in export.plan.shops:
        yield from (shop.id, shop.name, shop.address, shop.category, shop.notes)
        yield from (shop.extra.get(column, "") for column in export.columns)
    for visit in export.plan.unassigned:
        yield from (visit.shop_id, *map(export.wording.say, (visit.reason, visit.remedy)))


def _draw_overview(paper: Paper, export: Export) -> None:
    t, plan = export.wording, export.plan
    paper.add_page()
    for line in paper.wrap(export.title, TITLE, 180, most=1):
        paper.put(LEFT, TOP, line, TITLE)
    visits = sum(len(route.visits) for route in export.routes)
    totals = f"{t.visits(visits)}   ·   {t.distance(plan.metres)}"
    paper.put(LEFT, TOP + 9, totals if visits else t("No visits are planned."), STRONG)
    y = TOP + 18
    if plan.public_holidays:
        holidays = t("Public holidays: {days}", days=", ".join(map(t.day, plan.public_holidays)))
        for line in paper.wrap(holidays, PLAIN, 180):
            paper.put(LEFT, y - 2, line, PLAIN)
            y += PLAIN.height
        y += 2
    if visits:
        heads = [t("Rep"), t("Day"), t("Visits"), t("Distance"), t("Working hours")]
        rows = (
            [rep, t.day(r.day), str(len(r.visits)), t.length(r), t.span(r.start, r.end)]
            for rep, routes in export.routes_of.items()
            for r in routes
        )
        y = _draw_table(paper, y, heads, (62, 44, 18, 24, 34), rows) + 8
    if plan.unassigned:
        heads = [t("Visits left out"), t("Reason"), t("Remedy")]
        rows = (
            [export.shop_name(visit.shop_id), t.say(visit.reason), t.say(visit.remedy)]
            for visit in plan.unassigned
        )
        _draw_table(paper, y, heads, (52, 65, 65), rows)


def _draw_table(
    paper: Paper,
    y: float,
    heads: Sequence[str],
    widths: Sequence[float],
    rows: Iterable[Sequence[str]],
) -> float:
    """Returns where the table ends. Each of its pages has the heads."""
    lefts = [LEFT + sum(widths[:index]) for index in range(len(widths))]
    headed = False
    for row in rows:
        cells = [paper.wrap(text, PLAIN, room - 3) for text, room in zip(row, widths, strict=True)]
        height = max(map(len, cells)) * PLAIN.height + 2
        if y + height + (0 if headed else 5) > BOTTOM:
            paper.add_page()
            y, headed = TOP, False
        if not headed:
            for x, head in zip(lefts, heads, strict=True):
                paper.put(x, y, head, SMALL)
            y, headed = y + 4.5, True
            paper.rule(y, colour=INK, width=0.25)
        for x, lines in zip(lefts, cells, strict=True):
            for index, line in enumerate(lines):
                paper.put(x, y + 1 + index * PLAIN.height, line, PLAIN)
        y += height
        paper.rule(y)
    return y

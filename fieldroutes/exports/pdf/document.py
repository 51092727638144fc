"""The PDF: an overview for the team, then each rep and day from a new page."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

from fieldroutes.exports.content.sheets import Export, printable
from fieldroutes.exports.pdf.overview import draw_overview
from fieldroutes.exports.pdf.paper import BOTTOM, LEFT, RIGHT, SMALL, Paper
from fieldroutes.exports.pdf.route_pages import RoutePages


def write(export: Export) -> bytes:
    t = export.wording
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        paper = Paper(" ".join(_users_text(export)), Path(folder))
        paper.set_title(printable(export.title))
        paper.set_creator("Fieldroutes")
        paper.set_lang(t.language)
        if export.rep is None or not export.routes:
            draw_overview(paper, export)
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
    for shop in export.plan.shops:
        yield from (shop.id, shop.name, shop.address, shop.category, shop.notes)
        yield from (shop.extra.get(column, "") for column in export.columns)
    for visit in export.plan.unassigned:
        yield from (visit.shop_id, *map(export.wording.say, (visit.reason, visit.remedy)))

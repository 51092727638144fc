"""The PDF: an overview for the team, then each rep and day from a new page."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

from fieldroutes.exports.content.sheets import Binder, printable
from fieldroutes.exports.pdf.overview import draw_overview
from fieldroutes.exports.pdf.paper import BOTTOM, LEFT, RIGHT, SMALL, Paper
from fieldroutes.exports.pdf.route_pages import RoutePages


def write(binder: Binder) -> bytes:
    t = binder.wording
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        paper = Paper(" ".join(_users_text(binder)), Path(folder))
        paper.set_title(printable(binder.title))
        paper.set_creator("Fieldroutes")
        paper.set_lang(t.language)
        if binder.rep is None or not binder.routes:
            draw_overview(paper, binder)
            _finish_section(paper, binder, 1, t("Summary"))
        for sheet in binder.sheets():
            first = paper.page + 1
            RoutePages(paper, binder, sheet).draw()
            _finish_section(paper, binder, first, f"{sheet.route.rep} · {t.day(sheet.route.day)}")
        return bytes(paper.output())


def _finish_section(paper: Paper, binder: Binder, first: int, title: str) -> None:
    """Bookmarks the pages from `first` on, and numbers them: a rep can tell if one is lost."""
    t, last = binder.wording, paper.page
    for page in range(first, last + 1):
        paper.return_to(page)
        if page == first:
            paper.start_section(printable(title))
        number = t("Page {page} of {pages}", page=page - first + 1, pages=last - first + 1)
        paper.put(LEFT, BOTTOM + 4, "Fieldroutes", SMALL)
        paper.put(RIGHT, BOTTOM + 4, number, SMALL, align=1)


def _users_text(binder: Binder) -> Iterator[str]:
    yield from binder.routes_of
    yield from binder.columns
    for shop in binder.plan.shops:
        yield from (shop.id, shop.name, shop.address, shop.category, shop.notes)
        yield from (shop.extra.get(column, "") for column in binder.columns)
    for visit in binder.plan.unassigned:
        yield from (visit.shop_id, *map(binder.wording.say, (visit.reason, visit.remedy)))

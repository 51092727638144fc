"""The dispatcher's first pages: every route in a line, and the visits left out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from fieldroutes.exports.content.sheets import Export
from fieldroutes.exports.pdf.paper import BOTTOM, INK, LEFT, PLAIN, SMALL, STRONG, TITLE, TOP, Paper


def draw_overview(paper: Paper, export: Export) -> None:
    t, plan = export.wording, export.plan
    paper.add_page()
    for line in paper.wrap(export.title, TITLE, 180, most=1):
        paper.put(LEFT, TOP, line, TITLE)
    visits = sum(len(route.visits) for route in export.routes)
    totals = f"{t.visits(visits)}   ·   {t.distance(plan.metres)}"
    paper.put(LEFT, TOP + 9, totals if visits else t("No visits are planned."), STRONG)
    y = TOP + 18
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

"""The map and the QR codes of a printed sheet."""

from __future__ import annotations

from functools import lru_cache

import segno
from PIL import Image

from fieldroutes.exports.colours import Look
from fieldroutes.exports.pdf.paper import FAINT, INK, LEFT, RIGHT, RULE, Paper, Type
from fieldroutes.exports.sheets import Binder, Sheet
from fieldroutes.exports.sketch import HOUSE, Point, Sketch, sketch
from fieldroutes.exports.tiles import OSM_CREDIT

_RADIUS = 2.4
_MOST_STREETS = 6000
_CAPTION = Type(6.5, colour=FAINT)
_WHITE = "#ffffff"


def draw_map(paper: Paper, binder: Binder, sheet: Sheet, top: float, height: float) -> None:
    width = RIGHT - LEFT
    drawing = sketch(
        sheet.route,
        binder.positions,
        binder.streets,
        binder.wording,
        size=(width, height),
        radius=_RADIUS,
        most_streets=_MOST_STREETS,
    )

    def placed(points: list[Point]) -> list[Point]:
        return [(LEFT + x, top + y) for x, y in points]

    with (
        paper.rect_clip(LEFT, top, width, height),
        paper.local_context(stroke_cap_style="round", stroke_join_style="round"),
    ):
        paper.pen("#d3d1ca", 0.3)
        for street in drawing.streets:
            paper.polyline(placed(street))
        paper.pen(sheet.look.colour, 0.7)
        for estimated, line in drawing.lines:
            paper.set_dash_pattern(*((0.01, 1.4) if estimated else (0, 0)))
            paper.polyline(placed(line))
        paper.set_dash_pattern()
        paper.set_fill_color(INK)
        for x, y in placed(drawing.bases):
            paper.polygon([(x + dx * _RADIUS, y + dy * _RADIUS) for dx, dy in HOUSE], style="F")
    paper.pen(INK, 0.15)
    paper.set_fill_color(INK)
    for mark in drawing.marks:
        if mark.label != mark.point:
            point, label = placed([mark.point, mark.label or mark.point])
            paper.line(*point, *label)
            paper.circle(*point, 0.5, style="F")
    for mark in drawing.marks:
        if mark.label:
            draw_number(paper, placed([mark.label])[0], mark.number, sheet.look, _RADIUS)
    _draw_frame(paper, drawing, top, height)


def draw_number(paper: Paper, centre: Point, number: int, look: Look, radius: float) -> None:
    paper.pen(_WHITE, 0.25)
    paper.set_fill_color(look.colour)
    paper.circle(*centre, radius, style="DF")
    type = Type(radius * (2.9 if number < 100 else 2.3), bold=True, colour=look.ink)
    paper.put(centre[0], centre[1] - 0.46 * type.height, str(number), type, align=0.5)


def draw_code(paper: Paper, link: str, x: float, y: float, side: float) -> None:
    code = _code(link)
    # Enlarged, or viewers that smooth pictures would blur the modules.
    picture = code.resize((4 * code.width, 4 * code.height), Image.Resampling.NEAREST)
    paper.image(picture, x, y, side, side, link=link)


@lru_cache(maxsize=4096)  # the team's file and each rep's hold the same codes
def _code(link: str) -> Image.Image:
    # Any mask is valid, and trying all eight would take most of a sheet's time.
    matrix = segno.make_qr(link, error="L", mask=2).matrix
    picture = Image.frombytes("L", (len(matrix), len(matrix)), b"".join(matrix))
    return picture.point(lambda dark: 0 if dark else 255)


def _draw_frame(paper: Paper, drawing: Sketch, top: float, height: float) -> None:
    paper.pen(RULE, 0.2)
    paper.rect(LEFT, top, RIGHT - LEFT, height)
    x, y = LEFT + 2, top + height - 1.5
    end = x + drawing.scale_length
    paper.pen(FAINT, 0.2)
    paper.polyline([(x, y - 1.2), (x, y), (end, y), (end, y - 1.2)])
    paper.put(x + 1, y - 3.3, drawing.scale_text, _CAPTION)
    if drawing.streets:
        paper.put(RIGHT - 1.5, y - 2.3, OSM_CREDIT, _CAPTION, align=1)

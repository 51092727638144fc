"""The map and the QR codes of a printed sheet."""

from __future__ import annotations

import numpy as np
import zxingcpp

from fieldroutes.exports.content.sheets import Export, Sheet
from fieldroutes.exports.drawing.colours import Look
from fieldroutes.exports.drawing.sketch import HOUSE, Point, Sketch, sketch
from fieldroutes.exports.drawing.tiles import OSM_CREDIT
from fieldroutes.exports.pdf.paper import FAINT, INK, LEFT, RIGHT, RULE, Paper, Type

_RADIUS = 2.4
_MOST_STREETS = 6000
_CAPTION = Type(6.5, colour=FAINT)
_STREET = "#d3d1ca"


def draw_map(paper: Paper, export: Export, sheet: Sheet, top: float, height: float) -> None:
    width = RIGHT - LEFT
    drawing = sketch(
        sheet.route,
        export.positions,
        export.streets,
        export.wording,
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
        paper.stroke(map(placed, drawing.streets), _STREET, 0.3)
        for estimated, line in drawing.lines:
            paper.set_dash_pattern(*((0.01, 1.4) if estimated else (0, 0)))
            paper.stroke([placed(line)], sheet.look.colour, 0.7)
        paper.set_dash_pattern()
        paper.set_fill_color(INK)
        for x, y in placed(drawing.bases):
            paper.polygon([(x + dx * _RADIUS, y + dy * _RADIUS) for dx, dy in HOUSE], style="F")
    for mark in drawing.marks:
        if mark.label != mark.point:
            point, label = placed([mark.point, mark.label or mark.point])
            paper.stroke([(point, label)], INK, 0.15)
            paper.disc(point, 0.5, INK)
    for mark in drawing.marks:
        if mark.label:
            draw_number(paper, placed([mark.label])[0], mark.number, sheet.look, _RADIUS)
    _draw_frame(paper, drawing, top, height)


def draw_number(paper: Paper, centre: Point, number: int, look: Look, radius: float) -> None:
    paper.disc(centre, radius, look.colour, rim=0.25)
    type = Type(radius * (2.9 if number < 100 else 2.3), bold=True, colour=look.ink)
    paper.put(centre[0], centre[1] - 0.46 * type.height, str(number), type, align=0.5)


def draw_code(paper: Paper, link: str, x: float, y: float, side: float) -> None:
    # Any mask is valid, and trying all eight would take three times as long.
    code = zxingcpp.create_barcode(link, zxingcpp.BarcodeFormat.QRCode, ec_level="L", data_mask=2)
    white = np.asarray(code.to_image(add_quiet_zones=False)) > 0
    # Enlarged, or viewers that smooth pictures would blur the modules.
    paper.bitmap(x, y, side, white.repeat(4, axis=1).repeat(4, axis=0))
    paper.link(x, y, side, side, link)


def _draw_frame(paper: Paper, drawing: Sketch, top: float, height: float) -> None:
    paper.box(LEFT, top, (RIGHT - LEFT, height), RULE, 0.2)
    x, y = LEFT + 2, top + height - 1.5
    end = x + drawing.scale_length
    paper.stroke([[(x, y - 1.2), (x, y), (end, y), (end, y - 1.2)]], FAINT, 0.2)
    paper.put(x + 1, y - 3.3, drawing.scale_text, _CAPTION)
    if drawing.streets:
        paper.put(RIGHT - 1.5, y - 2.3, OSM_CREDIT, _CAPTION, align=1)

"""Coordinates that are not degrees yet: projected, or without their decimal point."""

from __future__ import annotations

import re
from statistics import median
from typing import Any

from fieldroutes.intake.findings import Question
from fieldroutes.intake.positions import lost_decimals, projections
from fieldroutes.intake.positions.list_positions import Positions
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.team import Position
from fieldroutes.text.coordinates import written, written_angle


def to_degrees(positions: Positions, crs: str) -> None:
    if not positions.points:
        return
    table = positions.cells.table
    declared = (
        table.crs if table.geometry == (positions.lat, positions.lon) else _named_system(positions)
    )
    if not (projections.is_plain_degrees(crs or declared) and positions.all_within(180)):
        _convert_all(positions, crs, declared)
        _restore_odd_rows(positions)


def _convert_all(positions: Positions, crs: str, declared: str) -> None:
    """`crs` is the user's word for the system, and `declared` the file's."""
    real = {index: point for index, point in positions.points.items() if any(point)}
    if not real:
        return
    large = {i: p for i, p in real.items() if lost_decimals.is_large(max(map(abs, p)))}
    mostly_large = len(large) * 2 > len(real)
    if not projections.is_plain_degrees(crs or declared):
        try:
            system = projections.system_of(crs or declared)
        except InputError as error:
            _ask_for_system(positions, error.remark.text)
            return
        if mostly_large == system.is_projected or (declared and system.is_projected):
            _unproject(positions, large if mostly_large else real, system, crs)
            return
        if not mostly_large and crs:
            positions.findings.add(
                "warning",
                Message(
                    "The positions are in degrees, so the coordinate system given was not used."
                ),
            )
    if mostly_large:
        points = list(large.values())
        metres = lost_decimals.looks_projected(points) or not positions.labelled()
        if (metres and not crs) or not _restore_all(positions, large):
            question = Message(
                "The coordinates, such as {example}, are not degrees. "
                "Which coordinate system are they in?",
                example=written(points[0]),
            )
            _ask_for_system(positions, question)


def _named_system(positions: Positions) -> str:
    """A system named in the header (`x_epsg_25831`) or in the cells (`SRID=25831;POINT`)."""
    header = positions.lat or positions.pair or positions.lon
    text = " ".join([header, *positions.cells.table.sample(header)[:1]])
    found = re.search(r"(?:epsg|epgs|srid)[\W_]*(\d{4,6})", text, re.IGNORECASE)
    return f"EPSG:{found[1]}" if found else ""


def _ask_for_system(positions: Positions, text: Message, answer: str | None = None) -> None:
    positions.findings.questions.append(Question("crs", text, {}, answer))
    if answer is None:
        positions.findings.block(text, projections.name_a_system(), positions.lat or positions.pair)
        positions.points.clear()


def _unproject(positions: Positions, points: dict[int, Position], system: Any, given: str) -> None:
    found, swapped = projections.unproject(list(points.values()), system)
    middle = median(lat for lat, _ in found), median(lon for _, lon in found)
    if not projections.covers(system, *middle):
        text = Message("The coordinates lie outside the area of {system}.", system=system.name)
        _ask_for_system(positions, text)
        return
    if given:
        _ask_for_system(positions, Message("Which coordinate system are the positions in?"), given)
    if swapped:
        positions.findings.add("note", Message("X was read as the northing and Y as the easting."))
    positions.points.update(zip(points, found, strict=True))
    positions.unordered.clear()
    positions.converted = system.is_projected


def _restore_all(positions: Positions, large: dict[int, Position]) -> bool:
    middles, stands_out = lost_decimals.readings(list(large.values()))
    if not middles:
        return False
    options = {f"{lat:.0f},{lon:.0f}": (lat, lon) for lat, lon in reversed(middles)}
    answer = positions.findings.ask(
        "near",
        Message("The coordinates have lost their decimal point. Where are these places?"),
        {
            key: Message("near {position}", position=written(options[key]))
            for key in reversed(options)
        },
        f"{middles[0][0]:.0f},{middles[0][1]:.0f}" if stands_out else None,
        positions.lat or positions.pair,
    )
    if answer is None:
        positions.points.clear()
        return True
    columns = zip(zip(*large.values(), strict=True), options[answer], strict=True)
    lats, lons = (lost_decimals.restore(values, middle) for values, middle in columns)
    positions.points.update(zip(large, zip(lats, lons, strict=True), strict=True))
    return True


def _restore_odd_rows(positions: Positions) -> None:
    """Excel in a comma locale takes the point out of some cells and leaves it in others."""
    points = positions.points
    for axis in (0, 1):
        odd = {i: p[axis] for i, p in points.items() if lost_decimals.is_large(p[axis])}
        sound = [point[axis] for point in points.values() if 0 < abs(point[axis]) <= 180]
        if not (odd and sound):
            continue
        middle = median(sound)
        for index, value in odd.items():
            angle = lost_decimals.nearest_scale(value, middle)
            if abs(angle - middle) > 1 or value % 1:
                continue
            lat, lon = points[index]
            points[index] = (lat, angle) if axis else (angle, lon)
            text = Message(
                "{value} has lost its decimal point and was read as {reading}.",
                value=f"{value:.0f}",
                reading=written_angle(angle),
            )
            row, column = positions.rows[index], positions.header(index, axis)
            positions.findings.add("warning", text, row=row, column=column)

"""Features of a map file, gathered into a grid with their positions as two more columns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from fieldroutes.columns.headers import matches
from fieldroutes.intake.formats import file_limits
from fieldroutes.intake.formats.grid import Grid
from fieldroutes.model.message import Message
from fieldroutes.text.shapes import Point, point_of, shape_from

NOT_POINTS = Message(
    "Some features are not points ({count}). An area stands for a point inside "
    "it; a line gives no position.",
    count=0,
)


class Layer:
    def __init__(self, name: str = "", crs: str = "") -> None:
        self.name, self.crs = name, crs
        self.columns: dict[str, int] = {}
        self.rows: list[list[Any]] = []
        self.points: list[Point | None] = []
        self.shapes = 0  # features that are not points
        self.outlines: dict[int, Any] = {}

    def add(self, cells: Mapping[str, Any], point: Point | None = None) -> None:
        if not cells.keys() <= self.columns.keys():
            for header in cells:
                self.columns.setdefault(header, len(self.columns))
            file_limits.check_size(len(self.rows), len(self.columns))
        self.rows.append(list(map(cells.get, self.columns)))
        self.points.append(point)
        if len(self.rows) % 1024 == 0:
            file_limits.check_size(len(self.rows), len(self.columns))

    def keep_outline(self, shape: Any, row: int | None = None) -> Any:
        """Keeps the shape if it is an area, by default for the next row, and gives it back."""
        import shapely

        if shapely.get_dimensions(shape) == 2 and not shape.is_empty:
            self.outlines[row or len(self.rows) + 1] = shape
        return shape

    def middle_of(self, shape: Any) -> Point | None:
        if shape is not None and not shape.is_empty:
            self.shapes += "Point" not in shape.geom_type
        return point_of(shape)

    def points_of(self, wkb: Sequence[bytes | None]) -> list[Point | None]:
        import numpy as np
        import shapely

        try:
            shapes = shapely.from_wkb(wkb, on_invalid="ignore")
        except NotImplementedError:  # one curve spoils the whole array
            shapes = np.array([shape_from(shapely.from_wkb, each) for each in wkb], object)
        plain = (shapely.get_type_id(shapes) == 0) & ~shapely.is_empty(shapes)
        points = shapely.get_coordinates(shapes[plain]).tolist()
        pairs = ((x, y) for x, y in points)
        return [
            next(pairs) if is_point else self.middle_of(self.keep_outline(shape, row))
            for row, (shape, is_point) in enumerate(zip(shapes, plain, strict=True), 1)
        ]

    def _own_position(self, row: list[str]) -> list[str]:
        """A feature with no geometry may still have a latitude and a longitude among its fields."""
        cells = {
            match.field: row[at]
            for header, at in self.columns.items()
            for match in matches(header, "shops")
            if not match.vague and not match.padded
        }
        return [cells.get("lat", ""), cells.get("lon", "")]

    def grid(self) -> Grid:
        headers = list(self.columns)
        grid = Grid([], self.name, headers, crs=self.crs, outlines=self.outlines)
        for row in self.rows:
            if len(row) < len(headers):
                row += [None] * (len(headers) - len(row))
        grid.fill(self.rows)
        grid.secondary = self.shapes * 2 > len(self.rows)
        if self.shapes:
            grid.warnings.append(Message(NOT_POINTS.template, count=self.shapes))
        located = next(filter(None, self.points), None)
        if located:
            names = ("lat", "lon") if max(map(abs, located)) <= 360 else ("y", "x")
            if set(names) & {header.lower() for header in headers}:
                names = (f"{names[0]} (geometry)", f"{names[1]} (geometry)")
            for row, point in zip(grid.rows, self.points, strict=True):
                row += [repr(point[1]), repr(point[0])] if point else self._own_position(row)
            headers += names
            grid.located = True
        return grid

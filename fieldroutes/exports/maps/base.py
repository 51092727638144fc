"""The empty map: its view, its background and its controls."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

import folium
from branca.element import Element

from fieldroutes.exports.drawing.geometry import Line, bounds
from fieldroutes.exports.drawing.tiles import OSM_CREDIT, Tiles, configured_tiles
from fieldroutes.exports.maps.elements import Call, escape, scripts, styles
from fieldroutes.exports.wording import Wording
from fieldroutes.model.team import Position

_WORLD = ((-50.0, -120.0), (65.0, 120.0))
_OSM_LINK = f'<a href="https://www.openstreetmap.org/copyright" target="_blank">{OSM_CREDIT}</a>'


def base_map(
    positions: Sequence[Position],
    *,
    streets: Sequence[Line] = (),
    tiles: Tiles | Literal["configured"] | None = "configured",
    dark: bool = False,
    lasso: bool = False,
    language: str = "en",
    units: str = "km",
) -> folium.Map:
    """A map that opens on the positions. The same arguments give `st_folium` the same script.

    The streets lie under the tiles, so they show wherever tiles do not. With `lasso`, a button
    lets the user draw round shops: see `circled_shops`.
    """
    t = Wording(language, units)
    (south, west), (north, east) = corners = bounds(positions) if positions else _WORLD
    base = folium.Map(
        location=((south + north) / 2, (west + east) / 2),
        tiles=None,
        prefer_canvas=True,
        zoom_control=False,
        font_size="13px",
        zoom_snap=0.25,
    )
    base.options["max_zoom"] = 20
    base.default_js, base.default_css, base.glyphicons_css = scripts(), styles(), ""
    setup = {
        "bounds": corners,
        "dark": dark,
        "miles": units == "mi",
        "tiles": _tiles(configured_tiles() if tiles == "configured" else tiles),
        "streets": [_packed(line) for line in streets],
        "streetCredit": _OSM_LINK,
        "words": {"zoomIn": t("Zoom in"), "zoomOut": t("Zoom out")},
    }
    base.add_child(Call("setUp", setup))
    if lasso:
        base.add_child(Call("addLasso", {"label": escape(t("Draw round shops"))}))
    return base


def page_bytes(page: folium.Map, title: str, language: str) -> bytes:
    """The map as one HTML file."""
    figure: Any = page.get_root()
    figure.header.add_child(Element(f"<title>{escape(title)}</title>"))
    html = figure.render().replace("<html>", f'<html lang="{language}">', 1)
    return html.encode("utf-8", "replace")


def _tiles(tiles: Tiles | None) -> dict[str, Any] | None:
    if tiles is None:
        return None
    credit = _OSM_LINK if tiles.attribution == OSM_CREDIT else escape(tiles.attribution)
    return {"url": tiles.url, "attribution": credit, "askFirst": tiles.ask_first}


def _packed(line: Line) -> list[int]:
    """Steps of 0.00001 degrees from point to point, a third of the size of the positions."""
    values = [round(value * 1e5) for point in line for value in point]
    return [value - before for value, before in zip(values, [0, 0, *values], strict=False)]

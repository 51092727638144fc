"""Where a map's background pictures come from."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message


@dataclass(frozen=True)
class Tiles:
    """A tile server. With `ask_first`, it is used only if it grants a first tile."""

    url: str
    attribution: str
    ask_first: bool = False

    def __post_init__(self) -> None:
        blanks = set(re.findall(r"{(.*?)}", self.url)) - {"s", "r"}  # Leaflet fills those too
        has_place = blanks in ({"z", "x", "y"}, {"z", "x", "-y"})
        if not (self.url.startswith(("http://", "https://")) and has_place):
            raise InputError(
                Message("The tile server's address cannot be used."),
                Message(
                    "Write it like {example}.", example="https://tiles.example/{z}/{x}/{y}.png"
                ),
            )
        if not self.attribution.strip():
            raise InputError(
                Message("The tile server needs an attribution."),
                Message("Give the credit line that its provider asks for."),
            )


OSM_CREDIT = "© OpenStreetMap contributors"
# It may answer a saved page, which sends no Referer, with pictures of a refusal.
OPENSTREETMAP = Tiles("https://tile.openstreetmap.org/{z}/{x}/{y}.png", OSM_CREDIT, ask_first=True)


def configured_tiles() -> Tiles | None:
    """The server that `FIELDROUTES_TILES` names, None if it says `none`, else OpenStreetMap's."""
    url = os.environ.get("FIELDROUTES_TILES", "").strip()
    if not url:
        return OPENSTREETMAP
    if url.lower() == "none":
        return None
    try:
        return Tiles(url, os.environ.get("FIELDROUTES_TILES_ATTRIBUTION", ""))
    except InputError as error:
        where = "FIELDROUTES_TILES, FIELDROUTES_TILES_ATTRIBUTION"
        raise InputError(error.remark.text, error.remark.remedy, file=where) from None

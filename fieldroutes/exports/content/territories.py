"""Territories with the options of one export, and what their files share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property

from fieldroutes.exports.content.options import Options
from fieldroutes.exports.drawing.areas import Areas, areas_of
from fieldroutes.exports.drawing.colours import looks_of
from fieldroutes.exports.drawing.geometry import shop_positions
from fieldroutes.exports.wording import Wording
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop
from fieldroutes.model.territories import Territories


class TerritoryExport:
    """`settings` say where streets are, for the map. `slots` keep the colours of a plan."""

    def __init__(
        self,
        territories: Territories,
        shops: Iterable[Shop],
        options: Options,
        settings: Settings | None = None,
        slots: Mapping[str, int] | None = None,
    ) -> None:
        self.territories, self.shops, self.options = territories, tuple(shops), options
        self.settings = settings or Settings()
        self.wording = Wording(options.language, options.units)
        self.positions = shop_positions(self.shops)
        reps = [*(row.rep for row in territories.summary), *territories.owners.values()]
        self.looks = looks_of(dict.fromkeys(reps), slots)

    @cached_property
    def areas(self) -> Areas:
        return areas_of(self.shops, self.territories.owners)

"""Travel in straight lines over the ground."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from fieldroutes.engine.metric import Array
from fieldroutes.model.settings import Mode
from fieldroutes.travel.base import Travel, indices
from fieldroutes.travel.ground import ARC_REACH, ground_metres, in_space

# Kilometres an hour along a straight line: below the speed on the street, which is longer.
SPEEDS: dict[Mode, float] = {"walk": 4.5, "bike": 13.0, "drive": 30.0}


class StraightTravel(Travel):
    def __init__(self, positions: Array, mode: Mode) -> None:
        super().__init__(positions)
        self._space = in_space(positions)
        self._pace = 0.36 / SPEEDS[mode]  # seconds a decimetre

    def block(self, places: ArrayLike) -> tuple[Array, Array]:
        from fieldroutes.travel.straight_kernel import fill_block

        places = indices(places)
        decimetres, seconds = (np.empty((len(places), len(places)), np.int32) for _ in range(2))
        x, y, z = self._space.take(places, axis=1)
        fill_block(x, y, z, self._pace, decimetres, seconds)
        if decimetres.max(initial=0) >= ARC_REACH * 10:
            far = np.nonzero(decimetres >= ARC_REACH * 10)
            decimetres[far], seconds[far] = self.legs(places[far[0]], places[far[1]])
        return decimetres, seconds

    def legs(self, origins: ArrayLike, destinations: ArrayLike) -> tuple[Array, Array]:
        metres = ground_metres(
            self._space[:, indices(origins)], self._space[:, indices(destinations)]
        )
        decimetres = (metres * 10 + 0.5).astype(np.int32)
        return decimetres, self.seconds_for(decimetres)

    def seconds_for(self, decimetres: Array) -> Array:
        return (decimetres * self._pace + 0.5).astype(np.int32)

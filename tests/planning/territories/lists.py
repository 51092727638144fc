"""Shops with a value, and a market for the usual week."""

import random
from dataclasses import replace

from fieldroutes.planning.territories import market_of
from tests.planning.making import settings


def valued(shops, seed=0):
    """A few large shops and many small ones."""
    rng = random.Random(seed)
    return [replace(shop, value=round(rng.lognormvariate(7, 1))) for shop in shops]


def market(shops, reps, **options):
    return market_of(shops, reps, settings(**{"days": "mon-fri", **options}))

"""Shops with a value or a group, and a market for the usual week."""

import random
from dataclasses import dataclass, fields

from fieldroutes import Shop
from fieldroutes.planning.territories import market_of
from tests.planning.making import settings


@dataclass(frozen=True, slots=True)
class _Account(Shop):
    value: float | None = None
    keep_with: str = ""


def account(shop, **more):
    return _Account(**{field.name: getattr(shop, field.name) for field in fields(shop)} | more)


def valued(shops, seed=0):
    """A few large shops and many small ones."""
    rng = random.Random(seed)
    return [account(shop, value=round(rng.lognormvariate(7, 1))) for shop in shops]


def market(shops, reps, **options):
    return market_of(shops, reps, settings(**{"days": "mon-fri", **options}))

"""Positions to metres, seconds and lines. Private: the public API is `fieldroutes` itself."""

from fieldroutes.travel.base import Travel
from fieldroutes.travel.sources import backdrop, open_travel, refuse_too_many, source_of
from fieldroutes.travel.straight import SPEEDS

__all__ = ["SPEEDS", "Travel", "backdrop", "open_travel", "refuse_too_many", "source_of"]

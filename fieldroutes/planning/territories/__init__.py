"""Shops, team and settings to territories. `market_of` does the slow part, once; the rest take it.

See docs/territories.md.
"""

from fieldroutes.planning.territories.areas import areas, from_areas
from fieldroutes.planning.territories.carrying import completed, from_list, from_plan, from_table
from fieldroutes.planning.territories.drawing import draw
from fieldroutes.planning.territories.market import Market, market_of
from fieldroutes.planning.territories.realigning import proposals
from fieldroutes.planning.territories.summaries import overlap, summary

__all__ = [
    "Market",
    "areas",
    "completed",
    "draw",
    "from_areas",
    "from_list",
    "from_plan",
    "from_table",
    "market_of",
    "overlap",
    "proposals",
    "summary",
]

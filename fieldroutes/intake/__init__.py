"""Files to shops, teams, visits and owners. Private: the public API is `fieldroutes` itself."""

from fieldroutes.intake.lists import (
    demo_shops,
    demo_team,
    read_areas,
    read_shops,
    read_team,
    read_territories,
    read_visits,
    read_visits_text,
)

__all__ = [
    "demo_shops",
    "demo_team",
    "read_areas",
    "read_shops",
    "read_team",
    "read_territories",
    "read_visits",
    "read_visits_text",
]

"""Files to shops, teams and visits. Private: the public API is `fieldroutes` itself."""

from fieldroutes.intake.lists import (
    demo_shops,
    demo_team,
    read_shops,
    read_team,
    read_visits,
    read_visits_text,
)

__all__ = ["demo_shops", "demo_team", "read_shops", "read_team", "read_visits", "read_visits_text"]

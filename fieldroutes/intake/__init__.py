"""Files to shops and teams. Private: the public API is `fieldroutes` itself."""

from fieldroutes.intake.lists import demo_shops, demo_team, read_shops, read_team

__all__ = ["demo_shops", "demo_team", "read_shops", "read_team"]

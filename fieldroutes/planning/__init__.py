"""Shops, team and settings to a checked plan. Private: the public API is `fieldroutes` itself."""

"""Addresses to positions. Private: the public API is `fieldroutes` itself."""

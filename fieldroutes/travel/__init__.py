"""Positions to metres, seconds and lines. Private: the public API is `fieldroutes` itself."""

"""Frozen dataclasses and errors. Private: the public API is `fieldroutes` itself."""

"""Showing, comparing and editing plans."""

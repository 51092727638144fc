"""The order of one long route."""

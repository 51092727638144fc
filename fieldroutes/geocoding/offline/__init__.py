"""Geocoding from an OpenStreetMap extract, with no network."""

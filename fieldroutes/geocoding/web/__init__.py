"""Geocoding through a Nominatim or Photon server."""

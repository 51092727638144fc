"""Addresses to positions. Private: the public API is `fieldroutes` itself."""

from fieldroutes.geocoding.address import address_key, address_line
from fieldroutes.geocoding.hits import Hit
from fieldroutes.geocoding.locating import locate, search
from fieldroutes.geocoding.review import doubtful, doubtful_reps
from fieldroutes.geocoding.terms import credit, policy

__all__ = [
    "Hit",
    "address_key",
    "address_line",
    "credit",
    "doubtful",
    "doubtful_reps",
    "locate",
    "policy",
    "search",
]

"""Positions and weights in, owners out: a balanced power diagram. See docs/territories.md."""

from fieldroutes.territories.problem import NOBODY, Division, Links, Problem
from fieldroutes.territories.solver import divide

__all__ = ["NOBODY", "Division", "Links", "Problem", "divide"]

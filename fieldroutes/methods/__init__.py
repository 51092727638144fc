"""The published methods and the exact solver. Private: the public API is `fieldroutes` itself."""

from fieldroutes.methods.options import MOVES
from fieldroutes.methods.registry import METHODS, Method, Outcome
from fieldroutes.methods.running import choose, refuse_beyond, run

__all__ = ["METHODS", "MOVES", "Method", "Outcome", "choose", "refuse_beyond", "run"]

"""Benchmark instances as problems for the engine, and a checker of their solutions."""

from fieldroutes.planning.instances.formulation import Formulation, build_problem
from fieldroutes.planning.instances.scoring import Score, score_routes

__all__ = ["Formulation", "Score", "build_problem", "score_routes"]

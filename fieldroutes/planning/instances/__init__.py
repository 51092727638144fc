"""Benchmark instances as problems for the engine, and a checker of their solutions."""

from fieldroutes.planning.instances.formulation import InstanceFormulation, build_problem
from fieldroutes.planning.instances.scoring import InstanceScore, score_routes

__all__ = ["InstanceFormulation", "InstanceScore", "build_problem", "score_routes"]

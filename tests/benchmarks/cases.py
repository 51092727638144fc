"""Named sets of benchmark cases, each with its problem, best-known value and scorer."""

import csv
import os
import re
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from fieldroutes.intake.instances import read_instance
from fieldroutes.model.instance import Instance
from fieldroutes.planning.instances import build_problem
from tests.conftest import SHARED

DATA = Path(os.environ.get("FIELDROUTES_BENCHMARK_DATA") or SHARED / "data")

_ROUNDINGS = {"euclid-float": "none", "dimacs-trunc1": "dimacs", "euclid-round3": "thousandths"}
_LARGE = ("Leuven1", "Antwerp1", "Ghent1")


@dataclass
class Case:
    """Nothing is read until it is needed."""

    name: str
    path: Path
    best: float | None
    options: dict = field(default_factory=dict)
    best_vehicles: int | None = None
    first_shops: int | None = None  # of a shop list; None for an instance file

    @cached_property
    def formulation(self):
        if self.first_shops:
            return build_problem(_shops_on_a_plane(self.path, self.first_shops), **self.options)
        return build_problem(read_instance(self.path), **self.options)

    @property
    def problem(self):
        return self.formulation.problem

    def score(self, solution):
        return self.formulation.score(solution)

    def gap(self, cost):
        """Per cent above the best known."""
        return 100 * (cost / self.best - 1)


def cases(name):
    """The cases of one of `SETS`."""
    return SETS[name]()


def case(set_name, name):
    return next(one for one in cases(set_name) if one.name == name)


def _shops_on_a_plane(path, count):
    """Metres on a local projection: within a city, ground distance to a few parts in a million."""
    from pyproj import Proj

    with path.open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))[:count]
    lat, lon = np.array([(row["lat"], row["lon"]) for row in rows], dtype=float).T
    plane = Proj(proj="aeqd", lat_0=lat.mean(), lon_0=lon.mean(), ellps="WGS84")
    points, nothing = np.column_stack(plane(lon, lat)), np.zeros(count)
    return Instance(file=path.name, coordinates=points, demand=nothing, service=nothing)


@cache
def _best_known():
    with (DATA / "benchmarks" / "best_known.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _listed(family, variant="", keep=lambda row: True):
    rows = [row for row in _best_known() if row["family"] == family]
    return [_case(row) for row in rows if row["variant"].startswith(variant) and keep(row)]


def _case(row):
    family, name, variant = row["family"], row["instance"], row["variant"]
    folder = DATA / "benchmarks" / ("tsplib" if family == "mtsp" else family)
    paths = (folder / f"{name}{suffix}" for suffix in (".tsp", ".atsp", ".vrp", ".txt"))
    path = next(filter(Path.exists, paths))
    options = {"rounding": _ROUNDINGS.get(row["convention"], "nearest")}
    vehicles = int(row["vehicles"]) if row["vehicles"] else None
    if family == "mtsp":
        name += f"-m{vehicles}"
        options["salesmen"] = vehicles
        for bound, stops in re.findall(r"-(min|max)(\d+)", variant):
            options[f"{bound}_stops"] = int(stops)
    if variant == "minmax":
        options["objective"] = "longest"
        name += "-rounded" if options["rounding"] == "nearest" else ""
    if "vehicles-then" in variant:
        options["objective"] = "vehicles"
    return Case(name, path, float(row["value"]), options, vehicles)


def _visitors(fairness):
    """With no fairness, `best` is our target; no published value exists."""
    return [
        Case(
            f"{city}-{shops}-m{reps}",
            DATA / "shops" / f"{city}.csv",
            None if fairness else target,
            {"visitors": True, "salesmen": reps, "rounding": "none", "fairness": fairness},
            first_shops=shops,
        )
        for city, shops, reps, target in (
            ("porto", 800, 16, 31_700),
            ("las_palmas", 2200, 44, 130_000),
        )
    ]


def _cities(row):
    return int(re.search(r"\d+", row["instance"])[0])


SETS = {
    "tsp": lambda: _listed("tsplib"),
    "minsum": lambda: (
        _listed("mtsp", "minsum-min")
        + _listed("mtsp", "minsum-max", lambda row: row["vehicles"] == "5")
    ),
    "minsum_more": lambda: _listed("mtsp", "minsum-max", lambda row: row["vehicles"] != "5"),
    "minmax": lambda: _listed("mtsp", "minmax", lambda row: _cities(row) <= 318),
    "minmax_large": lambda: _listed("mtsp", "minmax", lambda row: _cities(row) > 318),
    "visitors": lambda: _visitors(0.0),
    "visitors_fair": lambda: _visitors(1.0),
    "solomon": lambda: _listed("solomon", "vrptw-distance"),
    "solomon_vehicles": lambda: _listed("solomon", "vrptw-vehicles"),
    "x": lambda: _listed("cvrp", keep=lambda row: row["instance"] not in _LARGE),
    "homberger": lambda: _listed("homberger", "vrptw-d", lambda row: "_10_" in row["instance"]),
    "homberger_small": lambda: _listed(
        "homberger", "vrptw-d", lambda row: "_10_" not in row["instance"]
    ),
    "mdvrp": lambda: _listed("mdvrp"),
    "mdvrptw": lambda: _listed("mdvrptw"),
    "sdvrptw": lambda: _listed("sdvrptw"),
    "periodic": lambda: _listed("pvrp"),
    "large": lambda: _listed("cvrp", keep=lambda row: row["instance"] in _LARGE),
}

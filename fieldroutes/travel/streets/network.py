"""An extract made ready for one mode, and kept on disk."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import NamedTuple

from fieldroutes.engine.metric import Array
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Mode
from fieldroutes.travel.base import reporter
from fieldroutes.travel.cache import cached_arrays, trim
from fieldroutes.travel.paths.hierarchy import Hierarchy, build_hierarchy
from fieldroutes.travel.streets.extract import read_extract
from fieldroutes.travel.streets.files import StreetFile
from fieldroutes.travel.streets.graph import Graph, connected_parts, junction_graph, turn_graph
from fieldroutes.travel.streets.layout import Streets, lay_out
from fieldroutes.travel.streets.rules import way_rule


class Network(NamedTuple):
    streets: Streets
    graph: Graph
    hierarchy: Hierarchy
    lane_part: Array


def load_network(file: StreetFile, mode: Mode, monitor: Monitor) -> Network:
    arrays = iter(cached_arrays("networks", (file.key, mode), lambda: _build(file, mode, monitor)))
    streets = Streets(*(next(arrays) for _ in Streets._fields))
    graph = Graph(*(next(arrays) for _ in Graph._fields))
    hierarchy = Hierarchy(*(next(arrays) for _ in Hierarchy._fields))
    return Network(streets, graph, hierarchy, next(arrays))


def _build(file: StreetFile, mode: Mode, monitor: Monitor) -> list[Array]:
    trim("networks")
    reading = partial(reporter(monitor, Message("Reading the streets")), 0.0)
    extract = read_extract(file.path, partial(way_rule, mode=mode), file.area, reading)
    if not len(extract.segments()[0]):
        raise _no_streets(file.path)
    streets = lay_out(extract, mode)
    graph = (
        turn_graph(streets, extract.restrictions) if mode == "drive" else junction_graph(streets)
    )
    graph, lane_part = connected_parts(graph, streets)
    if not len(graph.lanes):
        raise _no_streets(file.path)
    report = reporter(monitor, Message("Preparing the streets (only the first time)"))
    report(0.0)
    hierarchy = build_hierarchy(
        len(graph.vertex_junction), graph.tails, graph.heads, graph.costs, graph.lanes, report
    )
    return [*streets, *graph, *hierarchy, lane_part]


def _no_streets(path: Path) -> InputError:
    return InputError(
        Message("The map has no connected streets near the shops for this way of travelling."),
        Message("Use an extract that covers the shops, or another way of travelling."),
        file=path.name,
    )

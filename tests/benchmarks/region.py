"""10,000 shops on streets."""

import random
import tempfile
from pathlib import Path

from fieldroutes.model.folders import cache_folder
from tests.benchmarks.cases import DATA
from tests.benchmarks.harness.commands import SHOPS_A_REP, fieldroutes, plan_positions
from tests.benchmarks.report import Table

_SMALL = DATA / "osm" / "porto_2020.osm.pbf"
_LARGE = DATA / "osm" / "rhein_neckar_2016.osm.pbf"


def run(quick=False):
    extract, count, seconds = (_SMALL, 200, 1) if quick else (_LARGE, 10_000, 30)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cache = folder / "cache"
        cache.mkdir()
        (cache_folder() / "compiled").mkdir(parents=True, exist_ok=True)
        (cache / "compiled").symlink_to(cache_folder() / "compiled")

        def plan(extract, count, *budget):
            streets = ("--osm", extract, "--mode", "drive", *budget)
            return plan_positions(_doors(extract, count), folder / "out", *streets, cache=cache)

        if not quick:
            plan(_SMALL, SHOPS_A_REP, "--iterations", 1)  # compiles
        planned = plan(extract, count, "--seconds", seconds)
        checked = fieldroutes("check", folder / "out" / "plan.json", cache=cache)
    method = (
        f"`fieldroutes plan --osm {extract.name} --mode drive --seconds {seconds}` with made-up"
        f" shops beside residential streets (seed 0), {SHOPS_A_REP} a rep. The streets are"
        " not cached, and the time is the whole command's."
    )
    row = [count, planned.seconds, planned.gigabytes, checked.seconds]
    return [Table("A region by car", method, ["Shops", "Seconds", "Peak GB", "`check`, s"], [row])]


def _doors(extract, count):
    import osmium

    ways = osmium.FileProcessor(extract).with_locations()
    ways.with_filter(osmium.filter.EntityFilter(osmium.osm.WAY))
    ways.with_filter(osmium.filter.TagFilter(("highway", "residential")))
    places = {(n.lat, n.lon) for way in ways for n in way.nodes if n.location.valid()}
    draw = random.Random(0)
    return [
        (lat + draw.uniform(-1e-4, 1e-4), lon + draw.uniform(-1e-4, 1e-4))
        for lat, lon in draw.sample(sorted(places), count)
    ]

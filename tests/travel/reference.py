"""The shared extracts, and how far we are from OSRM's answers on them."""

import csv

import numpy as np

from fieldroutes.model.settings import Settings
from fieldroutes.travel import open_travel

EXTRACTS = {
    "porto": "porto_2020.osm.pbf",
    "las_palmas": "las_palmas_2023.osm.pbf",
    "rhein_neckar": "rhein_neckar_2016.osm.pbf",
}
# Percent, at a percentile.
TARGETS = {
    ("walk", "metres", 50): 2,
    ("walk", "metres", 90): 8,
    ("drive", "metres", 50): 3,
    ("drive", "metres", 90): 20,
    ("drive", "seconds", 50): 15,
}


def read_positions(path):
    with path.open(encoding="utf-8") as file:
        return [(float(row["lat"]), float(row["lon"])) for row in csv.DictReader(file)]


def on_streets(shared, town, mode, **more):
    return Settings(osm=str(shared / "osm" / EXTRACTS[town]), mode=mode, **more)


def osrm_answer(shared, town, mode, unit):
    path = shared / "osrm" / f"{town}_60_{mode}_{unit}.csv"
    return np.genfromtxt(path, delimiter=",", skip_header=1)[:, 1:]


def errors(shared, town, mode):
    """Percent off for each pair over 300 m apart, by unit."""
    positions, places = read_positions(shared / "osrm" / f"{town}_60.csv"), np.arange(60)
    apart = open_travel(positions, Settings()).block(places)[0] > 3_000
    decimetres, seconds = open_travel(positions, on_streets(shared, town, mode)).block(places)
    return {
        unit: 100 * np.abs(ours[apart] / osrm_answer(shared, town, mode, unit)[apart] - 1)
        for unit, ours in (("metres", decimetres / 10), ("seconds", seconds))
    }

"""How near offline geocoding puts real shops to their mapped positions."""

import random
from collections import Counter
from statistics import median

from fieldroutes.geocoding.offline.extract import read_features
from fieldroutes.model.progress import Monitor
from tests.benchmarks.cases import DATA
from tests.benchmarks.report import Table, verdict
from tests.geocoding import real_shops as real

TOWNS = [("Porto", "porto_2020", "porto"), ("Las Palmas", "las_palmas_2023", "las_palmas")]
PRECISIONS = ["house", "interpolated", "street", "none"]
TARGETS = {("Porto", "as mapped"): 0.95, ("Porto", "retyped"): 0.90}


def run(quick=False):
    rows = []
    for town, extract, listed in TOWNS[:1] if quick else TOWNS:
        features = read_features(DATA / f"osm/{extract}.osm.pbf", Monitor())
        shops = real.addressed_shops(DATA / f"shops/{listed}.csv")
        cases = {
            "as mapped": real.geocode(features, shops),
            "retyped": real.geocode(features, shops, real.retyped),
            "own nodes removed": real.geocode(real.without_nodes(features, shops), shops),
        }
        rows += [_row(town, case, outcomes) for case, outcomes in cases.items()]
    return [_shops_table(rows), _held_out_table(town, features, 200 if quick else 3000)]


def _shops_table(rows):
    method = (
        "Shops with a mapped street and number, given as text with no town, against the position "
        "of their node. Retyped: no accents, capitals, abbreviations. Own nodes removed: none of "
        "these shops is in the index, which is the real case."
    )
    headers = ["Town", "Addresses", "Shops", "Within 50 m", "Target", "Median m", *PRECISIONS]
    note = (
        "A wrong street is a `house` result whose street has another name, or that is more than "
        f"{real.WRONG_STREET_METRES} m from the shop. The target is none."
    )
    return Table("Offline geocoding", method, [*headers, "Wrong street"], rows, [note])


def _held_out_table(town, features, count):
    houses = random.Random(1).sample(features.houses, count)
    doors = [
        {"id": osm_id, "street": street, "number": number, "lat": lat, "lon": lon}
        for street, number, (lat, lon), _, _, osm_id in houses
    ]
    outcomes = real.geocode(real.without_nodes(features, doors), doors, real.retyped)
    rows = []
    for precision in PRECISIONS[:-1]:
        if group := [outcome for outcome in outcomes if outcome.hit.precision == precision]:
            shares = (f"{real.share_within(group, metres):.1%}" for metres in (50, 150, 250))
            rows.append([precision, len(group), *shares])
    method = f"{count:,} random addresses of {town}, removed from the index together and retyped."
    notes = [
        f"Not placed: {sum(not outcome.hit.usable for outcome in outcomes)}. A `house` result here "
        "is another object that the map gives the same address."
    ]
    headers = ["Precision", "Addresses", "Within 50 m", "Within 150 m", "Within 250 m"]
    return Table("What each precision is worth", method, headers, rows, notes)


def _row(town, case, outcomes):
    share = real.share_within(outcomes, 50)
    target = TARGETS.get((town, case))
    precisions = Counter(outcome.hit.precision for outcome in outcomes)
    return [
        town,
        case,
        len(outcomes),
        f"{share:.1%}",
        target and f"{target:.0%}, {verdict(share >= target)}",
        round(median(outcome.metres for outcome in outcomes)),
        *(precisions[precision] for precision in PRECISIONS),
        len(real.wrong_streets(outcomes)),
    ]

"""Reading lists"""

import csv
import io
import json
import random
import time

import xlsxwriter

from fieldroutes.intake import read_shops
from tests.benchmarks.report import Table, verdict

HEADERS = [
    "Código",
    "Nombre",
    "Dirección",
    "Latitud",
    "Longitud",
    "Horario",
    "Duración",
    "Teléfono",
]
HOURS = [f"Lun-Vie {a}-13, 16-{b}; Sáb {a}-13" for a in range(7, 11) for b in range(18, 23)]
TARGET_SECONDS = 5
TARGET_GROWTH = 1.5


def made_up_rows(count):
    chance = random.Random(1)
    return [
        [
            f"C{number:06}",
            f"Almacén {number}",
            f"Calle {chance.randrange(900)} nº {chance.randrange(5000)}",
            round(chance.uniform(-34.9, -34.5), 6),
            round(chance.uniform(-58.9, -58.4), 6),
            chance.choice(HOURS),
            chance.choice([5, 10, 15]),
            f"11-{chance.randrange(10**8):08}",
        ]
        for number in range(count)
    ]


def as_csv(rows):
    out = io.StringIO()
    csv.writer(out).writerows([HEADERS, *rows])
    return out.getvalue().encode()


def as_spanish_csv(rows):
    out = io.StringIO()
    cells = ([str(cell).replace(".", ",") for cell in row] for row in rows)
    csv.writer(out, delimiter=";").writerows([HEADERS, *cells])
    return out.getvalue().encode("cp1252")


def as_xlsx(rows):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADERS, *rows]):
            sheet.write_row(number, 0, row)
    return out.getvalue()


def as_geojson(rows):
    features = [
        {
            "type": "Feature",
            "properties": dict(zip(HEADERS[:3] + HEADERS[5:], row[:3] + row[5:], strict=True)),
            "geometry": {"type": "Point", "coordinates": [row[4], row[3]]},
        }
        for row in rows
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


FORMATS = {
    "CSV, UTF-8": as_csv,
    "CSV, Windows-1252, decimal commas": as_spanish_csv,
    "XLSX": as_xlsx,
    "GeoJSON": as_geojson,
}


def seconds_to_read(write, rows):
    data = write(rows)
    start = time.perf_counter()
    shops = read_shops(data)
    seconds = time.perf_counter() - start
    assert [(shop.lat, shop.fault) for shop in shops] == [(row[3], None) for row in rows]
    return seconds


def run(quick: bool = False) -> list[Table]:
    sizes = (1_000, 2_500, 5_000) if quick else (20_000, 50_000, 100_000)
    rows = made_up_rows(sizes[-1])
    results = []
    for name, write in FORMATS.items():
        seconds_to_read(write, rows[:50])
        times = [seconds_to_read(write, rows[:size]) for size in sizes]
        growth = (times[-1] / sizes[-1]) / (times[0] / sizes[0])
        allowed = TARGET_SECONDS * sizes[-1] / 100_000
        met = times[-1] <= allowed and growth <= TARGET_GROWTH
        results.append([name, *times, allowed, growth, verdict(met)])
    return [
        Table(
            "Time to read a list",
            "`read_shops` on made-up lists of eight columns, from bytes to checked shops.",
            ["Format", *(f"{size:,} rows, s" for size in sizes), "Target, s", "Growth", "Met"],
            results,
            [
                "Growth is the time per row at the largest size over that at the smallest: 1 is "
                f"exactly in step, and up to {TARGET_GROWTH} counts as met."
            ],
        )
    ]

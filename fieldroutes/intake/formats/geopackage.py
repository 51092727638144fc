"""GeoPackage, read in memory with SQLite. Only real tables: views and virtual ones run code."""

from __future__ import annotations

import sqlite3
from contextlib import closing

from fieldroutes.intake.formats import file_limits
from fieldroutes.intake.formats.features import Layer
from fieldroutes.intake.formats.grid import Grid, damaged

_ENVELOPE_BYTES = (0, 32, 48, 48, 64, 0, 0, 0)


def read_geopackage(data: bytes) -> list[Grid]:
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            # Bytes 18 and 19 may ask for a write-ahead log, which a database in memory cannot have.
            database.deserialize(data[:18] + b"\1\1" + data[20:])
            database.execute("PRAGMA trusted_schema = OFF")
            database.text_factory = lambda raw: raw.decode(errors="replace")
            return _layers(database)
    except (sqlite3.Error, KeyError, ValueError, TypeError):
        raise damaged() from None


def _layers(database: sqlite3.Connection) -> list[Grid]:
    real = "SELECT name FROM sqlite_master WHERE type = 'table' AND sql LIKE 'CREATE TABLE%'"
    tables = {name for (name,) in database.execute(real)}

    def rows(table: str) -> list[dict]:
        if table not in tables:
            return []
        quoted = table.replace('"', '""')
        stored = database.execute(f'PRAGMA table_info("{quoted}")').fetchall()
        names = ", ".join('"' + column[1].replace('"', '""') + '"' for column in stored)
        found = database.execute(f'SELECT {names} FROM "{quoted}"').fetchmany(
            file_limits.MAX_ROWS + 1
        )
        return [dict(zip((column[1] for column in stored), row, strict=True)) for row in found]

    systems = {row["srs_id"]: _crs(row) for row in rows("gpkg_spatial_ref_sys")}
    geometries = {row["table_name"]: row for row in rows("gpkg_geometry_columns")}
    grids = []
    for name in dict.fromkeys(row["table_name"] for row in rows("gpkg_contents")):
        geometry = geometries.get(name, {})
        layer = Layer(name, systems.get(geometry.get("srs_id"), ""))
        records = rows(name)
        blobs = [_wkb(record.pop(geometry.get("column_name"), None)) for record in records]
        for record, point in zip(records, layer.points_of(blobs), strict=True):
            record.pop("fid", None)
            layer.add(record, point)
        grids.append(layer.grid())
    return grids


def _crs(system: dict) -> str:
    if str(system["organization"]).upper() == "EPSG":
        return f"EPSG:{system['organization_coordsys_id']}"
    return str(system["definition"]) if 0 < system["srs_id"] != 99999 else ""


def _wkb(blob: object) -> bytes | None:
    if not isinstance(blob, bytes) or len(blob) < 9 or not blob.startswith(b"GP"):
        return None
    return blob[8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7] :]

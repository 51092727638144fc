import io
import json
import sqlite3
import struct
import zipfile
from contextlib import closing

import geopandas
import gpxpy.gpx
import pytest
import shapely

from fieldroutes.intake import read_shops
from tests.intake.reading import places, refusal, said, shops

NAMES, PLACES = ["Almacén", "Peña"], [(-34.6, -58.4), (-34.61, -58.41)]


def frame(crs=4326):
    points = [shapely.Point(lon, lat) for lat, lon in PLACES]
    cells = {"nombre": NAMES, "demand": [1.125, 2]}
    return geopandas.GeoDataFrame(cells, geometry=points, crs=4326).to_crs(crs)


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return out.getvalue()


def shapefile(folder, crs, without=(), **options):
    frame(crs).to_file(folder / "a.shp", **options)
    parts = (path for path in folder.iterdir() if path.suffix not in without)
    return zipped({f"maps/{path.name.upper()}": path.read_bytes() for path in parts})


def check(found):
    assert ([shop.name for shop in found], places(found)) == (NAMES, PLACES)
    assert not any(shop.fault for shop in found)


@pytest.mark.parametrize(
    ("file", "crs"),
    [("a.geojson", 4326), ("a.geojson", 32721), ("a.geojsonl", 4326), ("a.gpkg", 4326),
     ("a.gpkg", 3857), ("a.gpkg", 4674), ("a.kml", 4326)],
)  # fmt: skip
def test_what_gdal_writes(tmp_path, file, crs):
    frame(crs).to_file(tmp_path / file, driver="KML" if file == "a.kml" else None)
    check(read_shops(tmp_path / file))


@pytest.mark.parametrize(
    ("crs", "encoding", "without"),
    [(4326, "utf-8", ()), (22185, "cp1252", ()), (32721, "cp850", [".cpg"]),
     (4326, "utf-8", [".cpg", ".prj"])],
)  # fmt: skip
def test_shapefiles(tmp_path, crs, encoding, without):
    found = shops(shapefile(tmp_path, crs, without, encoding=encoding))
    check(found)
    assert found[0].demand == 1.125


def test_a_shapefile_with_parts_missing(tmp_path):
    data = shapefile(tmp_path, 32721, [".prj"])
    assert "--crs" in refusal(shops, data)
    check(shops(data, crs="32721"))
    assert "several files" in refusal(shops, shapefile(tmp_path, 4326, [".dbf"]))
    assert "several files" in refusal(read_shops, tmp_path / "a.shp")


def test_the_layer_of_points_is_chosen(tmp_path):
    zones = frame(32721)
    zones.assign(geometry=zones.buffer(50)).to_file(tmp_path / "a.gpkg", layer="zones")
    frame().to_file(tmp_path / "a.gpkg", layer="points")
    assert "not points" not in said(read_shops(tmp_path / "a.gpkg"))
    outlines = read_shops(tmp_path / "a.gpkg", sheet="zones")
    assert "not points" in said(outlines)
    assert outlines[0].lat == pytest.approx(-34.6, abs=1e-4)


def test_a_curve_in_a_geopackage_costs_only_its_own_row(tmp_path):
    frame().to_file(tmp_path / "a.gpkg", layer="a", SPATIAL_INDEX="NO")
    arc = b"GP\0\1" + struct.pack("<iBII6d", 4326, 1, 8, 3, 0, 0, 1, 1, 2, 0)
    with closing(sqlite3.connect(tmp_path / "a.gpkg")) as database, database:
        database.execute("INSERT INTO a (geom, nombre) VALUES (?, 'Arco')", [arc])
    *good, bad = read_shops(tmp_path / "a.gpkg")
    check(good)
    assert (bad.name, bad.fault.row) == ("Arco", 3)


def test_an_outline_with_a_corner_that_is_no_number():
    corners = "nan,1 -58.5,-34.7 -58.3,-34.7 -58.3,-34.5 -58.5,-34.5 nan,1"
    outline = f"<outerBoundaryIs><coordinates>{corners}</coordinates></outerBoundaryIs>"
    assert places(shops(f"<kml><Placemark>{outline}</Placemark></kml>")) == PLACES[:1]


def test_gpx():
    gpx = gpxpy.gpx.GPX()
    gpx.waypoints = [gpxpy.gpx.GPXWaypoint(*p, name=n) for p, n in zip(PLACES, NAMES, strict=True)]
    check(shops(gpx.to_xml()))


def test_kmz_with_folders_and_fields_in_the_description():
    marks = "".join(
        f"<Folder><name>Zona {n}</name><Placemark><name>{name}</name><description><![CDATA[<table>"
        f"<tr><td>Horario</td><td>9-13</td></tr></table>]]></description>"
        f"<Point><coordinates> {lon}, {lat},0 </coordinates></Point></Placemark></Folder>"
        for n, (name, (lat, lon)) in enumerate(zip(NAMES, PLACES, strict=True))
    )
    kml = f'<?xml version="1.0" encoding="ISO-8859-1"?><kml><name>A & B</name>{marks}</kml>'
    found = shops(zipped({"doc.kml": kml.encode("latin-1"), "images/pin.png": b"\x89PNG"}))
    check(found)
    assert (found[1].hours, found[1].extra) == ("09:00-13:00", {"folder": "Zona 1"})


@pytest.mark.parametrize(
    "form",
    [
        lambda n, y, x: {"name": n, "location": {"lat": y, "lng": x}},
        lambda n, y, x: {"attributes": {"NOMBRE": n}, "geometry": {"x": x, "y": y}},
        lambda n, y, x: {"type": "node", "lat": y, "lon": x, "tags": {"name": n}},
        lambda n, y, x: {"name": n, "geom": {"type": "Point", "coordinates": [x, y]}},
        lambda n, y, x: {
            "name": n,
            "type": "shop",
            "geometry": {"type": "Point", "coordinates": [x, y]},
        },
        lambda n, y, x: {"name": n, "types": ["a"], "geometry": {"location": {"lat": y, "lng": x}}},
    ],
)
def test_plain_json(form):
    records = [form(name, *place) for name, place in zip(NAMES, PLACES, strict=True)]
    check(shops(json.dumps({"result": {"records": records}})))


@pytest.mark.parametrize(
    "geometry",
    [None, {"type": "Point", "coordinates": []}, {"type": "Blob"}, 7,
     {"type": "Point", "coordinates": [float("nan"), 1]},
     {"type": "LineString", "coordinates": [[1, 1], [2, 2]]},
     {"type": "GeometryCollection",
      "geometries": [{"type": "LineString", "coordinates": [[1, 1], [2, 2]]}]}],
)  # fmt: skip
def test_a_feature_without_a_point_is_kept_and_reported(geometry):
    document = json.loads(frame().to_json())
    document["features"].append({"type": "Feature", "properties": None, "geometry": geometry})
    *good, bad = shops(json.dumps(document))
    check(good)
    assert (bad.fault.row, bad.lat) == (3, None)


@pytest.mark.parametrize("names", [("lat", "lon"), ("lat ", "lon ")])
def test_the_geometry_beats_fields_of_the_same_name(names):
    check(shops(frame().assign(**dict.fromkeys(names, 1.5)).to_json()))


def test_fields_stand_in_for_a_missing_geometry():
    document = json.loads(frame().assign(lat=[0, -34.61], lng=[0, -58.41]).to_json())
    document["features"][1]["geometry"] = None
    check(shops(json.dumps(document)))

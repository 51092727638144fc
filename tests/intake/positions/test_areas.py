import io
import json
import zipfile

import geopandas
import pytest
import shapely
from shapely import Point, Polygon, box

from fieldroutes import InputError
from fieldroutes.intake import read_areas

WEST = Polygon(box(-3.8, 40.3, -3.7, 40.5).exterior, [box(-3.76, 40.4, -3.74, 40.42).exterior])
EAST = shapely.MultiPolygon([box(-3.7, 40.3, -3.6, 40.5), box(-3.5, 40.3, -3.4, 40.4)])


def written(path, crs=4326):
    """By GDAL, as a GIS would."""
    frame = geopandas.GeoDataFrame({"code": [1, 2], "Vendedor": ["Inés", "Bo"]})
    frame.set_geometry([WEST, EAST], crs=4326).to_crs(crs).to_file(
        path, driver="KML" if path.suffix == ".kml" else None
    )
    return path


def zipped(*paths):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for path in paths:
            archive.write(path, path.name)
    return file.getvalue()


def collection(*features):
    listed = [
        {"type": "Feature", "properties": cells, "geometry": getattr(g, "__geo_interface__", g)}
        for cells, g in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed}).encode()


def assert_both(areas):
    assert list(areas.shapes) == ["Inés", "Bo"]
    for found, drawn in zip(areas.shapes.values(), (WEST, EAST), strict=True):
        assert (found ^ drawn).area < 0.005 * drawn.area


@pytest.mark.parametrize(
    ("name", "crs"),
    [("a.geojson", 4326), ("a.geojson", 3857), ("a.kml", 4326), ("a.gpkg", 25830), ("a.shp", 2062)],
)
def test_each_format_is_read_plain_or_zipped_with_its_holes_and_its_system(tmp_path, name, crs):
    assert_both(read_areas(written(tmp_path / name, crs)))
    assert_both(read_areas(zipped(*tmp_path.iterdir())))


def test_metres_with_no_system_are_asked_about(tmp_path):
    path = written(tmp_path / "a.shp", 25830)
    path.with_suffix(".prj").unlink()
    for crs in (None, "nonsense"):
        with pytest.raises(InputError, match=r"a\.shp: .*--areas-crs"):
            read_areas(path, crs=crs)
    assert_both(read_areas(path, crs="EPSG:25830"))


def test_the_attribute_is_named_or_holds_the_team_or_has_a_likely_header():
    data = collection(({"name": "North", "who": "ANA", "n": 1}, WEST))
    assert list(read_areas(data).shapes) == ["North"]
    assert list(read_areas(data, reps=["Ana"]).shapes) == ["ANA"]
    assert list(read_areas(data, attribute="N", reps=["Ana"]).shapes) == ["1"]
    with pytest.raises(InputError, match='no column "x"'):
        read_areas(data, attribute="x")
    with pytest.raises(InputError, match=r"a, b\. .*--areas-column"):
        read_areas(collection(({"a": "Ana", "b": "Bo"}, WEST)))


def test_shapes_are_mended_or_named():
    bow_tie = Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])
    left_open = {"type": "Polygon", "coordinates": [[[5, 5], [6, 5], [6, 6]]]}
    areas = read_areas(
        collection(
            ({"rep": "Ana"}, bow_tie),
            ({"rep": "ana"}, left_open),
            ({"rep": ""}, WEST),
            ({"rep": "Flat"}, Polygon([(0, 0), (1, 1), (2, 2)])),
            ({"rep": "Far"}, box(0, 0, 1000, 1000)),
            ({"rep": "Depot"}, Point(0, 0)),
            ({"rep": "Torn"}, {"type": "Polygon", "coordinates": [[[1], "x"]]}),
        )
    )
    assert {rep: shape.area for rep, shape in areas.shapes.items()} == {"Ana": 2.5}
    assert [remark.row for remark in areas.remarks] == [1, 3, 4, 5, 6]
    assert "mended" in str(areas.remarks[0]) and "Depot, Torn" in str(areas.remarks[-1])


def test_a_placemark_with_a_pin_and_heights_is_an_area():
    kml = b"""<kml><Placemark><name>Ana</name><MultiGeometry>
        <Point><coordinates>1,1</coordinates></Point><Polygon><outerBoundaryIs><LinearRing>
        <coordinates>0, 0, 9  2,0,9 2,2,9 0,2,9 0,0,9</coordinates>
        </LinearRing></outerBoundaryIs></Polygon></MultiGeometry></Placemark></kml>"""
    areas = read_areas(kml)
    assert areas.shapes["Ana"].equals(box(0, 0, 2, 2)) and areas.remarks == ()


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "no areas"),
        (b"rep,lat,lon\nAna,40.1,-3.2", "no areas"),
        (collection(({"rep": "Ana"}, Point(1, 2))), "no areas"),
        (collection(({}, WEST)), "no names"),
        (b'{"type": "FeatureCollection", "features": [', "damaged"),
        (b"<OGRVRTDataSource><OGRVRTLayer name='a'/></OGRVRTDataSource>", "not a kind of list"),
    ],
)
def test_a_file_of_no_use_is_refused(data, words):
    with pytest.raises(InputError, match=f"mine: .*{words}"):
        read_areas(data, name="mine")

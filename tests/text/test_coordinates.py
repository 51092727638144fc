import pytest

from fieldroutes.text.coordinates import parse_coordinate, parse_pair


@pytest.mark.parametrize(
    "text",
    ["-58.375", "-58,375", "−58.375", "58.375 W", "W58.375", "58°22'30\"O", "58º 22′ 30″ W",
     "-58 22 30", "58°22.5'W", "58:22:30W", "58°22'30,0'' Oeste", "-58.375°", "'-58.375",
     "(58.375)", "58.375-", "－５８．３７５", "- 58.375", "-58.375,", "58°22´30\"W"],
)  # fmt: skip
def test_one_coordinate(text):
    assert parse_coordinate(text).value == pytest.approx(-58.375)


@pytest.mark.parametrize(
    "text", ["58°75'W", "N58S", "nan", "inf", "west", "58.5 22", "1_0", "-34.6, -58.4"]
)
def test_what_is_no_coordinate(text):
    assert parse_coordinate(text) is None


@pytest.mark.parametrize(
    "text",
    [
        "-34.5, -58.25",
        "(-34.5 -58.25)",
        "-34,5;-58,25",
        "-34,5, -58,25",
        "-34,5,-58,25",
        "POINT (-58.25 -34.5)",
        "SRID=4326;POINT Z (-58.25 -34.5 12)",
        "MULTIPOINT ((-58.25 -34.5))",
        "POLYGON ((-58.3 -34.6, -58.2 -34.6, -58.2 -34.4, -58.3 -34.4, -58.3 -34.6))",
        "0101000020E61000000000000000204DC000000000004041C0",
        '{"type": "Point", "coordinates": [-58.25, -34.5]}',
        "{'lon': -58.25, 'lat': -34.5}",
        "34°30'00.0\"S 58°15'00.0\"W",
        "58°15'O, 34°30'S",
        "S 34.5 W 58.25",
        "-34.5°, -58.25°",
        "12 Main St\nTown\n(-34.5, -58.25)",
        "https://www.google.com/maps/place/X/@-34.6,-58.3,17z/data=!3m1!4b1!3d-34.5!4d-58.25",
        "https://www.google.com/maps/@-34.5,-58.25,15z",
        "https://maps.google.com/?q=-34.5%2C-58.25",
        "https://www.google.com/maps/search/-34.5,+-58.25",
        "https://www.openstreetmap.org/?mlat=-34.5&mlon=-58.25#map=17/-34.6/-58.3",
        "https://waze.com/ul?ll=-34.5%2C-58.25&navigate=yes",
        "geo:-34.5,-58.25",
    ],
)
def test_pairs(text):
    assert parse_pair(text)[:2] == pytest.approx((-34.5, -58.25))


@pytest.mark.parametrize(
    "text",
    ["https://maps.app.goo.gl/abc", "POINT EMPTY", "POINT (1 2);", "Calle 12, 345", "-34,5",
     "010800000003000000" + "0" * 96],  # an arc
)  # fmt: skip
def test_what_is_no_pair(text):
    assert parse_pair(text) is None

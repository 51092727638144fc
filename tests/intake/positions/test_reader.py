import pytest
from pyproj import Transformer

from fieldroutes.intake.shops.reader import shops_from_table
from tests.intake.reading import places, reading, refusal, said, shops, table

CITY = [(-34.6037, -58.3816), (-34.61, -58.4), (-34.5921, -58.42013), (-34.6203, -58.3911)]
MADRID = [(40.4168, -3.7038), (40.42, -3.69), (40.4301, -3.7102)]


def listed(header, form, points=CITY):
    rows = (f"Shop {n};" + form(*point) for n, point in enumerate(points))
    return "\n".join([f"name;{header}", *rows])


def projected(crs, points=CITY):
    return [Transformer.from_crs(4326, crs, always_xy=True).transform(x, y) for y, x in points]


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Longitud (WGS84);Latitud", lambda y, x: f"{x};{y}"),
        ("Breitengrad;Längengrad", lambda y, x: f"{y};{x}".replace(".", ",")),
        ("X;Y", lambda y, x: f"{x};{y}"),
        ("X;Y", lambda y, x: f"{y};{x}"),
        ("a;b", lambda y, x: f"{x};{y}"),
        ("coordenadas", lambda y, x: f"{y}, {x}"),
        ("coordenadas", lambda y, x: f"{x}, {y}"),
        ("lon_lat", lambda y, x: f"{x} {y}"),
        ("link", lambda y, x: f"https://maps.google.com/?q={y},{x}"),
        ("lat;lon", lambda y, x: f"{y}, {x};"),
        ("lat;lon", lambda y, x: f"{-x} W;{-y} S"),
        ("Latitud Sur;Longitud Oeste", lambda y, x: f"{-y};{-x}"),
        ("lat;lon", lambda y, x: f"{y * 1e6:.0f};{x * 1e6:.0f}"),
        ("lat;lon", lambda y, x: f"{y * 1e7:,.0f};{x * 1e7:,.0f}".replace(",", ".")),
        ("lat;lon", lambda y, x: f"{y};{x}".replace(".", "")),
        ("lat;lon", lambda y, x: f"{y};{x * 1e6:.0f}"),
        ("lat;lon;X;Y", lambda y, x: f";;{x};{y}"),
        ("UTM_X;UTM_Y;geo_point_2d", lambda y, x: f"373318;6170036;{y}, {x}"),
        ("latitude;longitude;lat_dd;lon_dd", lambda y, x: f"6170036.5;373318.2;{y};{x}"),
    ],
)
def test_forms_of_position(header, form):
    found = shops(listed(header, form))
    assert places(found) == CITY
    assert not any(shop.fault for shop in found)


@pytest.mark.parametrize(
    "points",
    [MADRID, [(4.6646, -74.069), (4.61, -74.08)], [(1.3345, 103.852), (1.29, 103.8)],
     [(-3.1019, -60.025), (-23.55, -46.63), (-30.03, -51.23), (-22.9, -43.2)],
     [(51.5072, -0.1276), (51.51, -0.09), (51.48, 0.0052), (51.5, -0.14)]],
)  # fmt: skip
def test_lost_points_elsewhere(points):
    found = shops(listed("lat;lon", lambda y, x: f"{y * 1e6:.0f};{x * 1e6:.0f}", points))
    assert places(found) == points
    assert "lost their decimal point" in said(found)


def test_lost_points_that_fit_two_places_are_asked_about():
    text = "lat;lon\n466463933901782;-740690453626752\n466355648199414;-740735012347281"
    assert "near=5,-74" in refusal(shops, text)
    assert places(shops(text, answers={"near": "5,-74"}))[0] == (4.66464, -74.06905)


def test_o_is_east_under_a_german_header():
    assert places(shops("Breite;Länge\n49°30'N;8°30'O")) == [(49.5, 8.5)]


@pytest.mark.parametrize(
    ("header", "signs"),
    [
        ("Latitude (°S);Longitude W (degrees)", (-1, -1)),
        ("Latitud Norte;Longitud O", (1, -1)),
        ("Latitude (N/S);Longitude (E/W)", (1, 1)),
        ("Latitud o Y;Longitud o X", (1, 1)),
        ("Shop's latitude;Longitude (west is negative)", (1, 1)),
        ("Breite (N);Länge (O)", (1, 1)),
    ],
)
def test_a_header_gives_a_minus_sign_only_if_it_names_that_hemisphere_alone(header, signs):
    found = shops(f"{header}\n41.38;2.17", answers={"order": "lat,lon"})
    assert places(found) == [(41.38 * signs[0], 2.17 * signs[1])]


@pytest.mark.parametrize("crs", [4674, 32721])
def test_a_list_of_zeros_with_a_system(crs):
    assert "0, 0" in str(shops("lat,lon\n0,0", crs=crs)[0].fault)


def test_one_row_that_lost_its_point_is_mended_aloud():
    found = shops(listed("lat;lon", lambda y, x: f"{y};{x}") + "\nOdd;-34.615.123;-58401")
    assert places(found)[-1] == (-34.61512, -58.401)
    assert 'row 6, column "lon": -58401 has lost' in said(found)


@pytest.mark.parametrize("header", ["X;Y", "longitud;latitud"])
def test_projected_coordinates_ask_for_their_system(header):
    text = listed(header, lambda x, y: f"{x:.0f};{y:.0f}", projected(32721))
    assert "--crs" in refusal(shops, text)
    assert [(q.key, q.answer) for q in reading(text).questions] == [("crs", None)]
    for crs in ("EPSG:32721", 32721, "utm 21s"):
        for found, true in zip(places(shops(text, crs=crs)), CITY, strict=True):
            assert found == pytest.approx(true, abs=2e-5)


def test_a_grid_that_calls_the_northing_x():
    text = listed("X;Y", lambda x, y: f"{y:.2f};{x:.2f}", projected(22186))
    assert places(shops(text, crs="22186")) == CITY


def test_a_system_named_in_the_header():
    text = listed("x_epsg_25830;y_epsg_25830", lambda x, y: f"{x};{y}", projected(25830, MADRID))
    assert places(shops(text)) == MADRID


@pytest.mark.parametrize("crs", ["EPSG:99999", "mine", "+proj=utm +zone=21 +nadgrids=a.gsb"])
def test_an_unknown_system(crs):
    assert "is not known" in refusal(shops, "X;Y\n373318;6170036", crs=crs)


def test_a_system_for_another_part_of_the_world():
    assert "outside the area" in refusal(shops, "X;Y\n373318;6170036", crs="EPSG:27700")


def test_an_order_that_fits_two_places_is_stated_and_can_be_changed():
    text = listed("coordinates", lambda y, x: f"{x}, {y}", MADRID)
    assert "other way round" in said(shops(text))
    assert places(shops(text, answers={"order": "lon,lat"})) == MADRID


def test_headers_are_believed_unless_impossible():
    swapped = shops(listed("lat;lon", lambda y, x: f"{x};{y}"))
    assert swapped[0].lat == -58.3816
    assert "other way round" in said(swapped)
    mexico = [(19.43, -99.13), (19.44, -99.14), (19.42, -99.15)]
    assert places(shops(listed("lat;lon", lambda y, x: f"{x};{y}", mexico))) == mexico


@pytest.mark.parametrize(
    ("cells", "column", "words"),
    [
        ("134;-58.4", "lat", "latitude of 134"),
        ("-34.6;258", "lon", "longitude of 258"),
        ("-34.6;", "lon", "Half"),
        ("-34,6;", "lon", "Half"),
        ("-34.6;west", "lon", '"west"'),
        ("#N/A;#N/A", "lat", "#N/A"),
        (";", "lat", "neither"),
        ("0;0", "lat", "0, 0"),
        ("1e400;1", "lat", "1e400"),
        ("-34.6;-5_8.4", "lon", "-5_8.4"),
    ],
)
def test_a_bad_position_sets_only_its_row_aside(cells, column, words):
    *good, bad = shops(listed("lat;lon", lambda y, x: f"{y};{x}") + f"\nBad;{cells}")
    assert places(good) == CITY
    assert not any(shop.fault for shop in good)
    assert (bad.lat, bad.fault.row, bad.fault.column) == (None, 6, column)
    assert words in str(bad.fault)


def test_a_latitude_of_134_alone_is_not_taken_for_a_longitude():
    assert "latitude of 134" in str(shops("lat,lon\n134,34.5")[0].fault)


@pytest.mark.parametrize("typed", [(-58.39, -34.6), (34.6, -58.39), (-34.6, 58.39), (34.6, 58.39)])
@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("lat;lon", lambda y, x: f"{y};{x}"),
        ("gps", lambda y, x: f"{x}, {y}"),
        ("wkt", lambda y, x: f"POINT ({x} {y})"),
    ],
)
def test_a_mirrored_row_comes_with_a_fix_that_works(typed, header, form):
    listing = table(listed(header, form, [*CITY, typed]))
    (notice,) = [p for p in shops_from_table(listing).notices if p.remark.row]
    assert notice.remark.row == 6
    mended = shops_from_table(listing.edited(notice.fix.cells, notice.fix.dropped)).result
    assert places(mended) == [*CITY, (-34.6, -58.39)]
    assert not any(shop.fault for shop in mended)


def test_a_far_point_is_warned_of_but_an_outlying_town_is_not():
    city = [(y + n / 1000, x) for y, x in CITY for n in range(6)]
    town = [(-34.92 + n / 1000, -57.95) for n in range(5)]
    found = shops(listed("lat;lon", lambda y, x: f"{y};{x}", [(-31.4, -64.2), *city, *town]))
    assert [remark.row for remark in found.remarks] == [2]
    assert found[0].fault is None


def test_the_date_line_and_the_far_north_raise_no_row():
    for points in ([(-16.8, 179.99), (-16.81, -179.99), (-16.79, 179.98), (-16.8, -179.97)],
                   [(78.22, 15.63), (78.21, 15.6), (78.23, 15.65)]):  # fmt: skip
        found = shops(listed("lat;lon", lambda y, x: f"{y};{x}", points))
        assert (places(found), said(found)) == (points, "")


def test_a_list_that_lost_its_minus_signs_at_sea_can_be_moved_ashore():
    listing = table("name;lat;lon\nA;34.05;-118.24\nB;34.06;-118.25".replace("34.0", "-34.0"))
    (notice,) = shops_from_table(listing).notices
    assert "far from any town" in str(notice.remark)
    assert shops_from_table(listing.edited(notice.fix.cells)).notices == ()


def test_coordinates_cut_at_their_decimal_commas_are_refused():
    assert "decimal comma" in refusal(shops, "name,lat,lon\nA,-34,60,-58,38\nB,-34,61,-58,40")

import io
import random
import sqlite3
import struct
import tracemalloc
import zipfile

import pytest

from fieldroutes.intake import read_shops
from fieldroutes.intake.formats import file_limits
from fieldroutes.model.errors import InputError
from tests.intake.formats.test_map_files import frame, shapefile, zipped
from tests.intake.formats.test_workbooks import FILES, LIST, workbook
from tests.intake.reading import refusal, shops

CSV = "name,lat,lon\nSol,-34.6,-58.4\n"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"%PDF-1.7\n", "is a PDF"),
        (b"\x89PNG\r\n\x1a\n", "is a picture"),
        (b"\xff\xd8\xff\xe0", "is a picture"),
        (random.Random(1).randbytes(3000), "not a kind of list"),
        (bytes(100), "not a kind of list"),
        (zipped({"word/document.xml": "<a/>"}), "not a kind of list"),
        (zipped({"a.zip": zipped({"a.csv": CSV})}), "not a kind of list"),
        (b"<html><p>Not found</html>", "not a kind of list"),
        (workbook({"A": LIST})[:2000], "damaged"),
        (b'{"type": "FeatureCollection", "features": [', "damaged"),
        (b"[" * 100_000, "damaged"),
        (b"<kml><Placemark>", "damaged"),
        (b"SQLite format 3\0" + bytes(200), "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_a_list_gets_a_plain_message(data, words):
    assert words in refusal(shops, data)


def test_a_zipped_csv():
    assert (
        len(shops(zipped({"readme.txt": "Our shops", "__MACOSX/._a.csv": "\0", "a.csv": CSV}))) == 1
    )


def test_namesakes_in_a_zip_file_can_be_told_apart():
    data = zipped({"north/a.csv": CSV, "south/a.csv": CSV.replace("Sol", "Luna")})
    assert shops(data, sheet="a.csv (2)")[0].name == "Luna"


def test_no_file_can_make_us_read_another(tmp_path):
    other = tmp_path / "other.csv"
    other.write_text(CSV)
    vrt = (
        f'<OGRVRTDataSource><OGRVRTLayer name="other"><SrcDataSource>{other}</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    assert "not a kind of list" in refusal(shops, vrt)
    assert "damaged" in refusal(shops, zipped({"a.shp": vrt, "a.shx": "", "a.dbf": ""}))
    link = f"<kml><NetworkLink><Link><href>{other}</href></Link></NetworkLink></kml>"
    assert "links are not opened" in refusal(shops, link)
    entity = f'<!DOCTYPE kml [<!ENTITY a SYSTEM "{other.as_uri()}">]><kml>&a;</kml>'
    assert "entities" in refusal(shops, entity)


def test_a_view_in_a_geopackage_is_not_run(tmp_path):
    frame().to_file(tmp_path / "a.gpkg", layer="points")
    database = sqlite3.connect(tmp_path / "a.gpkg")
    database.executescript(
        "CREATE VIEW endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n) "
        "SELECT max(i) FROM n;"
        "INSERT INTO gpkg_contents (table_name, data_type) VALUES ('endless', 'attributes');"
    )
    database.close()
    assert len(read_shops(tmp_path / "a.gpkg")) == 2


def test_limits(monkeypatch, tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(file_limits.MAX_BYTES + 1)
    assert "larger than 100 MB" in refusal(read_shops, tmp_path / "big.csv")
    assert "1000 columns" in refusal(shops, "a," * 2000 + "\n" + "1," * 2000)
    monkeypatch.setattr(file_limits, "MAX_UNPACKED_BYTES", file_limits.MEGABYTE)
    assert "unpacks to more than 1 MB" in refusal(shops, zipped({"a.csv": bytes(2_000_000)}))
    monkeypatch.setattr(file_limits, "MAX_ROWS", 3)
    assert len(shops(CSV + "A,-34.6,-58.4\n" * 2)) == 3
    assert "more than 3 rows" in refusal(shops, CSV + "A,-34.6,-58.4\n" * 3)


@pytest.mark.parametrize("member", ["a.csv", "xl/sharedStrings.xml", "xl/worksheets/sheet1.xml"])
def test_a_member_is_not_unpacked_past_its_stated_size(member):
    with zipfile.ZipFile(io.BytesIO(workbook({"A": LIST}))) as book:
        files = {name: book.read(name) for name in book.namelist() if member != "a.csv"}
    data = bytearray(zipped(files | {member: bytes(20_000_000)}))
    entry = data.rindex(member.encode()) - 46  # in the archive's directory
    struct.pack_into("<I", data, entry + 24, 100)
    tracemalloc.start()
    try:
        assert "damaged" in refusal(shops, bytes(data))
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()


def test_damaged_copies_never_crash(tmp_path):
    samples = [
        shapefile(tmp_path, 32721),
        workbook({"A": LIST}),
        (FILES / "shops.xls").read_bytes(),
    ]
    for name in ("a.gpkg", "a.kml", "a.geojson"):
        frame().to_file(tmp_path / name, driver="KML" if name == "a.kml" else None)
        samples.append((tmp_path / name).read_bytes())
    chance, outcomes = random.Random(3), set()
    for sample in samples * 12:
        data = bytearray(sample)
        for _ in range(3):
            data[chance.randrange(len(data))] = chance.randrange(256)
        try:
            shops(bytes(data))
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}

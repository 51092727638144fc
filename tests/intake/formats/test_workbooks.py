import datetime as dt
import io
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from fieldroutes.intake import read_shops
from fieldroutes.intake.opening import open_table
from tests.intake.reading import places, refusal, said, shops, team

FILES = Path(__file__).parents[1] / "files"
LIST = [["name", "lat", "lon"], ["Sol", -34.6, -58.4], ["Luna", -34.61, -58.41]]


def workbook(sheets, then=lambda book, sheet: None):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"default_date_format": "hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        then(book, sheet)
    return out.getvalue()


@pytest.mark.parametrize("file", ["shops.xls", "shops.ods"])
def test_other_workbooks(file):
    (shop,) = read_shops(FILES / file)
    assert (shop.name, shop.lat, shop.hours, shop.row) == ("Almacén", -34.6, "09:30-18:00", 3)


def test_an_xls_damaged_so_that_it_claims_billions_of_cells():
    data = bytearray((FILES / "shops.xls").read_bytes())
    data[2007] = data[2023] = 255  # the high bytes of one cell's row and another's column
    assert "damaged" in refusal(shops, bytes(data))


def test_values_as_excel_stores_them():
    rows = [
        ["id", "lat", "lon", "window_start", "window_end", "service_min", "demand"],
        [7, -34.6, "-58,4", dt.time(9, 30), 0.75, dt.timedelta(minutes=20), 1.125],
    ]

    def pad(book, sheet):
        sheet.write(1, 0, 7, book.add_format({"num_format": "0000"}))

    (shop,) = shops(workbook({"A": rows}, pad))
    assert (shop.id, shop.hours, shop.service_min, shop.demand) == (
        "0007",
        "09:30-18:00",
        20,
        1.125,
    )


def test_one_workbook_gives_its_shops_and_its_team():
    reps = [["name", "start_lat", "start_lon", "returns"], ["Ana", -34.6, -58.4, True]]
    data = workbook({"Read me": [["Fill in both"]], "People": reps, "Empty": [], "List": LIST})
    assert [shop.name for shop in shops(data)] == ["Sol", "Luna"]
    assert [(rep.name, rep.returns) for rep in team(data)] == [("Ana", True)]


def test_of_two_lists_the_first_is_read_and_the_other_named():
    data = workbook({"North": LIST[:2], "South": LIST})
    assert (len(shops(data)), "North, South" in said(shops(data))) == (1, True)
    assert len(shops(data, sheet="south")) == 2
    assert open_table(data).sheets == ("North", "South")
    assert "North, South" in refusal(shops, data, sheet="West")


def test_merged_cells_errors_and_hidden_rows():
    def decorate(book, sheet):
        sheet.write_row(0, 3, ["rep", "hours"])
        sheet.merge_range(1, 3, 2, 3, "Ana")
        sheet.write_formula(2, 4, "=NA()", None, "#N/A")
        sheet.set_row(1, options={"hidden": True})

    found = shops(workbook({"A": LIST}, decorate))
    assert [shop.reps for shop in found] == [("Ana",), ("Ana",)]
    assert "#N/A" in str(found[1].fault)
    assert "Hidden or filtered rows" in said(found)


def test_a_csv_opened_into_one_column():
    assert places(shops(workbook({"A": [["name,lat,lon"], ["Sol,-34.6,-58.4"]]}))) == [
        (-34.6, -58.4)
    ]


def rewritten(data, changes):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(out, "w") as copy:
        for name in source.namelist():
            part = source.read(name)
            for old, new in changes.items():
                part = part.replace(old.encode(), new.encode())
            copy.writestr(name, part)
    assert all(new.encode() in out.getvalue() for new in changes.values())
    return out.getvalue()


def with_far_cell(column, row, value):
    """The cell is moved afterwards, since xlsxwriter would walk every row above it."""

    def write(book, sheet):
        sheet.write("D9", value, book.add_format({"bold": True}))

    changes = {'<row r="9"': f'<row r="{row}"', 'D9"': f'{column}{row}"'}
    return rewritten(workbook({"A": LIST}, write), changes)


@pytest.mark.parametrize(("column", "row"), [("XFD", 1_048_576), ("A", 900_000), ("ZZ", 99_999)])
def test_one_far_cell_is_refused_before_it_fills_the_memory(column, row):
    assert "more than" in refusal(shops, with_far_cell(column, row, 1))


def test_formatting_far_below_the_list_is_no_matter():
    assert len(shops(with_far_cell("XFD", 1_048_576, None))) == 2


def test_an_ods_row_repeated_without_end_is_refused():
    changes = {"<table:table-row>": '<table:table-row table:number-rows-repeated="999999">'}
    assert "more than" in refusal(shops, rewritten((FILES / "shops.ods").read_bytes(), changes))


@pytest.mark.parametrize(
    "text",
    [
        "<html><![x]><table><tr><th colspan=3>Clientes<tr><th>name<th>lat<th>lon"
        "<tr><td><b>Caf&eacute;</b></td><td>-34.6</td><td>-58.4</td></tr></table>",
        '<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" '
        'xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="A"><Table>'
        '<Row ss:Index="2"><Cell><Data>name</Data></Cell><Cell ss:Index="3"><Data>gps</Data></Cell>'
        "</Row><Row><Cell><Data>Café</Data></Cell><Cell/><Cell><Data>-34.6,-58.4</Data></Cell>"
        "</Row></Table></Worksheet></Workbook>",
    ],
)
def test_pages_saved_under_the_name_xls(text):
    (shop,) = shops(text)
    assert (shop.name, shop.lat, shop.row) == ("Café", -34.6, 3)

import io

import pytest
import xlsxwriter

from fieldroutes import InputError, Shop, read_territories

SHOPS = [Shop("007", "Ñandú"), Shop("010", "Sol"), Shop("1-2", "Luna"), Shop("x", "Mar")]


def read(text, shops=SHOPS, encoding="utf-8"):
    return read_territories(text.encode(encoding), shops, name="t.csv")


def said(owners):
    return "\n".join(map(str, owners.remarks))


def test_the_table_is_a_mapping_and_needs_no_list():
    owners = read("shop_id,name,rep\n007,Ñandú,Ana\n'=1,Sol,'=Bo\nx,Mar,\n", None)
    assert owners == {"007": "Ana", "=1": "=Bo"}
    assert said(owners) == 't.csv, row 4, column "rep": Rows that name no rep: 1.'


def test_what_excel_does_to_a_csv_is_undone():
    owners = read(
        "shop_id;name;rep\r\n7;Ñandú;Inés\r\n10;;Bo\r\n01-feb;Luna;Bo\r\n", SHOPS, "cp1252"
    )
    assert owners == {"007": "Inés", "010": "Bo", "1-2": "Bo"}
    assert "found by its name, as the code differs: 1" in said(owners)


def test_the_sheet_of_owners_is_found_in_a_workbook():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for rows in ([("rep", "shops"), ("Ana", 3)], [("Código", "Vendedor"), (7, "Ana")]):
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    assert read_territories(file.getvalue(), SHOPS) == {"007": "Ana"}


def test_names_overrule_codes_only_in_a_list_that_was_numbered_anew():
    table = "shop_id,name,rep\n1,Sol,A\n2,Luna,B\n3,Mar,C\n"
    renumbered = [Shop("1", "Mar"), Shop("2", "Sol"), Shop("3", "Luna")]
    assert read(table, renumbered) == {"1": "C", "2": "A", "3": "B"}
    renamed = [Shop("1", "Nuevo Sol"), Shop("2", "Luna"), Shop("3", "Mar"), Shop("4", "Sol")]
    assert read(table, renamed) == {"1": "A", "2": "B", "3": "C"}


def test_rows_that_are_not_used_are_named():
    owners = read("shop_id,name,rep\nx,Mar,Ana\nx,Mar,Bo\n99,Gone,Bo\n,Sol,Bo\n")
    assert owners == {"x": "Ana"}
    assert [(remark.row, remark.column) for remark in owners.remarks] == [
        (3, "rep"),
        (4, "shop_id"),
        (5, "shop_id"),
    ]
    assert all(remark.remedy for remark in owners.remarks)


def test_a_code_that_fits_two_shops_is_not_guessed():
    owners = read("shop_id,rep\n7,Ana\nx,Bo\n", [Shop("07"), Shop("007"), Shop("x")])
    assert owners == {"x": "Bo"} and "row 2" in said(owners)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,lat,lon\n007,40.4,-3.7\n", "not found: rep"),
        ("shop_id,name,rep\n99,Gone,Ana\n", "No row gives a rep"),
        ("shop_id,name,rep\n", "no rows"),
    ],
)
def test_a_table_of_no_use_is_refused(text, words):
    with pytest.raises(InputError, match=f"t.csv: .*{words}"):
        read(text)

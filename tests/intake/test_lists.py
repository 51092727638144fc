import datetime as dt

from hypothesis import given, settings
from hypothesis import strategies as st

from fieldroutes.intake import demo_shops, demo_team, read_shops, read_team
from fieldroutes.model.errors import InputError
from fieldroutes.model.folders import bundled
from fieldroutes.text.hours import read_hours
from tests.intake.reading import refusal, said, shops, team


def template(name):
    return bundled(f"data/{name}_template.csv").read_text(encoding="utf-8")


def test_the_demo_reads_without_a_remark():
    found, reps = demo_shops(), demo_team()
    assert (len(found), len(reps), said(found), said(reps)) == (300, 10, "", "")
    assert all(-34.63 < shop.lat < -34.58 and -58.45 < shop.lon < -58.37 for shop in found)
    assert all(shop.address and read_hours(shop.hours).on(dt.date(2027, 3, 1)) for shop in found)
    assert {shop.frequency for shop in found} == {1, 2}


def test_every_column_of_the_templates_is_known():
    for read, name, row in ((shops, "shops", "1,Sol,Mayor 5"), (team, "team", "Ana")):
        headers = read(template(name) + row).headers
        assert sorted(headers) == sorted(template(name).strip("\ufeff\n").split(","))


def test_paths_that_cannot_be_read(tmp_path):
    assert "gone.csv: There is no such file" in refusal(read_shops, tmp_path / "gone.csv")
    assert "cannot be opened" in refusal(read_team, tmp_path)


PIECES = [
    "", "0", "-34.6", "-58,4", "9-13", "24", "1.500", "6170036", "1e308", "9" * 400, "lun", "°",
    "a", "²", "٣", "-", ":", '"', "Total", "POINT (", "1/2/27", "%", "POLYGON ((1 1))", " ",
]  # fmt: skip
CELLS = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=2).map("".join)


@settings(max_examples=80)
@given(st.sampled_from(["shops", "team"]), st.data())
def test_any_cells_give_a_list_or_a_plain_message(kind, data):
    known = [*template(kind).strip("\ufeff\n").split(","), "position", "window_end", "X", "Y"]
    headers = ["name", "lat", "lon", *data.draw(st.lists(st.sampled_from(known), max_size=4))]
    row = st.lists(CELLS, min_size=len(headers), max_size=len(headers))
    text = "\n".join(map(";".join, [headers, *data.draw(st.lists(row, max_size=4))]))
    try:
        found = (shops if kind == "shops" else team)(text)
    except InputError as error:
        assert error.remark.remedy
    else:
        assert len(found) > 0
        assert all(str(remark) for remark in found.remarks)

import datetime as dt
from dataclasses import replace

from fieldroutes.geocoding import address_key
from tests.geocoding import town
from tests.geocoding.server import Reply
from tests.ui.app import App
from tests.ui.samples import as_csv, shop_rows


def test_a_bad_cell_is_named_and_corrected_in_place(app):
    rows = shop_rows()
    rows[2]["lat"] = "134"
    app.with_shops(rows)
    assert "11 of 12" in app.text and 'Shop 3, row 4, column "lat"' in app.text
    app.set("Row 4, lat", "-34.61")
    assert "12 of 12" in app.text and app.project.shops[2].lat == -34.61
    assert "12 of 12" in App(project=app.project.id).open("shops").text
    assert "11 of 12" in app.press("Undo my corrections").text


def test_a_suggested_fix_puts_a_swapped_row_right(app):
    rows = shop_rows()
    rows[0] |= {"lat": rows[0]["lon"], "lon": rows[0]["lat"]}
    app.with_shops(rows).press("Use -34.6")
    assert (app.project.shops[0].lat, app.project.shops[0].lon) == (-34.6, -58.42)


def test_the_grid_changes_removes_and_adds_rows(app):
    app.with_shops()
    app.at.session_state[app.at.data_editor[0].key] = {
        "edited_rows": {0: {"column 1": "Renamed"}},
        "deleted_rows": [1],
        "added_rows": [{"column 0": "N", "column 2": "-34.6", "column 3": "-58.41"}, {}],
    }
    shops = app.run().project.shops
    assert [shop.id for shop in shops] == ["S1", *(f"S{n}" for n in range(3, 13)), "N"]
    assert shops[0].name == "Renamed"


def test_rhythms_and_dates_can_be_typed_into_added_columns(app):
    typed = {"every_days": "42", "last_visit": "15/02/2027", "weeks": "1;3"}
    typed["visit_date"] = "2027-03-15"
    app.with_shops()
    for name in typed:
        app.set("Add a column for a rule", name)
    cells = {f"column {at}": text for at, text in enumerate(typed.values(), 4)}
    edits = {"edited_rows": {0: cells}, "deleted_rows": [], "added_rows": []}
    app.at.session_state[app.at.data_editor[0].key] = edits
    shop = app.run().project.shops[0]
    dates = dt.date(2027, 2, 15), dt.date(2027, 3, 15)
    assert [getattr(shop, name) for name in typed] == [42, dates[0], (1, 3), dates[1]]


def test_columns_that_an_older_version_only_carried_along_are_offered(app):
    project = app.with_shops([row | {"every_days": 14} for row in shop_rows()]).project
    assert "now understands" not in app.text
    shops = tuple(replace(shop, every_days=None) for shop in project.shops)
    headers = {name: name for name in ("id", "name", "lat", "lon")}
    project.save(shops=replace(project.shops, shops=shops, headers=headers))
    assert "not using them yet: every_days" in app.open("plan").set("Rolling plan", True).text
    assert app.press("Use these columns").project.shops[0].every_days == 14
    assert "now understands" not in app.text


def test_a_column_can_be_given_another_meaning(app):
    app.with_shops([row | {"zzz": "7"} for row in shop_rows()])
    assert app.set("zzz", "service_min").project.shops[0].service_min == 7
    assert app.set("zzz", "").project.shops[0].extra == {"zzz": "7"}


def test_pasted_rows_are_read(app):
    app.press("Start a project").fill("Copy the rows", "nombre\tlat\tlon\nA\t-34,6\t-58,4\n")
    assert app.press("Use these rows").project.shops[0].lon == -58.4


def test_projected_positions_bring_a_question(app):
    app.with_shops([{"name": f"A{n}", "x": 371600 + 90 * n, "y": 6170400 + n} for n in range(4)])
    assert app.project.shops is None and "Next: the team" not in app.labels()
    app.set(":material/help:", "EPSG:32721")
    assert round(app.project.shops[0].lat, 1) == -34.6


def test_a_file_that_is_no_list_leaves_the_old_list(app):
    app.with_shops().upload("Excel, CSV", "scan.pdf", b"%PDF-1.7\n\x00\x01")
    assert "PDF" in app.errors[0] and len(app.project.shops) == 12


def test_addresses_are_found_in_an_extract_and_a_doubtful_one_is_remembered(app, tmp_path):
    draw = town.Drawing()
    draw.road("Calle Mayor", (0, 0), (900, 0))
    for number in (10, 20, 30):
        draw.door("Calle Mayor", number, 10 * number, 10)
    extract = f'<osm version="0.6">{"".join(map("".join, draw.items.values()))}</osm>'
    rows = [{"name": "A", "address": "Calle Mayor 10"}, {"name": "B", "address": "Nowhere 5"}]
    app.with_shops(rows).upload("Street file", "town.osm", extract.encode())
    app.press("Find the addresses").wait("addresses")
    assert "1 of 2" in app.text and "was not found" in app.text
    app.fill("Retype the address", "Calle Mayor 30").press("Look it up").press("Use the marked")
    assert town.metres(app.project.corrections[address_key("Nowhere 5")], town.at(300, 10)) < 1
    assert "2 of 2" in app.text
    app.upload("Excel, CSV", "next week.csv", as_csv(rows[::-1]))
    assert "2 of 2" in app.press("Find the addresses").wait("addresses").text


def test_with_no_source_an_address_is_placed_by_a_click(app):
    app.with_shops([*shop_rows(), {"id": "N", "name": "New", "address": "Nowhere 5"}])
    app.press("Place them by hand").wait("addresses")
    assert app.widget("Use the marked place").disabled
    app.at.session_state["review-map-news"] = {"last_clicked": {"lat": -34.59, "lng": -58.41}}
    placed = app.run().press("Use the marked place").project.shops[-1]
    assert (placed.lat, placed.lon, placed.fault) == (-34.59, -58.41, None)


def test_no_address_is_sent_until_the_user_has_seen_the_policy_and_asks(
    app, server, tmp_path, monkeypatch
):
    monkeypatch.setenv("FIELDROUTES_GEOCODER_URL", server.url)
    server.replies = [Reply([]) for _ in range(5)]
    address = f"Rua {tmp_path.name} 1"  # answers are cached
    app.with_shops([{"name": "A", "address": address}])
    assert app.widget("Find the addresses").disabled
    app.set("Address service", "nominatim")
    assert "are sent to 127.0.0.1" in app.text and server.requests == []
    app.press("Find the addresses").wait("addresses")
    assert server.asked[0] == address
    assert "usage policy" in app.set("Address of your own server", "").text

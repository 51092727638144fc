import html
import json

import folium
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldroutes.exports import maps
from fieldroutes.exports.maps.elements import as_script
from fieldroutes.model.errors import InputError
from tests.exports.plans import date_line_plan

TEXTS = st.text("{}%#`$\\<>&'\"/ 7*añ")


@given(TEXTS)
def test_escaped_text_survives_foliums_own_tooltips(text):
    page = folium.Map(tiles=None)
    folium.Marker((0, 0), tooltip=f"[{maps.escape(text)}]").add_to(page)
    assert f"[{text}]" in html.unescape(page.get_root().render())
    assert not set(maps.escape(text)) & set("{}`$\\<>'\"")


@given(st.dictionaries(TEXTS, st.lists(TEXTS)))
def test_data_stays_exact_and_opens_no_tag_or_template(data):
    script = as_script(data)
    assert json.loads(script) == data
    assert not any(opening in script for opening in ("<", "{{", "{%", "{#", "`", "$"))


def test_a_lasso_may_cross_itself_and_the_date_line():
    ring = [[179.98, -16.7], [180.02, -16.7], [180.02, -16.9], [179.98, -16.9], [179.985, -16.6]]
    drawing = {"properties": {"kind": "lasso"}, "geometry": {"coordinates": [ring]}}
    result = {"last_active_drawing": drawing, "last_clicked": {"lat": 1, "lng": 181}}
    assert maps.circled_shops(result, date_line_plan().shops) == ["s1", "s2"]
    assert maps.clicked_shop(result) is None
    assert maps.clicked_position(result) == (1, -179)


@pytest.mark.parametrize(
    ("url", "attribution", "words"),
    [
        ("tiles.example", "Us", "Write it like"),
        ("https://tiles.example/{z}/{x}/{y}.png?key={key}", "Us", "Write it like"),
        ("https://tiles.example/{z}/{x}/{y}.png", "", "needs an attribution"),
    ],
)
def test_a_bad_tile_setting_is_explained(monkeypatch, url, attribution, words):
    monkeypatch.setenv("FIELDROUTES_TILES", url)
    monkeypatch.setenv("FIELDROUTES_TILES_ATTRIBUTION", attribution)
    with pytest.raises(InputError, match=f"FIELDROUTES_TILES.*{words}"):
        maps.configured_tiles()

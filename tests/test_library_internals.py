"""Each private part of a library that we use is used in one place, and is still there."""

import inspect
import re
from importlib.resources import files
from pathlib import Path

import pytest

import fieldroutes
from fieldroutes.exports.pdf.paper import Paper

PACKAGE = Path(fieldroutes.__file__).parent
PRIVATE = r"\b_[a-z]\w+"


def holders(pattern, kind):
    found = (f for f in PACKAGE.rglob(kind) if re.search(pattern, f.read_text(encoding="utf-8")))
    return [file.name for file in found]


@pytest.mark.parametrize(
    ("pattern", "kind", "holder"),
    [
        (r"\._out\b|\.cw\b|encode_text|font_is_set_on_page", "*.py", "paper.py"),
        (r"(?m)^ *(from|import) [\w.]+\._[a-z]", "*.py", "overpass.py"),
        (r"numba\.core\.\w|llvmlite|_nrt", "*.py", "shortcut.py"),
        ("__GLOBAL_DATA__", "*.py", "map_view.py"),
        (PRIVATE, "*.js", "internals.js"),
    ],
)
def test_one_file_holds_each_use(pattern, kind, holder):
    assert holders(pattern, kind) == [holder]


def test_leaflet_has_the_methods_and_fields_that_we_override():
    ours = set(re.findall(PRIVATE, (PACKAGE / "exports/maps/assets/internals.js").read_text()))
    leaflet = files("xstatic.pkg.leaflet").joinpath("data/leaflet.js").read_text(encoding="utf-8")
    assert "_updatePath" in ours
    assert ours <= set(re.findall(PRIVATE, leaflet))


def test_fpdf2_takes_raw_operators_and_tells_its_fonts_widths(tmp_path):
    paper = Paper("Wi", tmp_path)
    paper.set_compression(False)
    paper.add_page()
    font = paper.current_font
    assert font.cw[ord("W")] > font.cw[ord("i")]
    assert font.i and font.encode_text("Wi").endswith("Tj")
    assert paper.current_font_is_set_on_page
    paper._out("1 2 m 3 4 l S")
    assert b"1 2 m 3 4 l S" in paper.output()


def test_osmnx_takes_a_query_alone():
    from osmnx._overpass import _overpass_request

    assert list(inspect.signature(_overpass_request).parameters) == ["data"]


def test_streamlit_folium_keeps_its_count_of_clicks_where_we_reset_it():
    scripts = Path(str(files("streamlit_folium"))).rglob("*.js")
    assert any(b"last_object_clicked_count:0" in s.read_bytes() for s in scripts)

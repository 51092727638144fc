import re

from hypothesis import given
from hypothesis import strategies as st

from fieldroutes.exports.files.names import file_names, sheet_names

NAMES = st.lists(st.text(max_size=80) | st.text("aA /.'", max_size=40), max_size=8)


def test_file_names_stay_readable():
    expected = {
        "José Pérez": "José_Pérez",
        "../../x": "x",
        "CON": "CON_",
        "???": "rep",
        "李明": "李明",
        "Ana": "Ana",
        "ana": "ana-2",
    }
    assert file_names(expected) == expected


def test_names_that_differ_only_past_the_cut_are_numbered():
    names = sheet_names(f"{'x' * 40}{number:02}" for number in range(11)).values()
    assert list(names)[::5] == ["x" * 31, "x" * 29 + "-6", "x" * 28 + "-11"]


@given(NAMES)
def test_file_names_are_safe_and_unique(names):
    made = list(file_names(names).values())
    assert len({name.casefold() for name in made}) == len(set(names))
    for name in made:
        assert 0 < len(name.encode()) < 240
        assert not re.search(r'[\x00-\x20<>:"/\\|?*.]|^-', name)


@given(NAMES)
def test_sheet_names_keep_excels_rules(names):
    names = [*names, "history", "SUMMARY"]
    made = list(sheet_names(names, taken=["Summary"]).values())
    assert len({name.lower() for name in made} - {"history", "summary"}) == len(set(names))
    for name in made:
        assert 0 < len(name.encode("utf-16-le")) <= 62
        assert not re.search(r"[\x00-\x1f\[\]:*?/\\]|^'|'$", name)

from dataclasses import fields, make_dataclass, replace

import pytest

from fieldroutes import Rep, Shop, columns
from fieldroutes.columns.headers import matches
from fieldroutes.model.folders import bundled


@pytest.mark.parametrize(("kind", "record"), [("shops", Shop), ("team", Rep)])
def test_every_field_has_a_column_that_its_own_name_finds(kind, record):
    declared = {column.field for column in columns.stored(kind)}
    assert {field.name for field in fields(record)} - declared <= {"extra", "row", "fault"}
    for name in columns.COLUMNS[kind]:
        assert name in {match.field for match in matches(name, kind)}


@pytest.mark.parametrize("kind", ["shops", "team", "visits"])
def test_the_templates_in_data_are_those_declared(kind):
    file = bundled(f"data/{kind}_template.csv")
    assert file.read_text(encoding="utf-8") == columns.template(kind), "write template(kind) there"


def test_a_field_is_a_rule_unless_its_column_says_otherwise(monkeypatch):
    newer = make_dataclass("Newer", [("volume", float, 0.0)], bases=(Shop,), frozen=True)
    monkeypatch.setitem(columns._RECORDS, "shops", newer)
    assert columns._rules("shops") == (*columns.SHOP_RULES, "volume")
    notes = columns.COLUMNS["shops"]["notes"]
    monkeypatch.setitem(columns.COLUMNS["shops"], "volume", replace(notes, name="volume"))
    assert columns._rules("shops") == columns.SHOP_RULES
    assert {"hours", "reps", "days"} <= set(columns.SHOP_RULES)

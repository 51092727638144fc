import json
import random
from pathlib import Path

import pytest

import fieldroutes
from fieldroutes import InputError
from fieldroutes.planning.plan_file import FORMAT_VERSION, dumps, loads, read_plan

FIXTURES = Path(__file__).parent / "fixtures"
TEXT = (FIXTURES / "plan-1.json").read_text(encoding="utf-8")


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_plan_of_every_version_can_be_opened_checked_and_replanned(version):
    plan = read_plan(FIXTURES / f"plan-{version}.json")
    assert fieldroutes.check(plan) == []
    assert loads(dumps(plan)) == plan
    assert (len(plan.shops), plan.shops[0].name) == (9, "Farmácia {{7*7}}")
    assert {entry.kind for entry in plan.unassigned} == {"bad_row", "impossible"}
    assert fieldroutes.plan(plan.shops, None, plan.settings, previous=plan).changes == ()


def test_a_byte_order_mark_and_added_fields_do_no_harm():
    document = json.loads(TEXT)
    document["later"] = document["routes"][0]["later"] = document["settings"]["later"] = [1]
    assert loads(json.dumps(document).encode("utf-8-sig")) == loads("\ufeff" + TEXT)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "not a plan"),
        (TEXT[:500], "not a plan"),
        (b"%PDF-1.7 \xff\xfe\x00", "not a plan"),
        ("[1]", "not a plan"),
        ('{"format_version": 99}', "newer version"),
        ('{"format_version": 1}', 'damaged at "shops"'),
        (TEXT.replace('"arrival":', '"arrived":', 1), r'damaged at "routes.\d.visits.0.arrival"'),
    ],
    ids=range(7),
)
def test_a_damaged_or_newer_file_gets_a_plain_message(text, words):
    with pytest.raises(InputError, match=f"old.json: .*{words}"):
        loads(text, "old.json")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"plan\.json: The plan cannot be opened"):
        read_plan(tmp_path)


def cells(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from cells(node[key])


def test_no_damage_to_one_value_ends_in_anything_but_a_message():
    rng, outcomes = random.Random(0), set()
    for _ in range(300):
        document = json.loads(TEXT)
        node, key = rng.choice(list(cells(document)))
        node[key] = rng.choice([None, -1, 0, 1e18, 0.5, "", "x", "9999-12-31", [], {}, True])
        try:
            broken = fieldroutes.check(loads(json.dumps(document)))
            outcomes.add("broken" if " ".join(map(str, broken)) else "harmless")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"broken", "harmless", "refused"}

from pathlib import Path

import pytest

from fieldroutes import StoppedError
from fieldroutes.planning import planner
from tests.cli.helpers import QUICK

TOO_MUCH = f"plan shops.csv --reps 1 --service-min 60 --out p {QUICK}"


def test_advice_comes_before_the_search_with_its_option(run, monkeypatch):
    def stop(*_, **__):
        raise StoppedError

    monkeypatch.setattr(planner, "plan", stop)
    assert "(--days mon-" in run(TOO_MUCH).err


def test_advice_is_not_repeated_and_changes_nothing(run):
    done = run(TOO_MUCH)
    assert done.err.count("24 visits need") == done.err.count("The longest day") == 1
    assert "24 visits on 1 route" in done.out


def test_a_stray_shop_is_advised_on_once(run):
    with Path("shops.csv").open("a") as file:
        file.write("far,Far,-36.5,-60,Z0\n")
    assert run("plan shops.csv --reps 2 --out p", QUICK).err.count("from the rest") == 1


def test_size_prints_a_row_for_each_team(run):
    done = run("size shops.csv --service-min 50 --sizes 2-3,5,30", QUICK)
    *rows, answer = done.out.splitlines()[1:]
    assert [(row.split()[0], row.split()[-1]) for row in rows] == [
        ("2", "no"),
        ("3", "yes"),
        ("5", "yes"),
    ]
    assert "has 3 reps" in answer and "fewer shops than reps: 30" in done.err


def test_size_needs_only_the_list(run):
    assert "One rep can do the work." in run("size shops.csv", QUICK).out


@pytest.mark.parametrize("sizes", ["0", "8-4", "many", ",", "1-999"])
def test_bad_sizes_are_refused(run, sizes):
    done = run("size shops.csv --sizes", sizes)
    assert done.code == 2 and "--sizes" in done.err

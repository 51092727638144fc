"""Starting, compiling and keeping to the time given."""

import tempfile
from pathlib import Path
from statistics import median

from fieldroutes.planning.plan_file import read_plan
from tests.benchmarks.cases import DATA
from tests.benchmarks.harness import figures
from tests.benchmarks.harness.commands import fieldroutes
from tests.benchmarks.report import Table, verdict

_LAS_PALMAS = DATA / "shops" / "las_palmas.csv"
_BUDGETS = [
    ("demo", 2, ["--demo"]),
    ("Las Palmas, 44 reps", 5, [_LAS_PALMAS, "--reps", 44]),
    ("Las Palmas, 12 reps, a week", 5, [_LAS_PALMAS, "--reps", 12, "--days", "mon-fri"]),
]


def run(quick=False):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cache = None if quick else folder / "cache"

        def plan(*arguments):
            """Seconds of the whole command, and of its search."""
            took = fieldroutes("plan", *arguments, "--out", folder / "out", cache=cache).seconds
            return took, read_plan(folder / "out" / "plan.json").search.seconds

        cold, _ = plan("--demo", "--iterations", 1)
        warm = [plan("--demo", "--iterations", 1) for _ in range(1 if quick else 3)]
        compiling = None if quick else cold - median(whole for whole, _ in warm)
        usual = [plan("--demo") for _ in range(1 if quick else 3)]
        small = folder / "thirty.csv"
        lines = (DATA / "shops" / "porto.csv").read_text(encoding="utf-8").splitlines()
        small.write_text("\n".join(lines[:31]), encoding="utf-8")
        thirty = plan(small, "--reps", 3)
        budgets = [("demo", 1, ["--demo"])] if quick else _BUDGETS
        kept = [
            (label, asked, *plan(*source, "--seconds", asked)) for label, asked, source in budgets
        ]

    helping = median(fieldroutes("--help").seconds for _ in range(7))
    rest = median(whole - search for whole, search in usual)
    bare = median(whole for whole, _ in warm)
    rows = [
        figures.at_most("`--help`", 0.3, helping, _seconds),
        figures.at_most("The demo, less its search", 2, rest, _seconds),
        ["The demo with a search of one step, which hides no loading", None, _seconds(bare), None],
        figures.at_most("The one-time compile", None if quick else 45, compiling, _seconds),
        ["30 shops with no budget: search", "about 1 s", _seconds(thirty[1]), None],
        ["30 shops with no budget: whole command", None, _seconds(thirty[0]), None],
    ]
    return [
        Table(
            "Start-up",
            "Whole commands, from the start of Python; the first three are medians of 7, 3 and 3."
            " The compile is a first run with an empty cache, less a later one.",
            figures.TARGET_HEADERS,
            rows,
        ),
        Table(
            "`--seconds`",
            "The budget is the search's, and is to be kept to within 10%.",
            ["List", "Asked, s", "Search, s", "Whole command, s", "Result"],
            [
                [label, asked, search, whole, verdict(abs(search - asked) <= asked / 10)]
                for label, asked, whole, search in kept
            ],
        ),
    ]


def _seconds(value):
    return None if value is None else f"{value:.2f} s"

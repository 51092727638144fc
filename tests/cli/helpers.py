import csv
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import fieldroutes

QUICK = "--iterations 500 --threads 1"


class Done(NamedTuple):
    code: int
    out: str
    err: str


def table(path, delimiter=","):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def start(line, *python_options, environment=(), **options):
    """The command in a process of its own."""
    root = str(Path(fieldroutes.__file__).parents[1])
    return subprocess.Popen(
        [sys.executable, *python_options, "-m", "fieldroutes", *line.split()],
        env={**os.environ, "PYTHONPATH": root, "TERM": "xterm", **dict(environment)},
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options},
    )

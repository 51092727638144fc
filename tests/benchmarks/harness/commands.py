"""Runs `fieldroutes` as a user does, measuring its time and peak memory."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
SHOPS_A_REP = 100


@dataclass(frozen=True)
class Measured:
    seconds: float
    gigabytes: float
    output: str


def fieldroutes(*arguments, cache=None, patience=600):
    """Raises unless the command succeeds."""
    environment = os.environ | ({"FIELDROUTES_CACHE": str(cache)} if cache else {})
    command = [sys.executable, "-m", "fieldroutes", *map(str, arguments)]
    with tempfile.TemporaryFile() as log:
        began = time.perf_counter()
        process = subprocess.Popen(command, cwd=ROOT, env=environment, stdout=log, stderr=log)
        timer = threading.Timer(patience, process.kill)
        timer.daemon = True
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        output = log.read().decode(errors="replace")
    if process.returncode:
        last = output.strip().rpartition("\n")[2]
        raise ChildProcessError(f"exit {process.returncode} after {seconds:.0f} s: {last}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Measured(seconds, peak_bytes / 1e9, output)


def plan_positions(positions, out, *arguments, cache=None):
    """Plans a shop at each position, all of which must be visited."""
    rows = (f"s{n},Shop {n},{lat:.6f},{lon:.6f}\n" for n, (lat, lon) in enumerate(positions))
    shops = out.with_suffix(".csv")
    shops.write_text("id,name,lat,lon\n" + "".join(rows), encoding="utf-8")
    team = ("--reps", len(positions) // SHOPS_A_REP, "--service-min", 3)
    return fieldroutes("plan", shops, *team, "--strict", "--out", out, *arguments, cache=cache)

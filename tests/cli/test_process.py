"""What only a real process shows: start-up, terminals, signals and the dashboard's server."""

import os
import re
import select
import signal
import socket
import subprocess
import time
import urllib.request
from functools import partial
from pathlib import Path

import pytest

from fieldroutes.cli import lists, plans
from fieldroutes.cli.commands import COMMANDS
from fieldroutes.cli.dashboard import streamlit_flags
from fieldroutes.engine.solver import warm_up
from tests.cli.helpers import QUICK, start, table

PATIENCE = 120
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")


def test_help_loads_nothing_heavy():
    out, imports = start("plan --help", "-X", "importtime", text=True).communicate(timeout=PATIENCE)
    loaded = set(re.findall(r"\| +(\w+)$", imports, re.MULTILINE))
    assert "argparse" in loaded and "--fairness" in out
    assert not loaded & {"numpy", "numba", "streamlit", "osmnx", "pandas", "rich"}


def test_the_demo_is_planned_without_the_slowest_imports(tmp_path):
    command = f"plan --demo --iterations 2000 --out {tmp_path}"
    _, imports = start(command, "-X", "importtime", text=True).communicate(timeout=PATIENCE)
    loaded = set(re.findall(r"\| +([\w.]+)$", imports, re.MULTILINE))
    assert "numpy" in loaded and (tmp_path / "plan.json").exists()
    assert not loaded & {"scipy.spatial", "scipy.optimize"}


def test_the_manual_names_every_command_and_option(run):
    manual = (Path(__file__).parents[2] / "docs/commands.md").read_text(encoding="utf-8")
    for command in COMMANDS:
        assert f"fieldroutes {command.name}" in manual
        flags = set(re.findall(r"--[a-z-]+[a-z]", run(command.name, "--help").out))
        assert flags - set(re.findall(r"--[a-z-]+", manual)) == set()


@pytest.mark.parametrize(
    ("error", "code", "words"),
    [
        (KeyError("[/red]\x1b[2J"), 1, "A fault in Fieldroutes"),
        (OSError(28, "No space left on device", "a\x1b[2J.csv"), 1, "a [2J.csv: No space"),
        (MemoryError(), 1, "out of memory"),
        (KeyboardInterrupt(), 130, "Stopped"),
    ],
)
def test_no_failure_shows_a_traceback(run, monkeypatch, error, code, words):
    def fail(**_):
        raise error

    monkeypatch.setattr(lists, "read", fail)
    done = run("read shops.csv")
    assert (done.code, words in done.err) == (code, True)
    assert "Traceback" not in done.err and "\x1b" not in done.err


def test_a_closed_pipe_and_an_ascii_locale_are_no_fault(run):
    ascii_only = {"LC_ALL": "C", "PYTHONIOENCODING": "ascii"}
    out, _ = start("read shops.csv", environment=ascii_only).communicate(timeout=PATIENCE)
    assert "Almacén 3".encode() in out
    with start("read shops.csv") as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_a_piped_plan_shows_no_progress_and_loads_only_what_it_needs(run):
    warm_up()
    process = start(f"plan shops.csv --reps 2 --out out {QUICK}", "-X", "importtime", text=True)
    lines = process.communicate(timeout=PATIENCE)[1].splitlines()
    assert process.returncode == 0
    assert [line for line in lines if not line.startswith("import time:")] == []
    loaded = {line.split()[-1] for line in lines}
    assert "folium.map" in loaded and not loaded & {"streamlit", "osmnx", "rich"}


@posix_only
def test_ctrl_c_writes_the_best_plan_so_far(run):
    warm_up()
    screen, terminal = os.openpty()
    with start(
        "plan shops.csv --reps 3 --out out --seconds 600 --threads 1", stderr=terminal
    ) as job:
        try:
            _read_until(screen, b"Searching")
            job.send_signal(signal.SIGINT)
            _read_until(screen, b"best plan so far")
            assert job.wait(PATIENCE) == 0
        finally:
            job.kill()
            os.close(screen)
            os.close(terminal)
    assert len(table("out/routes.csv")) == 24
    assert run("check out/plan.json").code == 0


@posix_only
def test_ctrl_c_writes_the_plan_though_it_also_ended_the_reader_of_a_pipe(run):
    warm_up()
    line = "plan shops.csv --reps 3 --out out --seconds 600 --threads 1"
    with start(line, "-X", "importtime", stderr=subprocess.STDOUT) as job:
        try:
            assert any(b"folium" in line for line in job.stdout)  # loaded during the search
            job.stdout.close()
            job.send_signal(signal.SIGINT)
            job.wait(PATIENCE)
        finally:
            job.kill()
    assert len(table("out/routes.csv")) == 24


@posix_only
def test_ctrl_c_during_the_imports_shows_no_traceback(run):
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background run ignores it
    with start("plan shops.csv --reps 3 --out out", "-X", "importtime", preexec_fn=heed) as job:
        assert any(b"argparse" in line for line in job.stderr)
        job.send_signal(signal.SIGINT)
        said = job.stderr.read()
    assert (job.returncode, b"Traceback" in said, b"Stop" in said) == (130, False, True)


@pytest.mark.parametrize("moment", ["_write", "_summarise"])
def test_ctrl_c_after_the_search_loses_nothing(run, monkeypatch, moment):
    step, handler = getattr(plans, moment), signal.getsignal(signal.SIGINT)
    monkeypatch.setattr(
        plans, moment, lambda *given: signal.raise_signal(signal.SIGINT) or step(*given)
    )
    done = run("plan shops.csv --reps 3 --out out", QUICK)
    assert (done.code, "Wrote 5 files" in done.out) == (0, True)
    assert signal.getsignal(signal.SIGINT) is handler


@posix_only
def test_the_first_compile_is_announced_and_can_be_interrupted(run, tmp_path):
    empty = {"FIELDROUTES_CACHE": str(tmp_path / "cache")}
    with start("plan shops.csv --reps 3 --out out", environment=empty) as job:
        try:
            assert job.stderr.readline().startswith(b"Compiling")
            job.send_signal(signal.SIGINT)
            assert job.wait(PATIENCE) == 130
            assert job.stderr.read() == b"Stopped before there was a result.\n"
        finally:
            job.kill()


@posix_only
def test_app_serves_from_any_folder_and_a_busy_port_is_explained(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = run(f"app --port {port}")
    assert (done.code, "--port" in done.err) == (1, True)
    with start(f"app --port {port} --no-browser") as server:
        try:
            assert _health(server, port) == b"ok"
        finally:
            server.kill()


def test_the_app_is_private_and_themed_unless_told_otherwise():
    flags = streamlit_flags("127.0.0.1", None, False)
    assert {"--server.address=127.0.0.1", "--browser.gatherUsageStats=false"} <= set(flags)
    assert any(flag.startswith("--theme.dark.") for flag in flags)
    assert "--browser.serverAddress=localhost" in streamlit_flags("0.0.0.0", None, True)


def _read_until(screen, words):
    seen, deadline = b"", time.monotonic() + PATIENCE
    while words not in seen:
        assert time.monotonic() < deadline, seen[-500:]
        if select.select([screen], [], [], 1)[0]:
            seen += os.read(screen, 4096)


def _health(server, port):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(PATIENCE * 5):
        assert server.poll() is None, server.stderr.read()
        try:
            return direct.open(f"http://127.0.0.1:{port}/_stcore/health", timeout=10).read()
        except OSError:
            time.sleep(0.2)
    return None

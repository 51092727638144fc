"""Installs Fieldroutes as users would, outside the checkout, and checks that it works there.

    .venv/bin/python .ci/check_package.py [wheel] [git] [3.12] [3.13]

With no argument, all four. Each gets a new environment, which is made read-only and must not
change; it plans the demo with every export, and opens the app in Chromium. `git` installs the
last commit; the others install a wheel built from the working tree.
"""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import tomllib
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from tests.browser import launch, offline_page  # noqa: E402
from tests.loopback import free_port  # noqa: E402

CHECKS = ("wheel", "git", "3.12", "3.13")
EXPORTS = "xlsx,pdf,html,gpx,ics,geojson"


def main(checks):
    if unknown := set(checks) - set(CHECKS):
        sys.exit(f"No check {unknown.pop()!r}. Choose from: {', '.join(CHECKS)}.")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        run(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", scratch, ROOT)
        wheel = next(scratch.glob("*.whl"))
        for check in checks:
            folder = scratch / check
            python = find_python(check) if check[0].isdigit() else sys.executable
            run(python, "-m", "venv", folder / "env")
            source = f"git+{ROOT.as_uri()}" if check == "git" else wheel
            run(folder / "env/bin/pip", "install", "-q", source)
            with read_only(folder / "env"):
                use(folder)
            shutil.rmtree(folder)
            print(f"{check}: plans the demo and opens the app", flush=True)


def run(*command, **options):
    subprocess.run(command, check=True, timeout=900, **options)


def find_python(version):
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    found = [*pyenv.glob(f"versions/{version}.*/bin/python"), shutil.which(f"python{version}")]
    return found[0] or sys.exit(f"Python {version} is not installed.")


@contextmanager
def read_only(folder):
    """Permissions do not bind root, so the files are compared too."""

    def state():
        files = (file for file in folder.rglob("*") if file.is_file() and file.suffix != ".pyc")
        return {(file, file.stat().st_mtime_ns) for file in files}

    before = state()
    run("chmod", "-R", "a-w", folder)
    try:
        yield
    finally:
        run("chmod", "-R", "u+w", folder)
    if changed := state() ^ before:
        sys.exit(f"Fieldroutes wrote into its installation: {min(changed)[0]}")


def use(folder):
    command = folder / "env/bin/fieldroutes"
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment |= {"FIELDROUTES_HOME": folder / "home", "FIELDROUTES_CACHE": folder / "cache"}
    options = {"cwd": folder, "env": environment}
    run(command, "--version", **options)
    plan = ("plan", "--demo", "--seconds", "1", "--export", EXPORTS, "--language", "es")
    run(command, *plan, "--out", "out", **options)
    run(command, "check", "out/plan.json", **options)

    port = free_port()
    app = [command, "app", "--port", str(port), "--no-browser"]
    with subprocess.Popen(app, stdout=subprocess.DEVNULL, **options) as server:
        try:
            wait_for(server, port)
            look_at(f"http://127.0.0.1:{port}")
        finally:
            server.kill()


def wait_for(server, port):
    deadline = time.monotonic() + 60
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.2)
    sys.exit("The app did not start.")


def look_at(url):
    config = tomllib.loads((ROOT / ".streamlit/config.toml").read_text(encoding="utf-8"))
    red, green, blue = bytes.fromhex(config["theme"]["light"]["textColor"][1:])
    with sync_playwright() as playwright:
        page = offline_page(launch(playwright))
        expect.set_options(timeout=90_000)
        page.goto(url)
        expect(page.get_by_test_id("stApp")).to_have_css("color", f"rgb({red}, {green}, {blue})")
        page.get_by_role("button", name="Plan the demo").click()
        expect(page.frame_locator("iframe").first.locator(".leaflet-container")).to_be_visible()


if __name__ == "__main__":
    main(sys.argv[1:] or CHECKS)

"""The dashboard"""

import os
import statistics
import tempfile
import time
from pathlib import Path
from unittest import mock

import numpy as np
from playwright.sync_api import sync_playwright

import fieldroutes
from fieldroutes import store
from tests.benchmarks.report import Table, verdict
from tests.browser import launch, offline_page
from tests.ui.served import Dispatcher, dashboard

# Shops, reps, and the targets in seconds for the page and for a filter.
SIZES = ((2_215, 12, 3, 1), (20_000, 100, None, None))
_PAINTED = "() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


def run(quick=False):
    rows = []
    with tempfile.TemporaryDirectory() as home, mock.patch.dict(os.environ, FIELDROUTES_HOME=home):
        sizes = SIZES[:1] if quick else SIZES
        projects = [_project(shops, reps) for shops, reps, *_ in sizes]
        with dashboard(Path(home)) as url, sync_playwright() as playwright:
            browser = launch(playwright)
            for project, (shops, reps, *targets) in zip(projects, sizes, strict=True):
                page = offline_page(browser, viewport={"width": 1400, "height": 900})
                seconds = _measure(page, url, project, 1 if quick else 3)
                page.context.close()
                for (step, taken), target in zip(seconds.items(), (*targets, None), strict=True):
                    median = statistics.median(taken)
                    met = verdict(median <= target) if target else None
                    rows.append([shops, reps, step, taken[0], median, target, met])
    method = (
        "Made-up shops over Monday to Friday. The real server and headless Chromium share the "
        "machine, with no tiles. Each step is timed three times, from the click until the map "
        "has painted the expected stops and the script has run to its end. The first opening also "
        "loads the plan from disk and the page's scripts into an empty browser cache."
    )
    headers = ["Shops", "Reps", "Step", "First (s)", "Median (s)", "Target (s)", "Verdict"]
    return [Table("The routes page", method, headers, rows)]


def _project(count, reps):
    spread = np.random.default_rng(0).normal(0, 0.0004 * count**0.5, (count, 2))
    shops = [
        fieldroutes.Shop(f"S{number}", f"Shop {number}", 28.1 + north, -15.4 + east)
        for number, (north, east) in enumerate(spread.tolist())
    ]
    settings = fieldroutes.Settings(reps=reps, days="mon-fri", service_min=10, seconds=2)
    project = store.create_project(f"{count} shops")
    project.add_plan(fieldroutes.plan(shops, settings=settings))
    return project


def _measure(page, url, project, repeats):
    plan = project.plan(project.plans()[0].id)
    everyone = sum(len(route.visits) for route in plan.routes)
    one_rep = sum(len(route.visits) for route in plan.routes if route.rep == "Rep 1")
    user = Dispatcher(page, f"{url}/team?project={project.id}")
    taken = {"Open the page": [], "Filter to one rep": [], "Back to the whole team": []}

    def timed(step, control, stops):
        control.wait_for()
        began = time.perf_counter()
        control.click()
        user.await_drawn("stop", stops)
        user.map().evaluate(_PAINTED)
        user.settle()
        taken[step].append(time.perf_counter() - began)

    for _ in range(repeats):
        user.open("Team")
        timed("Open the page", page.get_by_role("link", name="Routes"), everyone)
        page.get_by_role("combobox", name="Reps").click()
        timed("Filter to one rep", page.get_by_role("option", name="Rep 1", exact=True), one_rep)
        page.keyboard.press("Escape")
        timed("Back to the whole team", page.get_by_role("button", name="Clear all"), everyone)
    return taken

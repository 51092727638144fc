"""The long jobs that pages start. Each takes what it needs from the tab before its thread runs."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from fieldroutes import geocoding, store
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import ShopList
from fieldroutes.model.team import Team
from fieldroutes.planning.calendar.cycle import cycle_of
from fieldroutes.ui import lunch, runner, tab
from fieldroutes.ui.runner import BackgroundJob
from fieldroutes.ui.words import plain

PLANNING = "planning"
_COMPILING = "compiling"


def warm_up() -> None:
    """Begin the one-time compile, so that it is over by the time a list has been read."""

    def compile_search(job: BackgroundJob) -> None:
        from fieldroutes.engine import solver

        job.offer(not solver.is_compiled())
        solver.warm_up(job.monitor)

    if runner.find(_COMPILING) is None:
        runner.start(_COMPILING, compile_search)


def is_compiling() -> bool:
    job = runner.find(_COMPILING)
    return bool(job and job.running and job.best)


def start(kind: str, task: Callable[[BackgroundJob], Any], subject: object = None) -> BackgroundJob:
    """A project has one job of each kind at a time, which all its tabs see."""
    return runner.start((tab.project().id, kind), task, subject)


def find(kind: str) -> BackgroundJob | None:
    return runner.find((tab.project().id, kind))


def forget(kind: str) -> None:
    runner.forget((tab.project().id, kind))


def is_planning() -> bool:
    job = find(PLANNING)
    return bool(job and job.running)


def start_planning(
    shops: ShopList,
    team: Team | None,
    settings: Settings,
    *,
    previous: int | None = None,
    **options: Any,
) -> None:
    """Plan afresh, or from the stored plan `previous`. `options` are those of `planning.plan`."""
    corrections, team = tab.project().corrections, lunch.given_to(team, shops, settings)
    before = None if previous is None else tab.plan(previous)
    if before and tab.project().territories.steps and not options.get("territories"):
        before = replace(before, firm_owners=False)  # they were turned off or removed
    if settings.rolling:  # the log alone says what has happened, so that no draft counts
        visits = tab.project().log.recent(cycle_of(settings).start)
        options |= {"visits": visits, "assume_made": False}

    def make(job: BackgroundJob) -> Plan:
        from fieldroutes.planning.planner import plan

        located = geocoding.locate(shops, team, settings, job.monitor, corrections=corrections)
        return plan(
            *located, settings, previous=before, monitor=job.monitor, on_best=job.offer, **options
        )

    label = Message("New plan") if before is None else Message("Re-planned")
    if options.get("territories"):
        label = Message("{label}, in the territories", label=label)
    _start_and_keep(make, label, None, previous)


def start_reoptimising(plan_id: int) -> None:
    edited, held = tab.plan(plan_id), notes(plan_id).get("edited", [])

    def make(job: BackgroundJob) -> Plan:
        from fieldroutes.planning.edits import reoptimise

        return reoptimise(edited, held, monitor=job.monitor, on_best=job.offer)

    _start_and_keep(make, Message("Re-optimised"), plan_id, notes(plan_id).get("previous"))


def notes(plan_id: int) -> dict[str, Any]:
    """`previous`: the plan that this one re-plans. `edited`: the shops moved by hand since."""
    return tab.project().state(f"notes/{plan_id}", {})


def keep_edit(plan: Plan, label: Message, parent: int, moved: Iterable[str] = ()) -> None:
    """Store a plan that was made from the one on show, to which undo then leads."""
    inherited = notes(parent)
    noted = inherited | {"edited": sorted({*inherited.get("edited", ()), *moved})}
    tab.save(states=_added(tab.project(), plan, plain(label), parent, noted))


def _start_and_keep(
    make: Callable[[BackgroundJob], Plan], label: Message, parent: int | None, previous: int | None
) -> None:
    project, words = tab.project(), plain(label)

    def task(job: BackgroundJob) -> int:
        states = _added(project, make(job), words, parent, {"previous": previous})
        project.save(states=states, force=True)
        return states["shown"]

    start(PLANNING, task)


def _added(
    project: store.Project, plan: Plan, label: str, parent: int | None, noted: dict[str, Any]
) -> dict[str, Any]:
    """Add the plan, and return the states that put it on show."""
    plan_id = project.add_plan(plan, label, parent).id
    return {"shown": plan_id, f"notes/{plan_id}": noted}

"""A job as the user sees it: a bar, the best result so far, and a button to stop."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.planning.result import figures
from fieldroutes.ui import navigation, tab, work
from fieldroutes.ui.guard import fragment
from fieldroutes.ui.parts.widgets import map_view
from fieldroutes.ui.runner import BackgroundJob
from fieldroutes.ui.words import say, t, wording

_POLL_SECONDS = 0.7
_PREVIEW_SECONDS = 2
_MOST_SHOPS_PREVIEWED = 5_000  # drawing more would take the search's time
_WAITING_PAGES = ("plan", "replan", "routes")


def finished(kind: str) -> BackgroundJob | None:
    """The job of this kind if it has a result. Until then, shows its progress or its failure."""
    job = work.find(kind)
    if job and job.running:
        _watch(job, kind)
    elif job and job.failure:
        st.error(say(job.failure), icon=":material/error:")
    elif job and job.result is not None:
        return job
    return None


def offer(kind: str, label: str, task: Callable[[BackgroundJob], Any]) -> BackgroundJob | None:
    """A button that starts the task, then its progress, and in the end the finished job."""
    job = work.find(kind)
    is_due = job is None or not (job.running or job.result is not None)
    if is_due and st.button(label, f"start-{kind}"):
        work.start(kind, task)
        st.rerun()
    return finished(kind)


def follow_planning(page: str) -> None:
    """Show the project's planning on any page, and lead to the routes when it ends."""
    job = work.find(work.PLANNING)
    watched = job is st.session_state.get("watching")
    if job is None:
        return
    if job.running:
        st.session_state["watching"] = job
        _watch(job, work.PLANNING)
    elif job.failure and (watched or page in _WAITING_PAGES):
        st.error(say(job.failure), icon=":material/error:", title=t("No plan was made"))
        with st.container(horizontal=True):
            if page != "plan":
                navigation.button("plan", t("Go to Plan"), "secondary")
            if st.button(t("Dismiss")):
                work.forget(work.PLANNING)
                st.rerun()
    elif watched:
        st.session_state.update(watching=None, selection=())
        tab.refresh()
        if job.result is None:
            tab.notify(Message("Stopped before there was a result."))
        elif page not in _WAITING_PAGES:
            tab.notify(Message("The plan is ready: see Routes."))
        else:
            navigation.go("routes")
        st.rerun()


def await_planning() -> None:
    """Call after starting to plan, so that even a run too quick to be seen leads to its routes."""
    st.session_state["watching"] = work.find(work.PLANNING)
    navigation.go("routes")


def explain_compiling() -> None:
    if work.is_compiling():
        st.caption(
            t(
                "Fieldroutes is preparing its search for this computer. This happens once, after "
                "installing, and takes about a minute. You can carry on meanwhile."
            )
        )


@fragment(every=_POLL_SECONDS)
def _watch(job: BackgroundJob, kind: str) -> None:
    if not job.running:
        st.rerun()
    best = job.best
    with st.container(border=True):
        bar, side = st.columns([4, 1.4], vertical_alignment="center")
        bar.progress(job.done, f"{say(job.stage)} · {job.seconds:.0f} s")
        label = t("Stop and keep the best") if isinstance(best, Plan) else t("Stop")
        side.button(
            label, f"stop-{kind}", on_click=job.stop, disabled=job.stopping, width="stretch"
        )
        if isinstance(best, Plan):
            st.caption(_describe(best))
        explain_compiling()


@fragment(every=_PREVIEW_SECONDS)
def show_best() -> None:
    job = work.find(work.PLANNING)
    best = job.best if job else None
    if best and len(best.shops) <= _MOST_SHOPS_PREVIEWED:
        map_view.show_plan("best-map", best, height=520)


def _describe(best: Plan) -> str:
    words, headline = wording(), figures.headline(best)
    return t(
        "Best so far: {total} in all, {longest} for the longest rep and {shortest} for the "
        "shortest. Visits left out: {count}.",
        total=words.distance(headline.metres),
        longest=words.distance(headline.longest_metres),
        shortest=words.distance(headline.shortest_metres),
        count=headline.left_out,
    )

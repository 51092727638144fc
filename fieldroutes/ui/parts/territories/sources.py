"""The ways to get territories: drawn, taken from a plan or the list, or uploaded."""

from __future__ import annotations

import streamlit as st

from fieldroutes import store
from fieldroutes.model.message import Message
from fieldroutes.model.shop import ShopList
from fieldroutes.model.territories import Measure
from fieldroutes.planning.rules.owners import owners_of
from fieldroutes.planning.territories import Market, draw
from fieldroutes.ui import tab, work
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts.results import plans
from fieldroutes.ui.parts.territories import saved, upload
from fieldroutes.ui.parts.widgets import progress
from fieldroutes.ui.runner import BackgroundJob
from fieldroutes.ui.words import labels, plain, say, t

MEASURES: dict[Measure, Message] = {
    "workload": Message("Workload"),
    "visits": Message("Visits"),
    "value": Message("Value"),
}
JOB = "territories"


def show(market: Market, shops: ShopList) -> None:
    drawn, taken = st.columns(2, border=True)
    with drawn, plain_errors():
        _offer_drawing(market, shops)
    with taken, plain_errors():
        st.subheader(t("Or use those that you have"), anchor=False)
        _offer_taking(shops)
        upload.show(market)


def follow_drawing() -> bool:
    """Shows a drawing that is under way, and says whether there is one."""
    if progress.finished(JOB):
        work.forget(JOB)
        tab.refresh()
        saved.start_afresh()
    job = work.find(JOB)
    return bool(job and job.running)


def _offer_drawing(market: Market, shops: ShopList) -> None:
    st.subheader(t("Draw them for me"), anchor=False)
    offered = [measure for measure in MEASURES if measure != "value" or market.values.any()]
    even = st.pills(
        t("Give each rep an even share of"),
        offered,
        selection_mode="multi",
        default=saved.even(market),
        format_func=labels(MEASURES, markdown=True),
        key=tab.key(f"even-{len(offered)}"),
    )
    st.caption(
        t(
            "Choose one or several. Workload is the time for visits and travel. A rep with "
            "fewer hours gets less."
        )
    )
    if "value" not in offered:
        st.caption(t("To even out sales as well, add a value column to your shops."))
    if not st.button(
        t("Draw territories"), type="primary", icon=":material/map:", disabled=not even
    ):
        return
    project_id, label = tab.project().id, plain(Message("Drew the territories"))

    def task(job: BackgroundJob) -> bool:
        drawn = draw(market, even, job.monitor)
        job.monitor.raise_if_stopped()
        # Opened anew, so that undo leads to whatever any tab has saved meanwhile.
        project = store.open_project(project_id)
        before = project.territories.following(shops)
        after = before.changed(label, drawn.owners, drawn.even, drawn.deviation)
        project.save(territories=after, force=True)
        return True

    work.start(JOB, task)
    st.rerun()


def _offer_taking(shops: ShopList) -> None:
    info = tab.plan_info()
    with st.container(horizontal=True):
        if info and st.button(t("Take from the present plan"), help=say(plans.describe(info))):
            plan = tab.plan(info.id)
            # Not `from_plan`, which forgets a rep who has left: the page must offer to share out.
            owners = store.SavedTerritories(owners_of(plan), plan.shops).following(shops).listed
            if owners:
                saved.take(Message("Took them from plan {id}", id=info.id), owners)
            st.warning(t("That plan has none of the shops in your list."))
        if any(shop.reps for shop in shops) and st.button(t("Take from the list's rep column")):
            owners = {shop.id: shop.reps[0] for shop in shops if shop.reps}
            saved.take(Message("Took them from the list"), owners)

"""Up to three ways to even the territories again, side by side."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from fieldroutes.exports.drawing.geometry import shop_positions
from fieldroutes.model.clock import HOUR
from fieldroutes.model.message import Message
from fieldroutes.model.team import Position
from fieldroutes.model.territories import Proposal
from fieldroutes.planning.territories import Market, proposals
from fieldroutes.ui import tab, work
from fieldroutes.ui.parts.territories import picture, saved
from fieldroutes.ui.parts.widgets import map_view, progress
from fieldroutes.ui.words import say, shop_name, t, wording

_JOB = "proposals"
_TANGLED = 0.1


def start(market: Market, now: saved.Standing) -> None:
    work.forget(_JOB)
    work.start(
        _JOB,
        lambda job: proposals(market, now.owners, now.figures.even, job.monitor),
        (market, now.owners),
    )
    st.rerun()


def show(market: Market, now: saved.Standing) -> bool:
    """Says whether there are proposals to choose from, which then take the map's place."""
    job = work.find(_JOB)
    if job and job.subject != (market, now.owners):  # they would undo what was changed since
        work.forget(_JOB)
    finished, job = progress.finished(_JOB), work.find(_JOB)
    if finished and finished.result:
        _compare(market, now, finished.result)
        return True
    if finished:
        st.info(t("No change of rep would make the territories more even."))
    elif not (job and job.running) and (trouble := saved.trouble(_names(market), now)):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.warning(trouble, icon=":material/balance:")
            if st.button(t("Show proposals"), type="primary"):
                start(market, now)
    return False


def _names(market: Market) -> list[str]:
    return [rep.name for rep in market.case.team]


def _compare(market: Market, now: saved.Standing, found: Sequence[Proposal]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        text = t("Few moves and clean borders pull against each other. Choose what matters more.")
        st.markdown(text if len(found) > 1 else t("One way is clearly best."), width="stretch")
        if st.button(t("Keep them as they are")):
            work.forget(_JOB)
            st.rerun()
    layers = tab.memo(
        "proposal-layers",
        (market, tuple(found), wording()),
        lambda: [picture.of_proposal(market, proposal) for proposal in found],
    )
    frame = _where_shops_move(market, found)
    for at, slot in enumerate(st.columns(len(found), border=True)):
        proposal, after = found[at], found[at].territories
        with slot:
            st.subheader(say(proposal.title), anchor=False)
            map_view.show(f"proposal-{at}", frame, layers[at], tab.settings(), height=300)
            if st.button(t("Use this one"), f"use-{at}", type="primary", width="stretch"):
                label = Message("Evened them again: {how}", how=proposal.title)
                saved.replace_with(label, after.owners, after.even, after.deviation)
            st.markdown("  \n".join(_figures(market, proposal)))
            _starting_places(market, proposal)
    st.caption(t("Only the shops that change rep are marked. Hours are those of a usual week."))


def _where_shops_move(market: Market, found: Sequence[Proposal]) -> list[Position]:
    """The maps are small, so they open on the changes and not on the farthest village."""
    moved = {shop_id for proposal in found for shop_id in proposal.moved}
    return list(shop_positions(shop for shop in market.case.shops if shop.id in moved).values())


def _figures(market: Market, proposal: Proposal) -> list[str]:
    words, after = wording(), proposal.territories
    moved = t(
        "Shops that change rep: {count} ({share}%)",
        count=words.number(len(proposal.moved)),
        share=words.number(100 * (1 - proposal.kept)),
    )
    lines = [f"**{moved}**"]
    if market.values.any():
        value = words.number(proposal.value_moved)
        share = words.number(100 * proposal.value_moved / market.values.sum())
        lines.append(t("Value that changes rep: {value} ({share}%)", value=value, share=share))
    amid = t("Shops amid another rep's: {share}%", share=words.number(100 * proposal.overlap))
    hours = [row.work_hours for row in after.summary if row.shops]
    return [
        *lines,
        t(
            "Hours of a rep: {least} to {most}",
            least=words.number(min(hours), 1),
            most=words.number(max(hours), 1),
        ),
        t("Travel of the team: {time}", time=words.duration(after.travel_hours * HOUR)),
        f":red[{amid}]" if proposal.overlap > _TANGLED else amid,
    ]


def _starting_places(market: Market, proposal: Proposal) -> None:
    shops = {shop.id: shop for shop in market.case.shops}
    for place in proposal.starting_places:
        st.caption(
            t(
                "{rep} would best start near {shop} ({position}): the ring on the map.",
                rep=place.rep,
                shop=shop_name(shops[place.shop_id]),
                position="{:.5f}, {:.5f}".format(*place.position),
            )
        )

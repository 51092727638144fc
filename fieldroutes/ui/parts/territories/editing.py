"""The map of the territories, with their balance beside it, and handing shops over."""

from __future__ import annotations

import html
from collections.abc import Mapping, Sequence

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.model.shop import Shop
from fieldroutes.model.territories import Territories, Territory
from fieldroutes.planning.territories import Market, summary
from fieldroutes.planning.territories.remarks import EVEN_ENOUGH
from fieldroutes.ui import tab
from fieldroutes.ui.guard import fragment
from fieldroutes.ui.parts.results import route_map, selection
from fieldroutes.ui.parts.territories import picture, saved
from fieldroutes.ui.parts.widgets import fields, map_view
from fieldroutes.ui.words import as_typed, plain, t, wording

_NAME = "territories-map"
_HEIGHT = 540


@fragment()
def show(market: Market, now: saved.Standing) -> None:
    chart, side = st.columns([5, 2.6])
    shops = market.case.shops
    route_map.take_picks(_NAME, shops)
    with side, st.container(height=_HEIGHT, gap="xsmall"):
        wanted = set(selection.picked())
        if picked := [shop for shop in shops if shop.id in wanted]:
            _balance(market, now.figures, _hand_over(market, now, picked))
        else:
            route_map.find(shops, ())
            st.caption(t("Click a shop, or draw round several, to give them to another rep."))
            _balance(market, now.figures, None)
            _pick_whole(now.owners)
    with chart:
        layers = tab.memo(
            "territories-layers",
            (market, now, selection.picked(), wording(), picture.slots()),
            lambda: picture.to_edit(market, now, selection.picked()),
        )
        frame = tab.memo("territories-frame", market, lambda: picture.frame(market))
        reports = map_view.SHOP_CLICKS
        map_view.show(
            _NAME, frame, layers, tab.settings(), height=_HEIGHT, reports=reports, lasso=True
        )


def _pick_whole(owners: Mapping[str, str]) -> None:
    """Which is also how a successor, or a rep under a new name, takes a territory over."""
    label = Message("Pick all the shops of one rep")
    rep = st.selectbox(
        plain(label),
        sorted(set(owners.values())),
        None,
        key=f"whole-{selection.picks()}",
        placeholder=plain(label),
        label_visibility="collapsed",
    )
    if rep is not None:
        selection.pick([id_ for id_, owner in owners.items() if owner == rep])
        st.rerun()


def _hand_over(market: Market, now: saved.Standing, shops: Sequence[Shop]) -> Territories | None:
    """Returns the territories as they would be, once a rep is chosen."""
    selection.heading(shops)
    present = sorted({now.owners[shop.id] for shop in shops if shop.id in now.owners})
    if present:
        st.caption(t("Now with: {names}", names=", ".join(present)))
    names = [rep.name for rep in market.case.team if [rep.name] != present]
    options = {None: Message("Choose a rep")} | {name: as_typed(name) for name in names}
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        rep = fields.choice(t("To rep"), options, None, f"give-{selection.picks()}")
        asked = st.button(t("Hand over"), type="primary", disabled=rep is None)
    if rep is None:
        return None
    owners = now.owners | {shop.id: rep for shop in shops}
    if asked:
        label = Message("Gave {name} to {rep}", name=selection.name_of(shops), rep=rep)
        saved.replace_with(label, tab.project().territories.owners | owners)
    after = summary(market, owners, now.figures.even)
    barred = ~market.access.permits(market.numbered(after.owners))
    ids = {shop.id for shop in shops}
    if count := sum(market.case.shops[at].id in ids for at in barred.nonzero()[0]):
        st.warning(
            t(
                "Shops that {rep} may not visit, because of ties, skills or days: {count}.",
                rep=rep,
                count=count,
            )
        )
    return after


def _balance(market: Market, now: Territories, after: Territories | None) -> None:
    looks = picture.looks(market)
    heads = (as_typed(""), Message("Shops"), Message("Hours"), Message("Over/under"))
    lines = [f"<tr><th></th>{''.join(f'<th>{html.escape(plain(h))}</th>' for h in heads)}</tr>"]
    pairs = zip(now.summary, (after or now).summary, strict=True)
    # Those whom a change concerns come first, where they are seen without scrolling.
    for was, row in sorted(pairs, key=lambda pair: pair[0].shops == pair[1].shops):
        words, off = wording(), _off(row)
        cells = (
            route_map.legend_mark(looks[row.rep]),
            html.escape(row.rep),
            words.number(row.shops),
            words.number(row.work_hours, 1),
            off if was.shops == row.shops else f"{_off(was)} → {off}",
        )
        lines.append(f"<tr>{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>")
    st.html(f'<table class="legend tight">{"".join(lines)}</table>')


def _off(row: Territory) -> str:
    text = saved.percent(row.deviation)
    return f'<b class="uneven">{text}</b>' if abs(row.deviation) > EVEN_ENOUGH else text

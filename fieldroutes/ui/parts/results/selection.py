"""The shops picked on the map: what they are, and moving or pinning them."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.model.plan import Pin, Plan, Route
from fieldroutes.model.shop import Shop
from fieldroutes.planning import edits
from fieldroutes.planning.rules.owners import owners_of
from fieldroutes.ui import work
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts.widgets import fields
from fieldroutes.ui.words import as_typed, escape, plain, say, shop_name, t, wording

_NAMES_LISTED = 8


def picked() -> tuple[str, ...]:
    return st.session_state.get("selection", ())


def pick(shop_ids: Sequence[str]) -> None:
    st.session_state["selection"] = tuple(shop_ids)
    st.session_state["picks"] = picks() + 1


def picks() -> int:
    """How often shops were picked. A widget with this in its key starts afresh each time."""
    return st.session_state.get("picks", 0)


def waiting(plan: Plan) -> list[Shop]:
    """The shops that a rolling plan keeps for a later week. They are not on the map."""
    if not plan.settings.rolling:
        return []
    due = {visit.shop_id for route in plan.routes for visit in route.visits}
    due.update(visit.shop_id for visit in plan.unassigned)
    return [shop for shop in plan.shops if shop.id not in due]


def show(plan_id: int, plan: Plan, shops: Sequence[Shop], routes: Sequence[Route]) -> None:
    """`routes` are those on the map: a move takes the visits that the user can see."""
    heading(shops)
    if len(shops) == 1:
        _describe(plan, shops[0])
    else:
        names = ", ".join(map(shop_name, shops[:_NAMES_LISTED]))
        st.caption(escape(names + "…" * (len(shops) > _NAMES_LISTED)))
    ids = {shop.id for shop in shops}
    seen = [(v.shop_id, route) for route in routes for v in route.visits if v.shop_id in ids]
    if ids <= {shop.id for shop in waiting(plan)}:
        with plain_errors():
            _add(plan_id, plan, shops)
        return
    moving, pinning = st.tabs([t("Move"), t("Pin")])
    with moving, plain_errors():
        _move(plan_id, plan, shops, seen)
    with pinning, plain_errors():
        _pin(plan_id, plan, shops, seen)


def heading(shops: Sequence[Shop]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f"**{escape(name_of(shops))}**", width="stretch")
        st.button(t("Close"), type="tertiary", on_click=pick, args=((),))


def describe_pin(pin: Pin) -> str:
    words = wording()
    time = None if pin.time is None else words.clock(pin.time)
    return ", ".join(filter(None, (pin.rep, words.day(pin.day) if pin.day else None, time)))


def name_of(shops: Sequence[Shop]) -> str:
    if len(shops) == 1:
        return shop_name(shops[0])
    return plain(Message("{count} shops", count=len(shops)))


def _describe(plan: Plan, shop: Shop) -> None:
    words = wording()
    lines = [escape(text) for text in (shop.address, shop.hours, shop.notes) if text]
    lines += [
        t(
            "{rep}, {day}: stop {number} at {time}",
            rep=route.rep,
            day=words.day(route.day),
            number=number,
            time=words.clock(visit.start),
        )
        + (f" · {escape(why)}" if (why := words.exception(visit, route.day)) else "")
        for route in plan.routes
        for number, visit in enumerate(route.visits, 1)
        if visit.shop_id == shop.id
    ]
    if plan.settings.rolling and (past := plan.history.get(shop.id)):
        if past.last_visit:
            lines.append(t("Last visit: {day}", day=words.day(past.last_visit)))
        if past.due:
            lines.append(t("Due date: {day}", day=words.day(past.due)))
    pins = (describe_pin(pin) for pin in plan.pins if pin.shop_id == shop.id)
    lines += [t("Pinned to: {what}", what=what) for what in pins]
    st.caption("  \n".join(lines))
    left_out = (visit for visit in plan.unassigned if visit.shop_id == shop.id)
    for text in dict.fromkeys(f"{say(visit.reason)} {say(visit.remedy)}" for visit in left_out):
        st.warning(text)


def _add(plan_id: int, plan: Plan, shops: Sequence[Shop]) -> None:
    tag, words, owners = f"{plan_id}-{picks()}", wording(), owners_of(plan)
    st.caption(t("Waiting for a later plan. If you choose another rep, the shop becomes theirs."))
    reps = {None: Message("Its own rep")} | {rep.name: as_typed(rep.name) for rep in plan.team}
    days = {None: Message("Where it fits best")} | {d: as_typed(words.day(d)) for d in plan.days}
    with st.form(f"add-{tag}", border=False):
        owner = owners.get(shops[0].id) if len(shops) == 1 else None
        rep = fields.choice(t("To rep"), reps, owner, f"to-rep-{tag}")
        day = fields.choice(t("To day"), days, None, f"to-day-{tag}")
        if not st.form_submit_button(t("Add to this plan"), type="primary"):
            return
    by_rep: dict[str | None, list[str]] = {}
    for shop in shops:
        by_rep.setdefault(rep or owners.get(shop.id), []).append(shop.id)
    with st.spinner(t("Checking the change")):
        for name, ids in by_rep.items():
            plan = edits.move(plan, ids, rep=name, day=day)
    label = Message("Added {name}", name=name_of(shops))
    work.keep_edit(plan, label, plan_id, [shop.id for shop in shops])
    st.rerun()


def _move(plan_id: int, plan: Plan, shops: Sequence[Shop], seen: list[tuple[str, Route]]) -> None:
    tag, words = f"{plan_id}-{picks()}", wording()
    owners = {route.rep for _, route in seen}
    reps = {rep.name: as_typed(rep.name) for rep in plan.team}
    same: dict[object, Message] = {None: Message("No change")}
    days = {day: as_typed(words.day(day)) for day in plan.days}
    is_single = len(shops) == 1
    with st.form(f"move-{tag}", border=False):
        owner = next(iter(owners)) if len(owners) == 1 else None
        rep = fields.choice(t("To rep"), reps if owner else same | reps, owner, f"to-rep-{tag}")
        day = position = None
        visit_day = {shop_id: route.day for shop_id, route in reversed(seen)}
        if len(plan.days) > 1:
            if is_single and len(seen) > 1:
                own = {route.day: days[route.day] for _, route in seen}
                visit_day[shops[0].id] = fields.choice(t("Which visit"), own, None, f"from-{tag}")
            day = fields.choice(t("To day"), same | days, None, f"to-day-{tag}")
        if is_single:
            best = Message("Where it fits best")
            position = fields.optional_number(t("As stop number"), None, f"to-{tag}", 1, best)
        if not st.form_submit_button(t("Move") if is_single else t("Hand over"), type="primary"):
            return
    visits = [(shop.id, visit_day.get(shop.id)) for shop in shops]
    with st.spinner(t("Checking the change")):
        moved = edits.move(plan, visits, rep=rep, day=day, position=position)
    if moved.routes == plan.routes:
        st.info(t("That changes nothing."))
        return
    label = Message("Moved {name}", name=name_of(shops))
    work.keep_edit(moved, label, plan_id, [shop.id for shop in shops])
    st.rerun()


def _pin(plan_id: int, plan: Plan, shops: Sequence[Shop], seen: list[tuple[str, Route]]) -> None:
    name, ids = name_of(shops), {shop.id for shop in shops}
    st.caption(t("A pin holds when you re-optimise or re-plan."))
    if seen:
        with st.form(f"pin-{plan_id}-{picks()}", border=False):
            to_rep = st.checkbox(t("Keep the rep"), True)
            to_day = len(plan.days) > 1 and st.checkbox(t("Keep the day"))
            time = st.time_input(t("Visit at"), None, step=300) if len(shops) == 1 else None
            asked = st.form_submit_button(t("Pin"), icon=":material/push_pin:")
        seconds = None if time is None else 3600 * time.hour + 60 * time.minute
        if asked and (to_rep or to_day or time is not None):
            pins = (
                Pin(shop_id, route.rep if to_rep else None, route.day if to_day else None, seconds)
                for shop_id, route in seen
            )
            work.keep_edit(edits.pin(plan, *pins), Message("Pinned {name}", name=name), plan_id)
            st.rerun()
    if any(pin.shop_id in ids for pin in plan.pins) and st.button(t("Remove the pins")):
        work.keep_edit(edits.unpin(plan, *ids), Message("Unpinned {name}", name=name), plan_id)
        st.rerun()

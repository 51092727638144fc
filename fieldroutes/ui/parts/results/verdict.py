"""The checker's word on the plan on show: what the last edit cost, and the rules it breaks."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from fieldroutes.model.message import Remark
from fieldroutes.model.plan import Plan
from fieldroutes.planning import edits
from fieldroutes.planning.result import checker
from fieldroutes.store import PlanInfo
from fieldroutes.ui import tab, work
from fieldroutes.ui.parts.results import differences
from fieldroutes.ui.parts.widgets import progress
from fieldroutes.ui.words import say, t, wording


def show(info: PlanInfo, plan: Plan) -> None:
    if info.parent is None:
        broken_rules(info, plan)
        return
    parent = info.parent
    review = tab.memo("review", (info.id, parent), lambda: edits.review(tab.plan(parent), plan))
    cost = t(
        "This change: {distance} of travel, {time} of work.",
        distance=differences.signed(review.metres),
        time=("-" if review.seconds < 0 else "+") + wording().duration(abs(review.seconds)),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(cost if review.broken else f"{cost} {t('No rule is broken.')}")
        if st.button(t("Undo"), icon=":material/undo:"):
            tab.show_plan(parent)
            st.rerun()
        explanation = t("Tidies the routes round your changes, and keeps the shops that you moved.")
        if st.button(t("Re-optimise"), help=explanation):
            work.start_reoptimising(info.id)
            progress.await_planning()
    _show_broken(review.broken)


def broken_rules(info: PlanInfo, plan: Plan) -> None:
    _show_broken(tab.memo("broken", info.id, lambda: checker.check(plan, remeasure=False)))


def bullets(remarks: Sequence[Remark], most: int) -> str:
    lines = [say(remark) for remark in remarks[:most]]
    if len(remarks) > most:
        lines.append(t("And {count} more.", count=len(remarks) - most))
    return "\n".join(f"- {line}" for line in lines)


def _show_broken(broken: Sequence[Remark]) -> None:
    if broken:
        st.error(bullets(broken, 5), title=t("Rules broken: {count}", count=len(broken)))

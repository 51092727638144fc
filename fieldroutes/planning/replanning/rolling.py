"""Settles, before the search, which shops a rolling plan visits."""

from __future__ import annotations

from fieldroutes.model.plan import Plan, ShopHistory
from fieldroutes.model.team import Team
from fieldroutes.planning.calendar.cycle import cycle_in
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.replanning.holds import Holds
from fieldroutes.planning.replanning.matching import Matching
from fieldroutes.planning.rules.due import with_due_dates
from fieldroutes.planning.rules.eligibility import Eligibility


def rolled_on(
    usual: Case, places: Places, team: Team, matching: Matching | None, holds: Holds
) -> dict[str, ShopHistory]:
    """`usual` is as if nobody were away, and `team` has the absences."""
    previous, eligibility = matching.previous if matching else None, Eligibility(usual)
    is_revision = previous is not None and _is_revised(previous, usual)
    asked = {*holds.carried, *holds.dated}
    if matching and is_revision:
        asked |= _still_taken_up(matching, usual)
    return with_due_dates(eligibility, places, team, asked, may_level=not is_revision)


def _is_revised(previous: Plan, case: Case) -> bool:
    return previous.settings.rolling and cycle_in(previous).start == case.cycle.start


def _still_taken_up(matching: Matching, case: Case) -> set[str]:
    """A revision keeps the shops that came early, unless their rhythm or last visit has changed."""
    rhythm = {"frequency", "every_days", "weeks", "visit_date"}
    return {
        pair.after.id
        for pair in matching.pairs
        if (past := matching.previous.history.get(pair.before.id))
        and past.is_planned
        and past.last_visit == case.past(pair.after).last_visit
        and not rhythm.intersection(pair.fields)
    }

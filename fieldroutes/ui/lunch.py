"""The project's lunch break, for the reps whose own day the team's list does not describe."""

from __future__ import annotations

from dataclasses import replace

from fieldroutes.model.errors import InputError
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import ShopList
from fieldroutes.model.team import Rep, Team
from fieldroutes.planning.case.inputs import gather
from fieldroutes.ui import tab

STATE = "lunch-minutes"


def minutes() -> int:
    return tab.project().state(STATE, 0)


def is_in_the_list() -> bool:
    team = tab.project().team
    return team is not None and any(field.startswith("break") for field in team.headers)


def given_to(team: Team | None, shops: ShopList, settings: Settings) -> Team | None:
    """The team to plan with. Only a rep can have a break, so a number of reps becomes a team."""
    length = tab.project().state(STATE)
    if length is None or is_in_the_list() or (team is None and not length):
        return team
    if team is None:
        try:
            team = tab.memo(
                "alike", (shops, settings), lambda: gather(shops, None, settings, None)[1]
            )
        except InputError:  # planning refuses it too, and says why
            return None

    def fed(rep: Rep) -> Rep:
        own = (rep.shift_start, rep.shift_end, rep.break_from, rep.break_until)
        return replace(rep, break_min=length) if set(own) == {None} else rep

    return replace(team, reps=tuple(map(fed, team)))

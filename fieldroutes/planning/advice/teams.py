"""A team made larger or smaller, and the hours that a shift counts for."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import count, islice

from fieldroutes.engine.problem import NO_LIMIT
from fieldroutes.model.clock import HOUR
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Rep, Team
from fieldroutes.planning.case.shifts import Shift
from fieldroutes.text.words import fold

ORDINARY_DAY = 9 * HOUR  # what a shift with no end counts as, with its break


def working_seconds(shift: Shift, longest: int = NO_LIMIT) -> int:
    """The room in a shift for travel and visits."""
    span = ORDINARY_DAY if shift.latest >= NO_LIMIT else shift.latest - shift.earliest
    return max(1, min(span, longest) - (shift.lunch.length if shift.lunch else 0))


def tied_names(shops: Iterable[Shop], settings: Settings) -> frozenset[str]:
    names = {name for shop in shops for name in shop.reps} if settings.rep_column == "tie" else ()
    return frozenset(map(fold, names))


def resized(team: Team, size: int, tied: frozenset[str] = frozenset()) -> Team:
    """The last of the list leave first, but those whom shops are `tied` to leave last.

    Further reps work like the usual one, and start in turn where the others do.
    """
    if size <= len(team):
        staying = sorted(range(len(team)), key=lambda at: fold(team[at].name) not in tied)[:size]
        return replace(team, reps=tuple(team[at] for at in sorted(staying)))
    usual = Counter(map(terms_of, team)).most_common(1)[0][0]
    taken = {fold(rep.name) for rep in team} | tied
    names = (name for n in count(len(team) + 1) if fold(name := f"Rep {n}") not in taken)
    added = (
        replace(
            usual,
            name=name,
            start=beside.start,
            start_address=beside.start_address,
            end=beside.end,
            end_address=beside.end_address,
        )
        for number, name in enumerate(islice(names, size - len(team)))
        for beside in [team[number % len(team)]]
    )
    return replace(team, reps=(*team, *added))


def terms_of(rep: Rep) -> Rep:
    """How a rep works, without who they are, where they live and when they are away."""
    return replace(
        rep,
        name="",
        start=None,
        start_address="",
        end=None,
        end_address="",
        absent=(),
        row=None,
        days=tuple(rep.days),
        skills=tuple(rep.skills),
    )

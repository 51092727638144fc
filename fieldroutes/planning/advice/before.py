"""Advice before any search. It looks up no address, reads no street and calls no server."""

from __future__ import annotations

from fieldroutes.engine.problem import NO_LIMIT
from fieldroutes.model.errors import InputError
from fieldroutes.model.plan import Plan
from fieldroutes.model.settings import Settings
from fieldroutes.planning.advice import findings
from fieldroutes.planning.advice.changes import Advice
from fieldroutes.planning.advice.estimate import Estimator
from fieldroutes.planning.advice.remedies import Remedies
from fieldroutes.planning.calendar.cycle import cycle_of
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.case.inputs import ShopsLike, TeamLike, gather
from fieldroutes.planning.case.settings_and_team import normalised


def advise(
    shops: ShopsLike,
    team: TeamLike = None,
    settings: Settings | None = None,
    *,
    previous: Plan | None = None,
) -> list[Advice]:
    """Nothing when all is well, and nothing for input that `plan` refuses in its own words.

    Shops that have no position yet are not counted. `previous` lends its team, as in `plan`.
    """
    try:
        settings = normalised(settings or (previous.settings if previous else Settings()))
        rows, reps = gather(shops, team, settings, previous)
        case = Case(rows, reps, settings, cycle_of(settings, previous))
    except InputError:
        return []
    return advise_case(case)


def advise_case(case: Case) -> list[Advice]:
    if not case.shops or not case.shifts:
        return []
    estimator = Estimator(case)
    now, advice = estimator.as_given, list(findings.strays(estimator))
    has_end = all(shift.latest < NO_LIMIT for shift in case.shifts)
    is_full = now.tightest.load > (1 if has_end else findings.OVERTIME) and now.tightest.visits >= 2
    if (far := round(now.out_of_reach)) or is_full:
        advice += findings.lack_of_time(estimator, Remedies(estimator).relief(), is_full, far)
    elif not advice and not any(shop.lat is None for shop, _ in case.set_aside):
        advice += findings.too_little(estimator)
    return advice

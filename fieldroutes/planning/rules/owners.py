"""Whose shop is whose: as a plan has it, and for shops that have had no visit to tell by."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.plan import Plan
from fieldroutes.model.team import Rep
from fieldroutes.planning.calendar.periods import interval_of
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.rules.eligibility import Eligibility
from fieldroutes.text.words import fold

Owners = dict[int, int]  # indices of `Case.shops` to those of `Case.reps`

_CANDIDATES = 8  # reps for a shop, by the middles of their territories
_PRICE_ROUNDS = 150
_SHOPS_AT_ONCE = 2000


def owners_of(plan: Plan) -> dict[str, str]:
    """By shop id. Cover changes no owner."""
    owners = {id_: past.owner for id_, past in plan.history.items() if past.owner}
    for route in sorted(plan.routes, key=lambda route: route.day):
        owners |= {visit.shop_id: visit.cover_for or route.rep for visit in route.visits}
    return owners


def has_firm_owners(case: Case, previous: Plan | None) -> bool:
    """One week's visits are no ground for redrawing territories, but a change of team is."""

    def parts(team: Iterable[Rep]) -> set[object]:
        return {(fold(rep.name), rep.share, rep.days) for rep in team}

    if not previous or not case.cycle.is_rolling or case.settings.keep == "none":
        return False
    owners = {past.owner for past in case.history.values()} - {""}
    # A rep who has no shops yet must be given some, unless the fewest reps are wanted.
    is_shared_out = (
        owners.issuperset(shift.rep.name for shift in case.shifts)
        or case.settings.objective == "vehicles"
    )
    return bool(owners) and is_shared_out and parts(previous.team) == parts(case.team)


def nearest_owners(
    eligibility: Eligibility,
    places: Places,
    owners: Mapping[int, int],
    shops: Sequence[int],
    shares: Sequence[float] | None = None,
) -> Owners:
    """Each of these shops joins the nearest territory whose rep may visit it, if there is one.

    With each rep's `shares`, a territory that has too many visits over the weeks counts as further.
    """
    shops = [shop for shop in shops if eligibility.allowed[shop]]
    if not shops or not owners:
        return {}
    reps, metres = _candidates(eligibility, places.points, owners, shops)
    prices = np.zeros(len(eligibility.case.reps))
    if shares and eligibility.case.settings.balance != "none":
        prices = _prices(eligibility, owners, shops, reps, metres, np.array(shares))
    return dict(zip(shops, _cheapest(reps, metres, prices).tolist(), strict=True))


def _candidates(
    eligibility: Eligibility, points: Array, owners: Mapping[int, int], shops: list[int]
) -> tuple[Array, Array]:
    """A row for each shop: some reps, and the metres to the nearest shop of each."""
    from scipy.spatial import KDTree
    from scipy.spatial.distance import cdist

    owned, by = np.array(list(owners)), np.array(list(owners.values()))
    territories = {rep: points[owned[by == rep]] for rep in np.unique(by).tolist()}
    middles = np.full((len(eligibility.case.reps), points.shape[1]), 1e9)
    for rep, own in territories.items():
        middles[rep] = own.mean(axis=0)
    able = {mask: eligibility.reps_among(mask) for mask in {eligibility.allowed[s] for s in shops}}
    reps = np.zeros((len(shops), _CANDIDATES), np.int64)
    for first in range(0, len(shops), _SHOPS_AT_ONCE):
        some = shops[first : first + _SHOPS_AT_ONCE]
        for row, (shop, away) in enumerate(zip(some, cdist(points[some], middles), strict=True)):
            choice = able[eligibility.allowed[shop]]
            reps[first + row] = np.resize(choice[away[choice].argsort()], _CANDIDATES)
    metres = np.full(reps.shape, 1e9)  # to a rep with no territory, who is the last resort
    for rep, own in territories.items():
        rows, columns = np.nonzero(reps == rep)
        metres[rows, columns] = KDTree(own).query(points[np.array(shops)[rows]])[0]
    return reps, metres


def _prices(
    eligibility: Eligibility,
    owners: Mapping[int, int],
    shops: list[int],
    reps: Array,
    metres: Array,
    shares: Array,
) -> Array:
    case = eligibility.case
    rate = np.array([1 / interval_of(shop, case.cycle) for shop in case.shops])
    fixed = np.bincount(list(owners.values()), rate[list(owners)], len(shares))
    shares = shares * (fixed > 0)
    if not shares.any():
        return np.zeros(len(shares))
    fair = np.maximum(shares / shares.sum() * (fixed.sum() + rate[shops].sum()), 1e-9)
    step = 4 * max(float(np.median(metres.min(axis=1))), 25)
    prices, tried = np.zeros(len(shares)), []
    for number in range(_PRICE_ROUNDS):
        load = fixed + np.bincount(_cheapest(reps, metres, prices), rate[shops], len(shares))
        excess = np.where(shares > 0, load / fair - 1, 0)
        tried.append((float(excess @ excess), number, prices))
        prices = prices + step * (1 - number / _PRICE_ROUNDS) * excess.clip(-1, 1)
    return min(tried)[2]


def _cheapest(reps: Array, metres: Array, prices: Array) -> Array:
    return reps[np.arange(len(reps)), (metres + prices[reps]).argmin(axis=1)]

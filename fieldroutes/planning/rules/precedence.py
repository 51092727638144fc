"""Which visits go first among those of one priority, when there is no room for all.

Shops that spend equal parts of their time waiting have their intervals stretched equally,
whatever their rhythms. So the longer a shop has waited of late, the more it weighs.
"""

from __future__ import annotations

from collections import defaultdict
from statistics import fmean

from fieldroutes.engine.problem import MAX_WEIGHT
from fieldroutes.model.shop import Shop
from fieldroutes.planning.calendar.periods import LONGEST, interval_of
from fieldroutes.planning.case.case import Case

FADING = 0.9  # what is left of `ShopHistory.waited` after a week
_MOST_ORDINARY = 8
_URGENT = 150  # outweighs the half day of other visits that a far shop may have to displace
_OWED = 32  # outweighs the few ordinary visits that it may have to displace


def weights_of(case: Case) -> list[int]:
    """For each shop, what the engine loses by leaving it out."""
    if not case.history:
        return [1] * len(case.shops)
    waits = defaultdict(list)
    for shop in case.shops:
        waits[shop.priority].append(case.past(shop).waited)
    stretch = {tier: 1 / max(0.1, 1 - fmean(own) * (1 - FADING)) for tier, own in waits.items()}
    return [_weight(case, shop, stretch[shop.priority]) for shop in case.shops]


def _weight(case: Case, shop: Shop, usual_stretch: float) -> int:
    past, cycle = case.past(shop), case.cycle
    ordinary = min(_MOST_ORDINARY, 1 + round(3 * past.waited))
    if not cycle.is_rolling or not past.due:
        return _OWED + round(8 * min(past.waited, 10)) if past.is_owed else ordinary
    interval, late = interval_of(shop, cycle), -cycle.offset(past.due)
    # The next plan could not mend it, or only on the first of its days.
    if late > 0 and late + cycle.length + 2 > (LONGEST - 1) * interval:
        return min(MAX_WEIGHT, _URGENT + round(30 * late / interval) + ordinary)
    is_behind = past.is_owed and 1 + (late + cycle.length) / interval >= usual_stretch
    return ordinary + _MOST_ORDINARY * is_behind

"""What the engine is asked to place: each shop's visits, whole or one at a time."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import cache, reduce
from operator import or_
from typing import NamedTuple

from fieldroutes.model.message import Remark
from fieldroutes.planning.calendar.patterns import days_beside, free_days, spread_patterns
from fieldroutes.planning.calendar.periods import Periods
from fieldroutes.planning.case.case import ShopRoutes, shifts_by_shop
from fieldroutes.planning.case.places import Places, is_straight
from fieldroutes.planning.masks import bits
from fieldroutes.planning.rules.eligibility import Eligibility
from fieldroutes.planning.rules.precedence import weights_of
from fieldroutes.planning.rules.prices import DayModel
from fieldroutes.planning.rules.reachability import Reachability

# Three days between visits leave Wednesday to other shops. Past this part, two days will do.
_MOSTLY_TWICE_WEEKLY = 0.7
_MOST_SHOPS_TO_TRY_ALONE = 3000  # on streets, where each try is a search for a path


class Job(NamedTuple):
    shop: int
    patterns: tuple[int, ...]  # sets of days to choose from
    allowed: int  # shifts
    placed: Sequence[int] = ()  # the shifts that it starts in
    locked: bool = False
    weight: int = 0  # in place of the shop's own

    @property
    def visits(self) -> int:
        return self.patterns[0].bit_count()


@dataclass
class WarmStart:
    """What a plan inherits from the one before. A fresh plan has only empty routes."""

    routes: ShopRoutes
    frozen: int = 0  # shifts
    locked: set[int] = field(default_factory=set)  # shops that keep their shifts and order
    keeps_days: set[int] = field(default_factory=set)  # shops whose days may stay, even if few
    own_weeks: dict[int, int] = field(default_factory=dict)  # days, in a cycle that is under way
    keeps_rep: set[int] = field(default_factory=set)  # shops that never leave their `previous_rep`
    loyalty: dict[int, float] = field(default_factory=dict)  # the price of leaving, in mean legs
    frozen_cover: dict[tuple[int, int], int] = field(default_factory=dict)  # shift, shop: owner
    previous_rep: dict[int, int] = field(default_factory=dict)
    previous_days: dict[int, int] = field(default_factory=dict)
    mean_leg: tuple[float, float] = (0.0, 0.0)  # metres and seconds, to price a change
    unchanged: bool = False  # nothing has changed, so nothing may move
    remarks: list[Remark] = field(default_factory=list)


class JobMaker:
    """Frozen routes are kept from the engine: their visits count as made."""

    def __init__(self, eligibility: Eligibility, places: Places, start: WarmStart) -> None:
        self.eligibility, self.start, self.case = eligibility, start, eligibility.case
        self.places = places
        self.open = ((1 << len(self.case.shifts)) - 1) & ~start.frozen
        due = {shop for shop, visits in enumerate(self.case.due) if visits}
        self._shops = sorted(due - self._unreachable(due))
        self.weights = weights_of(self.case)
        self.day_model = DayModel.of(self.case, places, eligibility.service)
        self._made = shifts_by_shop(self._only(start.routes, start.frozen))
        self._patterns, self._next_visits = (
            cache(self._find_patterns),
            cache(self._find_next_visits),
        )
        self._shared = cache(lambda mask: mask)  # a large team's masks are too long to hold twice
        twice = sum(
            due
            for shop, due in zip(self.case.shops, self.case.due, strict=True)
            if shop.frequency == 2
        )
        self._gap_enough = 2 if twice > _MOSTLY_TWICE_WEEKLY * sum(self.case.due) else 3

    def first(self) -> list[Job]:
        placed = shifts_by_shop(self._only(self.start.routes, self.open))
        jobs = (self._first(shop, placed.get(shop, ())) for shop in self._shops)
        return [job for job in jobs if job]

    def again(self, routes: ShopRoutes, spaced: bool, firm_tier: int) -> list[Job]:
        """The visits that are placed, locked down to a tier, and one more for each that lacks."""
        placed = shifts_by_shop(self._only(routes, self.open))
        jobs = []
        for shop in self._shops:
            shifts = placed.get(shop, ())
            more = self._one_more(shop, shifts, spaced)
            if shifts:
                locked = self.case.tier(self.case.shops[shop]) <= firm_tier
                can_roam = not (locked or more) and self.case.due[shop] == 1
                job = self._whole(shop, shifts) if can_roam else None
                jobs.append(job if job and job.placed else self._as_placed(shop, shifts, locked))
            jobs += more
        return jobs

    def among_reps_used(self, routes: ShopRoutes) -> tuple[JobMaker, list[Job]]:
        """A maker without the idle reps, and the first jobs starting from these routes."""
        narrower = copy(self)
        narrower.open &= sum({self._rep_of([s]) for s, route in enumerate(routes) if route})
        placed = shifts_by_shop(self._only(routes, self.open))
        return narrower, [
            job._replace(allowed=job.allowed & narrower.open, placed=placed.get(job.shop, ()))
            for job in self.first()
            if job.allowed & narrower.open
        ]

    def for_routes(self, eligibility: Eligibility, places: Places, start: WarmStart) -> JobMaker:
        """For the same shops on other shifts, where the caller makes the jobs."""
        other = copy(self)
        other.eligibility, other.case, other.places = eligibility, eligibility.case, places
        other.start, other.open = start, (1 << len(other.case.shifts)) - 1 & ~start.frozen
        return other

    def is_plain(self, shop: int) -> bool:
        """Whether the shop's first job already had every choice that a retry could give it."""
        is_narrowed = self.case.shops[shop].id in self.case.carried or shop in self.start.own_weeks
        is_narrowed |= any(period.wanted for period in self.case.periods[shop])
        return self.case.due[shop] <= 1 and not is_narrowed

    def allowed(self, shop: int) -> int:
        allowed = self.eligibility.allowed[shop]
        if shop in self.start.keeps_rep:
            return (
                allowed & self.eligibility.of_rep.get(self.start.previous_rep[shop], 0) or allowed
            )
        return allowed

    def _unreachable(self, shops: set[int]) -> set[int]:
        """Shops that nobody can reach are kept out, so that fair shares count only the others."""
        settings = self.case.settings
        # In a user's matrix, the way through another shop can be shorter than the direct one.
        if settings.matrix or not (is_straight(settings) or len(shops) <= _MOST_SHOPS_TO_TRY_ALONE):
            return set()
        others = sorted(shops.difference(*self.start.routes))
        visits = Reachability(self.eligibility, self.places).alone(others)
        return {visit.shop for visit in visits if not visit.fits()}

    def _first(self, shop: int, placed: Sequence[int]) -> Job | None:
        if placed and shop in self.start.locked:
            return self._as_placed(shop, placed, True)
        job = self._whole(shop, placed)
        if not placed or (job and job.placed) or shop not in self.start.keeps_days:
            return job
        if self.case.cycle.is_rolling and self.case.periods[shop][-1].interval:
            return job  # its dates come from the last visit, not from the last plan
        if job and job.visits == len(placed):
            patterns = (*job.patterns, self.eligibility.days_of(placed))
            return job._replace(patterns=patterns, placed=placed)
        return self._as_placed(shop, placed, False)

    def _whole(self, shop: int, placed: Sequence[int]) -> Job | None:
        eligibility, row = self.eligibility, self.case.shops[shop]
        made = eligibility.days_of(self._made[shop]) if shop in self._made else 0
        allowed = self.allowed(shop) & self.open & ~eligibility.on_days(made)
        terms = (
            self.case.periods[shop], made, eligibility.pinned_days(shop),
            row.id in self.case.carried, self.start.own_weeks.get(shop, -1),
        )  # fmt: skip
        patterns = self._patterns(allowed, *terms)
        if made and patterns:
            own = allowed & self._own_shifts(shop, placed)
            same = self._patterns(own, *terms)
            if same and same[0].bit_count() == patterns[0].bit_count():
                allowed, patterns = own, same
        if not patterns:
            return None
        starts_placed = placed and eligibility.days_of(placed) in patterns
        return Job(shop, patterns, self._shared(allowed), placed if starts_placed else ())

    def _find_patterns(
        self, allowed: int, due: Periods, made: int, pinned: int, carried: bool, own_weeks: int
    ) -> tuple[int, ...]:
        cycle = self.case.cycle
        choices = self.eligibility.days_by_rep(allowed)
        required = made
        for period in due:
            for day in bits(pinned & period.days):
                required |= 1 << day & free_days(period, required, 0)
        # A pinned day that nobody can work is neither used nor made up for on another.
        reachable = reduce(or_, choices)
        found = spread_patterns(cycle, due, choices, required, self._gap_enough)
        patterns = sorted({pattern & reachable & ~made for pattern in found} - {0})
        if carried:
            soonest = sorted({pattern & -pattern for pattern in patterns})[:2]
            patterns = [pattern for pattern in patterns if pattern & -pattern in soonest]
            return tuple(patterns)
        return tuple([pattern for pattern in patterns if not pattern & ~own_weeks] or patterns)

    def _as_placed(self, shop: int, placed: Sequence[int], locked: bool) -> Job:
        allowed = self.eligibility.allowed[shop] & self.open
        if not locked:
            allowed &= self._rep_of(placed)
        return Job(shop, (self.eligibility.days_of(placed),), self._shared(allowed), placed, locked)

    def _one_more(self, shop: int, placed: Sequence[int], spaced: bool) -> list[Job]:
        eligibility, made = self.eligibility, self._made.get(shop, ())
        if len(placed) + len(made) >= self.case.due[shop]:
            return []
        terms = self.allowed(shop), self.case.periods[shop], eligibility.pinned_days(shop)
        own = self._own_shifts(shop, placed) if placed or (made and spaced) else -1
        choices = self._next_visits(*terms, tuple(placed), tuple(made), spaced, own)
        return [Job(shop, days, shifts) for days, shifts in choices]

    def _find_next_visits(
        self,
        allowed: int,
        due: Periods,
        pinned: int,
        placed: tuple[int, ...],
        made: tuple[int, ...],
        spaced: bool,
        own: int,
    ) -> list[tuple[tuple[int, ...], int]]:
        """The days and shifts for one more visit in each period."""
        eligibility, cycle = self.eligibility, self.case.cycle
        taken = eligibility.days_of((*placed, *made))
        allowed &= self.open & own
        unwanted = days_beside(cycle, taken, due) if spaced and taken else 0
        choices = [free_days(period, taken, pinned) & ~unwanted for period in due]
        # Until one visit has settled who the rep is, only one can be tried.
        return [
            (tuple(1 << day for day in bits(days)), self._shared(shifts))
            for days in (choices if placed else [sum(choices)])
            if (shifts := allowed & eligibility.on_days(days))
        ]

    def _own_shifts(self, shop: int, placed: Sequence[int]) -> int:
        """Those of the shop's rep, going by its visits on open shifts or else on frozen ones."""
        if (
            not placed
            and (owner := self.start.frozen_cover.get((self._made[shop][-1], shop))) is not None
        ):
            return self.eligibility.of_rep.get(owner, 0)
        return self._rep_of(placed or self._made[shop])

    def _rep_of(self, shifts: Sequence[int]) -> int:
        return self.eligibility.of_same_rep(shifts[-1])

    @staticmethod
    def _only(routes: ShopRoutes, shifts: int) -> ShopRoutes:
        return [route if shifts >> index & 1 else [] for index, route in enumerate(routes)]

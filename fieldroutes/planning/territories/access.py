"""Which reps may own each shop, and which shops share an owner."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import LeftOut
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.case.remarks import some_of
from fieldroutes.planning.rules.eligibility import Eligibility
from fieldroutes.planning.territories.fields import group_of
from fieldroutes.territories import NOBODY
from fieldroutes.text.words import fold


class Access:
    """`allowed[row[shop], rep]`: shops under the same rules share a row."""

    def __init__(self, case: Case) -> None:
        self._case, self._eligibility = case, Eligibility(case)
        rules = zip(self._eligibility.allowed, self._eligibility.filters, strict=True)
        # A shop that is shut whenever its reps work still has an owner. The plan says the rest.
        masks = [able or self._eligibility.working & f.ties & f.skills for able, f in rules]
        rows = {mask: number for number, mask in enumerate(dict.fromkeys(masks))}
        self.row = np.array([rows[mask] for mask in masks])
        self.allowed = np.zeros((len(rows), len(case.reps)), bool)
        for mask in filter(None, rows):
            self.allowed[rows[mask], self._eligibility.reps_among(mask)] = True
        self.is_possible: Array = (self.allowed.sum(axis=1) > 0)[self.row]
        groups = defaultdict(list)
        for number, shop in enumerate(case.shops):
            if (text := group_of(shop)) and self.is_possible[number]:
                groups[fold(text) or text].append(number)
        self.members = [shops for shops in groups.values() if len(shops) > 1]
        self.groups = np.full(len(case.shops), NOBODY)
        for number, shops in enumerate(self.members):
            self.groups[shops] = number

    def permits(self, owners: Array) -> Array:
        return (owners != NOBODY) & self.allowed[self.row, owners]

    def why_impossible(self, number: int) -> LeftOut:
        shop, filters = self._case.shops[number], self._eligibility.filters[number]
        working, skills = self._eligibility.working, "; ".join(shop.skills)
        if not filters.ties & working:
            reason = Message("No rep who may have it works on these days.")
            remedy = Message("Check the reps' days, or tie it to another rep.")
        else:
            reason = Message(
                "No rep who may visit it has the skills that it needs: {skills}.", skills=skills
            )
            remedy = Message("Give a rep these skills, or remove them from the shop.")
        return LeftOut(shop.id, "impossible", reason, remedy)

    def parted_groups(self, owners: Array) -> Iterator[Remark]:
        by_rule, by_choice = list[str](), list[str]()
        for shops in self.members:
            if len(set(owners[shops].tolist()) - {NOBODY}) > 1:
                could_share = self.allowed[self.row[shops]].all(axis=0).any()
                name = group_of(self._case.shops[shops[0]])
                (by_choice if could_share else by_rule).append(name)
        if by_rule:
            yield Remark(
                Message(
                    "These groups are split, as no one rep may visit all their shops: {groups}.",
                    groups=some_of(by_rule),
                ),
                Message("Check the ties, skills and days of their shops."),
            )
        if by_choice:
            yield Remark(
                Message(
                    "These groups should have one rep, but have several: {groups}.",
                    groups=some_of(by_choice),
                ),
                Message("Give each group to one rep, or draw the territories again."),
            )

"""A piece of advice, and the change of settings or team that follows it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, Literal

from fieldroutes.model.message import Message, Remark
from fieldroutes.model.settings import Settings
from fieldroutes.model.team import Team
from fieldroutes.planning.advice.teams import resized, tied_names
from fieldroutes.planning.case.inputs import ShopsLike, TeamLike, gather
from fieldroutes.text.weekdays import parse_weekdays

Kind = Literal["stray", "too_much", "too_far", "too_little", "long_day"]

_BY = {"bike": Message("by bike"), "drive": Message("by car")}


@dataclass(frozen=True)
class Change:
    """New values for fields of `Settings`, a new number of reps, or both."""

    settings: Mapping[str, Any] = field(default_factory=dict, hash=False)
    reps: int | None = None
    is_for_weeks: bool = False  # the plan is of several weeks, so its days are days a week

    def apply(
        self, shops: ShopsLike, team: TeamLike, settings: Settings
    ) -> tuple[TeamLike, Settings]:
        """The team and settings to plan with. A team that was only a number stays one."""
        changed = replace(settings, **self.settings)
        if self.reps is None:
            return team, changed
        rows, whole = gather(shops, team, settings, None)
        tied = tied_names(rows, changed)
        if team is None and not tied:
            return None, replace(changed, reps=self.reps)
        return resized(whole, self.reps, tied), replace(changed, reps=None)

    def __or__(self, other: Change) -> Change:
        settings, is_for_weeks = {**self.settings, **other.settings}, other.is_for_weeks
        return Change(settings, other.reps or self.reps, self.is_for_weeks or is_for_weeks)

    def tried_on(
        self, team: Team, settings: Settings, tied: frozenset[str]
    ) -> tuple[Team, Settings]:
        team = team if self.reps is None else resized(team, self.reps, tied)
        return team, replace(settings, **self.settings)

    @property
    def label(self) -> Message:
        """For a button: "Plan 5 days by car"."""
        return Message("Plan {how}", how=reduce(then, self._parts()))

    @property
    def options(self) -> str:
        """As typed on the command line. A number of reps may need a new team list instead."""
        return " ".join(f"--{n.replace('_', '-')} {value}" for n, value in self.settings.items())

    @property
    def question(self) -> Message:
        if not self.settings:
            return Message("{plan}?", plan=self.label)
        return Message("{plan} ({options})?", plan=self.label, options=self.options)

    def _parts(self) -> Iterator[Message]:
        settings = self.settings
        if "weeks" in settings:
            yield Message("{count} weeks", count=settings["weeks"])
        elif "days" in settings:
            count = len(parse_weekdays(settings["days"]))
            days = days_in_words(count)
            yield Message("{days} a week", days=days) if self.is_for_weeks else days
        if "mode" in settings:
            yield _BY[settings["mode"]]
        if "shift" in settings:
            yield Message("with shifts of {hours}", hours=settings["shift"])
        if "balance" in settings:
            yield Message("with even working time")
        if "rep_column" in settings:
            yield Message("with any rep for any shop")
        if self.reps:
            yield (
                Message("with {count} reps", count=self.reps)
                if self.reps > 1
                else Message("with one rep")
            )


@dataclass(frozen=True)
class Advice:
    """There is no change where only a person can mend the matter, such as a wrong position."""

    kind: Kind
    remark: Remark
    change: Change | None = None


def days_in_words(count: int) -> Message:
    return Message("{count} days", count=count) if count > 1 else Message("one day")


def then(first: Message, second: Message) -> Message:
    return Message("{first} {second}", first=first, second=second)

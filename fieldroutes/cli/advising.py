"""Advice before the search, and the remarks that are still news after it."""

from __future__ import annotations

from collections.abc import Sequence

from fieldroutes.cli.console import say
from fieldroutes.model.plan import Plan
from fieldroutes.planning.advice import Advice, advise_plan


def say_advice(advice: Sequence[Advice], has_team_list: bool) -> None:
    """A remedy names its options itself, but not how to change the size of the team."""
    for each in advice:
        reps = each.change.reps if each.change else None
        how = "Change the team list for that." if has_team_list else f"That is --reps {reps}."
        say(f"{each.remark} {how}" if reps else each.remark)


def news(result: Plan, advice: Sequence[Advice]) -> list[object]:
    """The plan's remarks. Of advice that was given already, only a remedy that has changed."""
    said = {(each.kind, each.remark.row): each.remark.remedy for each in advice}
    again = {
        each.remark.text: said[key]
        for each in (advise_plan(result) if advice else ())
        if (key := (each.kind, each.remark.row)) in said
    }
    return [
        f"After the search: {remark.remedy}" if remark.text in again else remark
        for remark in result.remarks
        if remark.text not in again or remark.remedy not in (None, again[remark.text])
    ]

"""The rules that a method may be unable to honour, and how they are named to users."""

from __future__ import annotations

from enum import IntEnum, auto

from fieldroutes.model.message import Message


class Rule(IntEnum):
    """Numbered from 1, so that compiled code can answer 0 for "none is broken"."""

    ACCESS = auto()
    LOAD = auto()
    HOURS = auto()
    SHIFT = auto()
    BREAK = auto()
    DISTANCE = auto()
    STOPS = auto()
    CROWDING = auto()
    FEWEST_REPS = auto()
    CYCLE = auto()
    PREVIOUS_PLAN = auto()


RULE_NAMES = {
    Rule.ACCESS: Message("skills and shops tied to reps"),
    Rule.LOAD: Message("the capacity of each rep"),
    Rule.HOURS: Message("opening hours (time windows)"),
    Rule.SHIFT: Message("the length of the shift"),
    Rule.BREAK: Message("the break"),
    Rule.DISTANCE: Message("the limit on a route's distance"),
    Rule.STOPS: Message("the bounds on a route's stops"),
    Rule.CROWDING: Message("leaving out visits when not all of them fit"),
    Rule.FEWEST_REPS: Message("using the fewest reps"),
    Rule.CYCLE: Message("planning several days"),
    Rule.PREVIOUS_PLAN: Message("keeping to a previous plan"),
}


class UnhonouredError(Exception):
    """A rule binds that the running method cannot keep. `run` puts it into words."""

    def __init__(self, rule: int) -> None:
        super().__init__(rule)
        self.rule = Rule(rule)

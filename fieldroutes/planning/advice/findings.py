"""What an estimate shows, in a dispatcher's words."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

from fieldroutes.model.clock import HOUR
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Plan
from fieldroutes.model.settings import Mode
from fieldroutes.planning.advice.changes import Advice, days_in_words, then
from fieldroutes.planning.advice.estimate import Estimate, Estimator, Need
from fieldroutes.planning.advice.remedies import MUCH_TRAVEL, Remedies, Remedy
from fieldroutes.planning.case.case import label
from fieldroutes.planning.case.remarks import some_of
from fieldroutes.travel import source_of

SPARSE = 0.25  # of the team's hours
OVERTIME = 1.1  # what a day with no end may run to before it is worth a word
_STRAYS_NAMED = 3
_FEW_REPS = 4  # for whom one short day is nobody's mistake
_WORTH_SAVING = 0.1  # of the travel

CHECK_POSITION = Message("Check its position. If that is right, plan it as a trip of its own.")
START_NEARER = Message("Check where the reps start, or have one start nearer to those shops.")


def strays(estimator: Estimator) -> Iterator[Advice]:
    """The farthest few, each with its row, and then the rest together."""
    case = estimator.case
    if source_of(case.settings) == "matrix":  # which may well know better than the positions
        return
    found = [(case.shops[shop], metres) for shop, metres in estimator.strays.items()]
    for shop, metres in found[:_STRAYS_NAMED]:
        text = Message(
            "{shop} is {km} km from the rest of the shops.",
            shop=label(shop),
            km=round(metres / 1000),
        )
        yield Advice("stray", Remark(text, CHECK_POSITION, case.rows.file, shop.row))
    if others := [label(shop) for shop, _ in found[_STRAYS_NAMED:]]:
        text = Message(
            "Other shops that are far from the rest ({count}): {shops}.",
            count=len(others),
            shops=some_of(others),
        )
        yield Advice("stray", Remark(text, Message("Check their positions.")))


def lack_of_time(
    estimator: Estimator, remedy: Remedy | None, is_full: bool, far: int, left_out: int = 0
) -> Iterator[Advice]:
    """On days that are full and on visits too `far` away: as one, if one change mends both."""
    now, texts = estimator.as_given, []
    if far:
        text = Message(
            "Visits that are too far to get to and back from in a working day: {count}.", count=far
        )
        if remedy and remedy.estimate.out_of_reach < now.out_of_reach:
            texts.append(text)
        else:
            yield Advice("too_far", Remark(text, START_NEARER))
    if is_full:
        if left_out > far:
            count = left_out - far
            texts.append(Message("Visits left out for lack of time: {count}.", count=count))
        need = now.whole if now.whole.load > 1 else now.tightest
        is_travel = now.travel_seconds > MUCH_TRAVEL * now.whole.seconds
        texts.append(_need_and_room(need, now, estimator.case.settings.mode if is_travel else None))
    if texts:
        otherwise = Message("Lengthen the shifts, shorten the visits, or visit fewer shops.")
        remark = Remark(reduce(then, texts), offer(remedy, bool(left_out)) if remedy else otherwise)
        yield Advice(
            "too_much" if is_full else "too_far", remark, remedy.change if remedy else None
        )


def too_little(estimator: Estimator, plan: Plan | None = None) -> Iterator[Advice]:
    """With the plan's own figures, if there is one. Silent if no change would help."""
    now = estimator.as_given
    need, metres = replace(now.whole, seconds=now.spread_seconds), now.metres
    if plan:
        visits = sum(len(route.visits) for route in plan.routes)
        seconds = sum(route.working_seconds for route in plan.routes)
        need, metres = replace(need, visits=visits, seconds=seconds), plan.metres
    is_short_day = now.days == 1 and len(need.reps) <= _FEW_REPS
    if need.load >= SPARSE or need.visits < 2 or is_short_day:
        return
    if estimator.case.settings.objective == "vehicles":
        return
    if not (remedy := Remedies(estimator).economy(SPARSE)):
        return
    percent = max(1, round(100 * need.load))
    text = then(
        Message("The work fills only {percent}% of the team's time.", percent=percent),
        _need_and_room(need, now),
    )
    gain = Message("That would be enough.")
    # Only the search can tell how many of the days are worth a trip from home.
    if plan and (saved := metres - remedy.estimate.metres) >= max(1000, _WORTH_SAVING * metres):
        gain = Message("That would be enough, and save about {km} km.", km=_rough(saved / 1000))
    yield Advice("too_little", Remark(text, then(remedy.change.question, gain)), remedy.change)


def offer(remedy: Remedy, for_left_out: bool = False) -> Message:
    """The change as a question, after what driving or cycling would do if that is all it takes."""
    change = remedy.change
    if remedy.or_reps:
        return then(change.question, Message("Or use {count} reps.", count=remedy.or_reps))
    if change.reps or set(change.settings) != {"mode"}:
        return change.question
    how = Message("Driving") if change.settings["mode"] == "drive" else Message("Cycling")
    if for_left_out and not remedy.estimate.out_of_reach:
        return then(Message("{how} would place the visits left out.", how=how), change.question)
    hours = _hours(remedy.estimate.spread_seconds)
    gain = Message("{how} would cut the work to about {hours} hours.", how=how, hours=hours)
    return then(gain, change.question)


def _need_and_room(need: Need, estimate: Estimate, mode: Mode | None = None) -> Message:
    """With a `mode`, it says how much of the need is travel."""
    visits, hours = round(need.visits), _hours(need.seconds)
    room: float = round(need.room / HOUR)
    if abs(hours - room) < 2 or (hours > room) != (need.load > 1):  # rounding must not mislead
        hours, room = _tenths(need.seconds), _tenths(need.room)
    figures = {"visits": visits, "hours": hours, "travel": _hours(estimate.travel_seconds)}
    if need.reps != estimate.whole.reps:
        asks = Message(
            "The {visits} visits that only {reps} may make need about {hours} hours.",
            visits=visits,
            reps=some_of(need.reps),
            hours=hours,
        )
    elif mode == "walk":
        asks = Message(
            "{visits} visits need about {hours} hours, {travel} of them on foot.", **figures
        )
    elif mode:
        asks = Message(
            "{visits} visits need about {hours} hours, {travel} of them on the road.", **figures
        )
    else:
        asks = Message("{visits} visits need about {hours} hours.", visits=visits, hours=hours)
    span = days_in_words(estimate.days)
    if len(need.reps) == 1:
        return then(asks, Message("One rep has {room} in {span}.", room=room, span=span))
    has = Message("{reps} reps have {room} in {span}.", reps=len(need.reps), room=room, span=span)
    return then(asks, has)


def _hours(seconds: float) -> float:
    return _rough(seconds / HOUR) if seconds >= 2 * HOUR else max(0.1, _tenths(seconds))


def _tenths(seconds: float) -> float:
    hours = round(seconds / HOUR, 1)
    return int(hours) if hours.is_integer() else hours


def _rough(value: float) -> int:
    """Two digits, or three from 1,000 on: an estimate should look like one."""
    digits = math.floor(math.log10(max(1, value))) + 1
    return round(round(value, min(0, (2 if digits < 4 else 3) - digits)))

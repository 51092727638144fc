"""What a dispatcher should know about how the lists and settings were taken."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from fieldroutes.model.message import Message, Remark
from fieldroutes.planning.calendar.periods import cycle_frequency, is_one_off
from fieldroutes.planning.calendar.public_holidays import holidays_among
from fieldroutes.planning.case.case import Case, label

_NAMED = 5
_HOLIDAYS_NEARLY_EVERYWHERE = ((1, 1), (5, 1), (12, 25))  # month and day
_ROLL = Message("Make a rolling plan (--rolling) to visit each shop when it is due.")


def input_remarks(case: Case) -> Iterator[Remark]:
    yield from (*case.rows.remarks, *case.team.remarks)
    last_first = sorted(case.unknown_reps, key=lambda remark: -(remark.row or 0))
    yield from {str(remark.text): remark for remark in last_first}.values()
    if case.cycle.weeks and not case.settings.days:
        yield Remark(Message("No working days were chosen, so Monday to Friday are planned."))
    yield from _on_holidays(case)
    if not case.cycle.is_rolling:
        yield from _on_rhythms(case)
    yield from _on_dates(case)
    yield from _on_pins(case)
    limits = [shift.max_stops for shift in case.shifts]
    if None not in limits and (most := sum(filter(None, limits))) < sum(case.due):
        yield Remark(
            Message(
                "There are {visits} visits, but the limit on stops leaves room for only {most}.",
                most=most,
                visits=sum(case.due),
            ),
            Message("Allow more stops a day, or add reps."),
        )


def some_of(names: Sequence[str]) -> str:
    return "; ".join(names[:_NAMED]) + ("; …" if len(names) > _NAMED else "")


def _on_holidays(case: Case) -> Iterator[Remark]:
    country, cycle = case.settings.country, case.cycle
    for day, name in holidays_among(cycle.public_holidays, country).items():
        yield Remark(
            Message("Nobody works on {day}, a public holiday: {name}.", day=day, name=name)
        )
    for day in () if country else cycle.days:
        if (day.month, day.day) in _HOLIDAYS_NEARLY_EVERYWHERE:
            yield Remark(
                Message("{day} is planned, but is a public holiday in most countries.", day=day),
                Message("Name your country (--country) to leave its public holidays free."),
            )


def _on_rhythms(case: Case) -> Iterator[Remark]:
    weeks, shops = case.cycle.weeks, case.shops
    frequencies = [
        (7 / shop.interval, cycle_frequency(shop) or 1) for shop in shops if shop.interval
    ]
    if rare := weeks and sum(planned * weeks % 1 > 0 for _, planned in frequencies):
        yield Remark(
            Message("Shops that are visited more often than they are due: {count}.", count=rare),
            Message(
                "Plan two weeks for fortnightly visits, and four for monthly ones, "
                "or make a rolling plan (--rolling)."
            ),
        )
    if odd := weeks and sum(abs(asked - planned) > 1e-6 for asked, planned in frequencies):
        yield Remark(
            Message(
                "Shops visited more or less often than asked, to fit whole weeks: {count}.",
                count=odd,
            ),
            _ROLL,
        )
    if not weeks and any(planned != 1 for _, planned in frequencies):
        yield Remark(
            Message("In a plan of one day, each shop is visited once, whatever its frequency."),
            Message("Choose the days of the week to plan repeat visits."),
        )
    if any(shop.last_visit for shop in shops):
        yield Remark(Message("The list has last visits, which this plan does not use."), _ROLL)
    if weeks < 2 and any(shop.weeks for shop in shops):
        yield Remark(
            Message("The list has allowed weeks, which this plan does not use."),
            Message("Plan several weeks, or make a rolling plan (--rolling)."),
        )


def _on_dates(case: Case) -> Iterator[Remark]:
    start, end = case.cycle.start, case.cycle.end
    elsewhere = [
        shop.name or shop.id
        for shop, due in zip(case.shops, case.due, strict=True)
        if is_one_off(shop)
        and shop.visit_date
        and not due
        and not start <= shop.visit_date < end
        and not case.past(shop).last_visit
    ]
    if elsewhere:
        yield Remark(
            Message(
                "Not planned, as the date of the visit is outside this plan ({count}): {shops}.",
                count=len(elsewhere),
                shops=some_of(elsewhere),
            ),
            Message("Plan those days, or change or empty the date."),
        )


def _on_pins(case: Case) -> Iterator[Remark]:
    for pin in case.pins:
        shop = case.index.get(pin.shop_id)
        if (
            shop is None
            or not pin.day
            or not (case.shops[shop].weeks or case.shops[shop].visit_date)
        ):
            continue
        offset, periods = case.cycle.offset(pin.day), case.periods[shop]
        if periods and not any(case.cycle.between(offset, offset) & each.days for each in periods):
            text = Message(
                "{shop} is pinned to {day}, which its weeks or its date do not allow.",
                shop=label(case.shops[shop]),
                day=pin.day,
            )
            yield Remark(text, Message("Change or remove the pin."))

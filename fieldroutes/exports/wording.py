"""Distances, times and dates as a reader of one language expects them."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass

from fieldroutes.language import LANGUAGES, translate
from fieldroutes.model.clock import DAY, clock
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Leg, Route, Visit

UNITS = {"km": 1000.0, "mi": 1609.344}  # in metres
FOOT = 0.3048

_DECIMAL_COMMA = str.maketrans(",.", ".,")
_WEEKDAYS = (
    Message("Monday {date}", date=""),
    Message("Tuesday {date}", date=""),
    Message("Wednesday {date}", date=""),
    Message("Thursday {date}", date=""),
    Message("Friday {date}", date=""),
    Message("Saturday {date}", date=""),
    Message("Sunday {date}", date=""),
)


@dataclass(frozen=True)
class Wording:
    """Call it like `Message` to get the translated text."""

    language: str = "en"
    units: str = "km"

    def __post_init__(self) -> None:
        for value, choices in ((self.language, LANGUAGES), (self.units, UNITS)):
            if value not in choices:
                raise InputError(
                    Message('"{value}" is not available.', value=value),
                    Message("Choose from: {choices}.", choices=", ".join(choices)),
                )

    def __call__(self, template: str, /, **values: object) -> str:
        return self.say(Message(template, **values))

    def say(self, message: Message) -> str:
        return translate(message, self.language)

    def number(self, value: float, decimals: int = 0) -> str:
        text = f"{value:,.{decimals}f}"
        return text if self.language == "en" else text.translate(_DECIMAL_COMMA)

    def amount(self, value: float) -> str:
        """A load: up to three decimals, and none that are not needed."""
        return self.number(value, 3).rstrip("0").rstrip(".,")

    def in_units(self, metres: float) -> float:
        return metres / UNITS[self.units]

    def distance(self, metres: float) -> str:
        """`850 m` or `12.3 km`; `400 ft` or `7.6 mi`."""
        if self.units == "km" and round(metres) < 1000:
            return f"{self.number(metres)} m"
        if self.units == "mi" and metres < 1000 * FOOT:
            return f"{self.number(metres / FOOT)} ft"
        return f"{self.number(self.in_units(metres), 1)} {self.units}"

    def duration(self, seconds: float) -> str:
        hours, minutes = divmod(round(seconds / 60), 60)
        if hours:
            return f"{self.number(hours)} h {minutes:02d} min"
        return "<1 min" if seconds and not minutes else f"{minutes} min"

    def clock(self, seconds: int) -> str:
        """`09:30`, or `01:30 (+1)` for the day after."""
        days, rest = divmod(seconds, DAY)
        return f"{clock(rest)} ({days:+d})" if days else clock(rest)

    def span(self, start: int, end: int) -> str:
        return f"{self.clock(start)}–{self.clock(end)}"

    def day(self, day: dt.date) -> str:
        # English readers disagree on the order of day and month.
        date = day.isoformat() if self.language == "en" else f"{day:%d/%m/%Y}"
        return self(_WEEKDAYS[day.weekday()].template, date=date)

    def leg(self, leg: Leg) -> str:
        """Length and time, behind `~` if they are a straight-line estimate."""
        return "~" * leg.estimated + f"{self.distance(leg.metres)}, {self.duration(leg.seconds)}"

    def length(self, route: Route) -> str:
        return "~" * any(leg.estimated for leg in route.legs) + self.distance(route.metres)

    def estimate_note(self) -> str:
        t = self
        return t("A ~ or a dotted line marks travel that is estimated as a straight line.")

    def exception(self, visit: Visit, day: dt.date) -> str:
        """Why a visit is not with its usual rep or on its usual day, if it is not."""
        t = self
        parts = [t("Cover for {rep}", rep=visit.cover_for)] if visit.cover_for else []
        if visit.usual_day and visit.usual_day != day:
            parts.append(t("Usual day: {day}", day=t.day(visit.usual_day)))
        return " · ".join(parts)

    def visits(self, count: int) -> str:
        t = self
        return t("1 visit") if count == 1 else t("{count} visits", count=self.number(count))

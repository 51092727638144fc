"""Opening hours as people type them: `Lun-Vie 9 a 13 y 16 a 20; sáb 9-13`."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from fieldroutes.model.clock import DAY, HOUR
from fieldroutes.text import weekdays
from fieldroutes.text.times import TIME, seconds_of, spell_out_times
from fieldroutes.text.words import word_set

Span = tuple[int, int]
Week = list[list[Span]]

LATEST_NIGHT = 6 * HOUR  # a closing time up to this is plainly past midnight

_ALL_DAY = re.compile(
    r"24 ?(?:h|hs|hrs)? ?[/x] ?(?:7|24)\b|\b(?:all day|todo el dia|(?:o )?dia todo|ganztagig"
    r"|always(?: open)?|siempre(?: abierto)?|sempre(?: aberto)?|rund um die uhr)\b"
)
_TOKEN = re.compile(rf"{TIME}|[a-z]+|[^\s.,:/|&+()\[\]{{}}'\"·•]")
_CLOSED = word_set(
    "off closed cerrado cerrada cerrados cierra fechado fechada encerrado encerrada ferme"
    " fermee geschlossen ruhetag"
)
_HOLIDAYS = word_set(
    "ph holiday holidays festivo festivos fest feriado feriados ferie feries feiertag feiertage"
    " feiertags"
)
_FROM = word_set("from desde ab partir")
_FILLERS = (weekdays.FILLERS - _FROM) | word_set(
    "open abierto abierta aberto aberta ouvert geoffnet horario horarios hours atencion corrido"
    " continuo continuado public jours dias manana mananas tarde tardes manha matin por aos nos"
    " hs hrs h horas"
)
_HOLIDAY = 7  # stands among the weekdays of a rule, and is never planned


class UnreadableError(ValueError):
    """The text is not opening hours, or not only that."""


@dataclass
class _Rule:
    days: list[int] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    closed: bool = False

    @property
    def has_times(self) -> bool:
        return self.closed or bool(self.spans)


class _Parser:
    """Gathers days and times into rules. Any word that it does not know stops it."""

    def __init__(self, text: str) -> None:
        text = _ALL_DAY.sub(" 00:00-24:00 ", spell_out_times(weekdays.spell_out_days(text)))
        text = re.sub(r"\b(?:entre|between|zwischen)(.{2,14}?) (?:y|e|et|and|und) ", r"\1-", text)
        text = re.sub(r"(?<=\d)[,h](?=[03]0\b(?![:.]))", ":", text)
        self.tokens = [token for token in _TOKEN.finditer(text) if token[0] not in _FILLERS]
        words = [token[0] for token in self.tokens if token[0] in weekdays.DAY_WORDS]
        numbers = weekdays.day_numbers(words)
        if numbers is None:
            raise UnreadableError
        self.numbers = numbers
        self.at = 0
        self.rules = [_Rule()]
        self.days_first = True
        self.guessed = False

    def parse(self) -> list[_Rule]:
        while self.at < len(self.tokens):
            word = self._word()
            if word in self.numbers or word in _HOLIDAYS:
                self._add_days(self._days())
            elif word in weekdays.EXCEPT:
                self.at += 1
                self._except(self._days())
            elif word in _CLOSED:
                self.at += 1
                self._rule_for_times(closing=True).closed = True
            elif word == ";":
                self.at += 1
                self._end_rule()
            elif (word == "-" and (self.rules[-1].days or self.rules[-1].has_times)) or (
                word in _FROM and self._word(1) in self.numbers
            ):
                self.at += 1
            else:
                rule = self._rule_for_times()
                rule.spans.append(self._span(rule.spans[-1][1] if rule.spans else 0))
        return [rule for rule in self.rules if rule.days or rule.has_times]

    def _word(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead][0] if self.at + ahead < len(self.tokens) else ""

    def _end_rule(self) -> None:
        rule = self.rules[-1]
        next_is_time = self._word()[:1].isdigit()
        if rule.has_times and not (next_is_time and self.days_first):
            self.rules.append(_Rule())

    def _days(self) -> list[int]:
        days: list[int] = []
        while True:
            word = self._word()
            if word in _HOLIDAYS:
                days.append(_HOLIDAY)
            elif word in self.numbers:
                days.append(self.numbers[word])
            elif days and word in weekdays.THROUGH and self._word(1) in self.numbers:
                chained = self._word(-2) == "-" and len(days) > 1 and self._word(-3) in self.numbers
                if chained or (self._word(2) == "-" and self._word(3) in self.numbers):
                    days.append(self.numbers[self._word(1)])
                else:
                    days += weekdays.days_between(days[-1], self.numbers[self._word(1)])
                self.at += 1
            elif days:
                return days
            else:
                raise UnreadableError
            self.at += 1

    def _add_days(self, days: list[int]) -> None:
        rule = self.rules[-1]
        more_times = self._word()[:1].isdigit() or self._word() in _CLOSED
        ends_closed = self._word() in _CLOSED and self._word(1) not in self.numbers
        if rule.has_times and not rule.days and not ends_closed:
            if more_times and self.tokens[-1][0][:1].isdigit() and not rule.closed:
                self.rules.append(_Rule(days))  # "9-18, Sat 9-13"
            else:
                rule.days, self.days_first = days, False  # "9-18 Mon-Fri"
        elif rule.has_times:
            self.rules.append(_Rule(days))
            self.days_first = True
        else:
            rule.days += days
            self.days_first = True

    def _except(self, days: list[int]) -> None:
        rule = self.rules[-1]
        if rule.has_times and self._word()[:1].isdigit():
            self.rules += [_Rule(days, closed=True), _Rule(days)]
        else:
            rule.days = [day for day in rule.days or weekdays.EVERY_DAY if day not in days]

    def _rule_for_times(self, closing: bool = False) -> _Rule:
        rule = self.rules[-1]
        if rule.closed and not rule.days:
            raise UnreadableError  # "closed 13-16"
        if rule.has_times and (closing or rule.closed or (rule.days and not self.days_first)):
            self.rules.append(_Rule())
        return self.rules[-1]

    def _time(self) -> tuple[int, re.Match[str]]:
        if not self._word()[:1].isdigit():
            raise UnreadableError
        token = self.tokens[self.at]
        seconds = seconds_of(token) if token["hour"] else None
        if seconds is None:
            raise UnreadableError
        self.at += 1
        return seconds, token

    def _skip(self, words: frozenset[str]) -> bool:
        start = self.at
        while self._word() in words:
            self.at += 1
        return self.at > start

    def _span(self, after: int) -> Span:
        if self._word() in ("until", "till", "hasta", "ate", "bis"):
            self._skip(weekdays.THROUGH)
            return 0, self._time()[0] or DAY
        if self._word(1) == "partir":
            self.at += 1
        open_ended = self._skip(_FROM)
        start, first = self._time()
        if not self._skip(weekdays.THROUGH):
            if open_ended:
                return start, DAY
            if start == DAY and not first["minute"] and first[0] != "24":  # "24 horas"
                return 0, DAY
            raise UnreadableError
        end, last = self._time()
        return self._on_the_long_clock(start % DAY, end, first, last, after)

    def _on_the_long_clock(
        self, start: int, end: int, first: re.Match[str], last: re.Match[str], after: int
    ) -> Span:
        """Settle "9-5", "2-6pm" and "9-1, 4-8", where afternoon hours go unmarked."""
        noon = 12 * HOUR
        if _unmarked(first) and start < noon:
            if last["half"] == "p" and start + noon < end:
                start += noon if start < 7 * HOUR or start < after else 0
            elif _unmarked(last) and (start < after <= start + noon or start < min(end, 5 * HOUR)):
                start, end, self.guessed = start + noon, end + noon, True
        if _unmarked(last) and end <= start < end + noon <= DAY and start < 13 * HOUR:
            end, self.guessed = end + noon, True
        if end <= start:
            self.guessed |= end > LATEST_NIGHT
            end += DAY
        return start, end


def _unmarked(time: re.Match[str]) -> bool:
    return not time["half"] and time["hour"][0] != "0" and int(time["hour"]) <= 12


def parse_week(text: str) -> tuple[Week, bool]:
    """The spans of each weekday, and whether the reading is a guess that the user should see."""
    parser = _Parser(text)
    rules = parser.parse()
    if not any(rule.days != [_HOLIDAY] for rule in rules):
        raise UnreadableError
    if len(rules) > 1 and not all(rule.spans or (rule.closed and rule.days) for rule in rules):
        raise UnreadableError
    only_closures = all(rule.closed for rule in rules)
    week: Week = [[(0, DAY)] if only_closures else [] for _ in weekdays.EVERY_DAY]
    added = False
    last_days: dict[int, list[int]] = {}
    for rule in sorted(rules, key=lambda rule: rule.closed):
        spans = [] if rule.closed else rule.spans or [(0, DAY)]
        for day in set(rule.days or weekdays.EVERY_DAY) - {_HOLIDAY}:
            clash = any(a < d and c < b for a, b in week[day] for c, d in spans)
            # "Mon-Sat 9-13; Mon-Fri 16-20" adds hours, but could be meant to replace them.
            added |= bool(week[day] and spans and not clash and rule.days != last_days[day])
            last_days[day] = rule.days
            week[day] = sorted(spans if clash or rule.closed else week[day] + spans)
    return week, parser.guessed or added

"""Single values, from a cell or from an option. Each parser raises InputError."""

from __future__ import annotations

import re
from contextlib import suppress

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.team import Position
from fieldroutes.text.coordinates import parse_pair
from fieldroutes.text.numbers import parse_number
from fieldroutes.text.words import fold, shorten

FREQUENCIES = (0.25, 0.5, 1, 2, 3, 4, 5, 6, 7)
RAREST = 0.019  # visits a week: once a year


def _meanings(groups: dict[float, str]) -> dict[str, float]:
    return {word: value for value, words in groups.items() for word in words.split("|")}


_YES_NO = _meanings(
    {
        1: "yes|y|true|t|1|x|si|s|sim|verdadero|verdadeiro|v|oui|vrai|ja|j|wahr|on|✓|✔",
        0: "no|n|false|f|0|nao|falso|non|faux|nein|falsch|off",
    }
)
_PRIORITIES = _meanings(
    {
        1: "1|a|p1|high|urgent|first|alta|alto|urgente|haute|elevee|hoch",
        2: "2|b|p2|medium|normal|default|media|medio|normale|moyenne|mittel",
        3: "3|c|p3|low|last|baja|bajo|baixa|baixo|basse|faible|niedrig",
    }
)
_FREQUENCIES = _meanings(
    {
        7: "daily|every day|diaria|diario|diariamente|todos los dias|todos os dias|quotidien"
        "|quotidienne|taglich",
        1: "weekly|every week|semanal|semanalmente|cada semana|toda semana|hebdomadaire|hebdo"
        "|wochentlich",
        0.5: "fortnightly|every other week|quincenal|quinzenal|quinzenalmente|quinzaine"
        "|zweiwochentlich|14-tagig|1/2|1⁄2",
        0.25: "monthly|every month|mensual|mensal|mensalmente|mensuel|mensuelle|monatlich|1/4|1⁄4",
        7 / 61: "bimestral|bimestralmente|bimestriel|zweimonatlich",
        7 / 91: "quarterly|trimestral|trimestralmente|trimestriel|vierteljahrlich",
        7 / 182: "half-yearly|semestral|semestralmente|semestriel|halbjahrlich",
        7 / 365: "yearly|annual|annually|every year|anual|anualmente|annuel|jahrlich",
    }
)
_SHARES = _meanings(
    {
        1: "full time|full-time|completa|jornada completa|tiempo completo|integral|vollzeit"
        "|temps plein",
        0.5: "half|half time|half-time|media jornada|medio tiempo|meio periodo|mi-temps|halbtags"
        "|1/2|1⁄2",
    }
)
_COUNTS = _meanings(
    {
        1: "once|one|una|uma|une|einmal",
        2: "twice|two|dos|duas|deux|zweimal|zwei",
        3: "three|tres|trois|dreimal",
        4: "four|cuatro|quatro|quatre|vier",
    }
)
_WEEK = r"(?:weeks?|weekly|wk|semanas?|semanales|sem|semaines?|wochen?)"
_MONTH = r"(?:months?|mes(?:es)?|mois|monate?)"
_YEAR = r"(?:year|ano|an|jahr)"
_DAY = r"(?:days?|dias?|jours?|tage?)"
_TIMES = r"(\d) ?(?:x|times?|vez|veces|vezes|fois|mal|visitas?|visits?)?"
_PER = r" ?(?:/|a|per|por|a la|al|ao|na|par|pro|im|x)? ?"
_EVERY = r"(?:every|cada|a cada|toutes les|tous les|alle) (\d{1,3}) "
_SPAN = r"(?=\d{1,3} (?:weeks|semanas|semaines|wochen|months|meses|monate)$)"


def parse_position(text: str) -> Position:
    """Latitude and longitude of `-34.6,-58.4`, of two angles, of WKT or of a map link."""
    pair = parse_pair(re.sub(r"^(-?\d+),(\d+)$", r"\1, \2", text.strip()))
    if pair is None or abs(pair.first) > 90 or abs(pair.second) > 180:
        raise not_a_position(text)
    return pair.first, pair.second


def not_a_position(text: str) -> InputError:
    return InputError(
        Message('"{value}" cannot be read as a position.', value=shorten(text)),
        Message("Write the latitude and then the longitude, like -34.6037, -58.3816."),
    )


def parse_yes_no(text: str) -> bool:
    answer = _YES_NO.get(_word(text))
    if answer is None:
        raise InputError(
            Message('"{value}" is neither yes nor no.', value=shorten(text)),
            Message("Write yes or no."),
        )
    return bool(answer)


def parse_priority(text: str) -> int:
    tiers = {_PRIORITIES.get(word) for word in re.findall(r"-\d+|[\w.,]+", _word(text))}
    tier = tiers.pop() if len(tiers) == 1 else None
    if tier is None:
        raise InputError(
            Message('"{value}" is not a priority.', value=shorten(text)),
            Message("Write 1 for first, 2 for normal or 3 for last."),
        )
    return int(tier)


def parse_frequency(text: str) -> float:
    """Visits a week, from `2`, `0,5`, `quincenal`, `twice a week` or `cada 45 días`."""
    words = " ".join(f"{_COUNTS[w]:g}" if w in _COUNTS else w for w in _word(text).split())
    words = re.sub(f"^{_SPAN}", "every ", words)  # "3 months" is not three a month
    frequency = _FREQUENCIES.get(words)
    if found := re.fullmatch(rf"{_TIMES}(?:{_PER}{_WEEK})?", words):
        frequency = int(found[1])
    elif found := re.fullmatch(rf"{_TIMES}{_PER}(?:({_MONTH})|{_YEAR})", words):
        frequency = int(found[1]) / (4 if found[2] else 52)
    elif found := re.fullmatch(rf"{_EVERY}(?:({_WEEK})|({_MONTH})|{_DAY})", words):
        count = int(found[1])
        days = count * 7 if found[2] else round(count * 365 / 12) if found[3] else count
        frequency = 7 / {15: 14, 30: 28}.get(days, days) if days else None
    elif re.fullmatch(r"\d*[.,]\d+", words):
        frequency = parse_number(words)
    if frequency is None or not RAREST <= frequency <= 7:
        raise InputError(
            Message('"{value}" is not a frequency that can be planned.', value=shorten(text)),
            Message('Write the visits a week, such as 2 or 0.5, or words such as "every 6 weeks".'),
        )
    return float(frequency)


def parse_interval(text: str) -> int:
    """Days between visits, from `10`, `10 días` or `every 6 weeks`."""
    if found := re.fullmatch(rf"(?:{_EVERY}|(\d{{1,3}}) ?)(?:d|{_DAY})?", _word(text)):
        days = int(found[1] or found[2])
    else:
        days = 0
        with suppress(InputError):
            days = round(7 / parse_frequency(text)) if re.search("[a-z]", _word(text)) else 0
    if not 1 <= days <= 365:
        raise InputError(
            Message('"{value}" is not a number of days from 1 to 365.', value=shorten(text)),
            Message("Write the days between visits, such as 14, or leave the cell empty."),
        )
    return days


def parse_weeks(text: str) -> tuple[int, ...]:
    """The weeks of `1;3`, `1-2` or `S2, S4`. Excel makes 1.3 of `1,3`."""
    bare = re.sub(rf"\b(?:{_WEEK}|[sw](?=\d)|and|y|e|et|und)", " ", _word(text))
    if not re.fullmatch(r"[ ,;./|&+]*(?:[1-4](?: ?- ?[1-4])?(?:[ ,;./|&+]+|$))+", bare):
        raise InputError(
            Message('"{value}" cannot be read as weeks of the cycle.', value=shorten(text)),
            Message("Write their numbers from 1 to 4, like 1;3."),
        )
    spans = [sorted((int(a), int(b or a))) for a, b in re.findall(r"(\d)(?: ?- ?(\d))?", bare)]
    return tuple(sorted({week for first, last in spans for week in range(first, last + 1)}))


def parse_share(text: str, percent: bool = False) -> float:
    """A rep's part of a full load, from `0.5`, `50%` or `media jornada`."""
    if fold(text) in _SHARES:
        return float(_SHARES[fold(text)])
    share = parse_number(text.rstrip("% "))
    if text.endswith("%") or percent:
        share /= 100
    if not 0 < share <= 10:
        raise InputError(
            Message('"{value}" is not a share of the work.', value=shorten(text)),
            Message("Write 1 for full time or 0.5 for half time."),
        )
    return share


def parse_label(text: str) -> str:
    return " ".join(text.split())


def parse_list(text: str, separators: str = ";|\n") -> tuple[str, ...]:
    items = (" ".join(item.split()) for item in re.split(f"[{separators}]", text))
    return tuple(dict.fromkeys(filter(None, items)))


def parse_skills(text: str) -> tuple[str, ...]:
    """Unlike names ("Pérez, Ana"), skills may also be parted by commas."""
    return parse_list(text, ";|\n,")


def _word(text: str) -> str:
    return re.sub(r"(?<=\d)[.,]0+$", "", fold(text[:100])).rstrip(".")

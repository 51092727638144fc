"""Sums of money as people type them: `R$ 1.234,50`, `1,200 USD`, `1,5 M€`, `(300)`."""

from __future__ import annotations

import re
from typing import NamedTuple

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.text.numbers import parse_number
from fieldroutes.text.words import fold, shorten

_MULTIPLES = {
    **dict.fromkeys(["k", "mil", "thousand"], 1e3),
    **dict.fromkeys(["m", "mm", "mi", "mio", "mill", "million", "millon", "millones"], 1e6),
    **dict.fromkeys(["milhao", "milhoes"], 1e6),
}
# Names of one currency, or of several that share a sign, so that "€5" and "5 EUR" agree.
_CURRENCIES = {
    name: names.split()[0]
    for names in (
        "€ eur euro euros",
        "£ gbp",
        "r$ brl real reais",
        "$ us$ u$s usd dollar dollars dolar dolares peso pesos ars mxn clp cop uyu cad aud",
        "s/ pen soles",
        "¥ jpy cny",
        "₹ inr rs",
        *("chf", "bs", "gs", "kz", "kr", "zl"),
    )
    for name in names.split()
}
_CURRENCY = "|".join(map(re.escape, _CURRENCIES))
_MONEY = re.compile(
    rf"(?P<sign>[-+(]?) ?(?:(?P<before>{_CURRENCY}|[a-z]{{1,3}} ?\$)\.? ?)?"
    r"(?P<figures>[-+]?[\d.,' ]*\d(?:e[-+]?\d+)?)(?:[.,]-{0,2})? ?"
    rf"(?:(?P<multiple>{'|'.join(_MULTIPLES)})\.? ?(?:de )?)?(?P<after>{_CURRENCY})?\)?"
)


class Money(NamedTuple):
    figures: str  # whose decimal mark may depend on the rest of the column
    factor: float
    currency: str

    def amount(self, decimal: str = "") -> float:
        return parse_number(self.figures, decimal) * self.factor


def split_money(text: str) -> Money:
    found = _MONEY.fullmatch(fold(text).replace("’", "'")) if len(text) < 60 else None
    if not found:
        raise InputError(
            Message('"{value}" is not a number.', value=shorten(text)),
            Message("Write a number such as 12 or 12.5, or leave the cell empty."),
        )
    factor = _MULTIPLES.get(found["multiple"], 1.0) * (-1 if found["sign"] in ("-", "(") else 1)
    name = found["before"] or found["after"]
    return Money(found["figures"].strip(), factor, _CURRENCIES.get(name, "$") if name else "")

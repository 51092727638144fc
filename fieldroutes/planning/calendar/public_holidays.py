"""Public holidays by country and region, from the `holidays` library."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable
from functools import cache
from typing import Any

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message


def holidays_among(days: Iterable[dt.date], code: str | None) -> dict[dt.date, str]:
    """Those of the days that are holidays in `ES` or `ES-CN`, each with its name there."""
    calendar = _calendar(code) if code else {}
    return {day: calendar[day] for day in days if day in calendar}


def regions() -> dict[str, list[str]]:
    """The code of each country that is known, with those of its regions."""
    import holidays

    return holidays.list_supported_countries(include_aliases=False)


@cache
def _calendar(code: str) -> Any:
    import holidays

    country, _, region = str(code).strip().replace("_", "-").partition("-")
    try:
        whole = holidays.country_holidays(country.upper()) if country.isalpha() else None
    except NotImplementedError:
        whole = None
    if whole is None or len(country) > 3:
        raise InputError(
            Message('No holidays are known for the country "{code}".', code=str(code)),
            Message("Give its two letters, such as ES or BR, or with a region, such as ES-CN."),
        )
    known = {name.upper(): name for name in whole.subdivisions}
    if region and region.upper() not in known:
        raise InputError(
            Message('No holidays are known for the region "{code}".', code=code),
            Message("Choose one of: {names}.", names=", ".join(_codes(country.upper(), known))),
        )
    subdivision = known.get(region.upper())
    return holidays.country_holidays(country.upper(), subdivision, language=whole.default_language)


def _codes(country: str, regions: Iterable[str]) -> list[str]:
    return [country, *(f"{country}-{region}" for region in regions)]

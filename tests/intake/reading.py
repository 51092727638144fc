"""Shorthands for the tests of this layer."""

import pytest

from fieldroutes.intake import read_shops, read_team
from fieldroutes.intake.opening import open_table
from fieldroutes.intake.shops.reader import shops_from_table
from fieldroutes.model.errors import InputError


def shops(text, **options):
    return read_shops(text.encode() if isinstance(text, str) else text, name="list", **options)


def team(text, **options):
    return read_team(text.encode() if isinstance(text, str) else text, name="team", **options)


def table(text):
    return open_table(text.encode(), name="list")


def reading(text, **options):
    return shops_from_table(table(text), **options)


def places(found):
    return [None if s.lat is None else (round(s.lat, 5), round(s.lon, 5)) for s in found]


def said(found):
    return "\n".join(map(str, found.remarks))


def refusal(read, *arguments, **options):
    with pytest.raises(InputError) as caught:
        read(*arguments, **options)
    return str(caught.value)

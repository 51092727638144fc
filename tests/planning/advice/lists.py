"""Lists that call for advice, and the plan that comes of following it."""

from dataclasses import replace

import fieldroutes
from tests.planning.making import CENTRE, HOUR, scattered, settings

DAY_SHIFT = "09:00-18:00"


def region(count, times=18, **fields):
    """In a square of about two kilometres so many times over."""
    return [
        replace(
            shop,
            lat=CENTRE[0] + times * (shop.lat - CENTRE[0]),
            lon=CENTRE[1] + times * (shop.lon - CENTRE[1]),
        )
        for shop in scattered(count, **fields)
    ]


def followed(advice, shops, team=None, **options):
    return fieldroutes.plan(shops, *advice.change.apply(shops, team, settings(**options)))


def longest_hours(plan):
    return max(route.end - route.start for route in plan.routes) / HOUR

"""How many vehicles a variant of an instance gets, and whether its bounds can hold."""

from __future__ import annotations

import math

import numpy as np

from fieldroutes.engine.metric import Metric
from fieldroutes.engine.size_limits import MAX_JOBS, refuse_size
from fieldroutes.model.errors import InputError
from fieldroutes.model.instance import Instance, Variant, Vehicle
from fieldroutes.model.message import Message

# The shortest plan often has a few more routes than the fewest that fit.
_SPARE_SHARE, _SPARE_AT_LEAST = 0.05, 3


def choose_fleet(
    instance: Instance, variant: Variant, metric: Metric, scale: float
) -> tuple[Vehicle, ...]:
    if variant.visitors:
        return (Vehicle(),) * (variant.salesmen or 1)
    if variant.salesmen and not instance.vehicles_differ:
        return instance.vehicles[:1] * variant.salesmen
    if instance.fleet == "listed" or (instance.fleet == "tour" and variant.objective != "vehicles"):
        return instance.vehicles
    enough = _routes_that_suffice(instance, variant, metric, scale)
    spare = max(_SPARE_AT_LEAST, math.ceil(enough * _SPARE_SHARE))
    return instance.vehicles * min(enough + spare, len(instance.customers))


def refuse_impossible(instance: Instance, variant: Variant, visits: int) -> None:
    """Raise if the size is too great or the options contradict each other or the file."""
    fewest = variant.objective == "vehicles"
    one_tour = variant.visitors or (instance.fleet == "tour" and not fewest)
    routes = variant.salesmen or (1 if one_tour else None)
    if (shops := len(instance.customers)) > MAX_JOBS or routes:
        refuse_size(shops, shops, routes or len(instance.vehicles))
    low, high = max(variant.min_stops or 1, 1), variant.max_stops
    listed = len(instance.vehicles)
    if instance.vehicles_differ and not variant.visitors and routes not in (None, listed):
        text = Message("The file's {count} vehicles differ from each other.", count=listed)
        remedy = Message("Leave out --salesmen.")
    elif routes is None and low > 1 and not fewest:
        text = Message("A least number of stops needs a known number of routes.")
        remedy = Message("Add --salesmen, or --objective vehicles.")
    elif high is not None and high < low:
        text = Message("No route has at least {low} and at most {high} stops.", low=low, high=high)
        remedy = Message("Change --salesmen, --min-stops or --max-stops.")
    elif visits < (routes or 1) * low:
        text = Message(
            "{visits} visits cannot fill {routes} routes of at least {low} stops.",
            visits=visits,
            routes=routes or 1,
            low=low,
        )
        remedy = Message("Change --salesmen, --min-stops or --max-stops.")
    elif routes and high is not None and visits > routes * high:
        text = Message(
            "{visits} visits do not fit in {routes} routes of at most {high} stops.",
            visits=visits,
            routes=routes,
            high=high,
        )
        remedy = Message("Change --salesmen, --min-stops or --max-stops.")
    else:
        return
    raise InputError(text, remedy, file=instance.file)


def _routes_that_suffice(instance: Instance, variant: Variant, metric: Metric, scale: float) -> int:
    """Append each customer, urgent and heavy first, to the nearest route that has room."""
    vehicle = instance.vehicles[0]
    size = len(instance)
    windows = np.tile([0, np.inf], (size, 1)) if instance.windows is None else instance.windows
    opens, closes = windows[vehicle.depot]
    closes = min(closes, opens + vehicle.max_duration)
    way_home = metric.legs(np.arange(size), np.full(size, vehicle.depot))[0] / scale
    last = np.full(size, vehicle.depot)
    clock = np.full(size, opens)
    load, length, stops = np.zeros((3, size))
    used = 0
    for node in sorted(instance.customers, key=lambda n: (windows[n, 1], -instance.demand[n])):
        roomy = (load[:used] + instance.demand[node] <= vehicle.capacity) & (
            stops[:used] < (variant.max_stops or size)
        )
        routes = np.append(np.flatnonzero(roomy), used)
        legs = metric.legs(last[routes], np.full(len(routes), node))[0] / scale
        starts = np.maximum(clock[routes] + legs, windows[node, 0])
        fits = (
            (starts <= windows[node, 1])
            & (starts + instance.service[node] + way_home[node] <= closes)
            & (length[routes] + legs + way_home[node] <= vehicle.max_distance)
        )[:-1]
        choice = np.where(fits, legs[:-1], np.inf).argmin() if fits.any() else -1
        route = routes[choice]
        used += int(route == used)
        last[route], clock[route] = node, starts[choice] + instance.service[node]
        load[route] += instance.demand[node]
        length[route] += legs[choice]
        stops[route] += 1
    return used

"""What OpenStreetMap's tags allow each mode, and how fast. Downloads and extracts share them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from fieldroutes.model.settings import Mode

Tags = Mapping[str, str]

# Kilometres an hour. A car's are for roads with no known limit.
_DRIVING = {
    "motorway": 90, "motorway_link": 45, "trunk": 85, "trunk_link": 40,
    "primary": 65, "primary_link": 30, "secondary": 55, "secondary_link": 25,
    "tertiary": 40, "tertiary_link": 20, "unclassified": 25, "residential": 25, "road": 25,
    "service": 15, "living_street": 10,
}  # fmt: skip
_WALK, _CYCLE, _PUSH = 5.0, 15.0, 4.0
_ROADS = set(_DRIVING) - {"motorway", "motorway_link"}
_FOOTWAYS = {"footway", "pedestrian", "steps", "platform", "corridor", "elevator"}
_TRAILS = {"path", "track", "cycleway"}
_IF_SIGNED = {"bridleway", "busway", *_DRIVING, *_FOOTWAYS, *_TRAILS}

# The fastest that a car and a bicycle go on a surface.
_SURFACES = {
    **dict.fromkeys(("paving_stones", "compacted", "fine_gravel", "bricks"), (60, 12)),
    **dict.fromkeys(("sett", "unpaved", "gravel", "ground", "dirt", "pebblestone"), (40, 9)),
    **dict.fromkeys(("cobblestone", "unhewn_cobblestone", "grass"), (30, 7)),
    **dict.fromkeys(("earth", "sand", "mud"), (15, 4)),
}
_ZONES = {
    "urban": 50, "rural": 90, "trunk": 100, "motorway": 120, "living_street": 10, "walk": 7,
    "nsl_single": 96, "nsl_dual": 112, "none": 140,
}  # fmt: skip
_UNITS = {"mph": 1.609344, "knots": 1.852}
_SHARE_OF_LIMIT = 0.8

# The tags that speak of a mode, the most specific first.
_VEHICLES = {
    "walk": ("foot",),
    "bike": ("bicycle", "vehicle"),
    "drive": ("motorcar", "motor_vehicle", "vehicle"),
}
TURN_KEYS = (*(f"restriction:{car}" for car in _VEHICLES["drive"]), "restriction")
_OPEN = {"yes", "designated", "permissive"}
_LOCAL = {"destination", "delivery", "customers", "residents", "permit", "private"}
_CLOSED = {
    "no", "agricultural", "forestry", "emergency", "military", "psv", "bus", "taxi",
    "restricted", "use_sidepath",
}  # fmt: skip
_YES = {"yes", "true", "1"}

_WALLS = {"wall", "fence", "yes"}
_CARS_PASS = {
    "no", "entrance", "arch", "cattle_grid", "toll_booth", "border_control", "sally_port",
    "height_restrictor", "kerb",
}  # fmt: skip
_GATES = {"gate", "lift_gate", "swing_gate", "sliding_gate"}
_GATE_SECONDS = 60.0
_SIGN_SECONDS = {"traffic_signals": 2.0, "stop": 2.0, "give_way": 1.0}
BLOCKED = float("inf")


class WayRule(NamedTuple):
    forward: float  # km/h; 0: closed in that direction
    backward: float
    dislike: float = 1.0  # how much longer its time counts when a path is chosen
    local: bool = False  # only for reaching what lies on it
    doors: bool = True  # a shop can be on it


def way_rule(tags: Tags, mode: Mode) -> WayRule | None:
    """None for a way that the mode cannot use."""
    if tags.get("impassable") == "yes" or tags.get("smoothness") == "impassable":
        return None
    rule = {"walk": _walking, "bike": _cycling, "drive": _driving}[mode](tags)
    return rule if rule and (rule.forward or rule.backward) else None


def node_delay(tags: Tags, mode: Mode) -> float:
    """Seconds lost at a node, or BLOCKED."""
    access, barrier = _access(tags, mode), tags.get("barrier")
    if access in _CLOSED or (access == "private" and mode != "drive"):
        # A bicycle is wheeled through whatever a walker may pass.
        return node_delay(tags, "walk") if mode == "bike" else BLOCKED
    if barrier and not access:
        if mode != "drive":
            return BLOCKED if barrier in _WALLS else 0.0
        if barrier in _GATES:
            return _GATE_SECONDS
        if barrier not in _CARS_PASS and tags.get("bollard") != "rising":
            return BLOCKED
    return 0.0 if mode == "walk" else _SIGN_SECONDS.get(tags.get("highway", ""), 0.0)


def turn_rule(tags: Tags) -> str:
    """What a relation says to a car: such as `no_left_turn` or `only_straight_on`, or nothing."""
    spared = {word.strip() for word in tags.get("except", "").split(";")}
    if tags.get("type") not in TURN_KEYS or not spared.isdisjoint(_VEHICLES["drive"]):
        return ""
    rule = _first(tags, *TURN_KEYS)
    return rule if rule.startswith(("no_", "only_")) and not rule.endswith("_on_red") else ""


@lru_cache(256)
def speed_limit(text: str) -> float | None:
    """Kilometres an hour from `50`, `30 mph`, `ES:urban`, `DE:zone30` and the like."""
    text = text.lower().split(";")[0].strip()
    if found := re.fullmatch(
        r"(?:[a-z-]+:zone:?)?(\d{1,3}(?:\.\d+)?) *(mph|knots|km/?h|kph)?", text
    ):
        limit = float(found[1]) * _UNITS.get(found[2], 1)
        return limit if 3 <= limit <= 200 else None
    return _ZONES.get(text.rpartition(":")[2])


def _first(tags: Tags, *keys: str) -> str:
    for key in keys:
        if key in tags:
            return tags[key]
    return ""


def _access(tags: Tags, mode: Mode, direction: str = "") -> str:
    for key in (*_VEHICLES[mode], "access"):
        if value := tags.get(key + direction) or tags.get(key):
            words = [word.strip() for word in value.split(";")]
            return next((word for word in words if word not in _CLOSED), words[0])
    return ""


def _signed(tags: Tags, mode: Mode) -> bool:
    """A tag for the mode itself opens a kind of way that is otherwise not for it."""
    sign = _first(tags, *_VEHICLES[mode])
    return tags.get("highway") in _IF_SIGNED and sign in {*_OPEN, "destination", "delivery"}


def _directions(tags: Tags, mode: Mode) -> tuple[bool, bool]:
    oneway = _first(tags, *(f"oneway:{vehicle}" for vehicle in _VEHICLES[mode]))
    if not oneway and mode != "walk":
        circles = tags.get("junction") in ("roundabout", "circular")
        oneway = tags.get("oneway", "yes" if circles or tags["highway"] == "motorway" else "no")
        sides = ("cycleway", "cycleway:left", "cycleway:right")
        if mode == "bike" and any(tags.get(side, "").startswith("opposite") for side in sides):
            oneway = "no"
    forward = oneway not in ("-1", "reverse", "reversible")
    backward = oneway not in (*_YES, "reversible")
    return (
        forward and _access(tags, mode, ":forward") not in _CLOSED,
        backward and _access(tags, mode, ":backward") not in _CLOSED,
    )


def _has_doors(tags: Tags) -> bool:
    return tags.get("tunnel") != "yes" and not tags["highway"].startswith("motorway")


def _is_fast_road(tags: Tags) -> bool:
    """A trunk road built like a motorway. Elsewhere a trunk road is often the high street."""
    if tags.get("motorroad") == "yes":
        return True
    paved_side = tags.get("sidewalk", "no") not in ("no", "none", "separate")
    limit = speed_limit(tags.get("maxspeed", "")) or 0
    return tags["highway"].startswith("trunk") and not paved_side and limit > 70


def _walking(tags: Tags) -> WayRule | None:
    kind = tags["highway"]
    usual = (kind in _ROADS or kind in _FOOTWAYS or kind in _TRAILS) and not _is_fast_road(tags)
    if not (usual or _signed(tags, "walk")) or _access(tags, "walk") == "private":
        return None
    unwelcome = kind.startswith("trunk") or kind == "cycleway"
    dislike = 1.5 if unwelcome and not _signed(tags, "walk") else 1.0
    forward, backward = _directions(tags, "walk")
    return WayRule(_WALK * forward, _WALK * backward, dislike, doors=_has_doors(tags))


def _cycling(tags: Tags) -> WayRule | None:
    kind, access = tags["highway"], _access(tags, "bike")
    usual = (kind in _ROADS or kind in _TRAILS) and not _is_fast_road(tags)
    ridden = (usual or _signed(tags, "bike")) and kind != "steps"
    if ridden and access not in {*_CLOSED, "private", "dismount"}:
        speed = min(_CYCLE, _SURFACES.get(tags.get("surface", ""), (0, _CYCLE))[1])
        forward, backward = _directions(tags, "bike")
        dislike = 1.5 if kind.startswith("trunk") else 1.0
        return WayRule(speed * forward, speed * backward, dislike, doors=_has_doors(tags))
    if (kind in _FOOTWAYS or access == "dismount") and (walk := _walking(tags)):
        speed = _PUSH / 2 if kind == "steps" else _PUSH
        return WayRule(speed * bool(walk.forward), speed * bool(walk.backward), doors=walk.doors)
    return None


def _driving(tags: Tags) -> WayRule | None:
    kind, access, service = tags["highway"], _access(tags, "drive"), tags.get("service")
    if not (kind in _DRIVING or _signed(tags, "drive")) or kind == "steps":
        return None
    if tags.get("area") == "yes" or service == "emergency_access":
        return None
    if kind == "service" and access == "private":
        return None
    forward, backward = _directions(tags, "drive")
    one_lane = forward and backward and tags.get("lanes") == "1"
    back_way = service in ("alley", "driveway", "parking_aisle", "drive-through")
    return WayRule(
        _car_speed(tags, "forward") * forward,
        _car_speed(tags, "backward") * backward,
        dislike=2.0 if one_lane or back_way or tags.get("oneway") == "alternating" else 1.0,
        local=access in _LOCAL,
        doors=_has_doors(tags),
    )


def _car_speed(tags: Tags, direction: str) -> float:
    keys = (f"maxspeed:{direction}", "maxspeed", "maxspeed:type", "source:maxspeed")
    limit = speed_limit(_first(tags, *keys))
    speed = limit * _SHARE_OF_LIMIT if limit else _DRIVING.get(tags["highway"], 10)
    return min(speed, _SURFACES.get(tags.get("surface", ""), (speed, 0))[0])

"""How each rep is drawn: a colour and, past ten reps, a shape and dashes as well."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from fieldroutes.model.plan import Plan
from fieldroutes.model.slots import assign_slots

# Picked by a search for the largest least difference (CAM02-UCS) between any two, under
# normal sight and simulated protanopia, deuteranopia and tritanopia.
PALETTE = (
    "#0099aa",
    "#dd2277",
    "#225500",
    "#aa55ff",
    "#997711",
    "#4411cc",
    "#ee9988",
    "#770066",
    "#bbcc00",
    "#aabbff",
)
SHAPES = ("circle", "square", "diamond", "hexagon", "triangle")
# In line widths. Dots are not here: they mark estimated legs.
DASHES: tuple[tuple[int, ...], ...] = ((), (4, 2), (7, 2, 2, 2), (10, 2))
ESTIMATED_DASHES = (0, 2)

_WHITE, _BLACK = "#ffffff", "#000000"


@dataclass(frozen=True)
class Look:
    """`ink` is for text on the colour."""

    slot: int
    colour: str
    ink: str
    shape: str
    dashes: tuple[int, ...]


def looks(plan: Plan) -> dict[str, Look]:
    """Each rep's look, in the team's order. No two of up to 200 reps are alike."""
    names = [*(rep.name for rep in plan.team), *(route.rep for route in plan.routes)]
    return looks_of(names, plan.slots)


def looks_of(names: Collection[str], kept: Mapping[str, int] | None = None) -> dict[str, Look]:
    """`kept` are the slots of a plan, whose reps then keep their looks."""
    slots = assign_slots(names, kept)
    return {name: look(slots[name]) for name in names}


def look(slot: int) -> Look:
    lap, index = divmod(slot, len(PALETTE))
    colour = PALETTE[index]
    return Look(slot, colour, _ink(colour), SHAPES[lap % len(SHAPES)], DASHES[lap % len(DASHES)])


def _ink(colour: str) -> str:
    red, green, blue = ((value / 255) ** 2.2 for value in bytes.fromhex(colour[1:]))
    return _BLACK if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.185 else _WHITE

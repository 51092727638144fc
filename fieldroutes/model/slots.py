"""Which of the numbered looks (colour, shape, dashes) each rep has on maps and charts."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Mapping

COLOUR_COUNT = 10  # slots 0 to 9 differ by colour alone; later ones repeat it with a second cue


def assign_slots(names: Iterable[str], kept: Mapping[str, int] | None = None) -> dict[str, int]:
    """A different slot for each name. Names in `kept`, last plan's slots, keep theirs.

    A new name asks for the colour that its hash points to, so most reps keep their colour
    even between plans that know nothing of each other.
    """
    kept = kept or {}
    names = sorted(set(names))
    slots = {name: kept[name] for name in names if name in kept}
    taken = set(slots.values())
    first = 0
    for name in names:
        wish = zlib.crc32(name.encode("utf-8", "replace"))
        while name not in slots:
            row = (first + (wish + step) % COLOUR_COUNT for step in range(COLOUR_COUNT))
            free = next((slot for slot in row if slot not in taken), None)
            if free is None:
                first += COLOUR_COUNT
            else:
                slots[name] = free
                taken.add(free)
    return slots

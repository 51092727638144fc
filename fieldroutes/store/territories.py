"""A project's territories, with the changes that led to them, so that each can be undone."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import count

from fieldroutes.model.plan import Plan
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop
from fieldroutes.model.territories import Measure
from fieldroutes.planning.replanning.matching import match

MOST_STEPS = 30
_CLOSED = "\0"  # begins the id of a shop that has left the list, as no listed id does


@dataclass(frozen=True)
class Step:
    """A change, as what it replaced."""

    label: str
    owners: dict[str, str] = field(default_factory=dict, hash=False)  # "": the shop had none
    even: tuple[Measure, ...] = ()
    deviation: float = 0.0


@dataclass(frozen=True)
class SavedTerritories:
    """Ids are those of `shops`: the list as it was at the last change, and its closed shops."""

    owners: dict[str, str] = field(default_factory=dict, hash=False)
    shops: tuple[Shop, ...] = ()
    even: tuple[Measure, ...] = ()  # the measures that they were evened on
    deviation: float = 0.0  # from even, when they were last evened: drift counts from there
    steps: tuple[Step, ...] = ()

    @property
    def listed(self) -> dict[str, str]:
        """The owners of the shops that have not closed."""
        return {id_: rep for id_, rep in self.owners.items() if not id_.startswith(_CLOSED)}

    def following(self, shops: Iterable[Shop]) -> SavedTerritories:
        """By the ids of another list. A closed shop is remembered, and finds its rep on return."""
        listed = tuple(Shop(s.id, s.name, s.lat, s.lon, s.address) for s in shops)
        before = Plan(shops=self.shops, team=(), settings=Settings(), days=(), routes=())
        matching = match(before, listed) if self.shops else None
        ids = dict(matching.new_ids) if matching else {}
        wanted = set(self.owners).union(*(step.owners for step in self.steps))
        closed = [shop for shop in (matching.closed if matching else ()) if shop.id in wanted]
        # Their ids may pass to other shops, so only a name or a position brings them back.
        ids |= {shop.id: f"{_CLOSED}{n}" for shop, n in zip(closed, count(), strict=False)}

        def renamed(owners: Mapping[str, str]) -> dict[str, str]:
            return {ids[id_]: rep for id_, rep in owners.items() if id_ in ids}

        return replace(
            self,
            owners=renamed(self.owners),
            shops=(*listed, *(replace(shop, id=ids[shop.id]) for shop in closed)),
            steps=tuple(replace(step, owners=renamed(step.owners)) for step in self.steps),
        )

    def changed(
        self,
        label: str,
        owners: Mapping[str, str],
        even: tuple[Measure, ...] | None = None,
        deviation: float | None = None,
    ) -> SavedTerritories:
        """With these owners in place of all the present ones."""
        ids = (id_ for id_ in {**self.owners, **owners} if self.owners.get(id_) != owners.get(id_))
        step = Step(label, {i: self.owners.get(i, "") for i in ids}, self.even, self.deviation)
        return replace(
            self,
            owners=dict(owners),
            even=self.even if even is None else even,
            deviation=self.deviation if deviation is None else deviation,
            steps=(*self.steps, step)[-MOST_STEPS:],
        )

    def undone(self) -> SavedTerritories:
        *steps, last = self.steps
        owners = {id_: rep for id_, rep in (self.owners | last.owners).items() if rep}
        return SavedTerritories(owners, self.shops, last.even, last.deviation, tuple(steps))

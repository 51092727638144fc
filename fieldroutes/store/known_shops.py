"""Every shop that the visit log has met, under a key that stays when its id changes."""

from __future__ import annotations

import sqlite3
from collections.abc import Collection, Iterable
from dataclasses import replace

from fieldroutes.model.plan import Plan
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop
from fieldroutes.planning.replanning.matching import match

COLUMNS = "key, listed, id, name, address, lat, lon"


def find(connection: sqlite3.Connection, shops: Collection[Shop]) -> dict[str, int]:
    """The keys of those shops of a list that are known, by id."""
    keys = _matched(stored(connection, listed=True), shops)
    strangers = {shop.id: shop for shop in shops if shop.id not in keys}
    gone = stored(connection, listed=False) if strangers else {}
    # An id that fell free may have passed to another shop, so alone it brings none back.
    for key, shop in gone.items():
        if shop.id not in strangers or strangers[shop.id].name != shop.name:
            gone[key] = replace(shop, id=f"\0{key}")
    return keys | _matched(gone, strangers.values())


def register(connection: sqlite3.Connection, shops: Iterable[Shop]) -> dict[str, int]:
    """The key of every shop of a list, by id. The next list is compared with this one."""
    new = {shop.id: Shop(shop.id, shop.name, shop.lat, shop.lon, shop.address) for shop in shops}
    listed, keys = stored(connection, listed=True), find(connection, new.values())
    left = listed.keys() - keys.values()
    connection.executemany("UPDATE known_shops SET listed = 0 WHERE key = ?", zip(left))
    for id_, shop in new.items():
        if listed.get(keys.get(id_, 0)) != shop:
            row = (keys.get(id_), id_, shop.name, shop.address, shop.lat, shop.lon)
            query = f"REPLACE INTO known_shops ({COLUMNS}) VALUES (?, 1, ?, ?, ?, ?, ?)"
            keys[id_] = connection.execute(query, row).lastrowid or 0
    return keys


def stored(connection: sqlite3.Connection, *, listed: bool | None = None) -> dict[int, Shop]:
    """By key, each as it was last seen. `listed`: only those in, or not in, the last list."""
    query = f"SELECT {COLUMNS} FROM known_shops WHERE ?1 IS NULL OR listed = ?1"
    return {
        key: Shop(id_, name, lat, lon, address)
        for key, _, id_, name, address, lat, lon in connection.execute(query, (listed,))
    }


def _matched(known: dict[int, Shop], shops: Iterable[Shop]) -> dict[str, int]:
    keys = {shop.id: key for key, shop in known.items()}
    before = Plan(shops=tuple(known.values()), team=(), settings=Settings(), days=(), routes=())
    return {new: keys[old] for old, new in match(before, shops).new_ids.items()}

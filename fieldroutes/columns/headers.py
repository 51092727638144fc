"""Which of our columns a header may name."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from typing import NamedTuple

from fieldroutes.columns import COLUMNS, Kind
from fieldroutes.columns.shops import REP
from fieldroutes.text.words import word_set, words_of

_LINKS = word_set("de del la el do da dos das du d l of the y e and et und a per por en em")
# Words that may stand beside a name without changing what it means: `local_nombre`.
_NEUTRAL = word_set(
    "shop store customer client cliente comercio loja tienda local locales estab"
    " establecimiento estabelecimento etablissement magasin kunde kunden business company"
    " empresa negocio sucursal farmacia pharmacy feira outlet pdv punto ponto venta venda site"
    " facility premises place account centro unidad unidade visita visitas visit funcionamiento"
    " funcionamento referencial properties fields tags attributes assigned asignado coord coords"
    " coordinate coordinates coordenada coordenadas koordinate point geo gps utm wgs etrs sirgas"
    " decimal degrees grados dd gms dms myenv principal required opcional optional kg km min"
    " mins minutes minutos h hs hh mm sec seconds segundos hours horas"
)
_NEUTRAL_FOR_TEAM = frozenset(word for name in REP.split(", ") for word in name.split()) | {"dia"}
_NAMED_PLACES = ("street", "district", "city", "country", "category", "rep", "address")
_PREFIXES = word_set("schema osm ds dsc desc tx txt nm nu cd")  # as databases name columns
_POSTAL = word_set(
    "address addr direccion endereco adresse envio entrega shipping delivery physical"
)
NAME_WORDS = word_set("name nombre nome nom nm")
_GRID_WORDS = ("coord", "koord", "utm", "epsg", "epgs", "lambert", "wgs", "etrs", "gk", "gauss")
_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")


class Match(NamedTuple):
    """Sorts best first."""

    vague: bool
    padded: bool  # the header has more words than the name
    rank: int
    field: str


def _key(header: str) -> tuple[str, ...]:
    words = words_of(header.replace("º", "").replace("°", ""))
    kept = tuple(word for word in words if word not in _LINKS)
    # "y" is also Spanish for "and", which never comes first or last.
    return (*kept, "y") if "y" in words[:1] + words[-1:] else kept


@cache
def _index(kind: Kind) -> dict[tuple[str, ...], list[Match]]:
    index: dict[tuple[str, ...], list[Match]] = {}
    for field, column in COLUMNS[kind].items():
        for vague, group in enumerate(column.headers.split("//")):
            for rank, name in enumerate(filter(str.strip, group.split(","))):
                match = Match(bool(vague), False, rank, field)
                index.setdefault((*name.split(),), []).append(match)
                if not vague and " " in name.strip():
                    index.setdefault((name.replace(" ", ""),), []).append(match)
    return index


@lru_cache(maxsize=4096)
def matches(header: str, kind: Kind) -> tuple[Match, ...]:
    """The fields that a header may name, best first."""
    if len(header) > 80:
        return ()
    index = _index(kind)
    for text in (header, _BRACKETS.sub(" ", header)):
        if found := index.get(_key(text)):
            return tuple(sorted(found))
    words = [word for word in _key(_BRACKETS.sub(" ", header)) if not word.isdigit()]
    words = words[1:] if len(words) > 1 and words[0] in _PREFIXES else words
    neutral = _NEUTRAL if kind == "shops" else _NEUTRAL | _NEUTRAL_FOR_TEAM
    found = []
    for length in range(min(len(words), 4), 0, -1):
        for start in range(len(words) - length + 1):
            others = set(words[:start] + words[start + length :])
            for match in index.get((*words[start : start + length],), ()):
                if _may_stand_beside(match, others, neutral):
                    found.append(match._replace(padded=True))
        if found:
            break
    return tuple(sorted(found))


def _may_stand_beside(match: Match, others: set[str], neutral: frozenset[str]) -> bool:
    if match.field in ("postcode", "city", "address") and others - neutral <= _POSTAL:
        return True
    if match.field in ("lat", "lon") and not match.vague:
        return True  # the cells are checked in any case
    if match.field in ("lat", "lon") and any(word.startswith(_GRID_WORDS) for word in others):
        return True
    if match.vague and match.field in ("name", "days", "priority", "frequency", "skills"):
        return False
    if match.field in _NAMED_PLACES:
        others = others - NAME_WORDS
    return others <= neutral

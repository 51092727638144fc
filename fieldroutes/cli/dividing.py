"""The `territories` command: draw them, take them from areas, or even them again."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from fieldroutes import exports
from fieldroutes.cli import inputs, interrupts, values
from fieldroutes.cli.console import counted, say, say_all, say_some, show, show_table
from fieldroutes.cli.options import STYLES, picked
from fieldroutes.cli.owners import OWNERS_NAME, areas_file, check_names, owners_file, team_for
from fieldroutes.cli.parsing import flag
from fieldroutes.cli.watching import watched
from fieldroutes.model.plan import Plan
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop
from fieldroutes.model.territories import Measure, Proposal, Territories, Territory
from fieldroutes.planning import territories as dividing
from fieldroutes.planning.plan_file import read_plan
from fieldroutes.planning.territories import Market
from fieldroutes.planning.territories.market import measures

_TIDY = 0.05  # overlap, up to which the proposal with fewer moves is written unasked
_MOST_ROWS = 50


def territories(out: Path, even: Sequence[str] = ("workload",), **given: Any) -> None:
    chosen = values.parsed("even", measures, ",".join(even))
    _check_options(out, given)
    previous = _previous_plan(given.get("previous"))
    settings = inputs.settings_from(given, previous)
    with watched() as monitor:
        market, result = _as_they_are(given, settings, previous, chosen, monitor)
        if result is None:
            result = dividing.draw(market, chosen, monitor)
        elif "areas" not in given:
            result = _evened(market, result, given.get("proposal"), monitor)
        shops, slots = market.case.rows.shops, previous.slots if previous else None
        files = exports.write_territories(
            result, shops, out, settings=settings, slots=slots, **picked(given, STYLES)
        )
        interrupts.ignore()
    say_some(
        (*market.places.remarks(), *result.remarks), "territory_summary.csv has each rep's figures"
    )
    _show_summary(result)
    show(f"Wrote {counted(len(files), 'file')} to {out}")
    _say_unowned(result, shops, out)


def _check_options(out: Path, given: inputs.Given) -> None:
    if "areas" in given and "previous" in given:
        raise values.refusal("Give either --areas or --previous, not both.")
    for name in ("areas_column", "areas_crs", "areas_layer"):
        if name in given and "areas" not in given:
            raise values.refusal(f"{flag(name)} is for a file of areas. Add --areas FILE.")
    has_owners = "previous" in given or given.get("rep_column") == "current"
    if "proposal" in given and ("areas" in given or not has_owners):
        raise values.refusal("--proposal chooses how to change territories. Add --previous FILE.")
    values.check_output(out, folder=True)
    read = [given.get(name) for name in ("shops", "team", "areas", "previous")]
    if "previous" in given and not _is_plan(given["previous"]):
        read.append(given["previous"] / OWNERS_NAME)
    for name in exports.TERRITORY_FILES:
        values.check_output(out / name, folder=False, inputs=read)


def _is_plan(path: Path) -> bool:
    if path.is_dir():
        return not (path / OWNERS_NAME).exists()
    return path.suffix.lower() == ".json"


def _previous_plan(path: Path | None) -> Plan | None:
    return read_plan(path) if path and _is_plan(path) else None


def _as_they_are(
    given: inputs.Given,
    settings: Settings,
    previous: Plan | None,
    even: tuple[Measure, ...],
    monitor: Monitor,
) -> tuple[Market, Territories | None]:
    """The shops and the team, and today's territories if any option names them."""
    shops, team = inputs.shops_and_team(given)
    if previous:
        team = team_for((), shops, team, given, previous)
        market = dividing.market_of(shops, team, settings, monitor)
        return market, dividing.from_plan(market, previous, even)
    if "previous" in given:
        owners = owners_file(given["previous"], shops)
        team = team_for(owners.values(), shops, team, given, None)
        check_names(owners.values(), team, given["previous"])
        market = dividing.market_of(shops, team, settings, monitor)
        return market, dividing.completed(market, owners, even)
    if "areas" in given:
        shapes = areas_file(given, team).shapes
        team = team_for(shapes, shops, team, given, None)
        check_names(shapes, team, given["areas"])
        market = dividing.market_of(shops, team, settings, monitor)
        inside = dividing.from_areas(market, shapes, even)
        if not inside.owners:
            raise values.refusal(
                f"{given['areas'].name}: No shop lies in the area of one rep alone. Check that the "
                "areas are of this region and do not repeat, or give their system with --areas-crs."
            )
        return market, inside
    names = [shop.reps[0] for shop in shops if shop.reps]
    if settings.rep_column == "current" and names:
        team = team_for(names, shops, team, given, None)
        market = dividing.market_of(shops, team, settings, monitor)
        return market, dividing.from_list(market, even)
    return dividing.market_of(shops, team, settings, monitor), None


def _evened(
    market: Market, present: Territories, number: int | None, monitor: Monitor
) -> Territories:
    if number == 0:
        return present
    # How uneven they are today is no news. Which shops had to be given a rep is.
    as_they_are = dividing.summary(market, present.owners, present.even)
    say_all([remark for remark in present.remarks if remark not in as_they_are.remarks])
    found = dividing.proposals(market, present.owners, present.even, monitor)
    if not found:
        show("No shop needs to move.")
        return replace(present, remarks=as_they_are.remarks)
    _show_proposals(market, found)
    if number is None:
        tidy = (n for n, proposal in enumerate(found, 1) if proposal.overlap <= _TIDY)
        number = next(tidy, len(found))
    elif number > len(found):
        raise values.refusal(f"--proposal: Choose from 0 to {len(found)}, not {number}.")
    other = "--proposal N writes another, and " * (len(found) > 1)
    show(f"Proposal {number} is written. {other}--proposal 0 keeps today's owners.")
    return found[number - 1].territories


def _show_proposals(market: Market, found: Sequence[Proposal]) -> None:
    has_value = bool(market.values.any())
    headers = ["Proposal", "Shops moved", *["Value moved"] * has_value, "Kept", "Overlap"]
    rows = [
        [
            *(f"{number}. {each.title}", f"{len(each.moved):,}"),
            *[f"{each.value_moved:,.0f}"] * has_value,
            *(f"{each.kept:.0%}", f"{each.overlap:.1%}"),
            *(f"{each.territories.work_hours:,.1f}", f"{each.territories.travel_hours:,.1f}"),
            f"within {each.territories.deviation:.1%}",
        ]
        for number, each in enumerate(found, 1)
    ]
    show_table([*headers, "Hours", "Travel hours", "Even"], rows)
    shops = {shop.id: shop for shop in market.case.shops}
    for number, each in enumerate(found, 1):
        for start in each.starting_places:
            shop, (lat, lon) = shops[start.shop_id], start.position
            place = ", ".join(filter(None, (shop.name or shop.id, shop.address)))
            show(f"In {number}, {start.rep} should start near {place} ({lat:.5f},{lon:.5f}).")


def _show_summary(result: Territories) -> None:
    has_value = any(row.value for row in result.summary)

    def cells(row: Territory) -> list[str]:
        return [
            *(row.rep, f"{row.shops:,}", f"{row.visits:,.1f}", *[f"{row.value:,.0f}"] * has_value),
            *(f"{row.work_hours:,.1f}", f"{row.travel_hours:,.1f}", f"{row.deviation:+z.1%}"),
        ]

    if len(result.summary) <= _MOST_ROWS:
        headers = ["Rep", "Shops", "Visits", *["Value"] * has_value, "Hours", "Travel hours"]
        show_table([*headers, "From even"], list(map(cells, result.summary)))
    show(
        f"{counted(len(result.owners), 'shop')} for {counted(len(result.summary), 'rep')}, within "
        f"{result.deviation:.1%} of even on {' and '.join(result.even)}. A week has "
        f"{result.work_hours:,.1f} hours, {result.travel_hours:,.1f} of them travel."
    )


def _say_unowned(result: Territories, shops: Sequence[Shop], out: Path) -> None:
    if not result.unowned:
        return
    names = {shop.id: f"{shop.name} ({shop.id})" if shop.name else shop.id for shop in shops}
    say(f"{counted(len(result.unowned), 'shop')} with no rep:")
    reasons = [f"{names[each.shop_id]}: {each.reason} {each.remedy}" for each in result.unowned]
    say_some(reasons, f"their rep is empty in {out / OWNERS_NAME}")

"""Reading a list in one step."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from fieldroutes.intake.findings import Findings
from fieldroutes.intake.formats.recognition import plain_text
from fieldroutes.intake.opening import Source, file_name, open_table, read_bytes
from fieldroutes.intake.positions.areas import Areas, areas_from_table
from fieldroutes.intake.shops.owners import Owners, owners_from_table
from fieldroutes.intake.shops.reader import shops_from_table
from fieldroutes.intake.team import team_from_table
from fieldroutes.intake.visits.phone_text import holds_reports, visits_from_text
from fieldroutes.intake.visits.sheet import visits_from_table
from fieldroutes.model.errors import InputError
from fieldroutes.model.folders import bundled
from fieldroutes.model.memory import collector_paused
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.reports import VisitReports
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.model.team import Team


@collector_paused()
def read_shops(
    source: Source,
    *,
    name: str = "",
    columns: Mapping[str, str] | None = None,
    crs: str | int | None = None,
    sheet: str | None = None,
    answers: Mapping[str, str] | None = None,
) -> ShopList:
    """Read a list of shops from a path, or from the bytes of a file or of pasted text.

    Every row is kept; one that cannot be planned carries a `fault`. `columns` (field -> header),
    `crs`, `sheet` and `answers` overrule the guesses. Raises InputError if the list is unusable.
    """
    table = open_table(source, name=name, sheet=sheet, answers=answers)
    return shops_from_table(table, columns=columns, crs=crs, answers=answers).usable()


def read_team(
    source: Source,
    *,
    name: str = "",
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    answers: Mapping[str, str] | None = None,
) -> Team:
    """Read a team as `read_shops` reads shops, except that any bad row raises InputError."""
    table = open_table(source, name=name, kind="team", sheet=sheet, answers=answers)
    return team_from_table(table, columns=columns, answers=answers).usable()


@collector_paused()
def read_visits(
    source: Source,
    *,
    name: str = "",
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    answers: Mapping[str, str] | None = None,
) -> VisitReports:
    """Read what really happened: a sheet of visits, or reports from the page for the phone.

    What cannot be read is named in `remarks`. Raises InputError if nothing is a report.
    """
    data, name = read_bytes(source, name), file_name(source, name)
    findings = Findings(name, answers)
    text = plain_text(data, findings)
    try:  # as a sheet first, since a note in a sheet may quote a report
        table = open_table(data, name=name, kind="visits", sheet=sheet, answers=answers)
        visits = visits_from_table(table, columns=columns, answers=answers)
    except InputError:
        if not holds_reports(text):
            raise
        return visits_from_text(text, findings)
    if holds_reports(text) and not any(holds_reports(visit.note) for visit in visits):
        both = Message("There are reports from a phone beside the sheet, and they were not read.")
        remark = Remark(both, Message("Give the reports on their own."), name)
        return VisitReports(visits.reports, (remark, *visits.remarks))
    return visits


def read_visits_text(text: str, name: str = "") -> VisitReports:
    """Read pasted text: messages from a chat, or cells from a spreadsheet."""
    return read_visits(text.encode(errors="replace"), name=name)


@collector_paused()
def read_territories(
    source: Source,
    shops: Iterable[Shop] | None = None,
    *,
    name: str = "",
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    answers: Mapping[str, str] | None = None,
) -> Owners:
    """Read a `territories.csv` as a mapping from shop id to rep, with `remarks`.

    Given the `shops`, it holds their ids only, also where Excel has changed the codes.
    """
    table = open_table(source, name=name, kind="territories", sheet=sheet, answers=answers)
    return owners_from_table(table, shops, columns=columns, answers=answers)


def read_areas(
    source: Source,
    *,
    name: str = "",
    attribute: str | None = None,
    reps: Iterable[str] = (),
    crs: str | int | None = None,
    sheet: str | None = None,
    answers: Mapping[str, str] | None = None,
) -> Areas:
    """Read each rep's area from GeoJSON, KML, KMZ, GeoPackage or a shapefile.

    `attribute` holds the reps' names. The team's names, `reps`, help to guess it.
    """
    table = open_table(source, name=name, kind="areas", sheet=sheet, answers=answers)
    return areas_from_table(table, attribute=attribute, reps=reps, crs=crs, answers=answers)


def demo_shops() -> ShopList:
    """Made-up shops in Buenos Aires."""
    return read_shops(bundled("data/demo_shops.csv"))


def demo_team() -> Team:
    """A made-up team that can visit all the demo's shops in a day."""
    return read_team(bundled("data/demo_team.csv"))

"""Files to shops and teams. Private: the public API is `fieldroutes` itself."""

from fieldroutes.intake.findings import Fix, Notice, Question, Reading
from fieldroutes.intake.formats.file_limits import MAX_BYTES, MAX_ROWS
from fieldroutes.intake.formats.recognition import FILE_TYPES
from fieldroutes.intake.lists import demo_shops, demo_team, read_shops, read_team
from fieldroutes.intake.mapping.guessing import guess_columns
from fieldroutes.intake.opening import open_table
from fieldroutes.intake.shops.reader import shops_from_table
from fieldroutes.intake.table import Table
from fieldroutes.intake.team import team_from_table

__all__ = [
    "FILE_TYPES",
    "MAX_BYTES",
    "MAX_ROWS",
    "Fix",
    "Notice",
    "Question",
    "Reading",
    "Table",
    "demo_shops",
    "demo_team",
    "guess_columns",
    "open_table",
    "read_shops",
    "read_team",
    "shops_from_table",
    "team_from_table",
]

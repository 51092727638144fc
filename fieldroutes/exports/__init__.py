"""Sheets, maps and files. Private: the public API is `fieldroutes` itself."""

from fieldroutes.exports.content.options import Options
from fieldroutes.exports.folder import write_plan, write_territories
from fieldroutes.exports.formats import (
    FORMATS,
    TERRITORY_FILES,
    check_formats,
    render,
    render_territories,
    team_zip,
)
from fieldroutes.exports.wording import Wording

__all__ = [
    "FORMATS",
    "TERRITORY_FILES",
    "Options",
    "Wording",
    "check_formats",
    "render",
    "render_territories",
    "team_zip",
    "write_plan",
    "write_territories",
]

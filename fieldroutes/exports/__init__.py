"""Sheets, maps and files. Private: the public API is `fieldroutes` itself."""

from fieldroutes.exports.content.options import Options
from fieldroutes.exports.folder import write_plan
from fieldroutes.exports.formats import FORMATS, check_formats, render, team_zip
from fieldroutes.exports.wording import Wording

__all__ = ["FORMATS", "Options", "Wording", "check_formats", "render", "team_zip", "write_plan"]

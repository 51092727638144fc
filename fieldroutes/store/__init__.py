"""Projects on disk, one SQLite file each. Private: the public API is `fieldroutes` itself."""

from fieldroutes.store.folder import (
    ProjectInfo,
    create_project,
    delete_project,
    list_projects,
    open_project,
)
from fieldroutes.store.history import PlanInfo, monday_of
from fieldroutes.store.project import Project, download_name
from fieldroutes.store.restore import restore_project
from fieldroutes.store.schema import SUFFIX
from fieldroutes.store.slots import ConflictError
from fieldroutes.store.tally import Tally, tally
from fieldroutes.store.territories import SavedTerritories
from fieldroutes.store.visit_log import Entry, Receipt

__all__ = [
    "SUFFIX",
    "ConflictError",
    "Entry",
    "PlanInfo",
    "Project",
    "ProjectInfo",
    "Receipt",
    "SavedTerritories",
    "Tally",
    "create_project",
    "delete_project",
    "download_name",
    "list_projects",
    "monday_of",
    "open_project",
    "restore_project",
    "tally",
]

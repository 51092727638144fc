import pytest

from tests.browser import chromium, new_page, page
from tests.exports.plans import awkward_plan, week_plan

__all__ = ["chromium", "new_page", "page"]


@pytest.fixture(autouse=True)
def _no_public_tiles(monkeypatch):
    monkeypatch.setenv("FIELDROUTES_TILES", "none")


@pytest.fixture(scope="session")
def week():
    return week_plan()


@pytest.fixture(scope="session")
def awkward():
    return awkward_plan()

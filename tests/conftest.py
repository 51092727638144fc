import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def _missing(reason):
    if os.environ.get("CI"):
        pytest.fail(f"{reason}, and CI skips nothing")
    pytest.skip(reason)


@pytest.fixture(scope="session")
def missing():
    """Call with a reason when something a test needs is absent: skips, or fails in CI."""
    return _missing


@pytest.fixture(scope="session")
def shared():
    """The folder `../shared/data`."""
    if not SHARED.is_dir():
        _missing("../shared is missing")
    return SHARED / "data"


@pytest.fixture(autouse=True)
def _private_home(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("FIELDROUTES_HOME", str(tmp_path_factory.mktemp("home")))

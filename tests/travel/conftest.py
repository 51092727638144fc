import pytest

# Compiled code stays in the usual cache: kernels choose their folder on import.
import fieldroutes.travel.straight_kernel
import fieldroutes.travel.streets.travel  # noqa: F401


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("FIELDROUTES_CACHE", str(tmp_path / "cache"))
    # Not a web address, so that a test that forgets its server reaches no other.
    monkeypatch.setenv("FIELDROUTES_OVERPASS_URL", "unset")
    return tmp_path / "cache"

import random

import pytest

from fieldroutes.cli import main
from tests.cli.helpers import Done


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command line in a folder that holds `shops.csv` (24 shops) and `team.csv`."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FIELDROUTES_DEBUG", raising=False)
    draw = random.Random(1).uniform
    rows = (
        f"{n:03},Almacén {n},{draw(-34.62, -34.6):.6f},{draw(-58.42, -58.4):.6f},Z{n % 2}\n"
        for n in range(24)
    )
    (tmp_path / "shops.csv").write_text("id,name,lat,lon,zone\n" + "".join(rows), encoding="utf-8")
    (tmp_path / "team.csv").write_text("name,share\nAna,1\nBeto,1\n", encoding="utf-8")

    def command(*parts):
        """Text is split at spaces; paths are taken whole."""
        words = [w for part in parts for w in (part.split() if isinstance(part, str) else [part])]
        with pytest.raises(SystemExit) as ended:
            main(list(map(str, words)))
        return Done(ended.value.code, *capsys.readouterr())

    return command

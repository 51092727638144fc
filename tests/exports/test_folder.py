import codecs
import subprocess
import sys
import zipfile
from dataclasses import replace

import pytest

from fieldroutes.exports import write_plan
from fieldroutes.model.errors import InputError
from fieldroutes.planning.plan_file import read_plan

ALWAYS = {"routes.csv", "summary.csv", "unassigned.csv", "plan.json", "map.html"}


def test_writes_the_published_files_and_no_stale_changes(week, tmp_path):
    paths = write_plan(week, tmp_path)
    assert {path.name for path in paths} == ALWAYS | {"changes.csv"}
    assert all(p.read_bytes().startswith(codecs.BOM_UTF8) for p in paths if p.suffix == ".csv")
    assert read_plan(tmp_path / "plan.json") == week

    (tmp_path / "mine.txt").write_text("kept")
    write_plan(replace(week, changes=None), tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == ALWAYS | {"mine.txt"}


def test_more_formats_for_the_team_and_for_each_rep(week, tmp_path):
    names = {path.name for path in write_plan(week, tmp_path, formats="xlsx, ICS,csv")}
    assert names - ALWAYS == {"changes.csv", "routes.xlsx", "routes.ics", "sheets.zip"}
    with zipfile.ZipFile(tmp_path / "sheets.zip") as archive:
        assert archive.namelist() == ["Ana.ics", "João.ics"]


def test_a_bad_option_writes_nothing(week, tmp_path):
    with pytest.raises(InputError):
        write_plan(week, tmp_path / "out", formats=["pdf"], units="leagues")
    assert list(tmp_path.iterdir()) == []


def test_importing_exports_loads_no_heavy_library():
    heavy = "{'folium', 'fpdf', 'numpy', 'pandas', 'shapely', 'xlsxwriter'}"
    script = f"import sys, fieldroutes.exports; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"

import os
import subprocess
import sys
from pathlib import Path

import numba
import pytest

from fieldroutes.engine.jit import decorators

# The self-test's kernel, and a real one, compiled in whichever way the process finds.
SCRIPT = """
import runpy, numpy as np
from fieldroutes.engine.jit.decorators import shortcut
from fieldroutes.methods.exact.paths import shortest_order
line = np.array([5, 1, 3])
order = shortest_order(abs(line - line[:, None]), line, 9 - line, np.arange(3))
print(bool(shortcut()), *order)
runpy.run_module("fieldroutes.engine.jit.self_test", run_name="__main__")
"""


@pytest.mark.skipif(not numba.__version__.startswith("0.68."), reason="written for numba 0.68")
def test_the_shortcut_passes_its_self_test():
    assert decorators.shortcut() or os.environ.get("FIELDROUTES_JIT") == "plain"


@pytest.mark.parametrize(
    "change",
    [
        "del numba.core.untyped_passes.LiteralUnroll",
        "numba.core.codegen.JITCodeLibrary.__init_subclass__ = lambda: os.abort()",
    ],
    ids=["an internal is gone", "the shortcut crashes"],
)
def test_a_numba_that_breaks_the_shortcut_gets_plain_njit(tmp_path, change):
    (tmp_path / "sitecustomize.py").write_text(f"import os, numba.core.compiler\n{change}\n")
    changed = {"PYTHONPATH": str(tmp_path), "FIELDROUTES_CACHE": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], env=os.environ | changed, capture_output=True, text=True
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "False 1 2 0\n", "")
    assert [file.read_text() for file in tmp_path.rglob("verdict")] == ["plain"]


def test_an_edit_to_a_callee_in_another_folder_compiles_afresh(tmp_path, monkeypatch):
    monkeypatch.setattr(decorators, "ROOT", tmp_path)
    monkeypatch.setenv("FIELDROUTES_CACHE", str(tmp_path))
    (tmp_path / "fieldroutes/far").mkdir(parents=True)
    caller, middle, callee, other = (
        Path(tmp_path, "fieldroutes", f"{name}.py") for name in ("a", "b", "far/c", "d")
    )
    caller.write_text("from fieldroutes.b import (\n    f,\n)")
    middle.write_text("from fieldroutes.far import c")
    folders = []
    for texts in ("1", "1"), ("1", "2"), ("2", "2"):
        callee.write_text(texts[0])
        other.write_text(texts[1])
        folders.append(decorators.compiled_folder.__wrapped__(caller))
    assert folders[0] == folders[1] != folders[2]

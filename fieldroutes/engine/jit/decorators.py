"""How every numba kernel in the project is compiled and cached."""

from __future__ import annotations

import hashlib
import inspect
import os
import re
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from fieldroutes.model.folders import cache_folder, draft_of

Function = TypeVar("Function", bound=Callable[..., Any])

ROOT = Path(__file__).parents[3]  # the folder that holds the package
_IMPORT = re.compile(r"from (fieldroutes[\w.]*) import (\([^)]*|.*)")
_config_lock = threading.Lock()


@cache
def shortcut() -> Any:
    """The module `shortcut` if it works with this numba, else None: plain `njit` then serves."""
    if (os.environ.get("FIELDROUTES_JIT") or _verdict()) != "shortcut":
        return None
    from fieldroutes.engine.jit import shortcut

    return shortcut


def kernel(function: Function, **options: Any) -> Function:
    """Compile a function that Python calls: cached, and free of the GIL for ordinary threads."""
    compile_ = numba.njit(cache=True, nogil=True, error_model="numpy", **options)
    # numba reads the folder when it decorates; other users of numba keep their own.
    with _config_lock:
        theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_folder_of(function))
        try:
            return cast(Function, compile_(function))
        finally:
            numba.config.CACHE_DIR = theirs


def lean_kernel(function: Function) -> Function:
    """A `kernel` that allocates nothing, and so can be spared numba's reference counting."""
    return kernel(function, **(shortcut().KERNEL_OPTIONS if shortcut() else {}))


def step(function: Function) -> Function:
    """Compile a part of a lean kernel. Only compiled code may call it."""
    return _part(function, forceinline=False)  # unless told, numba inherits it from the caller


def inlined(function: Function) -> Function:
    """A `step` so hot or so small that a call would cost more than it does."""
    return _part(function, forceinline=True)


def spliced(function: Function) -> Function:
    """A part that is pasted into its caller before typing: only so can it return an array."""
    return _part(function, inline="always")


def is_cached(compiled: Any) -> bool:
    """Whether a kernel can be loaded from disk, or must be compiled."""
    return any(_folder_of(compiled.py_func).rglob(f"*.{compiled.py_func.__name__}-*.nbc"))


def _part(function: Function, **options: Any) -> Function:
    njit = shortcut().njit_part if shortcut() else numba.njit
    return cast(Function, njit(function, error_model="numpy", **options))


def _folder_of(function: Callable[..., Any]) -> Path:
    return compiled_folder(Path(inspect.getfile(function))) / ("short" if shortcut() else "plain")


def _verdict() -> str:
    """Runs the self-test once for each numba, in a process of its own in case it crashes."""
    script = Path(__file__).with_name("self_test.py")
    verdict = compiled_folder(script) / "verdict"
    if not verdict.exists():
        path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
        try:
            subprocess.run(
                [sys.executable, "-P", script],
                env=os.environ | {"FIELDROUTES_JIT": "shortcut", "PYTHONPATH": path},
                capture_output=True,
                check=True,
                timeout=120,
                start_new_session=True,  # a Ctrl-C is no verdict
            )
            found = "shortcut"
        except (OSError, subprocess.SubprocessError):
            found = "plain"
        with draft_of(verdict) as draft:
            draft.write_text(found)
    return verdict.read_text()


@cache
def compiled_folder(source: Path) -> Path:
    """Keyed by the file and all of ours that it imports: numba misses edits to a callee's file."""
    files = [source]
    for file in files:
        files += [other for other in _imported_by(file) if other not in files]
    setting = f"{sys.version}{numba.__version__}{os.environ.get('NUMBA_BOUNDSCHECK')}"
    digest = hashlib.sha256(setting.encode() + b"".join(file.read_bytes() for file in files))
    folder = cache_folder() / "compiled" / f"{source.stem}-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="fieldroutes-"))
    return folder


@cache
def _imported_by(file: Path) -> list[Path]:
    modules = []
    for module, names in _IMPORT.findall(file.read_text(encoding="utf-8")):
        modules += [module, *(f"{module}.{name}" for name in re.findall(r"\b[a-z]\w*", names))]
    paths = (ROOT / f"{module.replace('.', '/')}.py" for module in dict.fromkeys(modules))
    return [path for path in paths if path.is_file()]

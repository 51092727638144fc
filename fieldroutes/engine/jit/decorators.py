"""How every numba kernel in the project is compiled and cached."""

from __future__ import annotations

import hashlib
import inspect
import os
import sys
import tempfile
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from fieldroutes.engine.jit.shortcut import LeanCompiler, PartCompiler
from fieldroutes.model.folders import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_config_lock = threading.Lock()


@cache
def compiled_folder(source_folder: Path) -> Path:
    """A folder keyed by all source beside the kernel: numba misses edits to a callee's file."""
    digest = hashlib.sha256(f"{numba.__version__}{os.environ.get('NUMBA_BOUNDSCHECK')}".encode())
    for file in [
        Path(__file__),
        Path(__file__).with_name("shortcut.py"),
        *sorted(source_folder.glob("*.py")),
    ]:
        digest.update(file.read_bytes())
    folder = cache_folder() / "compiled" / f"{source_folder.name}-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="fieldroutes-"))
    return folder


def is_cached(compiled: Any) -> bool:
    """Whether a kernel can be loaded from disk, or must be compiled."""
    folder = compiled_folder(Path(inspect.getfile(compiled.py_func)).parent)
    return any(
        folder.rglob(
            f"*.{compiled.py_func.__name__}-*.py{sys.version_info[0]}{sys.version_info[1]}*.nbc"
        )
    )


def kernel(function: Function) -> Function:
    """Compile a function that Python calls: cached, and free of the GIL for ordinary threads."""
    return _cached(function)


def lean_kernel(function: Function) -> Function:
    """A `kernel` that allocates nothing, and so is spared numba's reference counting."""
    return _cached(function, _nrt=False, pipeline_class=LeanCompiler)


def step(function: Function) -> Function:
    """Compile a part of a lean kernel. Only compiled code can call it."""
    return _part(function, forceinline=False)  # unless told, numba inherits it from the caller


def inlined(function: Function) -> Function:
    """A `step` so hot or so small that a call would cost more than it does."""
    return _part(function, forceinline=True)


def spliced(function: Function) -> Function:
    """A part that is pasted into its caller before typing: only so can it return an array."""
    return _part(function, inline="always")


def _part(function: Function, **options: Any) -> Function:
    compile_ = numba.njit(
        pipeline_class=PartCompiler,
        error_model="numpy",
        _nrt=False,
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        **options,
    )
    dispatcher: Any = compile_(function)
    resolve = dispatcher.get_call_template
    # One compilation serves every narrow integer and literal that a caller passes.
    dispatcher.get_call_template = lambda args, kws: resolve(tuple(map(_widen, args)), kws)
    return cast(Function, dispatcher)


def _widen(argument: Any) -> Any:
    argument = numba.types.unliteral(argument)
    narrow = isinstance(argument, numba.types.Integer) and argument.bitwidth < 64
    return numba.types.int64 if narrow else argument


def _cached(function: Function, **options: Any) -> Function:
    config: Any = numba.config
    compile_ = numba.njit(
        cache=True, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options
    )
    # numba reads the folder when it decorates; other users of numba keep their own.
    with _config_lock:
        theirs = config.CACHE_DIR
        config.CACHE_DIR = str(compiled_folder(Path(inspect.getfile(function)).parent))
        try:
            return cast(Function, compile_(function))
        finally:
            config.CACHE_DIR = theirs

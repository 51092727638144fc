"""Where compiled code is kept."""

from __future__ import annotations

import hashlib
import os
import re
import sys
import tempfile
from functools import cache
from pathlib import Path

import numba

from fieldroutes.model.folders import cache_folder

ROOT = Path(__file__).parents[3]  # the folder that holds the package

_IMPORT = re.compile(r"from (fieldroutes[\w.]*) import (\([^)]*|.*)")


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

"""Says when and on what machine figures were measured."""

import datetime as dt
import os
import platform
import re
from importlib import metadata
from pathlib import Path


def provenance(command):
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    versions = ", ".join(f"{name} {metadata.version(name)}" for name in ("numba", "numpy"))
    return (
        f"`{command}` on {dt.date.today()}: {_processor()}, {os.cpu_count()} cores, "
        f"{memory:.0f} GiB, {platform.system()}, Python {platform.python_version()}, {versions}."
    )


def _processor():
    details = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.+)", details.read_text()) if details.exists() else None
    return found[1] if found else platform.processor() or platform.machine()

"""Keeps each topic's section of docs/benchmarks.md, and touches nothing else in it."""

import datetime as dt
import os
import platform
import re
from importlib import metadata
from pathlib import Path

from fieldroutes.exports.files.atomic import write_atomically


def write_section(document, topic, text, charts):
    for name, svg in charts.items():
        write_atomically(document.with_name(name), svg)
    whole = document.read_text(encoding="utf-8") if document.exists() else "# Benchmarks\n"
    opening, closing = f"<!-- begin {topic} -->", f"<!-- end {topic} -->"
    section = f"{opening}\n\n{text}\n\n{closing}"
    before, found, rest = whole.partition(opening)
    if found:
        whole = before + section + (rest.partition(closing)[2] if closing in rest else rest)
    else:
        whole = f"{whole.rstrip()}\n\n{section}\n"
    write_atomically(document, whole)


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

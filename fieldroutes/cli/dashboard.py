"""The `app` command."""

from __future__ import annotations

import os
import socket
import subprocess
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fieldroutes.cli.console import say
from fieldroutes.model.errors import OutsideError
from fieldroutes.model.folders import bundled
from fieldroutes.model.message import Message

_SCRIPT = Path(__file__).resolve().parents[1] / "ui" / "main.py"
_LOOPBACK = ("127.0.0.1", "localhost", "::1")


def app(port: int | None = None, host: str = "127.0.0.1", no_browser: bool = False) -> None:
    _check_address(host, port or 0)
    if host not in _LOOPBACK:
        say(f"Anyone who can reach {host} can use the dashboard and see its projects: no sign-in.")
    command = [sys.executable, "-m", "streamlit", "run", str(_SCRIPT)]
    command += streamlit_flags(host, port, no_browser)
    if os.name == "nt":  # has no true exec
        sys.exit(subprocess.call(command))
    os.execv(sys.executable, command)


def streamlit_flags(host: str, port: int | None, no_browser: bool) -> list[str]:
    """Streamlit looks for its settings in the working folder, so ours go as flags."""
    config = tomllib.loads(bundled(".streamlit/config.toml").read_text(encoding="utf-8"))
    config["server"]["address"] = host
    if port:
        config["server"]["port"] = port
    if no_browser:
        config["server"]["headless"] = True
    if host in ("0.0.0.0", "::"):
        # Otherwise Streamlit asks an outside service for this machine's public address.
        config["browser"]["serverAddress"] = "localhost"
    return list(_flags(config, "--"))


def _flags(table: dict[str, Any], prefix: str) -> Iterator[str]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flags(value, f"{prefix}{key}.")
        else:
            for item in value if isinstance(value, list) else [value]:
                yield f"{prefix}{key}={str(item).lower() if isinstance(item, bool) else item}"


def _check_address(host: str, port: int) -> None:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        code = error.errno or 0  # negative when the name cannot be looked up
        raise OutsideError(
            Message(
                "The dashboard cannot listen on {place}: {cause}.",
                place=f"{host}:{port}" if port else host,
                cause=os.strerror(code) if code > 0 else "unknown address",
            ),
            Message("Choose another --port or --host."),
        ) from None

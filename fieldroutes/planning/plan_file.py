"""`plan.json`: a plan with its inputs, enough to reopen, check, export and re-plan."""

from __future__ import annotations

import json
from pathlib import Path

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.planning.codec import DecodeError, decode, encode

FORMAT_VERSION = 2  # version 1 only lacks fields, whose defaults are right for it

_USE_ANOTHER = Message("Use a plan.json as Fieldroutes wrote it, or plan again.")


def dumps(plan: Plan) -> str:
    document = {"format_version": FORMAT_VERSION, "unassigned": [], **encode(plan)}
    return json.dumps(document, ensure_ascii=False, separators=(",", ":")) + "\n"


def loads(text: str | bytes, file: str = "") -> Plan:
    try:
        document = json.loads(text.removeprefix("\ufeff") if isinstance(text, str) else text)
    except (ValueError, RecursionError):
        document = None
    version = document.get("format_version") if isinstance(document, dict) else None
    if type(version) is not int or version < 1:
        raise InputError(Message("This is not a plan, or it is damaged."), _USE_ANOTHER, file=file)
    if version > FORMAT_VERSION:
        raise InputError(
            Message("This plan was saved by a newer version of Fieldroutes."),
            Message("Update Fieldroutes to open it."),
            file=file,
        )
    try:
        plan: Plan = decode(Plan, document)
        if not plan.days:
            raise DecodeError("days")
    except DecodeError as error:
        damage = Message('This plan is damaged at "{part}".', part=str(error))
        raise InputError(damage, _USE_ANOTHER, file=file) from None
    return plan


def read_plan(path: str | Path) -> Plan:
    """Open a `plan.json`, or the one in a folder of results."""
    file = Path(path)
    try:
        if file.is_dir():
            file /= "plan.json"
        data = file.read_bytes()
    except OSError as error:
        raise InputError(
            Message("The plan cannot be opened ({cause}).", cause=error.strerror),
            Message("Check the name of the file."),
            file=str(file),
        ) from None
    return loads(data, str(file))

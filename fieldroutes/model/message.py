"""Words for users, kept apart from their values so that they can be translated."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, init=False)
class Message:
    """An English `str.format` template and its values. A value may be another message."""

    template: str
    values: dict[str, Any] = field(hash=False)

    def __init__(self, template: str, /, **values: Any) -> None:
        object.__setattr__(self, "template", template)
        object.__setattr__(self, "values", values)

    def __str__(self) -> str:
        return self.template.format(**self.values)


@dataclass(frozen=True)
class Remark:
    """Something a user should know, where it is, and what to do about it."""

    text: Message
    remedy: Message | None = None
    file: str = ""
    row: int | None = None  # as the user's spreadsheet numbers it
    column: str = ""

    @property
    def message(self) -> Message:
        """The place, the text and the remedy as one message."""
        whole = self.text
        if self.remedy:
            whole = Message("{text} {remedy}", text=whole, remedy=self.remedy)
        parts: list[str | Message] = [self.file] if self.file else []
        if self.row is not None:
            parts.append(Message("row {row}", row=self.row))
        if self.column:
            parts.append(Message('column "{column}"', column=self.column))
        if not parts:
            return whole
        place = parts[0]
        for part in parts[1:]:
            place = Message("{first}, {second}", first=place, second=part)
        return Message("{place}: {text}", place=place, text=whole)

    def __str__(self) -> str:
        return str(self.message)

"""The errors that users see. Anything else that is raised is a fault of ours."""

from __future__ import annotations

from fieldroutes.model.message import Message, Remark


class FieldroutesError(Exception):
    """A failure with a plain explanation and, where there is one, a remedy."""

    def __init__(
        self,
        text: Message,
        remedy: Message | None = None,
        *,
        file: str = "",
        row: int | None = None,
        column: str = "",
    ) -> None:
        super().__init__(text)
        self.remark = Remark(text, remedy, file, row, column)

    def __str__(self) -> str:
        return str(self.remark)


class InputError(FieldroutesError):
    """The input cannot be used (exit code 2)."""


class OutsideError(FieldroutesError):
    """A server, the disk or something else outside the input failed (exit code 1)."""


class StoppedError(FieldroutesError):
    """The user stopped the work before it had any result."""

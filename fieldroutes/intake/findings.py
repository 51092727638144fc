"""What reading a list brings up: notices, their fixes, and questions for the user."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, Literal, TypeVar

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message, Remark
from fieldroutes.text.words import shorten

Result = TypeVar("Result")
Severity = Literal["fault", "warning", "note"]


@dataclass(frozen=True)
class Fix:
    """A suggested correction: `table.edited(fix.cells, fix.dropped)` applies it."""

    label: Message
    cells: dict[tuple[int, str], str] = field(default_factory=dict, hash=False)
    dropped: tuple[int, ...] = ()

    @staticmethod
    def removing(row: int) -> Fix:
        return Fix(Message("Remove the row"), dropped=(row,))


@dataclass(frozen=True)
class Notice:
    """A fault sets its row aside, a warning wants a look, a note says what was done."""

    remark: Remark
    severity: Severity
    fix: Fix | None = None


@dataclass(frozen=True)
class Question:
    """A choice that the file leaves open. With no options, the answer is free text."""

    key: str
    text: Message
    options: dict[str, Message] = field(hash=False)
    answer: str | None  # the one in use; None if reading cannot go on without the user's


@dataclass(frozen=True)
class Reading(Generic[Result]):
    """A table as understood. With an `obstacle`, the result is only good for a preview."""

    result: Result
    columns: dict[str, str] = field(hash=False)  # field -> header
    notices: tuple[Notice, ...]
    questions: tuple[Question, ...]
    obstacle: Remark | None

    def usable(self) -> Result:
        """The result, or the obstacle as an InputError."""
        if stop := self.obstacle:
            raise InputError(
                stop.text, stop.remedy, file=stop.file, row=stop.row, column=stop.column
            )
        return self.result


class Findings:
    """Collects the notices and questions of one file."""

    def __init__(self, file: str = "", answers: Mapping[str, str] | None = None) -> None:
        self.file = file
        self.answers = dict(answers or {})
        self.notices: list[Notice] = []
        self.questions: list[Question] = []
        self.faults: dict[int, Remark] = {}  # the first of each row
        self.obstacle: Remark | None = None

    def add(
        self,
        severity: Severity,
        text: Message,
        remedy: Message | None = None,
        *,
        row: int | None = None,
        column: str = "",
        fix: Fix | None = None,
    ) -> None:
        remark = Remark(text, remedy, self.file, row, column)
        self.notices.append(Notice(remark, severity, fix))
        if severity == "fault" and row is not None:
            self.faults.setdefault(row, remark)

    def fault(self, error: InputError, row: int, column: str, fix: Fix | None = None) -> None:
        self.add("fault", error.remark.text, error.remark.remedy, row=row, column=column, fix=fix)

    def block(self, text: Message, remedy: Message, column: str = "") -> None:
        self.obstacle = self.obstacle or Remark(text, remedy, self.file, None, column)

    def ask(
        self,
        key: str,
        text: Message,
        options: dict[str, Message],
        default: str | None,
        column: str = "",
    ) -> str | None:
        """The user's answer, else the default with a warning, else None with an obstacle."""
        given = self.answers.get(key)
        answer = given if given in options else default
        self.questions.append(Question(key, text, options, answer))
        if given in options:
            return answer
        how = Message(
            "Choose in the app, or with --answer {choices}.",
            choices=" | ".join(f"{key}={shorten(value)}" for value in options),
        )
        if answer is None or given is not None:
            self.block(text, how, column)
        else:
            assumed = Message(
                "{question} Assumed: {answer}.", question=text, answer=options[answer]
            )
            self.add("warning", assumed, how, column=column)
        return answer

    def offer(self, key: str, text: Message, options: dict[str, Message], default: str) -> str:
        """A choice so clear that it needs no warning, though the user may still overrule it."""
        if key in self.answers:
            return self.ask(key, text, options, default) or default
        self.questions.append(Question(key, text, options, default))
        return default

    def in_order(self) -> tuple[Notice, ...]:
        return tuple(sorted(self.notices, key=lambda notice: notice.remark.row or 0))

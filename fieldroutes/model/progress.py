"""How long work reports to, and is stopped by, whoever started it."""

from __future__ import annotations

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from fieldroutes.model.errors import StoppedError
from fieldroutes.model.message import Message

# The stages that a listener may want to tell from the others.
COMPILING = Message("Compiling the search. This takes under a minute, and only once.")
SEARCHING = Message("Searching for routes")


@dataclass(frozen=True)
class Monitor:
    """`on_progress` gets the stage and the part of it that is done, from 0 to 1."""

    on_progress: Callable[[Message, float], None] | None = None
    stop: threading.Event = field(default_factory=threading.Event)

    def report(self, stage: Message, done: float) -> None:
        if self.on_progress:
            self.on_progress(stage, done)

    def raise_if_stopped(self) -> None:
        if self.stop.is_set():
            raise StoppedError(Message("Stopped before there was a result."))

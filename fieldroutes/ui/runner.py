"""Long work on threads of its own, so that no click, page change or reload interrupts it.

Nothing here calls Streamlit: pages poll a job. Jobs belong to the process, not to a browser tab.
"""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Callable, Hashable
from typing import Any

from fieldroutes.model.errors import FieldroutesError, StoppedError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.progress import Monitor

_MOST_KEPT = 20  # finished jobs, whose results may hold whole plans

_log = logging.getLogger("fieldroutes")
_jobs: dict[Hashable, BackgroundJob] = {}
_lock = threading.Lock()


def explain(error: Exception) -> Remark:
    """What to tell a user about any exception. Faults of ours go to the log in full."""
    if isinstance(error, FieldroutesError):
        return error.remark
    _log.error("Unexpected failure", exc_info=error)
    if isinstance(error, MemoryError):
        return Remark(
            Message("This computer ran out of memory."),
            Message("Close other programs, or plan fewer shops at a time."),
        )
    return Remark(
        Message("Something went wrong inside Fieldroutes. Your saved work is safe."),
        Message("Try again. The details are in the window from which Fieldroutes was started."),
    )


class BackgroundJob:
    """One piece of work. It ends with a `result`, with a `failure`, or stopped with neither."""

    def __init__(self, work: Callable[[BackgroundJob], Any], subject: object = None) -> None:
        self.subject = subject  # what it works on, to tell when its result is out of date
        self.stage = Message("Starting")
        self.done = 0.0
        self.best: Any = None
        self.result: Any = None
        self.failure: Remark | None = None
        self.monitor = Monitor(self._report)
        self._began = time.monotonic()
        self._finished = threading.Event()
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    @property
    def running(self) -> bool:
        return not self._finished.is_set()

    @property
    def stopping(self) -> bool:
        return self.monitor.stop.is_set()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def offer(self, best: Any) -> None:
        self.best = best

    def stop(self) -> None:
        self.monitor.stop.set()

    def wait(self, seconds: float | None = None) -> bool:
        return self._finished.wait(seconds)

    def _report(self, stage: Message, done: float) -> None:
        self.stage, self.done = stage, min(max(done, 0.0), 1.0)

    def _run(self, work: Callable[[BackgroundJob], Any]) -> None:
        try:
            self.result = work(self)
        except StoppedError:
            pass
        except Exception as error:
            self.failure = explain(error)
        finally:
            self.best = None
            self._finished.set()


def start(
    key: Hashable, work: Callable[[BackgroundJob], Any], subject: object = None
) -> BackgroundJob:
    """Start the work, unless a job with this key is running: then that one is returned."""
    with _lock:
        if key not in _jobs or not _jobs[key].running:
            _jobs.pop(key, None)
            _jobs[key] = BackgroundJob(work, subject)
            ended = [other for other, job in _jobs.items() if other != key and not job.running]
            for other in ended[:-_MOST_KEPT]:
                del _jobs[other]
        return _jobs[key]


def find(key: Hashable) -> BackgroundJob | None:
    """The latest job with this key, running or finished."""
    return _jobs.get(key)


def forget(key: Hashable) -> None:
    with _lock:
        if job := _jobs.pop(key, None):
            job.stop()

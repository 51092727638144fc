"""Long work as the user meets it: a progress bar, the first compile, and Ctrl-C."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from fieldroutes.cli import interrupts
from fieldroutes.cli.console import plain, say
from fieldroutes.model.message import Message
from fieldroutes.model.progress import COMPILING, Monitor


@contextmanager
def watched(on_stage: Callable[[Message], None] | None = None) -> Iterator[Monitor]:
    """The first Ctrl-C asks the work to stop and hand over what it has; the second quits."""
    compiling = False

    def report(stage: Message, done: float) -> None:
        nonlocal compiling
        was_compiling, compiling = compiling, stage == COMPILING
        if compiling and not was_compiling:
            say(stage)  # even in a pipe, where the wait would look like a hang
        if on_stage:
            on_stage(stage)
        draw(stage, done)

    def stop() -> None:
        if compiling or monitor.stop.is_set():
            interrupts.quit_now()
        monitor.stop.set()
        interrupts.say_now("Stopping. Press Ctrl-C again to quit without a result.")

    monitor = Monitor(report)
    with _progress_bar() as draw, interrupts.diverted(stop):
        yield monitor


@contextmanager
def _progress_bar() -> Iterator[Callable[[Message, float], None]]:
    if not sys.stderr.isatty():
        yield lambda stage, done: None
        return
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True, markup=False, emoji=False, highlight=False)
    with progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        console=console,
        transient=True,
        refresh_per_second=5,
    ) as bar:
        console.show_cursor()  # quitting at once could not bring it back
        task = bar.add_task("Starting", total=1)
        yield lambda stage, done: bar.update(task, description=plain(stage), completed=done)

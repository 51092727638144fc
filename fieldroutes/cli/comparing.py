"""The `compare` and `methods` commands."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fieldroutes import methods as registry
from fieldroutes.cli import interrupts, options, values
from fieldroutes.cli.console import say, show, show_table
from fieldroutes.cli.parsing import flag
from fieldroutes.cli.watching import watched
from fieldroutes.exports.tables.csv_text import csv_text, encode
from fieldroutes.model.errors import InputError, StoppedError

_HEADERS = ("method", "cost", "gap_percent", "routes", "total", "longest", "shortest", "seconds")


@dataclass(frozen=True)
class _Row:
    """A method's result. One that has none has only a note, which says why."""

    method: str
    note: str
    cost: float | None = None
    complete: bool = False
    figures: tuple[float | None, ...] = (None,) * 5  # the columns after the gap


def methods() -> None:
    for method in registry.METHODS.values():
        show(f"{method.name}: {method.summary} ({method.credit})")


def compare(
    source: Path | None = None, out: Path | None = None, csv_style: str = "comma", **given: Any
) -> None:
    from fieldroutes.exports.files.atomic import write_atomically
    from fieldroutes.intake.instances import is_instance

    names = values.items(given.pop("methods", ())) or list(registry.METHODS)
    values.check_choices("methods", names, registry.METHODS)
    if out:
        values.check_output(out, folder=False, inputs=[source])
    if source and is_instance(source):
        rows = list(_on_instance(source, names, given))
    else:
        rows = list(_on_shops(names, given | ({"shops": source} if source else {})))
    best = min((row.cost for row in rows if row.complete and row.cost is not None), default=None)
    table = [[row.method, row.cost, _gap(row, best), *row.figures, row.note] for row in rows]
    show_table((*_HEADERS, "note"), [[_cell(value) for value in row] for row in table])
    if out:
        write_atomically(out, encode(csv_text([(*_HEADERS, "note"), *table], csv_style)))


def _on_instance(path: Path, names: list[str], given: dict[str, Any]) -> Iterator[_Row]:
    from fieldroutes.cli.instances import budget_from, formulate, proof_of
    from fieldroutes.engine.size_limits import refuse_oversized
    from fieldroutes.engine.solver import warm_up

    usable = options.picked(given, (*options.INSTANCE, *options.ROUTES, *options.BUDGET))
    _refuse(given.keys() - usable, "a list of shops", "a benchmark instance")
    formulation = formulate(path, given, names)
    with watched() as monitor:
        if {"best", "exact"} & set(names):
            refuse_oversized(formulation.problem)
            warm_up(monitor)  # now, since Ctrl-C during a compile would lose the rows so far
        for name in names:
            try:
                monitor.raise_if_stopped()
                outcome = registry.run(name, formulation.problem, budget_from(given), monitor)
            except (InputError, StoppedError) as error:
                yield _Row(name, str(error.remark.text))
                continue
            score = formulation.score(outcome.solution)
            faults = score.broken[0] if score.broken else ""
            faults += f" And {len(score.broken) - 1:,} more." if score.broken[1:] else ""
            shortest = min(score.lengths, default=0.0)
            figures = (score.vehicles, score.total, score.longest, shortest, outcome.seconds)
            note = faults or proof_of(outcome, formulation.scale)
            yield _Row(name, note, score.cost, not score.broken, figures)
        interrupts.ignore()


def _on_shops(names: list[str], given: dict[str, Any]) -> Iterator[_Row]:
    from fieldroutes.cli import inputs
    from fieldroutes.planning.alternatives import compare_methods
    from fieldroutes.planning.result.figures import headline

    _refuse(set(options.picked(given, options.INSTANCE)), "a benchmark instance", "a list of shops")
    settings = inputs.settings_from(given)
    shops, team = inputs.shops_and_team(given)
    with watched() as monitor:
        trials = compare_methods(shops, team, settings, names, monitor=monitor)
        interrupts.ignore()
    unit = "hours" if settings.balance == "time" else "km"
    say(f"Cost is in {unit}, fairness included. Total, longest and shortest are in km, by rep.")
    fewest_out = min((len(trial.plan.unassigned) for trial in trials if trial.plan), default=0)
    for trial in trials:
        if trial.plan is None:
            yield _Row(trial.method, str(trial.refusal.text) if trial.refusal else "")
            continue
        total = headline(trial.plan)
        metres = (total.metres, total.longest_metres, total.shortest_metres)
        note = f"{total.left_out:,} left out" if total.left_out else ""
        note = note or ("proven optimal" if trial.plan.search.proven else "")
        figures = (total.routes, *(length / 1000 for length in metres), trial.seconds)
        yield _Row(
            trial.method, note, trial.cost, len(trial.plan.unassigned) == fewest_out, figures
        )


def _refuse(names: set[str], meant_for: str, found: str) -> None:
    if names:
        raise values.refusal(f"{flag(min(names))} is for {meant_for}, and this is {found}.")


def _gap(row: _Row, best: float | None) -> float | None:
    if not row.complete or row.cost is None or not best:
        return None
    return 100 * (row.cost / best - 1)


def _cell(value: object) -> str:
    if value is None:
        return "-"
    return f"{value:,.2f}" if isinstance(value, float) else str(value)

"""The `solve` command."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from fieldroutes import methods
from fieldroutes.cli import interrupts, options, values
from fieldroutes.cli.console import Exit, counted, say, say_all, say_some, show
from fieldroutes.cli.options import picked
from fieldroutes.cli.watching import watched
from fieldroutes.engine.problem import Budget, Solution
from fieldroutes.exports.files.atomic import write_atomically
from fieldroutes.intake.instances import read_instance
from fieldroutes.planning.instances import InstanceFormulation, build_problem


def solve(
    instance: Path, out: Path, method: str = "best", strict: bool = False, **given: Any
) -> None:
    values.check_output(out, folder=False, inputs=[instance])
    values.check_choices("method", [method], methods.METHODS)
    _, method_options = methods.choose(method, picked(given, options.METHOD_OPTIONS))
    formulation = formulate(instance, given, [method])
    with watched() as monitor:
        outcome = methods.run(
            method, formulation.problem, budget_from(given), monitor, **method_options
        )
        if monitor.stop.is_set():
            say("Stopped early. Writing the best solution so far.")
        score = formulation.score(outcome.solution)
        write_atomically(out, "".join(_solution_lines(formulation, outcome.solution, score.cost)))
        interrupts.ignore()
    say_all(outcome.notes)
    show(
        f"Cost {number(score.cost)}: {counted(score.vehicles, 'route')}, total "
        f"{number(score.total)}, longest {number(score.longest)}, in {outcome.seconds:.2f} s."
    )
    if proof := proof_of(outcome, formulation.scale):
        show(f"{proof.capitalize()}.")
    say_some(score.broken, f"see {out}")
    if left_out := outcome.solution.left_out:
        say(f"{counted(len(left_out), 'customer')} left out: the solution is not complete.")
    if strict and score.broken:
        sys.exit(Exit.FALLS_SHORT)


def formulate(path: Path, given: dict[str, Any], names: Sequence[str]) -> InstanceFormulation:
    """Refused, before any length is worked out, if it is too large for all the named methods."""
    instance = read_instance(path)
    roomiest = max(names, key=lambda name: (name == "best", methods.METHODS[name].max_jobs))
    methods.refuse_beyond(roomiest, len(instance if "visitors" in given else instance.customers))
    if "visitors" in given and instance.fleet != "tour":
        say("--visitors uses only the positions; depots, loads and times are ignored.")
    return build_problem(instance, **picked(given, (*options.INSTANCE, *options.ROUTES)))


def budget_from(given: dict[str, Any]) -> Budget:
    return Budget(**picked(given, options.BUDGET))


def number(value: float) -> str:
    return f"{value:.6f}".rstrip("0").rstrip(".")


def proof_of(outcome: methods.Outcome, scale: float) -> str:
    if outcome.proven:
        return "proven optimal"
    if outcome.bound is None or outcome.gap is None:
        return ""
    return f"no proof: lower bound {number(outcome.bound / scale)}, gap {outcome.gap:.2%}"


def _solution_lines(
    formulation: InstanceFormulation, solution: Solution, cost: float
) -> Iterator[str]:
    def line(label: str, numbers: Any) -> str:
        return " ".join([label, *map(str, numbers)]) + "\n"

    for index, route in enumerate(formulation.routes(solution), 1):
        yield line(f"Route #{index}:", route)
    yield f"Cost {number(cost)}\n"
    if solution.left_out:
        yield line("Unvisited:", formulation.problem.jobs.place[list(solution.left_out)])

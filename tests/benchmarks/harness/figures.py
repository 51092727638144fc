"""Means, losses and tables from results."""

from statistics import fmean

from tests.benchmarks.harness.runs import OURS, Run, run_all, version
from tests.benchmarks.report import verdict

TARGET_HEADERS = ["Figure", "Target", "Measured", "Result"]


def run_ours(chosen, setup, seconds, threads=1):
    return run_all([Run(case, OURS, setup.seconds(seconds), threads) for case in chosen], setup)


def mean_gap(results, moment=None):
    """None unless every case has a valid solution: a mean of the easy ones would flatter."""
    gaps = [result.gap(moment) for result in results]
    return fmean(gaps) if gaps and None not in gaps else None


def paired_gaps(ours, theirs, moment=None):
    """Both mean gaps, and the count, over the cases that the peer ran and solved."""
    solved = [result for result in theirs if result.score(moment)]
    names = {result.run.case.name for result in solved}
    same = [result for result in ours if result.run.case.name in names]
    return mean_gap(same), mean_gap(solved, moment), len(solved)


def percent(value):
    return None if value is None else f"{round(value, 2) + 0:.2f}%"


def at_most(figure, limit, measured, show=percent, basis=""):
    """A row under `TARGET_HEADERS`. A limit that could not be measured gives no verdict."""
    if limit is None:
        return [figure, basis or None, show(measured), "not measured"]
    target = f"at most {show(limit)}" + (f" ({basis})" if basis else "")
    return [figure, target, show(measured), verdict(measured is not None and measured <= limit)]


def whole(value):
    return None if value is None else f"{value:,.0f}"


def named(solver):
    return f"{solver} {version(solver) or '(not installed)'}"


def failures(results):
    reasons = {}
    for result in results:
        if result.failure:
            key = result.run.solver, result.failure.rstrip(".")
            reasons.setdefault(key, {})[result.run.case.name] = None
    return [
        f"No valid solution from {solver} on {', '.join(names)}: {reason}."
        for (solver, reason), names in reasons.items()
    ] + _overruns(results)


def _overruns(results):
    late = [
        f"{r.run.case.name} ({r.took:.1f} s of {r.run.seconds:.1f})"
        for r in results
        if r.run.solver == OURS and r.took > 1.1 * r.run.seconds
    ]
    return [f"We ran more than 10% over the time on {', '.join(late)}."] if late else []


def furthest(results, count=5):
    behind = sorted((r for r in results if (r.gap() or 0) >= 0.005), key=lambda r: -r.gap())
    listed = ", ".join(f"{r.run.case.name} ({percent(r.gap())})" for r in behind[:count])
    return [f"Furthest from the best known: {listed}."] if behind else []


def losses(ours, theirs, label, moment=None):
    """A note naming each case in which the peer's solution is better than ours."""
    own = {result.run.case.name: result.score() for result in ours}
    lost = []
    for result in theirs:
        case, score = result.run.case, result.score(moment)
        if not score or case.name not in own:
            continue
        mine = own[case.name]
        by_vehicles = case.options.get("objective") == "vehicles"
        if mine is None:
            lost.append(f"{case.name} (we have no solution)")
        elif by_vehicles and mine.vehicles != score.vehicles:
            if mine.vehicles > score.vehicles:
                lost.append(f"{case.name} ({mine.vehicles} vehicles to {score.vehicles})")
        elif mine.cost > score.cost + 1e-6:
            lost.append(f"{case.name} (by {100 * (mine.cost / score.cost - 1):.2g}%)")
    return [f"Cases lost to {label}: {', '.join(lost)}."] if lost else []

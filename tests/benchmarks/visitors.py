"""Equal counts and fair distances on real shops."""

from dataclasses import replace

from fieldroutes.planning.instances.scoring import objective_value
from tests.benchmarks.harness import figures
from tests.benchmarks.harness.runs import Run, run_all
from tests.benchmarks.report import Table

SECONDS, THREADS = 10, 2


def run(setup):
    setup = replace(setup, every=1)
    plain = figures.run_ours(setup.cases("visitors"), setup, SECONDS, THREADS)
    fair = figures.run_ours(setup.cases("visitors_fair"), setup, SECONDS, THREADS)
    peer = [Run(case, "PyVRP", setup.seconds(SECONDS)) for case in setup.cases("visitors")]
    pyvrp = run_all(peer, setup)
    targets, details = [], []
    for short, even, theirs in zip(plain, fair, pyvrp, strict=True):
        case, variant = short.run.case, even.run.case.formulation.variant
        costs = []
        for label, result in (("F = 0", short), ("F = 1", even), ("PyVRP", theirs)):
            score = result.score()
            costs.append(score and objective_value(variant, score.lengths))
            if score:
                metres = (score.total, score.longest, min(score.lengths), costs[-1])
                details.append([case.name, label, *map(figures.whole, metres)])
        total = short.score() and short.score().total
        targets += [
            figures.at_most(f"{case.name}, F = 0, metres", case.best, total, figures.whole),
            figures.at_most(
                f"{case.name}, F = 1, objective",
                costs[2] and 0.95 * costs[2],
                costs[1],
                figures.whole,
                "5% below PyVRP's",
            ),
        ]
    method = (
        "The first 800 shops of Porto with 16 reps and the first 2,200 of Las Palmas with 44, open"
        f" routes, straight lines; {setup.conditions(SECONDS, THREADS)} {figures.named('PyVRP')}"
        " has the same time on its one thread, equal counts, and no term for fairness."
    )
    notes = figures.failures(plain + fair + pyvrp) + figures.losses(plain, pyvrp, "PyVRP")
    headers = ["Case", "Plan", "Total, m", "Longest", "Shortest", "Objective at F = 1"]
    return [
        Table("The visitors problem", method, figures.TARGET_HEADERS, targets, notes),
        Table("What fairness costs", "", headers, details),
    ]

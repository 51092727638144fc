"""The fewest vehicles."""

from tests.benchmarks.cases import cases
from tests.benchmarks.harness import figures
from tests.benchmarks.harness.contest import contest
from tests.benchmarks.report import Table

TARGET = 408  # for all 56


def run(setup):
    found = contest("solomon_vehicles", setup)
    complete = len(found.ours) == len(cases("solomon_vehicles"))
    used = _vehicles(found.ours)
    best = sum(result.run.case.best_vehicles for result in found.ours)
    row = figures.at_most("Vehicles in all", TARGET if complete else None, used, figures.whole)
    above = [
        result.run.case.name
        for result in found.ours
        if result.score() and result.score().vehicles > result.run.case.best_vehicles
    ]
    notes = [f"The best known solutions of these cases use {best}."]
    notes += [f"We use more on {', '.join(above)}."] if above else []

    peers = []
    for peer, results in found.peers.items():
        solved = [result for result in results if result.score()]
        names = {result.run.case.name for result in solved}
        ours = _vehicles([result for result in found.ours if result.run.case.name in names])
        count = f"{len(solved)} of {len(results)}"
        peers.append([figures.named(peer), count, _vehicles(solved), ours])
    title = "Solomon, vehicles first"
    return [
        Table(title, found.method(), figures.TARGET_HEADERS, [row], notes),
        Table(
            f"{title}: peers",
            "Peers pay twenty times the longest edge for each vehicle.",
            ["Peer", "Cases solved", "Its vehicles", "Ours on those cases"],
            peers,
            found.notes(),
        ),
    ]


def _vehicles(results):
    scores = [result.score() for result in results]
    return sum(score.vehicles for score in scores) if scores and all(scores) else None

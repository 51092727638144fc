"""Fieldroutes beside the peers on one set of cases, in one run."""

from dataclasses import dataclass

from tests.benchmarks.harness import figures
from tests.benchmarks.harness.runs import OURS, PEERS, Run, run_all
from tests.benchmarks.peers.model import VROOM_THOROUGH_UP_TO
from tests.benchmarks.report import Table

SECONDS = 10
VROOM_CAP = 30


@dataclass
class Contest:
    name: str
    setup: object
    ours: list
    peers: dict
    ours_in_vroom_time: list

    @property
    def moment(self):
        return self.setup.seconds(SECONDS)

    def against(self, peer):
        moment = None if peer == "VROOM" else self.moment
        return figures.paired_gaps(self.ours, self.peers[peer], moment)

    def vroom_target(self):
        ours, theirs, _ = figures.paired_gaps(self.ours_in_vroom_time, self.peers["VROOM"])
        return figures.at_most("Mean gap in VROOM's running time", theirs, ours, basis="VROOM's")

    def notes(self):
        everything = [*self.ours, *(result for runs in self.peers.values() for result in runs)]
        notes = figures.failures(everything + self.ours_in_vroom_time)
        for peer, results in self.peers.items():
            moment = None if peer == "VROOM" else self.moment
            notes += figures.losses(self.ours, results, peer, moment)
        label = "VROOM in its running time"
        return notes + figures.losses(self.ours_in_vroom_time, self.peers["VROOM"], label)

    def method(self):
        text = self.setup.method(self.name, SECONDS)
        if sampled := [peer for peer, runs in self.peers.items() if len(runs) < len(self.ours)]:
            text += f" {', '.join(sampled)} ran on one in every {self.setup.peers_every} of these."
        return text + (
            " Peers get the same rounded lengths (unrounded ones in thousandths), are not timed"
            " while their matrices are built, and are scored by our checker. VROOM runs to its own"
            f" end, or {self.setup.seconds(VROOM_CAP):g} s, at exploration level 5 (level 1 above"
            f" {VROOM_THOROUGH_UP_TO} customers); OR-Tools uses guided local search."
        )

    def peers_table(self, title):
        rows = []
        for peer, results in self.peers.items():
            ours, theirs, solved = self.against(peer)
            times = [min(r.took, self.moment) if peer == "PyVRP" else r.took for r in results]
            rows.append(
                [
                    figures.named(peer),
                    f"{solved} of {len(results)}",
                    sum(times) / len(times),
                    figures.percent(theirs),
                    figures.percent(ours),
                ]
            )
        headers = ["Peer", "Cases solved", "Mean seconds", "Its mean gap", "Ours on those cases"]
        return Table(title, "", headers, rows, self.notes())


def contest(name, setup, *, pyvrp_on_all=False, pyvrp_marks=(SECONDS,), rematch=False):
    """With `rematch`, we also run for just as long as VROOM took."""
    chosen = setup.cases(name)
    sample, seconds = setup.sample(chosen), setup.seconds(SECONDS)
    *marks, last = sorted({setup.seconds(mark) for mark in pyvrp_marks})
    runs = [
        *(Run(case, OURS, seconds) for case in chosen),
        *(Run(c, "PyVRP", last, marks=tuple(marks)) for c in (chosen if pyvrp_on_all else sample)),
        *(Run(case, "VROOM", setup.seconds(VROOM_CAP)) for case in sample),
        *(Run(case, "OR-Tools", seconds) for case in sample),
    ]
    results = run_all(runs, setup)
    by_solver = {name: [r for r in results if r.run.solver == name] for name in (OURS, *PEERS)}
    timed = [Run(r.run.case, OURS, r.took) for r in by_solver["VROOM"] if rematch and r.score()]
    return Contest(name, setup, by_solver.pop(OURS), by_solver, run_all(timed, setup))

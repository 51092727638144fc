"""How much of a benchmark to run, and the words that say so."""

from dataclasses import dataclass

from tests.benchmarks.cases import cases

QUICK_SECONDS = 1.0


@dataclass(frozen=True)
class Setup:
    quick: bool = False
    lanes: int = 1
    every: int = 1
    peers_every: int = 1
    seed: int = 0

    def cases(self, name):
        return cases(name)[:1] if self.quick else cases(name)[:: self.every]

    def seconds(self, full):
        return min(full, QUICK_SECONDS) if self.quick else full

    def method(self, name, seconds, threads=1):
        """The conditions of a run on the named set."""
        taken, total = len(self.cases(name)), len(cases(name))
        which = f"All {total} cases"
        if taken < total:
            which = f"{taken} of the {total} cases"
            which += "" if self.quick else f" (one in every {self.every})"
        return f"{which}, {self.conditions(seconds, threads)}"

    def conditions(self, seconds, threads=1):
        on = "one thread" if threads == 1 else f"{threads} threads"
        text = f"{self.seconds(seconds):g} s each on {on}, seed {self.seed}, compiled code cached."
        if threads == 1 and self.lanes > 1:
            text += f" {self.lanes} solves ran at once, in separate processes."
        return text

    def sample(self, chosen):
        """The cases on which the slower peers run."""
        return chosen[:: self.peers_every]

"""The published methods and the exact solver."""

from statistics import mean

import numpy as np

from fieldroutes import methods
from fieldroutes.engine.problem import Budget
from fieldroutes.methods.experiment import local_search_experiment
from tests.benchmarks.cases import DATA, Case, case
from tests.benchmarks.report import Table, verdict
from tests.methods.oracle import Oracle
from tests.methods.problems import visitors

# Pacheco Valencia 2019: salesmen, bounds on stops, the best in table 2.5, and table 4.1's result.
THESIS = [
    ("pr76", 5, 1, 20, 132_784, 133_232),
    ("pr152", 5, 1, 40, 105_205, 135_160),
    ("pr226", 5, 1, 50, 148_051, 118_549),
    ("pr299", 5, 1, 70, 72_949, 65_721.6),
    ("pr439", 5, 1, 100, 143_785, 139_067),
    ("pr1002", 5, 1, 220, 334_351, 314_609),
    ("eil51", 2, 23, 27, 442.32, 450.20),
    ("eil51", 3, 15, 20, 464.11, 465.56),
    ("eil51", 5, 7, 12, 529.70, 519.21),
    ("eil51", 7, 5, 10, 605.21, 582.63),
    ("berlin52", 2, 10, 41, 7_753.89, 7_965.45),
    ("berlin52", 3, 10, 27, 8_106.85, 8_426.09),
    ("berlin52", 5, 6, 17, 9_126.33, 9_648.72),
    ("berlin52", 7, 4, 17, 9_870.02, 10_698.30),
    ("eil76", 2, 36, 39, 558.59, 591.91),
    ("eil76", 3, 21, 30, 579.30, 591.48),
    ("eil76", 5, 12, 17, 680.67, 627.35),
    ("eil76", 7, 7, 15, 759.90, 691.78),
    ("rat99", 2, 46, 52, 1_350.73, 1_352.42),
    ("rat99", 3, 27, 36, 1_519.49, 1_498.51),
    ("rat99", 5, 13, 30, 1_855.83, 1_822.33),
    ("rat99", 7, 9, 22, 2_291.82, 2_379.46),
]
# Santucho and Sturla 2010: reps and shops of every family.
FAMILIES = [(2, 7), (2, 9), (2, 10), (2, 12), (2, 14), (2, 17), (3, 10), (3, 12), (3, 14), (3, 17)]
FAMILIES += [(4, 18), (5, 21)]
UNPROVEN = {(4, 18): "unproven in 5 h, gap 21%", (5, 21): "unproven in 5 h, gap 44%"}


def run(quick=False):
    comparison = _Comparison(quick)
    comparison.nearest_neighbour()
    comparison.two_phase()
    comparison.local_search()
    comparison.visitors()
    comparison.tours()
    return [comparison.targets, comparison.figures, comparison.bounded, comparison.proofs]


def _tsplib(name, **options):
    path = DATA / "benchmarks" / "tsplib" / f"{name}.tsp"
    return Case(name, path, None, {"rounding": "none", **options})


class _Comparison:
    def __init__(self, quick):
        self.quick = quick
        search = "2,000 iterations" if quick else "2 s (10 s above 300 cities) on one thread"
        self.targets = Table(
            "Targets",
            "Seconds are for solving, matrices included and the one-time compile left out.",
            ["What", "Target", "Measured", "Verdict"],
            [],
        )
        self.figures = Table(
            "Published, ours by the same method, and ours by the default search",
            f"Total length, unrounded unless noted. The default search has {search}. "
            "[The methods](methods.md) says which figures cannot be reproduced, and why.",
            ["Case", "Method", "Published", "Same method", "Seconds", "Default search"],
            [],
        )
        self.bounded = Table(
            "The thesis's 22 cases with their bounds on stops",
            "`two-phase` with the bounds that the thesis ignores. Lengths are unrounded.",
            ["Case", "Stops", "Best in table 2.5", "two-phase", "Default search"],
            [],
            ["No tours are known for the table's pr76 and pr152, which lie far below LKH-3's."],
        )
        self.proofs = Table(
            "Proofs for the visitors problem",
            "Random points in a 20 x 20 square. The last column is how often the default search, "
            "with its own choice of budget, found the proven optimum.",
            ["Reps x shops", "F", "Proven", "Mean s", "Worst s", "Default search optimal"],
            [],
        )

    def target(self, what, target, measured, met):
        self.targets.rows.append([what, target, measured, verdict(met)])

    def solve(self, one, method):
        budget = Budget()
        if method == "best":
            seconds = 10 if len(one.problem.jobs) > 300 else 2
            budget = (
                Budget(iterations=2000, threads=1) if self.quick else Budget(seconds, threads=1)
            )
        outcome = methods.run(method, one.problem, budget)
        score = one.score(outcome.solution)
        assert not score.broken, (one.name, method, score.broken)
        return float(score.cost), outcome

    def compare(self, name, one, method, published):
        cost, outcome = self.solve(one, method)
        default = self.solve(one, "best")[0]
        self.figures.rows.append([name, method, float(published), cost, outcome.seconds, default])
        return cost, outcome

    def nearest_neighbour(self):
        cost, outcome = self.compare("qa194", _tsplib("qa194"), "nearest-neighbour", 11_621.96)
        self.target("nearest-neighbour, qa194", "11,330.39", cost, round(cost, 2) == 11_330.39)
        took = outcome.seconds
        self.target("its time (published: 65.5 s)", "50 ms", f"{took * 1e3:.0f} ms", took < 0.05)

    def two_phase(self):
        gaps, times = [], {}
        for name, salesmen, low, high, listed, published in THESIS[5:7] if self.quick else THESIS:
            title, free = f"{name}, {salesmen} salesmen", _tsplib(name, salesmen=salesmen)
            cost, outcome = self.compare(f"{title}, no bounds", free, "two-phase", published)
            gaps.append(100 * (cost / published - 1))
            times[name] = outcome.seconds
            bounded = _tsplib(name, salesmen=salesmen, min_stops=low, max_stops=high)
            ours = [self.solve(bounded, method)[0] for method in ("two-phase", "best")]
            self.bounded.rows.append([title, f"{low} to {high}", float(listed), *ours])
        what = f"two-phase, mean above table 4.1 ({len(gaps)} cases)"
        self.target(what, "2%", f"{mean(gaps):+.2f}%", mean(gaps) <= 2)
        took = times["pr1002"]
        self.target("two-phase, pr1002 (published: 134 s)", "2 s", f"{took:.2f} s", took < 2)

    def local_search(self):
        one = case("minsum", "pr76-m5")
        results = local_search_experiment(one.problem)
        default, published = self.solve(one, "best")[0], {"shift10": 183_828.0, "2opt": 266_381.0}
        name = "pr76, 5 salesmen, at most 20 stops, rounded; mean of 75 starts"
        before = results[0].before
        self.figures.rows.append([name, "route-first, no move", 547_724.2, before, None, default])
        for result in results:
            figures = published.get(result.move), result.mean, result.seconds, default
            self.figures.rows.append(["likewise", f"route-first, {result.move}", *figures])

    def visitors(self):
        families = FAMILIES[-1:] if self.quick else FAMILIES
        for fairness, sizes, limit in (0, families, 5), (1, families, 60), (0, [(6, 30)], 30):
            outcomes = [one for size in sizes for one in self.prove(*size, fairness, limit)]
            proven, worst = sum(one.proven for one in outcomes), max(o.seconds for o in outcomes)
            what = "6 x 30" if limit == 30 else "every size of the thesis"
            measured = f"{proven} of {len(outcomes)} proven, the slowest in {worst:.2f} s"
            met = proven == len(outcomes) and worst < limit
            self.target(f"exact, {what}, F = {fairness}", f"proven in {limit} s", measured, met)

    def prove(self, reps, shops, fairness, limit):
        outcomes, costs = [], []
        for seed in range(1 if self.quick else 6):
            problem = visitors(reps, shops, seed, fairness)
            outcomes.append(methods.run("exact", problem, Budget(seconds=limit)))
            both = [outcomes[-1]]
            if shops >= 15:
                both.append(methods.run("best", problem, Budget(threads=1)))
            costs.append([Oracle(problem).value(one.solution.routes)[2] / 1000 for one in both])
        seconds, count = [one.seconds for one in outcomes], len(outcomes)
        proven = f"{sum(one.proven for one in outcomes)} of {count}"
        hits = (
            f"{sum(np.isclose(*pair, rtol=1e-9) for pair in costs)} of {count}"
            if shops >= 15
            else None
        )
        size = f"{reps} x {shops}"
        self.proofs.rows.append([size, fairness, proven, mean(seconds), max(seconds), hits])
        if (reps, shops) in UNPROVEN:
            exact, default = np.mean(costs, axis=0).tolist()
            name = f"visitors, {size}, F = {fairness}; mean objective on our own points"
            row = [
                name,
                f"exact, {proven} proven",
                UNPROVEN[reps, shops],
                exact,
                mean(seconds),
                default,
            ]
            self.figures.rows.append(row)
        return outcomes

    def tours(self):
        for name in "eil51", "berlin52":
            one = case("tsp", name)
            cost, outcome = self.compare(f"{name}, rounded; the optimum", one, "exact", one.best)
            measured = f"{'proven' if outcome.proven else 'unproven'} in {outcome.seconds:.2f} s"
            met = outcome.proven and cost == one.best and outcome.seconds < 10
            self.target(f"exact, {name}", "proven in 10 s", measured, met)

"""A contest on large cases, with PyVRP given a minute and quality drawn against time."""

import io

from tests.benchmarks.harness import figures
from tests.benchmarks.harness.contest import SECONDS, contest
from tests.benchmarks.report import Table

SHORT, LONG = 6, 60
_OUR_OTHER_BUDGETS = (1, 3, SHORT)
_PYVRP_MARKS = (1, 3, SHORT, SECONDS, 20, 40, LONG)


def long_contest(name, title, target, setup):
    found = contest(name, setup, pyvrp_on_all=True, pyvrp_marks=_PYVRP_MARKS, rematch=True)
    by_budget = {found.moment: found.ours}
    for budget in map(setup.seconds, _OUR_OTHER_BUDGETS):
        if budget not in by_budget:
            by_budget[budget] = figures.run_ours(setup.cases(name), setup, budget)
    short, pyvrp = by_budget[setup.seconds(SHORT)], found.peers["PyVRP"]

    ours, theirs, _ = found.against("PyVRP")
    ours_short, theirs_long, _ = figures.paired_gaps(short, pyvrp)
    rows = [
        figures.at_most("Mean gap", target, figures.mean_gap(found.ours)),
        figures.at_most("Mean gap beside PyVRP", theirs and theirs / 2, ours, basis="half of its"),
        figures.at_most(
            f"Mean gap in {SHORT} s", theirs_long, ours_short, basis=f"PyVRP's in {LONG} s"
        ),
        found.vroom_target(),
    ]
    cases = _cases_table(title, found, short)
    cases.notes = figures.failures(short)
    cases.notes += figures.losses(short, pyvrp, f"PyVRP's {LONG} s in our {SHORT} s")
    if theirs_long is not None:
        cases.charts[f"benchmarks-{name}.svg"] = _chart(title, by_budget, pyvrp)
    return [
        Table(title, found.method(), figures.TARGET_HEADERS, rows),
        found.peers_table(f"{title}: peers"),
        cases,
    ]


def _cases_table(title, found, short):
    rows = []
    for own, brief, pyvrp in zip(found.ours, short, found.peers["PyVRP"], strict=True):
        gaps = (brief.gap(), own.gap(), pyvrp.gap(found.moment), pyvrp.gap())
        rows.append([own.run.case.name, own.run.case.best, *map(figures.percent, gaps)])
    times = [f"Ours, {SHORT} s", f"Ours, {SECONDS} s", f"PyVRP, {SECONDS} s", f"PyVRP, {LONG} s"]
    method = "Each of our figures is a run of its own; PyVRP's are moments of one run."
    return Table(f"{title}: gap against time", method, ["Case", "Best known", *times], rows)


def _chart(title, by_budget, pyvrp):
    import matplotlib
    from matplotlib.figure import Figure

    moments = (*pyvrp[0].run.marks, pyvrp[0].run.seconds)
    curves = {
        "Fieldroutes": {time: figures.mean_gap(by_budget[time]) for time in sorted(by_budget)},
        figures.named("PyVRP"): {time: figures.mean_gap(pyvrp, time) for time in moments},
    }
    figure = Figure(figsize=(6.4, 3.4), layout="constrained")
    axes = figure.subplots()
    for (label, curve), style in zip(curves.items(), ("o-", "s--"), strict=True):
        known = {time: gap for time, gap in curve.items() if gap is not None}
        axes.plot(list(known), list(known.values()), style, label=label)
    axes.set(title=title, xscale="log", xlabel="Seconds on one thread", ylabel="Mean gap (%)")
    axes.set_xticks(moments, [f"{moment:g}" for moment in moments])
    axes.set_ylim(bottom=min(0, axes.get_ylim()[0]))
    axes.minorticks_off()
    axes.grid(alpha=0.3)
    axes.legend()
    svg = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": title}):
        figure.savefig(svg, format="svg", metadata={"Date": None})
    return svg.getvalue()

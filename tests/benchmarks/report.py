"""What a benchmark returns, and how it is written down."""

from dataclasses import dataclass, field


@dataclass
class Table:
    """Measured figures. `charts` maps a file name to an SVG picture that is shown below them."""

    title: str
    method: str
    headers: list[str]
    rows: list[list]
    notes: list[str] = field(default_factory=list)
    charts: dict[str, str] = field(default_factory=dict)

    def markdown(self):
        rows = [[_cell(value) for value in row] for row in [self.headers, *self.rows]]
        widths = [max(3, *map(len, column)) for column in zip(*rows, strict=True)]
        rows.insert(1, ["-" * width for width in widths])
        grid = "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows)
        pictures = [f"![{self.title}]({name})" for name in self.charts]
        parts = [f"### {self.title}", self.method, grid, *self.notes, *pictures]
        return "\n\n".join(part for part in parts if part)


def verdict(met):
    return "met" if met else "**missed**"


def _cell(value):
    if value is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.3g}" if 0 < abs(value) < 0.1 else f"{value:,.2f}"
    if isinstance(value, int):
        return f"{value:,}"
    return str(value).replace("|", "\\|").replace("\n", " ")

"""Solomon's layout, which Gehring and Homberger also use."""

from __future__ import annotations

import numpy as np

from fieldroutes.intake.instances.lines import MAX_VEHICLES, Line, expect_rows
from fieldroutes.model.instance import Instance, Vehicle


def recognises(lines: list[Line]) -> bool:
    headings = [line.text.upper() for line in lines[:6]]
    return "VEHICLE" in headings and "CUSTOMER" in headings


def read(lines: list[Line]) -> Instance:
    headings = [line.text.upper() for line in lines[:6]]
    divide = headings.index("CUSTOMER")
    fleet = lines[divide - 1]
    count, capacity = fleet.numbers(2)
    vehicle = Vehicle(capacity=fleet.amount(capacity))
    rows = lines[divide + 1 :]
    if rows and rows[0].text.upper().startswith("CUST"):
        rows = rows[1:]
    expect_rows(lines[divide], rows, max(len(rows), 2))
    table = np.array([_node(row) for row in rows])
    return Instance(
        file=fleet.file,
        coordinates=table[:, :2],
        demand=table[:, 2],
        windows=table[:, 3:5],
        service=table[:, 5],
        vehicles=(vehicle,) * fleet.whole(count, 1, MAX_VEHICLES),
        fleet="listed",
    )


def _node(row: Line) -> tuple[float, ...]:
    _, x, y, demand, ready, due, service = row.numbers(7)
    return x, y, row.amount(demand), *row.window(ready, due), row.amount(service)

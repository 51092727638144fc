from pathlib import Path

from tests.cli.helpers import QUICK, table


def test_value_and_groups_shape_territories_and_stay_in_the_routes(run):
    header, *rows = Path("shops.csv").read_text(encoding="utf-8").splitlines()
    cells = [f"€{100 + 10 * n},{'Sol' * (n % 8 == 0)}" for n in range(23)] + ["ask,"]
    lines = [f"{header},Ventas,keep_with", *map(",".join, zip(rows, cells, strict=True))]
    Path("shops.csv").write_text("\n".join(lines), encoding="utf-8")
    assert run("territories shops.csv --reps 2 --even value --out t").code == 0
    values = [float(row["value"]) for row in table("t/territory_summary.csv")]
    assert sum(values) == 4830 and max(values) < 0.55 * 4830
    assert len({row["rep"] for row in table("t/territories.csv")[::8]}) == 1
    assert "Value moved" in run("territories shops.csv --previous t --reps 3 --out u").out
    done = run("plan shops.csv --reps 2 --strict --out p", QUICK)
    assert done.code == 0 and 'row 25, column "Ventas"' in done.err
    routes = sorted(table("p/routes.csv"), key=lambda row: row["shop_id"])
    assert [f"{row['Ventas']},{row['keep_with']}" for row in routes] == cells

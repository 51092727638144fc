from tests.benchmarks.report import Table


def test_a_table_is_markdown():
    table = Table("T", "How.", ["a", "b"], [["x|y", 1234.5], [None, 0.0123]], ["Note."])
    assert table.markdown().splitlines()[4:8] == [
        "| a    | b        |",
        "| ---- | -------- |",
        r"| x\|y | 1,234.50 |",
        "| -    | 0.0123   |",
    ]

from tests.benchmarks.harness.document import write_section
from tests.benchmarks.report import Table


def test_writing_a_topic_leaves_the_rest_of_the_page(tmp_path):
    page = tmp_path / "benchmarks.md"
    page.write_text("Intro\n\n<!-- begin a -->\nold\n<!-- end a -->\n\nProse\n")
    write_section(page, "ab", "other", {})
    write_section(page, "a", r"new \1", {"chart.svg": "<svg/>"})
    assert page.read_text().split("\n\n") == [
        "Intro",
        *("<!-- begin a -->", r"new \1", "<!-- end a -->"),
        "Prose",
        *("<!-- begin ab -->", "other", "<!-- end ab -->\n"),
    ]
    assert (tmp_path / "chart.svg").read_text() == "<svg/>"


def test_a_table_is_markdown():
    table = Table("T", "How.", ["a", "b"], [["x|y", 1234.5], [None, 0.0123]], ["Note."])
    assert table.markdown().splitlines()[4:8] == [
        "| a    | b        |",
        "| ---- | -------- |",
        r"| x\|y | 1,234.50 |",
        "| -    | 0.0123   |",
    ]

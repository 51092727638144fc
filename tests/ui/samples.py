"""Small made-up lists."""

import csv
import io

HOSTILE = [
    "A {{7*7}}",
    "Shop {#1",
    "`${x}` and $5 or $6",
    "<script>window.hacked=1</script>",
    "=1+1",
    "**bold** [link](x) _it_ ~~no~~",
]


def as_csv(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(key for row in rows for key in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def read_csv(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def shop_rows(count=12):
    """Two blocks of shops, two kilometres apart: the odd ones west, the even ones east."""
    return [
        {
            "id": f"S{number}",
            "name": f"Shop {number}",
            "lat": f"{-34.6 + 0.002 * (number // 4):.4f}",
            "lon": f"{-58.42 + 0.022 * (number % 2 == 0) + 0.002 * (number // 2 % 2):.4f}",
        }
        for number in range(1, count + 1)
    ]

import datetime as dt

import pytest

from fieldroutes.exports import render


@pytest.fixture
def open_sheet(new_page, tmp_path):
    def opened(plan, *, scripts=True, before="", today=dt.datetime(2027, 2, 1), **options):
        name, data = render(plan, "html", **options)
        (tmp_path / name).write_bytes(data)
        page = new_page(viewport={"width": 360, "height": 700}, java_script_enabled=scripts)
        if scripts:
            page.clock.set_fixed_time(today)
        if before:
            page.add_init_script(before)
        page.goto((tmp_path / name).as_uri())
        assert page.blocked == page.errors == []
        return page

    return opened

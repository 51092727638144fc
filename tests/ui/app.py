"""One tab of the dashboard, driven without a browser."""

import datetime as dt
from pathlib import Path

from streamlit.testing.v1 import AppTest

from fieldroutes import store
from fieldroutes.model.settings import Settings
from fieldroutes.ui import lunch, new_project, runner, work
from tests.ui.samples import as_csv, shop_rows

SCRIPT = Path(__file__).parents[2] / "app.py"
MONDAY = dt.date(2027, 3, 1)
PATIENCE = 300  # seconds; the first plan waits for the compile
_WIDGETS = (
    "button checkbox date_input file_uploader multiselect number_input radio selectbox slider"
)
_WORDS = "title subheader markdown caption info success warning error toast"


class App:
    def __init__(self, **address):
        self.at = AppTest.from_file(SCRIPT, default_timeout=PATIENCE)
        self.at.query_params.update(address)
        self.run()

    def run(self):
        self.at.run()
        assert not self.at.exception
        assert "Something went wrong" not in self.text
        return self

    @property
    def text(self):
        words = (element.value for kind in _WORDS.split() for element in getattr(self.at, kind))
        return "\n".join(words).replace("\\", "").replace("\u2060", "")

    @property
    def errors(self):
        return [error.value for error in self.at.error]

    @property
    def title(self):
        return self.at.title[0].value

    @property
    def project(self):
        """As it is on disk, not as the tab remembers it."""
        return store.open_project(self.at.session_state["project"].id)

    @property
    def plan(self):
        project = self.project
        return project.plan(project.state("shown") or project.plans()[0].id)

    def widgets(self):
        kinds = [*_WIDGETS.split(), "text_area", "text_input", "time_input", "toggle", "pills"]
        return [widget for kind in kinds for widget in getattr(self.at, kind)]

    def labels(self):
        return [widget.label for widget in self.widgets()]

    def widget(self, label):
        found = [widget for widget in self.widgets() if label in widget.label]
        assert found, f"no {label!r} among {self.labels()}"
        return min(found, key=lambda widget: len(widget.label))

    def metric(self, label):
        return next(metric.value for metric in self.at.metric if metric.label == label)

    def table(self, column):
        return next(table.value for table in self.at.dataframe if column in table.value)

    def fill(self, label, value):
        """For the fields of a form, which wait for its button."""
        self.widget(label).set_value(value)
        return self

    def set(self, label, value):
        return self.fill(label, value).run()

    def press(self, label):
        return self.set(label, True)

    def upload(self, label, name, data):
        return self.set(label, (name, data, "application/octet-stream"))

    def open(self, name):
        # AppTest.switch_page knows only pages that are files.
        pages = self.at._registered_pages
        path = "" if name == "projects" else name
        self.at._page_hash = next(key for key in pages if pages[key]["url_pathname"] == path)
        return self.run()

    def wait(self, kind=work.PLANNING):
        if job := runner.find((self.project.id, kind)):
            assert job.wait(PATIENCE)
        return self.run()

    def with_shops(self, rows=None, **settings):
        """A project with these shops, two reps, a tiny search and none of a new one's choices."""
        self.press("Start a project")
        small = {"reps": 2, "iterations": 300, "threads": 1, "start_date": MONDAY}
        plain = dict.fromkeys((lunch.STATE, new_project.STATE))
        self.at.session_state["project"].save(settings=Settings(**small | settings), states=plain)
        return self.upload("Excel, CSV", "shops.csv", as_csv(rows or shop_rows()))

    def planned(self, rows=None, **settings):
        return self.with_shops(rows, **settings).open("plan").press("Plan routes").wait()


def rep_of(plan):
    return {visit.shop_id: route.rep for route in plan.routes for visit in route.visits}

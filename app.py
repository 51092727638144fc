"""The dashboard, for `streamlit run app.py`."""

from fieldroutes.ui.shell import run

run()

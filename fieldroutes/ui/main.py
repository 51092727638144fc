"""The script that `fieldroutes app` hands to Streamlit."""

from fieldroutes.ui.shell import run

if __name__ == "__main__":
    run()

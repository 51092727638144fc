import io
import zipfile

from fieldroutes.ui import runner


def test_the_zip_has_each_reps_file_and_is_dropped_when_the_options_change(app):
    app.planned().open("export").set("Formats", ["gpx"]).press("Prepare the zip").wait("zip")
    _, (_, data) = runner.find((app.project.id, "zip")).result
    assert len(zipfile.ZipFile(io.BytesIO(data)).namelist()) == 2
    assert "Download the zip" in [button.label for button in app.at.download_button]
    assert "Prepare the zip" in app.set("Language of the sheets", "es").labels()

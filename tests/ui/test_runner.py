import threading

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.ui import runner


def ended(work):
    job = runner.BackgroundJob(work)
    assert job.wait(60)
    return job


def test_a_running_job_is_joined_and_a_finished_one_replaced():
    key, release = object(), threading.Event()
    first = runner.start(key, lambda job: release.wait(60) and "first")
    assert runner.start(key, lambda job: "second") is first
    release.set()
    assert first.wait(60) and runner.find(key).result == "first"
    third = runner.start(key, lambda job: "third")
    assert third.wait(60) and third.result == "third"


def test_stopping_keeps_what_the_work_returns():
    job = runner.BackgroundJob(lambda job: job.monitor.stop.wait(60) and "best so far")
    job.stop()
    assert job.wait(60) and job.result == "best so far"


def test_a_stop_before_any_result_is_no_failure():
    job = ended(lambda job: job.stop() or job.monitor.raise_if_stopped())
    assert (job.result, job.failure) == (None, None)


def test_our_errors_keep_their_words_and_others_go_to_the_log_alone(caplog):
    def refuse(job):
        raise InputError(Message("No."), row=3)

    assert str(ended(refuse).failure) == "row 3: No."
    assert "secret" not in str(ended(lambda job: {}["secret"]).failure)
    assert "KeyError: 'secret'" in caplog.text

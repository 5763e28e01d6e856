import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack

import pytest

from burdenflow.jobs import fork_server
from burdenflow.locations import PACKAGE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has the fork server")

# In place of a job: what it does is the last word of its order.
SERVER = """
import os, sys, time
from burdenflow.jobs import fork_server

def run_job(order):
    print(os.getpid(), sys.flags.hash_randomization, os.environ["TZ"], os.environ.get("MINE"), flush=True)
    if order.endswith("die"):
        os.kill(os.getpid(), 9)
    if order.endswith("hang"):
        time.sleep(20)
        print("outlived its caller", flush=True)
    return int(order.endswith("fail"))

fork_server.LIBRARIES = []
fork_server.serve(run_job)
"""


@pytest.fixture
def start_job(monkeypatch):
    with tempfile.TemporaryDirectory() as folder, ExitStack() as at_exit:
        monkeypatch.setattr(fork_server.atexit, "register", at_exit.callback)

        def start(order, server=SERVER, **variables):
            monkeypatch.setattr(fork_server, "JOB", [sys.executable, "-c", server])
            fork_server.start_fork_server(folder)  # a second call finds the socket taken, and does nothing
            command = [sys.executable, "-I", "-S", PACKAGE / "jobs/start.py", f"{folder}/{order}"]
            return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=os.environ | variables)

        yield start


def test_each_job_is_a_process_of_its_own_with_its_callers_log_and_the_fixed_environment(start_job):
    jobs = [start_job("succeed", MINE=name, TZ="Asia/Tokyo") for name in ("a", "b")]
    first, second = (job.communicate()[0].split() for job in jobs)
    assert (first[1:], second[1:]) == (["0", "UTC", "a"], ["0", "UTC", "b"])
    assert first[0] != second[0]
    assert [job.returncode for job in jobs] == [0, 0]


@pytest.mark.parametrize("order", ["fail", "die"])
def test_a_job_that_fails_or_is_killed_fails_its_caller_and_is_not_run_again(start_job, order):
    job = start_job(order)
    assert len(job.communicate()[0].splitlines()) == 1
    assert job.returncode == 1


def test_a_job_ends_with_its_caller(start_job):
    job = start_job("hang")
    job.stdout.readline()
    job.kill()
    assert job.communicate()[0] == ""  # the log stays open for as long as the job lives


def test_a_job_starts_afresh_if_the_server_has_died(start_job, project):
    project.write("probe/burdenflow/__init__.py", "")
    project.write("probe/burdenflow/jobs.py", "print('afresh')")
    job = start_job("succeed", server="import time; time.sleep(0.3)", PYTHONPATH="probe")
    assert job.communicate()[0] == "afresh\n"

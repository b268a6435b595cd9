"""A job does the same in a fork as by itself, and no process outlives the one that wanted it."""

import contextlib
import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from filelock import FileLock
from support import contents, edit_line, example_project, run_steps

from yearclass.pipeline.fork_client import ADDRESS
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.plan import Plan
from yearclass.settings.project import load_project

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="jobs are forked only on Linux")

AS_SNAKEMAKE = f"""
import os
from yearclass.pipeline.handlers import begin
begin({{}}, main=True)
print(os.environ[{ADDRESS!r}], flush=True)
input()
"""


@pytest.fixture
def project(tmp_path):
    return example_project(tmp_path / "project")


@pytest.fixture
def run(project):
    """A run's main process, and its server's address."""
    command = [sys.executable, "-c", AS_SNAKEMAKE]
    with subprocess.Popen(command, cwd=project, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as main:
        address = main.stdout.readline().strip()
        yield psutil.Process(main.pid), address


def start_data_job(project, address):
    with contextlib.chdir(project):
        fingerprint = Plan(load_project()).fingerprint(Job("data", "fish"))
    return subprocess.Popen(
        [sys.executable, "-X", "importtime", "-m", "yearclass.pipeline", "data", fingerprint, "fish"],
        cwd=project,
        env=os.environ | {ADDRESS: address},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def eventually(condition):
    for _ in range(600):
        if found := condition():
            return found
        time.sleep(0.05)
    pytest.fail("It did not happen in 30 s.")


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("served", [True, False])
def test_a_job_writes_the_same_with_or_without_the_server(project, run, tmp_path, served):
    job = start_data_job(project, run[1] if served else str(tmp_path / "gone"))
    printed, imports = job.communicate()
    assert job.returncode == 0
    assert "fish data: " in printed
    assert ("numpy" in imports) != served
    run_steps(example_project(tmp_path / "alone"), "data")
    assert contents(project / "results") == contents(tmp_path / "alone/results")


def test_a_forks_error_and_status_are_the_jobs(project, run):
    edit_line(project / "data/lanum.txt", 9, "1")
    job = start_data_job(project, run[1])
    assert "lanum.txt, line" in job.communicate()[1]
    assert job.returncode == 2


@pytest.mark.parametrize("killed", ["job", "fork"])
def test_a_job_and_its_fork_end_together(project, run, killed):
    main, address = run
    (server,) = main.children()
    with FileLock(project / ".snakemake/yearclass/job-fish-data.lock"):
        job = start_data_job(project, address)
        (fork,) = eventually(server.children)
        eventually(lambda: fork.num_threads() > 1)
        (job if killed == "job" else fork).kill()
        job.communicate()
        eventually(lambda: has_ended(fork))
    assert job.returncode != 0
    assert not (project / "results").exists()


def test_the_server_ends_with_a_killed_run(run):
    (server,) = run[0].children()
    run[0].kill()
    eventually(lambda: has_ended(server))
    assert not Path(run[1]).parent.exists()

"""A job does the same in a worker as by itself, and no process outlives the one that wanted it."""

import contextlib
import os
import subprocess
import sys
import time
from multiprocessing import AuthenticationError
from pathlib import Path

import psutil
import pytest
from filelock import FileLock
from support import contents, edit_line, example_project, run_steps

from yearclass.pipeline import launch
from yearclass.pipeline.client import POOL, connect, hand_over
from yearclass.pipeline.failures import take_failures
from yearclass.pipeline.guard import STATE, launching
from yearclass.pipeline.handlers import Launch
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.plan import Plan
from yearclass.pipeline.pool import SWITCH, Pool
from yearclass.settings.project import load_project


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder = example_project(tmp_path_factory.mktemp("pool"))
    with contextlib.chdir(folder), contextlib.closing(Pool()) as pool:
        yield pool


@pytest.fixture
def pool(running, monkeypatch):
    monkeypatch.setenv(POOL, running.address)
    return running


def arguments(step):
    return [step, Plan(load_project()).fingerprint(Job(step, "fish")), "fish"]


def start_job(step, *flags):
    command = [sys.executable, *flags, "-m", "yearclass.pipeline", *arguments(step)]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True)


def workers(pool):
    return [process for process in pool._processes if process.poll() is None]


def eventually(condition):
    for _ in range(1200):
        if found := condition():
            return found
        time.sleep(0.05)
    pytest.fail("It did not happen in 60 s.")


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_one_worker_does_job_after_job_to_the_same_bytes(pool, tmp_path):
    for step in ("data", "cohort", "tuning"):
        job = start_job(step, "-X", "importtime")
        assert "numpy" not in job.communicate()[1]
        assert job.returncode == 0
    assert len(workers(pool)) == 1
    run_steps(example_project(tmp_path), "tuning")
    assert contents(Path("results")) == contents(tmp_path / "results")


def test_a_workers_error_is_the_jobs_and_does_not_outlast_it(pool, capsys):
    file = Path("data/lanum.txt")
    sound = file.read_bytes()
    edit_line(file, 9, "1")
    assert hand_over(arguments("data")) == 2
    assert "lanum.txt, line" in capsys.readouterr().err
    assert "lanum.txt, line" in str(take_failures())
    file.write_bytes(sound)
    assert hand_over(arguments("data")) == 0
    assert capsys.readouterr().err == ""


def test_a_caller_without_the_key_is_refused(pool):
    with pytest.raises(AuthenticationError):
        connect(f"wrong {pool.address.partition(' ')[2]}")
    assert hand_over(arguments("data")) == 0


@pytest.mark.parametrize("killed", ["job", "worker"])
def test_a_job_and_its_worker_end_together(pool, killed, monkeypatch):
    assert hand_over(arguments("data")) == 0
    eventually(lambda: not pool.jobs)
    (worker,) = workers(pool)
    monkeypatch.setenv("YEARCLASS_RUN", "any")
    STATE.mkdir(parents=True, exist_ok=True)
    with FileLock(STATE / "job-fish-bootstrap.lock"):  # which keeps the worker at its job
        job = start_job("bootstrap")
        eventually(lambda: pool._idle.empty())
        time.sleep(0.2)  # for the job to reach it
        psutil.Process((job if killed == "job" else worker).pid).kill()
        job.communicate()
        worker.wait(60)
    assert job.returncode != 0
    assert not Path("results/fish/bootstrap").exists()
    assert ("killed or crashed" in str(take_failures())) == (killed == "worker")


def test_a_job_runs_by_itself_without_a_pool(monkeypatch):
    gone = Pool()
    gone.close()
    monkeypatch.setenv(SWITCH, "off")
    for address in (gone.address, Pool().address):
        monkeypatch.setenv(POOL, address)
        assert hand_over(["data", "0", "fish"]) is None


def test_a_job_runs_by_itself_if_no_worker_can_start(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no-python"))
    with contextlib.closing(Pool()) as pool:
        monkeypatch.setenv(POOL, pool.address)
        assert hand_over(["data", "0", "fish"]) is None


def test_the_workers_end_with_a_killed_run():
    program = (
        "from yearclass.pipeline.pool import Pool; pool = Pool(); pool.start_workers(1); "
        "print(pool._processes[0].pid, pool.address.partition(' ')[2], flush=True); input()"
    )
    with subprocess.Popen([sys.executable, "-c", program], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as run:
        pid, place = run.stdout.readline().decode().strip().split(" ", 1)
        worker = psutil.Process(int(pid))
        run.kill()
    eventually(lambda: has_ended(worker))
    assert sys.platform == "win32" or not Path(place).parent.exists()


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("address", [None, ""], ids=["aloud", "quiet"])
def test_a_jobs_standard_input_is_no_pipe(address, tmp_path, capfd):
    """On Windows, a Python that starts while another process waits to read its input pipe waits too."""
    as_snakemake = ["sh", "-c", f"readlink /proc/self/fd/0 > '{tmp_path / 'input'}'"]
    own, (pipe, other_end) = os.dup(0), os.pipe()
    os.dup2(pipe, 0)
    try:
        with launch._snakemake(as_snakemake, Launch("", "report", address)) as snakemake:
            snakemake.communicate()
    finally:
        os.dup2(own, 0)
        for descriptor in (own, pipe, other_end):
            os.close(descriptor)
    assert (tmp_path / "input").read_text() == "/dev/null\n"


def test_snakemake_ends_with_the_launcher_though_another_has_begun(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    program = (
        "import sys; from yearclass.pipeline.guard import end_with; end_with(sys.argv[1]); print(flush=True); input()"
    )
    with launching() as lock:
        snakemake = subprocess.Popen(
            [sys.executable, "-c", program, lock], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        assert snakemake.stdout.readline()
        assert snakemake.poll() is None
    with snakemake, launching():
        assert snakemake.wait(60) == 1

"""Runs Snakemake on the project in the current folder."""

import contextlib
import errno
import os
import shutil
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from importlib.util import find_spec
from pathlib import Path

from yearclass.audit.provenance import altered
from yearclass.bundled import ROOT
from yearclass.errors import InputError, StorageError, YearclassError
from yearclass.files import write_text
from yearclass.layout import LOGS, SITE
from yearclass.pipeline.failures import take_failures
from yearclass.pipeline.guard import launching
from yearclass.pipeline.handlers import Launch
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.plan import Plan
from yearclass.pipeline.pool import Pool
from yearclass.pipeline.steps import PAGE_JOBS, REPORT, SHEET
from yearclass.pipeline.summary import print_stock, print_summary
from yearclass.pipeline.watch import Watch
from yearclass.results.records import read_record
from yearclass.settings.project import Project, load_project
from yearclass.terminal import say
from yearclass.wording import listed

_LOG = LOGS / "snakemake.log"
_LOG_TAIL = 15
_MOST_EARLY_WORKERS = 3
_GRACE_SECONDS = 5.0  # after Ctrl-C, for Snakemake to cancel a cluster's jobs

# profiles/default/config.yaml gives plain `snakemake` the same, and says why.
FLAGS = ("--scheduler", "greedy", "--keep-going", "--nolock", "--ignore-incomplete")


def find_profile(name: str) -> Path:
    """A folder with a config.yaml, or else a bundled one."""
    bundled = ROOT / "workflow" / "profiles" / name
    if (Path(name) / "config.yaml").is_file():
        return Path(name).resolve()
    if not (bundled / "config.yaml").is_file():
        raise InputError(f"--profile: {name} holds no config.yaml. Name a Snakemake profile's folder, or slurm.")
    if find_spec("snakemake_executor_plugin_slurm") is None or shutil.which("sbatch") is None:
        raise InputError(
            "--profile slurm needs Slurm's sbatch on the PATH, and yearclass installed with its `cluster` extra."
        )
    return bundled


def run_workflow(until: str | None, cores: int | None, profile: Path | None, extra: Sequence[str]) -> None:
    """With `extra` arguments Snakemake speaks for itself, since they may ask for anything, such as a dry run."""
    project, last = load_project(tolerant=True), until or REPORT
    command = _command(until, cores, profile, extra)
    with launching() as lock:
        take_failures()  # those of an earlier run
        plan = Plan(project)
        if extra:
            with _snakemake(command, Launch(lock, last, pool=None)) as snakemake:
                error = _failure(snakemake.wait(), "")
        elif due := plan.due(last):
            early_workers = 0 if profile else _early_workers(cores)
            error = _failure(*_run_quietly(command, lock, plan, due, last, early_workers)) or _left_undone(
                project, last
            )
        else:
            say("Nothing to be done: every result is up to date.")
            error = None
    broken = Plan(project).bad_settings()
    if error is not None:
        ending = _after_failure(project) if not (extra or until) else []
        raise type(error)(*broken, *error.problems, *ending)
    if not extra:
        print_summary(project, last)
    if broken:
        raise InputError(*broken)


def _command(until: str | None, cores: int | None, profile: Path | None, extra: Sequence[str]) -> list[str]:
    command = [sys.executable, "-P", "-m", "snakemake", "--snakefile", str(ROOT / "Snakefile")]
    command += ["--cores", str(cores or "all")]
    if until == SHEET.name:
        command += ["--until", *PAGE_JOBS]
    elif until:
        command += ["--until", until]
    if profile:
        command += ["--profile", str(profile)]
    return [*command, *FLAGS, *extra]


def _early_workers(cores: int | None) -> int:
    """They import the steps while Snakemake starts, on the cores that it leaves free."""
    free = (cores or os.cpu_count() or 1) - 1
    return min(max(free, 1), _MOST_EARLY_WORKERS)


def _run_quietly(
    command: list[str], lock: str, plan: Plan, due: list[Job], last: str, early_workers: int
) -> tuple[int, str]:
    """Snakemake's exit status, and what it said. That is kept in memory too, since the disk may be full."""
    pool = Pool(job.step for job in due)
    said: list[bytes] = []
    with contextlib.closing(pool):
        pool.start_workers(early_workers)
        watch = Watch(plan, due, last, pool)
        with _snakemake(command, Launch(lock, last, pool.address)) as snakemake, watch.showing(live=True):
            # In a thread, since the pipe stays open while any job outlives a killed Snakemake.
            reader = threading.Thread(target=said.extend, args=(snakemake.stdout,), daemon=True)
            reader.start()
            status = snakemake.wait()
    reader.join(_GRACE_SECONDS)
    log = b"".join(said).decode(errors="replace")
    with contextlib.suppress(OSError):
        write_text(_LOG, log)
    return status, log


@contextlib.contextmanager
def _snakemake(command: list[str], launch: Launch) -> Iterator[subprocess.Popen[bytes]]:
    """Its standard input, which every job inherits, is the null device."""
    environment = os.environ | launch.as_variable()
    if launch.pool is None:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, env=environment)
    else:
        environment["PYTHONIOENCODING"] = "utf-8"
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=environment
        )
    try:
        yield process
    finally:
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(_GRACE_SECONDS)
        process.kill()
        process.wait()


def _failure(status: int, log: str) -> YearclassError | None:
    return take_failures() or (_snakemake_error(log) if status else None)


def _left_undone(project: Project, last: str) -> YearclassError | None:
    """Snakemake goes by dates, so the hashes have the last word before any advice is printed."""
    if due := Plan(project).due(last):
        remedy = "Run again; if that does not help, delete results/."
        return YearclassError(f"The step {due[0]} is still out of date. {remedy}")
    return None


def _after_failure(project: Project) -> list[str]:
    """Prints the advice of the stocks that did finish, and returns what became of the report."""
    plan = Plan(project)
    unfinished = {job.subject for job in plan.subject_jobs() if not plan.is_current(job)}
    for stock in project.stocks:
        if stock not in unfinished:
            print_stock(project, stock, SHEET.name)
    record = read_record(Job(REPORT, None).file)
    index = SITE / "index.html"
    if record and record.failed and not altered(record.inputs) and unfinished <= set(record.failed):
        return [f"The report shows {listed(record.failed)} as failed: {index.resolve()}"]
    return [f"The report in {SITE.as_posix()} is from an earlier run."] if index.exists() else []


def _snakemake_error(log: str) -> YearclassError:
    for code in (errno.ENOSPC, errno.EFBIG):
        if os.strerror(code) in log:
            return StorageError.of(OSError(code, os.strerror(code)))
    tail = [f"Its log, {_LOG.as_posix()}, ends:", *log.splitlines()[-_LOG_TAIL:]] if log else []
    return YearclassError("Snakemake stopped with an error.", *tail)

"""Runs Snakemake on the project in the current folder."""

import contextlib
import errno
import locale
import os
import shutil
import subprocess
import sys
import threading
from collections.abc import Iterable, Sequence
from importlib.util import find_spec
from pathlib import Path

from yearclass.audit.provenance import altered
from yearclass.bundled import ROOT
from yearclass.errors import InputError, StorageError, YearclassError
from yearclass.files import write_text
from yearclass.layout import LOGS, SITE
from yearclass.pipeline.failures import take_failures
from yearclass.pipeline.guard import LAUNCHED, launching
from yearclass.pipeline.jobs import Job, all_jobs
from yearclass.pipeline.plan import Plan
from yearclass.pipeline.steps import PAGE_JOBS, REPORT, SHEET, steps_until
from yearclass.pipeline.summary import print_stock, print_summary
from yearclass.pipeline.watch import long_jobs, watching
from yearclass.results.records import read_record
from yearclass.settings.project import Project, load_project
from yearclass.terminal import say
from yearclass.wording import listed

_LOG = LOGS / "snakemake.log"
_LOG_TAIL = 15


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
    with launching():
        if extra or _out_of_date(project, last):
            plan = Plan(project)
            watched = [] if extra else long_jobs(plan, steps_until(last))
            with watching(plan, watched):
                status, log = _snakemake(_command(until, cores, profile, extra), quiet=not extra, relay=bool(watched))
            error = take_failures() or (_snakemake_error(log) if status else None)
            if error is None and not extra and (job := _out_of_date(project, last)):
                remedy = "Run again; if that does not help, delete results/."
                error = YearclassError(f"The step {job} is still out of date. {remedy}")
        else:
            say("Nothing to be done: every result is up to date.")
            error = None
    broken = [line for problems in project.broken.values() for line in problems]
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
    return [*command, "--scheduler", "greedy", "--keep-going", *extra]


def _snakemake(command: list[str], *, quiet: bool, relay: bool = False) -> tuple[int, str]:
    """Its exit status and, if `quiet`, what it said. That is kept in memory too, since the disk may be full.

    With `relay`, the jobs' lines are printed from here, so that they pass above a progress bar.
    """
    errors, output = subprocess.PIPE if quiet else None, subprocess.PIPE if relay else None
    environment = os.environ | {LAUNCHED: "1"}
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=output, stderr=errors, env=environment) as process:
        relaying = threading.Thread(target=_say_lines, args=(process.stdout or (),), daemon=True)
        relaying.start()
        log = process.stderr.read().decode(errors="replace") if process.stderr else ""
        status = process.wait()
        relaying.join()
    if quiet:
        with contextlib.suppress(OSError):
            write_text(_LOG, log)
    return status, log


def _say_lines(lines: Iterable[bytes]) -> None:
    for line in lines:
        say(line.decode(locale.getpreferredencoding(do_setlocale=False), errors="replace").rstrip())


def _out_of_date(project: Project, until: str) -> Job | None:
    """The first such job. Snakemake goes by dates, so the hashes have the last word before any advice is printed."""
    plan = Plan(project)
    jobs = (job for job in all_jobs(project) if job.step in steps_until(until, job.kind(project)) or until == REPORT)
    return next((job for job in jobs if not plan.is_current(job)), None)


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

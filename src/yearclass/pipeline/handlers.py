"""What the Snakefile does before and after its jobs.

`prepare` runs in every Snakemake that reads the rules: a dry run's, and that of each job on a cluster. Only the one
that runs the jobs calls `start`, `succeed` and `fail`.
"""

import atexit
import contextlib
import gc
import json
import os
import sys
import threading
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from yearclass.errors import InputError, StorageError, YearclassError
from yearclass.pipeline.client import POOL
from yearclass.pipeline.failures import Failure, record_failure, recorded_failures
from yearclass.pipeline.guard import end_with, mend_future_dates, take_folder
from yearclass.pipeline.overrides import load_for_run, set_overrides
from yearclass.pipeline.plan import Plan
from yearclass.pipeline.pool import Pool
from yearclass.pipeline.rule_files import PYTHON, RuleFiles
from yearclass.pipeline.steps import REPORT
from yearclass.pipeline.summary import print_summary
from yearclass.pipeline.watch import Watch
from yearclass.report.publishing import remember_site
from yearclass.settings.project import Project
from yearclass.terminal import say

_LAUNCH = "YEARCLASS_LAUNCH"
_during_jobs = contextlib.ExitStack()


@dataclass(frozen=True)
class Launch:
    """What `yearclass run` tells Snakemake. It prints the summary itself, since no handler runs when no job does."""

    lock: str  # it is free once the launcher has ended
    last: str  # the step to stop after
    pool: str | None  # the launcher's; None if it leaves the workers and the progress to Snakemake

    def as_variable(self) -> dict[str, str]:
        return {_LAUNCH: json.dumps(asdict(self))}


def _launch() -> Launch | None:
    return Launch(**json.loads(os.environ[_LAUNCH])) if _LAUNCH in os.environ else None


@contextlib.contextmanager
def _explaining() -> Iterator[None]:
    """Exits with the explanation of a failure, since Snakemake would add a traceback."""
    try:
        yield
    except (YearclassError, OSError) as error:
        failure = StorageError.of(error) if isinstance(error, OSError) else error
        say(str(failure), error=True)
        sys.exit(failure.exit_status)


def prepare(overrides: Mapping[str, Any]) -> RuleFiles:
    gc.freeze()  # the collector need never scan Snakemake's imports, even at the end
    gc.set_threshold(100_000)
    os.environ[PYTHON] = sys.executable
    os.environ.pop(POOL, None)  # a cluster's job must do its work where the cluster put it
    set_overrides(overrides)
    with _explaining():
        project = load_for_run()
        mend_future_dates()
    plan = Plan(project)
    if not _launch():
        _say_bad_settings(plan)
    return RuleFiles(plan, fails_on_bad_settings=not _launch())


def start(files: RuleFiles) -> None:
    if launch := _launch():
        end_with(launch.lock)
    with _explaining():
        take_folder()
        remember_site()
    if launch and launch.pool is not None:
        os.environ[POOL] = launch.pool
        return
    atexit.register(_during_jobs.close)
    last = launch.last if launch else REPORT
    due = files.plan.due(last)
    pool = _during_jobs.enter_context(contextlib.closing(Pool(job.step for job in due)))
    os.environ[POOL] = pool.address
    _during_jobs.enter_context(Watch(files.plan, due, last, pool).showing(live=False))


def succeed(files: RuleFiles) -> None:
    """A run that stopped short of the report may have left older advice behind, so it prints none."""
    _end_jobs()
    project = files.plan.project
    if _launch():
        return
    plan = Plan(project)  # of the files as they are after the run
    if not plan.due():
        print_summary(project)
    if plan.bad_settings():  # a step has just met them, or the run's targets left out their rule
        _say_bad_settings(plan)
        sys.exit(InputError.exit_status)


def fail(files: RuleFiles) -> None:
    _end_jobs()
    project, failures, launch = files.plan.project, recorded_failures(), _launch()
    if failures and (launch is None or launch.last == REPORT):
        _publish_the_rest(project, failures)
    if launch:
        return
    plan = Plan(project)
    if not plan.due():
        print_summary(project)
    _say_bad_settings(plan)
    for failure in recorded_failures():
        say("\n".join(failure.problems), error=True)


def _end_jobs() -> None:
    _during_jobs.close()
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer):  # the scheduler's next look would keep the process for a second
            thread.cancel()
    gc.freeze()


def _say_bad_settings(plan: Plan) -> None:
    if problems := plan.bad_settings():
        say("\n".join(problems), error=True)


def _publish_the_rest(project: Project, failures: list[Failure]) -> None:
    """A lone stock's last good site is kept, as is any site when the disk is at fault or the run stopped short."""
    if any(failure.storage or failure.subject is None for failure in failures):
        return
    plan = Plan(project)  # of the files as they are after the run
    failed = dict(project.broken)
    for failure in failures:
        if failure.subject is not None:
            failed[failure.subject] = (*failed.get(failure.subject, ()), *failure.problems)
    if not all(job.subject in failed or plan.is_current(job) for job in plan.subject_jobs()):
        return
    several_stocks = len(project.stocks) + len(project.broken) > 1
    only_studies_failed = bool(project.stocks) and not failed.keys() & project.stocks.keys()
    if several_stocks or only_studies_failed:
        from yearclass.pipeline.job import publish

        try:
            publish(plan, failed)
        except OSError as error:
            record_failure(REPORT, None, StorageError.of(error))
        except YearclassError as error:
            record_failure(REPORT, None, error)

"""What the Snakefile does before and after its jobs."""

import os
import sys
from collections.abc import Mapping
from typing import Any

from yearclass.errors import InputError, StorageError, YearclassError
from yearclass.pipeline.failures import Failure, record_failure, recorded_failures
from yearclass.pipeline.fork_client import ADDRESS
from yearclass.pipeline.fork_server import start_fork_server
from yearclass.pipeline.guard import LAUNCHED, take_folder
from yearclass.pipeline.plan import Plan
from yearclass.pipeline.rule_files import RuleFiles
from yearclass.pipeline.steps import REPORT
from yearclass.pipeline.summary import print_summary
from yearclass.settings.project import load_project
from yearclass.terminal import say


def begin(overrides: Mapping[str, Any], *, main: bool) -> RuleFiles:
    """Exits with the explanation if it cannot, since Snakemake would add a traceback."""
    try:
        if overrides:
            raise InputError("Snakemake's --config and --configfile are not used. Edit the files in config/.")
        project = load_project(tolerant=True)
        if main:
            take_folder()
            start_fork_server()
        else:
            os.environ.pop(ADDRESS, None)  # a cluster's job must do its work where the cluster put it
    except (YearclassError, OSError) as error:
        failure = StorageError.of(error) if isinstance(error, OSError) else error
        print(failure, file=sys.stderr)
        sys.exit(failure.exit_status)
    if project.broken and LAUNCHED not in os.environ and main:
        say("\n".join(line for problems in project.broken.values() for line in problems), error=True)
    return RuleFiles(Plan(project))


def succeed(files: RuleFiles, dag: Any) -> None:
    """A run that stopped short of the report may have left older advice behind, so it prints none."""
    if LAUNCHED not in os.environ and _reports(dag):
        print_summary(files.plan.project)


def fail(files: RuleFiles, dag: Any) -> None:
    """Publishes what did finish. A lone stock's last good site is kept, as is any site when the disk is at fault."""
    from yearclass.pipeline.job import publish

    project, failures = files.plan.project, recorded_failures()
    if not (_reports(dag) and failures):
        return
    if any(failure.storage or failure.subject is None for failure in failures):
        return
    plan = Plan(project)  # of the files as they are after the run
    failed = _unfinished(plan, failures)
    several_stocks = len(project.stocks) + len(project.broken) > 1
    only_studies_failed = bool(project.stocks) and not failed.keys() & project.stocks.keys()
    if several_stocks or only_studies_failed:
        try:
            publish(plan, failed)
        except OSError as error:
            record_failure(REPORT, None, StorageError.of(error))
        except YearclassError as error:
            record_failure(REPORT, None, error)


def _unfinished(plan: Plan, failures: list[Failure]) -> dict[str, tuple[str, ...]]:
    """The problems of each stock or study that has a job left to do."""
    unfinished = dict(plan.project.broken)
    for job in plan.subject_jobs():
        if job.subject and job.subject not in unfinished and not plan.is_current(job):
            problems = [line for failure in failures if failure.subject == job.subject for line in failure.problems]
            unfinished[job.subject] = tuple(problems or [f"The {job.step} step did not finish."])
    return unfinished


def _reports(dag: Any) -> bool:
    return any(job.rule.name == REPORT for job in dag.jobs)

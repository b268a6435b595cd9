"""What the Snakefile does before and after its jobs."""

import os
import sys
from collections.abc import Mapping
from typing import Any

from yearclass.errors import InputError, StorageError, YearclassError
from yearclass.pipeline.failures import record_failure, recorded_failures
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
    if not (_reports(dag) and failures) or any(one["storage"] or one["subject"] is None for one in failures):
        return
    failed, fresh = dict(project.broken), Plan(project)
    for job in fresh.subject_jobs():
        if job.subject and job.subject not in failed and not fresh.is_current(job):
            own = [line for one in failures if one["subject"] == job.subject for line in one["problems"]]
            failed[job.subject] = tuple(own or [f"The {job.step} step did not finish."])
    if len(project.stocks) + len(project.broken) > 1 or (project.stocks and not failed.keys() & project.stocks.keys()):
        try:
            publish(fresh, failed)
        except (YearclassError, OSError) as error:
            record_failure(REPORT, None, StorageError.of(error) if isinstance(error, OSError) else error)


def _reports(dag: Any) -> bool:
    return any(job.rule.name == REPORT for job in dag.jobs)

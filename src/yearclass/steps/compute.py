"""One step of a stock or a study, with its checks, wherever its results are to go."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from yearclass.audit.checks import CHECKED, run_checks
from yearclass.audit.state import Job
from yearclass.layout import STUDY_STEPS
from yearclass.models.tally import Tally
from yearclass.notes import Notes
from yearclass.results.store import StockResults
from yearclass.settings.project import Project
from yearclass.workflow.parts import gather_parts


def compute(
    job: Job, project: Project, results: StockResults, notes: Notes, parts: Sequence[Path] = ()
) -> tuple[str, list[dict[str, Any]]]:
    """What it found, and the checks that it passed. A step that simulates takes its `parts`, or else counts them
    all."""
    module = import_module(f"yearclass.steps.{job.step}")
    arguments = _arguments(job, project)
    if hasattr(module, "tally"):
        arguments["tally"] = gather_parts(list(parts)) if parts else module.tally(results, 0, 1, **arguments)
    finding = module.run(results, **arguments) if job.step in STUDY_STEPS else module.run(results, notes, **arguments)
    return finding, run_checks(job.step, results, job.written_settings(project)) if job.step in CHECKED else []


def count_part(job: Job, project: Project, results: StockResults, part: int, parts: int) -> Tally:
    return import_module(f"yearclass.steps.{job.step}").tally(results, part, parts, **_arguments(job, project))


def _arguments(job: Job, project: Project) -> dict[str, Any]:
    section, keys = job.settings(project)
    own = {"study": section} if keys is None else {key: getattr(section, key) for key in keys}
    return own | job.shared_settings(project)

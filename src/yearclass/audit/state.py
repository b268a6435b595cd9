"""The recorded jobs of the project in the current folder, and how its files and settings now differ from them."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from yearclass.audit.provenance import REPORT_LIBRARIES, altered, defaulted, flattened, is_raw, read_record, versions
from yearclass.inputs.folders import reachable_files
from yearclass.layout import (
    DRAWING_STEPS,
    QUARTO,
    REPORT_STEP,
    STEP_SETTINGS,
    STUDIES,
    STUDY_PAGE,
    STUDY_STEPS,
    analyst_files,
    record_file,
    steps_until,
)
from yearclass.settings.project import Project, stock_file
from yearclass.settings.types import Section


@dataclass(frozen=True)
class Job:
    """`subject` is a stock, `studies/<study>`, or None for the report."""

    step: str
    subject: str | None

    def __str__(self) -> str:
        return f"{self.subject} {self.step}" if self.subject else self.step

    @property
    def file(self) -> Path:
        return record_file(self.step, self.subject)

    @property
    def draws(self) -> bool:
        return self.step in (*DRAWING_STEPS, REPORT_STEP)

    @property
    def versions(self) -> dict[str, str]:
        return versions(*REPORT_LIBRARIES * self.draws)

    def settings(self, project: Project) -> tuple[Section, tuple[str, ...] | None]:
        """The section that holds the job's settings, and which of its keys they are, if not all."""
        if self.subject is None:
            return project.settings.report, None
        if self.step in STUDY_STEPS:
            return project.studies[Path(self.subject).name], None
        return project.stocks[self.subject], STEP_SETTINGS[self.step]

    def written_settings(self, project: Project) -> dict[str, Any]:
        section, keys = self.settings(project)
        return section.model_dump(mode="json", include=set(keys) if keys else None) | self.shared_settings(project)

    def raw_files(self, project: Project) -> list[Path]:
        """The user's own files that the job may read."""
        step, stock = self.step, self.subject
        if stock is None or step in STUDY_STEPS:
            return []
        settings = project.stocks[stock]
        named = {
            "cohort": settings.cohort.terminal_f,
            "advice": settings.advice.history,
            "comparison": settings.previous,
        }
        files = [Path(name)] if isinstance(name := named.get(step), str) else []
        if "tuning" in STEP_SETTINGS[step]:
            files += [Path(choice.file or "") for choice in settings.tuning.external.choices]
        if step == "pages":
            files += analyst_files(stock).values()
        return reachable_files(settings.data) if step == "data" else files

    def shared_settings(self, project: Project) -> dict[str, Any]:
        """Those that it takes from the project's own file."""
        return project.settings.report.model_dump(include={"language", "contact"}) if self.step == "pages" else {}


def all_jobs(project: Project) -> list[Job]:
    """In an order in which they could run."""
    jobs = [Job(step, stock) for stock in project.stocks for step in STEP_SETTINGS]
    for name, study in project.studies.items():
        jobs += [Job(step, f"{STUDIES}/{name}") for step in (f"{study.kind}_study", STUDY_PAGE)]
    return [*jobs, Job(REPORT_STEP, None)]


def page_jobs(project: Project) -> list[Job]:
    return [job for job in all_jobs(project) if job.step in DRAWING_STEPS]


def records(project: Project) -> dict[Job, dict[str, Any] | None]:
    """Of the jobs that have run. A damaged record is None."""
    return {job: read_record(job.file) for job in all_jobs(project) if job.file.exists()}


def departures(project: Project, found: dict[Job, dict[str, Any] | None]) -> list[str]:
    """Each file or setting is named once, with the first job that it concerns."""
    first: dict[str, str] = {}
    for job, record in found.items():
        for name, text in _departures(project, job, record):
            first.setdefault(name, text)
        for step in steps_until(job.step) if job.step in STEP_SETTINGS else ():
            if not (file := Job(step, job.subject).file).exists():
                first.setdefault(file.as_posix(), f"{file.as_posix()} is missing, and the step {job} rests on it.")
    return list(first.values())


def _departures(project: Project, job: Job, record: dict[str, Any] | None) -> Iterator[tuple[str, str]]:
    if record is None:
        yield job.file.as_posix(), f"{job.file.as_posix()} is damaged."
        return
    for file in job.raw_files(project):
        if file.is_file() and file.as_posix() not in record["inputs"]:
            yield file.as_posix(), f"{file.as_posix()} was added since the step {job} ran."
    if job.subject is None and record["inputs"].keys() != {one.file.as_posix() for one in page_jobs(project)}:
        yield "site", "The site is of other stocks or studies than the project now has, or shows one as failed."
    for name in altered(record["inputs"]):
        state = "has changed" if Path(name).exists() else "is missing"
        yield name, f"{'The input ' * is_raw(name)}{name} {state} since the step {job} read it."
    # The Quarto sources are only on the way to the site, and an archive leaves them out.
    for name in altered(
        {name: own for name, own in record["outputs"].items() if not Path(name).is_relative_to(QUARTO)}
    ):
        yield name, f"{name} {'was edited' if Path(name).exists() else 'is missing'} since the step {job} wrote it."
    now = flattened(job.written_settings(project))
    source = stock_file(job.subject).as_posix() if job.subject else "The report"
    before = flattened(record["settings"])
    defaults = set(defaulted(*job.settings(project)))
    for key in {**before, **now}:
        if before.get(key) != now.get(key) and (key in before or key not in defaults):  # a later release may add keys
            yield (
                f"{source} {key}",
                f"{source}: `{key}` was {before.get(key)} when the step {job} ran, and is now {now.get(key)}.",
            )

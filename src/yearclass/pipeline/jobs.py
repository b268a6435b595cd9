"""A project's jobs: each step for each stock or study, with its settings and its files."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from yearclass.audit.provenance import REPORT_LIBRARIES, defaulted, versions
from yearclass.layout import QUARTO, RECORD, RESULTS, STUDIES, analyst_files
from yearclass.pipeline.code import source_hash
from yearclass.pipeline.steps import (
    COMPUTING_STEPS,
    GRAPHS,
    REPORT,
    SHEET,
    STUDY_PAGE,
    STUDY_STEPS,
    code,
    modules_of,
)
from yearclass.settings.project import Project
from yearclass.settings.report import is_font_file
from yearclass.settings.studies import Study
from yearclass.settings.types import Section, StockKind

_PAGE_SETTINGS = ("name", "simulated", "report")
_SHEET_SETTINGS = {"language", "contact"}  # of the project's own file


@dataclass(frozen=True)
class Job:
    """`subject` is a stock, `studies/<study>`, or None for the report."""

    step: str
    subject: str | None

    def __str__(self) -> str:
        return f"{self.subject} {self.step}" if self.subject else self.step

    @property
    def of_study(self) -> bool:
        return self.step in (*STUDY_STEPS, STUDY_PAGE)

    @property
    def draws(self) -> bool:
        return self.step not in COMPUTING_STEPS

    @property
    def file(self) -> Path:
        """Its record. Those of the report's jobs are hidden, to stay off the site."""
        subject = self.subject or ""
        if self.draws:
            return QUARTO / subject / f".{self.step}.json"
        return RESULTS / subject / RECORD if self.of_study else RESULTS / subject / self.step / RECORD

    @property
    def code_hash(self) -> str:
        return source_hash(*modules_of(self.step))

    @property
    def versions(self) -> dict[str, str]:
        return versions(*REPORT_LIBRARIES) if self.draws else versions()

    def kind(self, project: Project) -> StockKind:
        """That of its stock, if it has one."""
        settings = project.stocks.get(self.subject or "")
        return settings.data.kind if settings else "catch_at_age"

    def study(self, project: Project) -> Study:
        return project.studies[Path(self.subject or "").name]

    def written_settings(self, project: Project) -> dict[str, Any]:
        section, keys = self._settings(project)
        written = section.model_dump(mode="json", include=None if keys is None else set(keys))
        if self.step == SHEET.name:
            written |= project.settings.report.model_dump(include=_SHEET_SETTINGS)
        if self.draws and project.settings.report.font:
            written["font"] = project.settings.report.font
        return written

    def defaults(self, project: Project) -> list[str]:
        """The keys among its settings that have their default value."""
        return list(defaulted(*self._settings(project)))

    def raw_files(self, project: Project) -> list[Path]:
        """The user's own files that the job may read."""
        if self.subject is None:
            return []
        if self.step == SHEET.name:
            return [*analyst_files(self.subject).values(), *_font_files(project)]
        if self.draws:
            return _font_files(project)
        step = GRAPHS[self.kind(project)].steps.get(self.step)
        return code(step.files)(project.stocks[self.subject]) if step and step.files else []

    def _settings(self, project: Project) -> tuple[Section, tuple[str, ...] | None]:
        """The section that holds them, and which of its keys they are, if not all."""
        if self.subject is None:
            return project.settings.report, None
        if self.of_study:
            return self.study(project), None
        if self.step == SHEET.name:
            return project.stocks[self.subject], (*_PAGE_SETTINGS, "standard_graphs")
        keys = _PAGE_SETTINGS if self.draws else GRAPHS[self.kind(project)].steps[self.step].settings
        return project.stocks[self.subject], keys


def _font_files(project: Project) -> list[Path]:
    """A font outside the project is the computer's, like an installed one, and is not archived."""
    path = Path(project.settings.report.font or "")
    return [path] if is_font_file(path.name) and not path.is_absolute() and ".." not in path.parts else []


def study_step(study: Study) -> str:
    return f"{study.kind}_study"


def all_jobs(project: Project) -> list[Job]:
    """In an order in which they could run."""
    jobs = []
    for stock, settings in project.stocks.items():
        graph = GRAPHS[settings.data.kind]
        jobs += [Job(step, stock) for step in (*graph.steps, *graph.page_jobs)]
    for name, study in project.studies.items():
        jobs += [Job(study_step(study), f"{STUDIES}/{name}"), Job(STUDY_PAGE, f"{STUDIES}/{name}")]
    return [*jobs, Job(REPORT, None)]


def page_jobs(project: Project) -> list[Job]:
    return [job for job in all_jobs(project) if job.draws and job.subject]

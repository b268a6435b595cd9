"""Each rule's files and fingerprint, from the table of steps."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from yearclass.files import write_text
from yearclass.layout import QUARTO, STUDIES
from yearclass.pipeline.jobs import Job, page_jobs, study_step
from yearclass.pipeline.plan import Plan
from yearclass.pipeline.steps import (
    COMPUTING_STEPS,
    GRAPHS,
    PAGE_JOBS,
    REPORT,
    STUDY_PAGE,
    STUDY_STEPS,
    result_type,
    steps_until,
)
from yearclass.settings.types import StockKind

_STAMPS = Path(".snakemake/fingerprints")


class RuleFiles:
    """Snakemake calls the functions that these methods return with a job's wildcards."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.stocks = list(plan.project.stocks)
        self.studies = list(plan.project.studies)

    def studies_of(self, step: str) -> list[str]:
        return [name for name, study in self.plan.project.studies.items() if study_step(study) == step]

    def outputs(self, step: str) -> list[str]:
        if step == REPORT:
            return self._outputs(Job(step, None))
        of_study = step in (*STUDY_STEPS, STUDY_PAGE)
        return self._outputs(Job(step, f"{STUDIES}/{{study}}" if of_study else "{stock}"))

    def inputs(self, step: str) -> Callable[[Any], list[str]]:
        def files(wildcards: Any) -> list[str]:
            job = _job(step, wildcards)
            parts = [part.file.as_posix() for part in self.plan.parts(job)]
            return [*self._earlier_results(job), *parts, self._stamp(job)]

        return files

    def inputs_of_part(self, step: str) -> Callable[[Any], list[str]]:
        """For the rule that counts a share of a step's replicates."""

        def files(wildcards: Any) -> list[str]:
            job = _job(step, wildcards)
            parts = self.plan.parts(job)
            earlier_rounds = parts[int(wildcards.part)].earlier(parts)
            return [*self._earlier_results(job), *(file.as_posix() for file in earlier_rounds)]

        return files

    def fingerprint(self, step: str) -> Callable[[Any], str]:
        return lambda wildcards: self.plan.fingerprint(_job(step, wildcards))

    def everything(self) -> list[str]:
        """Every result is named, so that one that was deleted is made again."""
        results = [file for job in self.plan.subject_jobs() if not job.draws for file in self._outputs(job)]
        return [*self.outputs(REPORT), *results]

    def _earlier_results(self, job: Job) -> list[str]:
        if job.step == REPORT:
            earlier = page_jobs(self.plan.project)
        elif job.step == STUDY_PAGE:
            earlier = [Job(study_step(job.study(self.plan.project)), job.subject)]
        elif job.of_study:
            earlier = []
        else:
            earlier = [Job(step, job.subject) for step in steps_until(job.step, job.kind(self.plan.project))[:-1]]
        return [file for earlier_job in earlier for file in self._outputs(earlier_job)]

    def _outputs(self, job: Job) -> list[str]:
        """A rule has one list of outputs, so it names only the files that the project's other kinds of stock have too.

        The stamp answers for the others, since it changes when any file of the record does.
        """
        kinds = {settings.data.kind for settings in self.plan.project.stocks.values()}
        others = [_files_of(job, kind) for kind in kinds if job.step in GRAPHS[kind].names]
        return [file for file in _files_of(job, "catch_at_age") if all(file in other for other in others)]

    def _stamp(self, job: Job) -> str:
        """A file that changes whenever the job's results bear another fingerprint.

        A rule's `params` alone would miss results that were copied or restored without Snakemake's own records.
        """
        stamp = _STAMPS / (job.subject or "") / f"{job.step}.txt"
        stale = job.file.exists() and not self.plan.is_current(job)
        if stale or not stamp.exists():
            text = f"{self.plan.fingerprint(job)} {job.file.stat().st_mtime_ns if stale else ''}"
            if not stamp.exists() or stamp.read_text(encoding="utf-8") != text:
                write_text(stamp, text)
        return stamp.as_posix()


def _job(step: str, wildcards: Any) -> Job:
    study = wildcards.get("study")
    return Job(step, f"{STUDIES}/{study}" if study else wildcards.get("stock"))


def _files_of(job: Job, kind: StockKind) -> list[str]:
    """Snakemake deletes a job's outputs before it starts. The site must outlive that, so its record stands for it."""
    if step := COMPUTING_STEPS.get(job.step):
        files = [job.file.with_name(file.name) for file in result_type(step.name, kind).files()]
    elif job.subject:
        pages = GRAPHS[kind].page_jobs[job.step].pages if job.step in PAGE_JOBS else ("index",)
        files = [QUARTO / job.subject / f"{page}.qmd" for page in pages]
    else:
        files = []
    return [file.as_posix() for file in (*files, job.file)]

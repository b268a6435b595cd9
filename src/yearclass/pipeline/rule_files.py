"""Each rule's files, fingerprint and command, from the table of steps."""

import contextlib
import json
import os
from collections.abc import Callable
from functools import cache
from typing import Any

from yearclass.files import write_text
from yearclass.layout import QUARTO, STUDIES
from yearclass.pipeline.code import source_hash
from yearclass.pipeline.guard import STAMPS, STATE
from yearclass.pipeline.jobs import Job, all_jobs, study_step
from yearclass.pipeline.plan import Plan
from yearclass.pipeline.steps import (
    COMPUTING_STEPS,
    GRAPHS,
    PAGE_JOBS,
    REPORT,
    STUDY_PAGE,
    STUDY_STEPS,
    result_type,
)
from yearclass.settings.types import StockKind

# The command names Python by a variable. Snakemake would rerun everything if its path were in a rule, and changed.
PYTHON = "YEARCLASS_PYTHON"
_PYTHON_IN_SHELL = f'"%{PYTHON}%"' if os.name == "nt" else f'"${PYTHON}"'
_RESULT_FILES = STATE / "result-files.json"


class RuleFiles:
    """Snakemake calls the functions that these methods return with a job's wildcards."""

    good_settings = (STATE / "good-settings").as_posix()  # no job ever makes it

    def __init__(self, plan: Plan, *, fails_on_bad_settings: bool = True) -> None:
        self.plan = plan
        self._fails_on_bad_settings = fails_on_bad_settings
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

    def fingerprint(self, step: str) -> Callable[[Any, Any], str]:
        """The stamp tells when it changes. So Snakemake need not track it, for which it would import pandas.

        It tracks no parameter whose function takes `input`.
        """
        return lambda wildcards, input: self.plan.fingerprint(_job(step, wildcards))

    def command(self, step: str, *, part: bool = False) -> str:
        # -P keeps the project's own files off Python's path.
        command = f"{_PYTHON_IN_SHELL} -P -m yearclass.pipeline {step} {{params.fingerprint}}"
        if step in (*STUDY_STEPS, STUDY_PAGE):
            command += f" {STUDIES}/{{wildcards.study}}"
        elif step != REPORT:
            command += " {wildcards.stock}"
        return f"{command} {{wildcards.part}}" if part else command

    def everything(self) -> list[str]:
        """Every record is named, so that one that was deleted is made again. The stamps answer for the other files."""
        records = [job.file.as_posix() for job in all_jobs(self.plan.project)]
        if self._fails_on_bad_settings and self.plan.bad_settings():
            return [*records, self.good_settings]
        return records

    def _earlier_results(self, job: Job) -> list[str]:
        """A record holds the hashes of its job's files, and so stands for them.

        Given the files themselves, Snakemake would hash every input once for each output.
        """
        return [earlier.file.as_posix() for earlier in self.plan.awaited(job)]

    def _outputs(self, job: Job) -> list[str]:
        """A rule has one list of outputs, so it names only the files that the project's other kinds of stock have too.

        The stamp answers for the others, since it changes when any file of the record does.
        """
        kinds = {settings.data.kind for settings in self.plan.project.stocks.values()}
        others = [_files_of(job, kind) for kind in kinds if job.step in GRAPHS[kind].names]
        return [file for file in _files_of(job, "catch_at_age") if all(file in other for other in others)]

    def _stamp(self, job: Job) -> str:
        """A file that changes whenever the job's results bear another fingerprint.

        A tracked parameter would miss results that were copied or restored without Snakemake's own records.
        """
        stamp = STAMPS / (job.subject or "") / f"{job.step}.txt"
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
    if job.step in COMPUTING_STEPS:
        files = [job.file.with_name(name) for name in _result_files()[kind][job.step]]
    elif job.subject:
        pages = GRAPHS[kind].page_jobs[job.step].pages if job.step in PAGE_JOBS else ("index",)
        files = [QUARTO / job.subject / f"{page}.qmd" for page in pages]
    else:
        files = []
    return [file.as_posix() for file in (*files, job.file)]


@cache
def _result_files() -> dict[str, dict[str, list[str]]]:
    """Their names, by kind of stock and step. They are kept between runs, since the results' types import pandas."""
    steps = {kind: graph.steps | STUDY_STEPS for kind, graph in GRAPHS.items()}
    modules = {step.result.partition(":")[0] for of_kind in steps.values() for step in of_kind.values()}
    code_hash = source_hash("yearclass.pipeline.steps", *(f"yearclass.{module}" for module in sorted(modules)))
    with contextlib.suppress(OSError, ValueError, LookupError):
        return json.loads(_RESULT_FILES.read_bytes())[code_hash]
    names: dict[str, dict[str, list[str]]] = {}
    for kind, of_kind in steps.items():
        names[kind] = {step: [file.name for file in result_type(step, kind).files()] for step in of_kind}
    write_text(_RESULT_FILES, json.dumps({code_hash: names}))
    return names

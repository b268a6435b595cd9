"""What the Snakefile needs to know of a project.

Snakemake goes by dates and sees neither imported code nor a file whose content changed under an older
date. So each job has a fingerprint: a hash of its code, its own settings and the raw files that it reads.
"""

import hashlib
import json
import math
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from yearclass.audit.provenance import read_record
from yearclass.audit.state import Job, all_jobs
from yearclass.bundled import ROOT, TEMPLATES, find_quarto
from yearclass.files import file_hash, write_text
from yearclass.layout import (
    REPORT_STEP,
    RESULTS,
    STUDIES,
    STUDY_STEPS,
    record_file,
)
from yearclass.settings.project import Project
from yearclass.settings.studies import CollapseStudy
from yearclass.workflow.code import source_hash

_STAMPS = Path(".snakemake/fingerprints")
_PARTS = RESULTS / ".parts"
_REPLICATES_A_JOB = 10_000
_SIMULATING = ("simulation", "collapse_study")


class Plan:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.stocks = list(project.stocks)
        self.studies = list(project.studies)
        self._fingerprints: dict[tuple[str, str | None], str] = {}
        self._current: dict[tuple[str, str | None], bool] = {}
        self._hash = cache(file_hash)

    def fingerprint(self, step: str) -> Callable[[Any], str]:
        """For a rule's `params`."""
        return lambda wildcards: self.fingerprint_of(step, _subject(wildcards))

    def stamp(self, step: str) -> Callable[[Any], str]:
        """For a rule's `input`: a file that changes whenever the job's results bear another fingerprint.

        `params` alone would miss results that were copied or restored without Snakemake's own records.
        """

        def path(wildcards: Any) -> str:
            stock = _subject(wildcards)
            stamp = _STAMPS / (stock or "") / f"{step}.txt"
            record = record_file(step, stock)
            stale = record.exists() and not self.is_current(step, stock)
            if stale or not stamp.exists():
                text = f"{self.fingerprint_of(step, stock)} {record.stat().st_mtime_ns if stale else ''}"
                if not stamp.exists() or stamp.read_text(encoding="utf-8") != text:
                    write_text(stamp, text)
            return stamp.as_posix()

        return path

    def studies_of(self, kind: str) -> list[str]:
        return [name for name, study in self.project.studies.items() if study.kind == kind]

    def parts(self, step: str) -> Callable[[Any], list[str]]:
        """For the `input` of a rule whose simulation other jobs may share."""
        return lambda wildcards: [path.as_posix() for path in self.parts_of(step, _subject(wildcards) or "")]

    def parts_of(self, step: str, subject: str) -> list[Path]:
        """None, if the step's own job does it all. Their names keep apart the parts of different runs."""
        if step not in _SIMULATING:
            return []
        jobs = self.project.settings.simulation_jobs
        if jobs == "auto":
            study = self.project.studies.get(Path(subject).name) if step in STUDY_STEPS else None
            sized = study if isinstance(study, CollapseStudy) else self.project.stocks[subject].risk
            jobs = math.ceil(sized.replicates / _REPLICATES_A_JOB)
        tag = self.fingerprint_of(step, subject)[:12]
        return [_PARTS / subject / f"{tag}-of-{jobs}-{part}.npz" for part in range(jobs if jobs > 1 else 0)]

    def subject_jobs(self) -> list[Job]:
        return all_jobs(self.project)[:-1]

    def is_current(self, step: str, stock: str | None) -> bool:
        """Whether the job's files are those that it wrote, from today's code, settings and inputs."""
        if (step, stock) not in self._current:
            record = read_record(record_file(step, stock))
            self._current[step, stock] = (
                record is not None
                and record["fingerprint"] == self.fingerprint_of(step, stock)
                and all(self._hash(Path(name)) == own for name, own in (record["inputs"] | record["outputs"]).items())
            )
        return self._current[step, stock]

    def fingerprint_of(self, step: str, stock: str | None) -> str:
        if stock is None:
            return self.report_fingerprint(self.project.broken)
        if (step, stock) not in self._fingerprints:
            raw = {file.as_posix(): self._hash(file) for file in Job(step, stock).raw_files(self.project)}
            self._fingerprints[step, stock] = self._digest(Job(step, stock), raw)
        return self._fingerprints[step, stock]

    def report_fingerprint(self, failed: Mapping[str, tuple[str, ...]]) -> str:
        return self._digest(
            Job(REPORT_STEP, None),
            {stock: [settings.name, settings.simulated] for stock, settings in self.project.stocks.items()},
            {study: settings.name for study, settings in self.project.studies.items()},
            failed,
            self.project.settings.report.engine != "embedded" and find_quarto() is not None,
        )

    def _digest(self, job: Job, *others: Any) -> str:
        parts = [job.written_settings(self.project), source_hash(job.step), *others]
        parts += [job.versions, _templates() if job.draws else None]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def _subject(wildcards: Any) -> str | None:
    return f"{STUDIES}/{study}" if (study := wildcards.get("study")) else wildcards.get("stock")


@cache
def _templates() -> dict[str, str | None]:
    files = (
        file
        for folder in ("pages", "theme", "embedded", "languages")
        for file in sorted((TEMPLATES / folder).rglob("*"))
    )
    return {file.relative_to(ROOT).as_posix(): file_hash(file) for file in files}

"""Whether each job's results are current.

Snakemake goes by dates and sees neither imported code nor a file whose content changed under an older
date. So each job has a fingerprint: a hash of its code, its own settings and the raw files that it reads.
"""

import hashlib
import json
import math
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from yearclass.bundled import ROOT, TEMPLATES, find_quarto
from yearclass.files import file_hash
from yearclass.layout import RESULTS
from yearclass.pipeline.jobs import Job, all_jobs
from yearclass.pipeline.steps import COMPUTING_STEPS, REPORT
from yearclass.results.records import read_record
from yearclass.settings.project import Project
from yearclass.settings.studies import CollapseStudy

_PARTS = RESULTS / ".parts"
_REPLICATES_A_JOB = 10_000


class Plan:
    def __init__(self, project: Project) -> None:
        self.project = project
        self._fingerprints: dict[Job, str] = {}
        self._current: dict[Job, bool] = {}
        self._hash = cache(file_hash)

    def subject_jobs(self) -> list[Job]:
        return [job for job in all_jobs(self.project) if job.subject]

    def is_current(self, job: Job) -> bool:
        """Whether the job's files are those that it wrote, from today's code, settings and inputs."""
        if job not in self._current:
            record = read_record(job.file)
            self._current[job] = (
                record is not None
                and record.fingerprint == self.fingerprint(job)
                and all(self._hash(Path(name)) == digest for name, digest in (record.inputs | record.outputs).items())
            )
        return self._current[job]

    def fingerprint(self, job: Job) -> str:
        if job.subject is None:
            return self.report_fingerprint(self.project.broken)
        if job not in self._fingerprints:
            raw_files = {file.as_posix(): self._hash(file) for file in job.raw_files(self.project)}
            self._fingerprints[job] = self._digest(job, raw_files)
        return self._fingerprints[job]

    def report_fingerprint(self, failed: Mapping[str, tuple[str, ...]]) -> str:
        return self._digest(
            Job(REPORT, None),
            {stock: [settings.name, settings.simulated] for stock, settings in self.project.stocks.items()},
            {study: settings.name for study, settings in self.project.studies.items()},
            failed,
            self.project.settings.report.engine != "embedded" and find_quarto() is not None,
        )

    def parts(self, job: Job) -> list[Path]:
        """The shares of its simulation that other jobs count, if any. Their names keep different runs apart."""
        step = COMPUTING_STEPS.get(job.step)
        if step is None or step.tally is None or job.subject is None:
            return []
        count = self.project.settings.simulation_jobs
        if count == "auto":
            study = job.study(self.project) if job.of_study else None
            sized = study if isinstance(study, CollapseStudy) else self.project.stocks[job.subject].risk
            count = math.ceil(sized.replicates / _REPLICATES_A_JOB)
        if count == 1:
            return []
        run = f"{self.fingerprint(job)[:12]}-of-{count}"
        return [_PARTS / job.subject / f"{run}-{part}.npz" for part in range(count)]

    def _digest(self, job: Job, *others: Any) -> str:
        parts = [job.written_settings(self.project), job.code_hash, *others]
        parts += [job.versions, _templates() if job.draws else None]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


@cache
def _templates() -> dict[str, str | None]:
    hashes = {}
    for folder in ("pages", "theme", "embedded", "languages"):
        for file in sorted((TEMPLATES / folder).rglob("*")):
            hashes[file.relative_to(ROOT).as_posix()] = file_hash(file)
    return hashes

"""Whether each job's results are current.

Snakemake goes by dates and sees neither imported code nor a file whose content changed under an older
date. So each job has a fingerprint: a hash of its code, its own settings and the raw files that it reads.
"""

import hashlib
import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from yearclass.bundled import ROOT, TEMPLATES, quarto_version
from yearclass.files import file_hash
from yearclass.layout import RESULTS
from yearclass.pipeline.jobs import Job, all_jobs, page_jobs, study_step
from yearclass.pipeline.side_steps import problems_of, side_section
from yearclass.pipeline.steps import COMPUTING_STEPS, REPORT, STUDY_PAGE, Step, code, steps_until
from yearclass.results.records import read_record
from yearclass.settings.project import Project
from yearclass.settings.studies import CollapseStudy

_PARTS = RESULTS / ".parts"
_REPLICATES_A_JOB = 10_000
_SECONDS_A_JOB = 30.0  # so much is lost, for each core, when a run is killed
_MOST_JOBS_A_ROUND = 200


@dataclass(frozen=True)
class Part:
    """It has `position` among the jobs `in_round`, and is planned to take `seconds`."""

    file: Path
    round: int
    position: int
    in_round: int
    seconds: float

    def earlier(self, parts: list["Part"]) -> list[Path]:
        """The files of the rounds that it waits for."""
        return [part.file for part in parts if part.round < self.round]


def parts_folder(job: Job) -> Path:
    return _PARTS / (job.subject or "") / job.step


def earlier_jobs(job: Job) -> list[Job]:
    """Those whose results a stock's job rests on."""
    return [] if job.of_study else [Job(step, job.subject) for step in steps_until(job.step)[:-1]]


class Plan:
    def __init__(self, project: Project) -> None:
        self.project = project
        self._fingerprints: dict[Job, str] = {}
        self._current: dict[Job, bool] = {}
        self._parts: dict[Job, list[Part]] = {}
        self._hash = cache(file_hash)

    def subject_jobs(self) -> list[Job]:
        return [job for job in all_jobs(self.project) if job.subject]

    def awaited(self, job: Job) -> list[Job]:
        """The jobs that must be done before it."""
        if job.step == REPORT:
            return page_jobs(self.project)
        if job.step == STUDY_PAGE:
            return [Job(study_step(job.study(self.project)), job.subject)]
        if job.of_study:
            return []
        return [Job(step, job.subject) for step in steps_until(job.step, job.kind(self.project))[:-1]]

    def jobs_until(self, last: str) -> list[Job]:
        jobs = all_jobs(self.project)
        if last == REPORT:
            return jobs
        return [job for job in jobs if job.step in steps_until(last, job.kind(self.project))]

    def due(self, last: str = REPORT) -> list[Job]:
        """The jobs that are out of date, and those that follow them. Each comes after all that it awaits."""
        due: dict[Job, None] = {}
        for job in self.jobs_until(last):
            if any(earlier in due for earlier in self.awaited(job)) or not self.is_current(job):
                due[job] = None
        return list(due)

    def is_current(self, job: Job) -> bool:
        """Whether the job's files are those that it wrote, from today's code, settings and inputs."""
        if job not in self._current:
            record = read_record(job.file)
            self._current[job] = (
                record is not None
                and record.is_sealed
                and record.fingerprint == self.fingerprint(job)
                and all(self._hash(Path(name)) == digest for name, digest in (record.inputs | record.outputs).items())
            )
        return self._current[job]

    def fingerprint(self, job: Job) -> str:
        if job.subject is None:
            return self.report_fingerprint(self.project.broken)
        if job not in self._fingerprints:
            raw_files = {file.as_posix(): self._hash(file) for file in job.raw_files(self.project)}
            self._fingerprints[job] = self._digest(job, raw_files, problems_of(job, self.project))
        return self._fingerprints[job]

    def bad_settings(self) -> list[str]:
        """The problems that a run goes on despite: those of whole stocks and studies, and of side steps."""
        failed = dict(self.project.set_aside)
        for job in self.subject_jobs():
            section = side_section(job, self.project)
            record = read_record(job.file) if section else None
            if job.subject and section and record and record.set_aside and self.is_current(job):
                failed[job.subject, section] = tuple(record.set_aside)
        lines = [line for problems in self.project.broken.values() for line in problems]
        for (stock, section), problems in failed.items():
            lines += [f"The settings under `{section}` failed for {stock}, and were left out.", *problems]
        return lines

    def report_fingerprint(self, failed: Mapping[str, tuple[str, ...]]) -> str:
        return self._digest(
            Job(REPORT, None),
            {stock: [settings.name, settings.simulated] for stock, settings in self.project.stocks.items()},
            {study: settings.name for study, settings in self.project.studies.items()},
            failed,
            self.engine_versions(),
        )

    def engine_versions(self) -> dict[str, str]:
        """Quarto's, if the report is to try it."""
        version = None if self.project.settings.report.engine == "embedded" else quarto_version()
        return {"quarto": version} if version else {}

    def parts(self, job: Job) -> list[Part]:
        """The shares of its simulation that other jobs count, if any."""
        step = COMPUTING_STEPS.get(job.step)
        if step is None or step.tally is None or job.subject is None:
            return []
        if job not in self._parts:
            rounds = self._rounds(job, step)
            name = self._name_of_run(job, [count for count, _ in rounds]) if rounds else ""
            parts: list[Part] = []
            for number, (count, seconds) in enumerate(rounds):
                for position in range(count):
                    file = parts_folder(job) / f"{name}-{len(parts)}.npz"
                    parts.append(Part(file, number, position, count, seconds / count))
            self._parts[job] = parts
        return self._parts[job]

    def _name_of_run(self, job: Job, counts: list[int]) -> str:
        """A part that a killed run has left must serve only the same data, settings, code and sharing of the work."""
        fingerprints = [self.fingerprint(one) for one in (*earlier_jobs(job), job)]
        digest = hashlib.sha256(json.dumps([fingerprints, counts]).encode()).hexdigest()
        return f"{digest[:12]}-of-{sum(counts)}"

    def _rounds(self, job: Job, step: Step) -> list[tuple[int, float]]:
        """The jobs of each, and its planned seconds. There are none if the step's own job does it all."""
        assert job.subject is not None
        count = self.project.settings.simulation_jobs
        if step.rounds is None:
            if count == "auto":
                study = job.study(self.project) if job.of_study else None
                sized = study if isinstance(study, CollapseStudy) else self.project.stocks[job.subject].risk
                count = math.ceil(sized.replicates / _REPLICATES_A_JOB)
            return [] if count == 1 else [(count, 0.0)]

        settings = self.project.stocks[job.subject]
        if count == 1 or (step.only_with and getattr(settings, step.only_with) is None):
            return []
        planned = [one.seconds for one in code(step.rounds)(settings)]
        if count != "auto":
            return [(count, seconds) for seconds in planned]
        if sum(planned) <= _SECONDS_A_JOB:
            return []
        return [(min(math.ceil(seconds / _SECONDS_A_JOB), _MOST_JOBS_A_ROUND), seconds) for seconds in planned]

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

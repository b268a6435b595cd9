"""What the Snakefile needs to know of a project.

Snakemake goes by dates and sees neither imported code nor a file whose content changed under an older
date. So each job has a fingerprint: a hash of its code, its own settings and the raw files that it reads.
"""

import hashlib
import json
import math
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from yearclass.bundled import ROOT, TEMPLATES, find_quarto
from yearclass.errors import InputError
from yearclass.files import write_text
from yearclass.inputs.folders import reachable_files
from yearclass.layout import (
    PAGE_JOBS,
    REPORT_STEP,
    RESULTS,
    STEP_SETTINGS,
    STUDIES,
    STUDY_PAGE,
    STUDY_STEPS,
    analyst_issues,
    record_file,
)
from yearclass.settings.project import Project, load_project
from yearclass.settings.studies import CollapseStudy
from yearclass.workflow.code import code_hash, file_hash

_STAMPS = Path(".snakemake/fingerprints")
_PARTS = RESULTS / ".parts"
_REPLICATES_A_JOB = 10_000


class Plan:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.stocks, self.studies = list(project.stocks), list(project.studies)
        self._fingerprints: dict[tuple[str, str | None], str] = {}

    @classmethod
    def of_current_folder(cls, overrides: Mapping[str, Any]) -> "Plan":
        """Exits with the explanation if the settings are bad, since Snakemake would add a traceback."""
        try:
            if overrides:
                raise InputError("Snakemake's --config and --configfile are not used. Edit the files in config/.")
            return cls(load_project())
        except InputError as error:
            print(error, file=sys.stderr)
            sys.exit(error.exit_status)

    def fingerprint(self, step: str) -> Callable[[Any], str]:
        """For a rule's `params`."""
        return lambda wildcards: self.fingerprint_of(step, _subject(wildcards))

    def stamp(self, step: str) -> Callable[[Any], str]:
        """For a rule's `input`: a file that changes whenever the job's results bear another fingerprint.

        `params` alone would miss results that were copied or restored without Snakemake's own records.
        """

        def path(wildcards: Any) -> str:
            stock = _subject(wildcards)
            stamp, record = _STAMPS / (stock or "") / f"{step}.txt", record_file(step, stock)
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
        jobs = self.project.settings.simulation_jobs
        if jobs == "auto":
            study = self.project.studies.get(Path(subject).name) if step in STUDY_STEPS else None
            sized = study if isinstance(study, CollapseStudy) else self.project.stocks[subject].risk
            jobs = math.ceil(sized.replicates / _REPLICATES_A_JOB)
        tag = self.fingerprint_of(step, subject)[:12]
        return [_PARTS / subject / f"{tag}-of-{jobs}-{part}.npz" for part in range(jobs if jobs > 1 else 0)]

    def is_current(self, step: str, stock: str | None) -> bool:
        """Whether the job's results were made from today's code, settings and raw files."""
        try:
            recorded = json.loads(record_file(step, stock).read_text(encoding="utf-8"))["fingerprint"]
        except (OSError, ValueError, KeyError):
            return False
        return recorded == self.fingerprint_of(step, stock)

    def fingerprint_of(self, step: str, stock: str | None) -> str:
        if (step, stock) not in self._fingerprints:
            own_parts = self._study_parts if step in STUDY_STEPS else self._stock_parts
            parts = self._report_parts() if stock is None else own_parts(step, stock)
            self._fingerprints[step, stock] = hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()
        return self._fingerprints[step, stock]

    def _stock_parts(self, step: str, stock: str) -> list[Any]:
        settings = self.project.stocks[stock]
        own = settings.model_dump(mode="json", include=set(STEP_SETTINGS[step]))
        if step in PAGE_JOBS:
            return [
                own,
                code_hash(step, "matplotlib", "jinja2"),
                _templates(),
                step == "pages" and file_hash(analyst_issues(stock)),
            ]
        parts: list[Any] = [own, code_hash(step)]
        if step == "data":
            parts.append({file.as_posix(): file_hash(file) for file in reachable_files(settings.data)})
        if step == "cohort" and isinstance(settings.cohort.terminal_f, str):
            parts.append(file_hash(Path(settings.cohort.terminal_f)))
        if step == "advice" and isinstance(settings.advice.history, str):
            parts.append(file_hash(Path(settings.advice.history)))
        if "tuning" in STEP_SETTINGS[step]:
            parts += [file_hash(Path(choice.file or "")) for choice in settings.tuning.external.choices]
        return parts

    def _study_parts(self, step: str, study: str) -> list[Any]:
        own = self.project.studies[Path(study).name].model_dump(mode="json")
        return (
            [own, code_hash(step, "matplotlib", "jinja2"), _templates()]
            if step == STUDY_PAGE
            else [own, code_hash(step)]
        )

    def _report_parts(self) -> list[Any]:
        return [
            self.project.settings.report.model_dump(mode="json"),
            {stock: [settings.name, settings.simulated] for stock, settings in self.project.stocks.items()},
            {study: settings.name for study, settings in self.project.studies.items()},
            code_hash(REPORT_STEP, "jinja2", "pypandoc-binary", "typst"),
            _templates(),
            self.project.settings.report.engine != "embedded" and find_quarto() is not None,
        ]


def _subject(wildcards: Any) -> str | None:
    return f"{STUDIES}/{study}" if (study := wildcards.get("study")) else wildcards.get("stock")


def _templates() -> dict[str, str | None]:
    files = (file for folder in ("pages", "theme", "embedded") for file in (TEMPLATES / folder).rglob("*"))
    return {file.relative_to(ROOT).as_posix(): file_hash(file) for file in files}

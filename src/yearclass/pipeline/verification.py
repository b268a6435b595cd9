"""Computes the recorded steps of a stock or study again, and sets each beside its files."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from yearclass.analysis.advice.catch_effort import CatchEffortAdvice
from yearclass.analysis.advice.gist import Gist
from yearclass.analysis.advice.headline import HEADLINE_FILE, Headline
from yearclass.analysis.advice.results import Advice
from yearclass.analysis.result import Result
from yearclass.audit.checks.check import Check
from yearclass.audit.checks.run import step_checks, study_checks
from yearclass.audit.verification.difference import Difference
from yearclass.audit.verification.edits import failed_checks, misstates_the_catch
from yearclass.audit.verification.files import Agreement, compare_result
from yearclass.audit.verification.leeway import Excuse
from yearclass.errors import YearclassError
from yearclass.pipeline.compute import Computed, compute_step, compute_study
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.steps import AUDIT, GRAPHS, STOCK_STEPS, STUDY_STEPS, code, steps_until
from yearclass.results.documents import DamagedResult
from yearclass.results.headline import read_gist, read_headline
from yearclass.results.records import Record
from yearclass.results.stock import StockResults
from yearclass.settings.project import Project


def is_recomputed(job: Job) -> bool:
    """The others only present results, and their bytes depend on fonts and libraries. Their hashes are checked."""
    return not job.draws and job.step != AUDIT.name


@dataclass
class Outcome:
    """Of one recorded step. `failure` says why it could not be computed."""

    job: Job
    other_code: bool
    agreement: Agreement = field(default_factory=Agreement)
    failure: str | None = None
    signs_of_edits: list[str] = field(default_factory=list)

    @property
    def differs(self) -> bool:
        return self.failure is not None or self.agreement.first is not None

    @property
    def is_identical(self) -> bool:
        return not self.differs and self.agreement == Agreement()


class Verification:
    """`records` are those of one stock or study of the project in the current folder. A damaged one is None."""

    def __init__(self, project: Project, subject: str, records: dict[Job, Record | None]) -> None:
        self.project, self.subject, self.records = project, subject, records
        self._kind = Job(AUDIT.name, subject).kind(project)
        self.outcomes: dict[str, Outcome] = {}
        self.recorded_advice: Headline | Gist | None = None
        self.recomputed_advice: Headline | Gist | None = None
        self._recorded = StockResults(subject)
        # It has the folder for the records alone, since each result is computed before a later step loads it.
        self._recomputed = StockResults(subject)
        self._failed: set[str] = set()
        for job in self._jobs():
            if self._failed.isdisjoint(self._rests_on(job)):
                self._verify(job)

    def follows_from_other_code(self, outcome: Outcome) -> bool:
        """Whether other code could have changed the step's result: its own, or an earlier step's that left a trace."""
        earlier = self._earlier(outcome.job)
        return outcome.other_code or any(step.other_code and not step.is_identical for step in earlier)

    def _jobs(self) -> list[Job]:
        """The recorded ones, and any that they rest on today but that did not exist then."""
        if all(job.of_study for job in self.records):
            return list(self.records)
        needed: set[str] = set()
        for job in self.records:
            needed.update(steps_until(job.step, self._kind))
        return [Job(step, self.subject) for step in STOCK_STEPS if step in needed]

    def _rests_on(self, job: Job) -> tuple[str, ...]:
        return () if job.of_study else steps_until(job.step, self._kind)[:-1]

    def _earlier(self, job: Job) -> list[Outcome]:
        return [self.outcomes[step] for step in self._rests_on(job) if step in self.outcomes]

    def _verify(self, job: Job) -> None:
        record = self.records.get(job)
        outcome = Outcome(job, other_code=record is None or record.code != job.code_hash)
        try:
            computed = self._compute(job)
        except (YearclassError, FileNotFoundError) as error:
            outcome.failure = str(error)
            self._failed.add(job.step)
            self.outcomes[job.step] = outcome
            return
        if job not in self.records:
            return
        self.outcomes[job.step] = outcome
        strict = not self.follows_from_other_code(outcome)
        written = {Path(name).name for name in record.outputs} if record else set()
        outcome.agreement = compare_result(
            computed.result, job.file.parent, written, strict=strict, searched=self._rests_on_sam(job)
        )
        if record:
            self._compare_notes(outcome, record, computed.result, strict)
        if record and not strict:
            self._repeat_checks(outcome, record, computed)
        if isinstance(computed.result, Advice):
            self._compare_advice(outcome, computed.result.headline, strict)
        elif isinstance(computed.result, CatchEffortAdvice):
            self.recomputed_advice = computed.result.headline
            with contextlib.suppress(OSError, DamagedResult):  # the comparison of its files says so
                self.recorded_advice = read_gist(job.file.parent)

    def _rests_on_sam(self, job: Job) -> bool:
        """Under any other method, the diagnostics still run it as a cross-check."""
        if job.of_study or "tuning" not in steps_until(job.step, self._kind):
            return False
        if job.step == "diagnostics" and "sam" in self._recomputed.diagnostics.methods["method"].tolist():
            return True
        return self.project.stocks[self.subject].tuning.method == "sam"

    def _compute(self, job: Job) -> Computed:
        if job.of_study:
            return compute_study(STUDY_STEPS[job.step], job.study(self.project))
        return compute_step(GRAPHS[self._kind].steps[job.step], self._recomputed, self.project.stocks[self.subject])

    def _compare_notes(self, outcome: Outcome, record: Record, result: Result, strict: bool) -> None:
        """Rounding may change a figure in a note, so they are compared only where there is none."""
        if any(step.agreement.rounding is not None for step in (*self._earlier(outcome.job), outcome)):
            return
        recorded = [(note.level, note.text, note.setting) for note in record.notes]
        recomputed = [(note.level, note.text, note.setting) for note in result.notes]
        if recorded != recomputed:
            difference = OtherNotes(outcome.job.file, "notes", recorded, recomputed, excuse=Excuse.WORDING)
            outcome.agreement.add(difference, strict=strict)

    def _repeat_checks(self, outcome: Outcome, record: Record, computed: Computed) -> None:
        """On the recorded results. A check that only one of the two releases has would prove nothing."""
        still_made = {check.check for check in computed.checks}
        once_passed = [check.check for check in record.checks if check.check in still_made]
        for check in failed_checks(self._checks_of_recorded(outcome.job), once_passed)[:1]:
            outcome.signs_of_edits.append(
                f"The recorded results of {outcome.job} fail a check that they passed when they were made: {check}"
            )

    def _checks_of_recorded(self, job: Job) -> Iterator[Check]:
        if job.of_study:
            yield from study_checks(self._recorded.load(code(STUDY_STEPS[job.step].result)), job.study(self.project))
        else:
            yield from step_checks(job.step, self._recorded, self.project.stocks[self.subject], self._kind)

    def _compare_advice(self, outcome: Outcome, recomputed: Headline, strict: bool) -> None:
        file = (outcome.job.file.parent / HEADLINE_FILE).as_posix()
        self.recomputed_advice = recomputed
        try:
            self.recorded_advice = recorded = read_headline(outcome.job.file.parent)
        except (OSError, DamagedResult):
            if not strict:  # every release must be able to read the advice of every earlier one
                outcome.signs_of_edits.append(f"{file} does not hold a whole advice.")
            return
        if not strict and misstates_the_catch(recorded, recomputed.sentence):
            outcome.signs_of_edits.append(f"The sentence of advice in {file} does not state the recorded catch.")


class OtherNotes(Difference):
    def __str__(self) -> str:
        return f"the notes in {self.file.as_posix()} are not those that it gives"

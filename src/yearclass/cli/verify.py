"""`yearclass verify`: checks the recorded hashes, computes every step again, and says why any result differs."""

import contextlib
import math
import sys
from pathlib import Path

from yearclass.analysis.advice.headline import HEADLINE_FILE
from yearclass.audit.crate import DamagedArchive, opened
from yearclass.audit.provenance import versions
from yearclass.audit.verification.difference import relative_size
from yearclass.audit.verification.leeway import ROUNDING, Excuse
from yearclass.errors import InputError, YearclassError
from yearclass.layout import QUARTO
from yearclass.pipeline.jobs import Job, all_jobs
from yearclass.pipeline.state import departures, records
from yearclass.pipeline.verification import Outcome, Verification, is_recomputed
from yearclass.results.records import Record
from yearclass.settings.project import Project, load_project
from yearclass.terminal import say
from yearclass.wording import counted, listed, signed, whole

_MOST_SHOWN = 12


def verify(path: Path) -> None:
    try:
        with opened(path) as folder, contextlib.chdir(folder):
            _verify(load_project())
    except DamagedArchive as error:
        raise YearclassError("Not verified.", *error.problems) from None


def _verify(project: Project) -> None:
    recorded = records(project)
    if not recorded:
        raise InputError("There are no results to verify. Make them with `yearclass run`.")
    out_of_line = _check_hashes_and_settings(project, recorded)
    computed = {job: record for job, record in recorded.items() if is_recomputed(job)}
    _say_what_made_them(computed)

    faults, rounded = list(out_of_line), False
    for subject in dict.fromkeys(job.subject for job in computed if job.subject):
        jobs = {job: record for job, record in computed.items() if job.subject == subject}
        verification = Verification(project, subject, jobs)
        outcomes = list(verification.outcomes.values())
        say(f"{subject}: {counted(len(jobs), 'step')} to recompute; {_state(outcomes)}.")
        if not any(outcome.differs for outcome in outcomes):
            _say_what_was_excused(outcomes)
        faults += _faults(verification, as_recorded=not out_of_line)
        rounded |= _rounding(outcomes) is not None
    if faults:
        raise YearclassError("Not verified.", *faults)
    if not_run := [str(job) for job in all_jobs(project) if job not in recorded]:
        say(f"Not run, so not verified: {listed(not_run)}.")
    say(f"Verified: the results follow from the inputs and settings, {'to within rounding' if rounded else 'exactly'}.")


def _check_hashes_and_settings(project: Project, recorded: dict[Job, Record | None]) -> list[str]:
    faults = departures(project, recorded, seals=False)
    for job in all_jobs(project):
        if job not in recorded and not job.draws and any(job.file.parent.glob("*.csv")):
            faults.append(f"The results of {job} have no record.")
    named: set[str] = set()
    for record in filter(None, recorded.values()):
        named.update(record.inputs, record.outputs)
    files = [name for name in named if not Path(name).is_relative_to(QUARTO)]
    state = counted(len(faults), "difference") if faults else "as recorded"
    say(f"Hashes and settings: {state}, in {counted(len(files), 'file')}.")
    if len(faults) > _MOST_SHOWN:
        return [*faults[:_MOST_SHOWN], f"And {len(faults) - _MOST_SHOWN} more."]
    return faults


def _say_what_made_them(recorded: dict[Job, Record | None]) -> None:
    """A library that a record does not name was not used then."""
    readable = {job: record for job, record in recorded.items() if record}
    other_versions = set()
    for record in readable.values():
        for name, installed in versions().items():
            if record.versions.get(name, installed) != installed:
                other_versions.add(f"{name} {record.versions[name]} (now {installed})")
    changes = sorted(other_versions)
    if any(record.code != job.code_hash for job, record in readable.items()):
        changes.append("other code of yearclass")
    if changes:
        say(f"The results were made with {listed(changes)}.")


def _rounding(outcomes: list[Outcome]) -> float | None:
    sizes = [outcome.agreement.rounding for outcome in outcomes]
    return max((size for size in sizes if size is not None), default=None)


def _state(outcomes: list[Outcome]) -> str:
    if any(outcome.differs or outcome.signs_of_edits for outcome in outcomes):
        return "differs"
    if (rounding := _rounding(outcomes)) is not None:
        figures = math.floor(-math.log10(max(rounding, sys.float_info.epsilon)))
        return f"differs only by rounding, and agrees to about {figures} significant figures"
    return "identical" if all(outcome.is_identical for outcome in outcomes) else "the same results"


def _say_what_was_excused(outcomes: list[Outcome]) -> None:
    """The advice's own sentences are shown in full, for the reader to judge."""
    excused = []
    for outcome in outcomes:
        excused += outcome.agreement.excused
    if not excused:
        return
    say("  Other code may change what follows. If the hashes were forged, an edit of it would look the same.")
    for excuse in Excuse:
        paths = dict.fromkeys(difference.file for difference in excused if difference.excuse == excuse)
        if paths:
            say(f"  Not compared, as {excuse.value}: in {listed(f'{path.parent.name}/{path.name}' for path in paths)}.")
    for difference in excused:
        if difference.file.name == HEADLINE_FILE and difference.excuse == Excuse.WORDING:
            say(f"  The advice's {difference.place} was: {difference.recorded}\n    It is now: {difference.recomputed}")


def _faults(verification: Verification, *, as_recorded: bool) -> list[str]:
    """What differs, and then why. `as_recorded` says that every hash and setting is."""
    differing = [outcome for outcome in verification.outcomes.values() if outcome.differs]
    faults = _differences(differing)
    signs_of_edits = _signs_of_edits(verification, differing)
    if signs_of_edits:
        return [*faults, *signs_of_edits, "That points to an edit, and not to a correction by a later yearclass."]
    if differing and as_recorded and verification.follows_from_other_code(differing[0]):
        return [*faults, *_correction(verification)]
    return faults


def _differences(differing: list[Outcome]) -> list[str]:
    if not differing:
        return []
    first, *later = differing
    if first.failure is None:
        lines = [f"The first step that differs is {first.job}: {first.agreement.first}."]
    else:
        lines = [f"The step {first.job} cannot be recomputed: {first.failure}"]
    if later:
        lines.append(f"Of the later steps, these differ too: {listed(map(_in_brief, later))}.")
    return lines


def _in_brief(outcome: Outcome) -> str:
    difference = outcome.agreement.first
    return f"{outcome.job.step} ({difference.file.name if difference else 'cannot be recomputed'})"


def _signs_of_edits(verification: Verification, differing: list[Outcome]) -> list[str]:
    """They matter only where the code has changed, since otherwise no correction is in question."""
    outcomes = verification.outcomes.values()
    signs = []
    for outcome in outcomes:
        signs += outcome.signs_of_edits
    if any(outcome.other_code for outcome in outcomes):
        for outcome in differing:
            if not verification.follows_from_other_code(outcome):
                signs.append(
                    f"The step {outcome.job} has the code that it had then, and no change before it tells why."
                )
                break
    return signs


def _correction(verification: Verification) -> list[str]:
    lines = [
        "Every hash and setting is as recorded, and the recorded results pass their checks. So the cause is the change "
        "of yearclass since they were made: a release that corrects a result."
    ]
    if Job("advice", verification.subject) in verification.records:
        lines.append(_move_of_the_advice(verification))
    lines.append(
        "Hashes are not signed, so verify cannot tell this from an edit whose hashes were brought into line. To rule "
        "that out, verify with the yearclass that made the results."
    )
    return lines


def _move_of_the_advice(verification: Verification) -> str:
    before, after = verification.recorded_advice, verification.recomputed_advice
    if before is None or after is None:
        return f"This yearclass gives no advice for {verification.subject} to set beside the recorded one."
    advice = f"The advice for {verification.subject} in {before.year}"
    if relative_size(before.catch, after.catch) <= ROUNDING:
        return f"{advice} does not move: it is still {whole(before.catch)} tonnes."
    move = f"{advice} moves from {whole(before.catch)} to {whole(after.catch)} tonnes"
    if before.catch == 0:
        return f"{move}."
    return f"{move}, by {signed(100 * (after.catch / before.catch - 1))}%."

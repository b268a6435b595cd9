"""The recorded jobs of the project in the current folder, and how its files and settings now differ from them."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from yearclass.audit.provenance import altered, flattened, is_raw
from yearclass.layout import QUARTO
from yearclass.pipeline.jobs import Job, all_jobs, page_jobs
from yearclass.pipeline.steps import steps_until
from yearclass.results.records import Record, read_record
from yearclass.settings.document import scalar
from yearclass.settings.project import Project, stock_file
from yearclass.settings.schema import DERIVED_KEYS

_Departure = tuple[str, str]  # the file or setting, and what is wrong with it


def records(project: Project) -> dict[Job, Record | None]:
    """Of the jobs that have run. A damaged record is None."""
    return {job: read_record(job.file) for job in all_jobs(project) if job.file.exists()}


def edited_records(found: Mapping[Job, Record | None]) -> list[str]:
    """Their files. One without a seal can be judged only if today's code wrote it."""
    edited = []
    for job, record in found.items():
        if record and (record.seal is not None or record.code == job.code_hash) and not record.is_sealed:
            edited.append(job.file.as_posix())
    return edited


def departures(project: Project, found: dict[Job, Record | None], *, seals: bool = True) -> list[str]:
    """Each file or setting is named once, with the first job that it concerns.

    `verify` has no need of the `seals`, since it makes each record again and can say what was edited.
    """
    first = {name: f"{name} was edited since its step wrote it." for name in (edited_records(found) if seals else ())}
    for job, record in found.items():
        if record is None:
            problems = [(job.file.as_posix(), f"{job.file.as_posix()} is damaged.")]
        else:
            if record.set_aside:
                first.setdefault(str(job), f"The step {job} failed with its settings. {record.set_aside[0]}")
            # A later release may hand a step a further file or section. The steps that had it then still answer for it.
            siblings = [other for sibling, other in found.items() if other and sibling.subject == job.subject]
            problems = [
                *_changed_files(project, job, record, siblings),
                *_changed_settings(project, job, record, siblings),
            ]
        for name, problem in (*problems, *_missing_steps(project, job, record)):
            first.setdefault(name, problem)
    return list(first.values())


def _missing_steps(project: Project, job: Job, record: Record | None) -> Iterator[_Departure]:
    if job.subject is None or job.of_study:
        return
    files = [Job(step, job.subject).file for step in steps_until(job.step, job.kind(project))]
    if record and record.code != job.code_hash:  # another release may have had fewer steps
        folders_read = {Path(name).parent for name in record.inputs}
        files = [file for file in files if file.parent in folders_read]
    for file in files:
        if not file.exists():
            yield file.as_posix(), f"{file.as_posix()} is missing, and the step {job} rests on it."


def _changed_files(project: Project, job: Job, record: Record, siblings: list[Record]) -> Iterator[_Departure]:
    read = set(record.inputs)
    if record.code != job.code_hash:
        read.update(name for other in siblings for name in other.inputs)
    for file in job.raw_files(project):
        if file.is_file() and file.as_posix() not in read:
            yield file.as_posix(), f"{file.as_posix()} was added since the step {job} ran."
    if job.subject is None and record.inputs.keys() != {page.file.as_posix() for page in page_jobs(project)}:
        yield "site", "The site is of other stocks or studies than the project now has, or shows one as failed."
    for name in altered(record.inputs):
        state = "has changed" if Path(name).exists() else "is missing"
        yield name, f"{'The input ' if is_raw(name) else ''}{name} {state} since the step {job} read it."
    # The Quarto sources are only on the way to the site, and an archive leaves them out.
    outputs = {name: digest for name, digest in record.outputs.items() if not Path(name).is_relative_to(QUARTO)}
    for name in altered(outputs):
        yield name, f"{name} {'was edited' if Path(name).exists() else 'is missing'} since the step {job} wrote it."


def _as_first_released(setting: object) -> object:
    """That release read a name such as 27.10 as a number, and recorded it as 27.1."""
    return str(scalar(setting)) if isinstance(setting, str) else setting


def _changed_settings(project: Project, job: Job, record: Record, siblings: list[Record]) -> Iterator[_Departure]:
    source = stock_file(job.subject).as_posix() if job.subject else "The report"
    before, now = flattened(record.settings), flattened(job.written_settings(project))
    defaults = set(job.defaults(project))
    told_elsewhere = {section for other in siblings for section in other.settings} - record.settings.keys()
    for key in {**before, **now}:
        if key.partition(".")[0] in told_elsewhere:
            continue
        added_by_a_later_release = key not in before and (key in defaults or key.startswith(DERIVED_KEYS))
        if record.code != job.code_hash and before.get(key) == _as_first_released(now.get(key)):
            continue
        if before.get(key) != now.get(key) and not added_by_a_later_release:
            yield (
                f"{source} {key}",
                f"{source}: `{key}` was {before.get(key)} when the step {job} ran, and is now {now.get(key)}.",
            )

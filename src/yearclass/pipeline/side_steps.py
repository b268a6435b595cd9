"""A fault in the settings of a step that the advice does not rest on fails that step alone.

Its section is set aside, so its pages show what they would without it, under a warning. The run goes on to the advice
and the report, and then ends with the error.
"""

from collections.abc import Sequence
from dataclasses import replace

from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.steps import GRAPHS
from yearclass.settings.project import SIDE_SECTIONS, Project
from yearclass.settings.schema import StockSettings


def side_section(job: Job, project: Project) -> str | None:
    """The section that the job could do without, if any."""
    if job.subject not in project.stocks or job.kind(project) != "catch_at_age":
        return None
    step = GRAPHS["catch_at_age"].steps.get(job.step)
    return next((section for section in SIDE_SECTIONS if step and section in step.settings), None)


def problems_of(job: Job, project: Project) -> tuple[str, ...]:
    """Those for which its section is set aside."""
    return project.set_aside.get((job.subject or "", side_section(job, project) or ""), ())


def setting_aside(job: Job, project: Project, problems: Sequence[str]) -> Project | None:
    """The project without the job's section. None if it has none to drop, so that the fault lies elsewhere."""
    section = side_section(job, project)
    if section is None or job.subject is None:
        return None
    settings, default = project.stocks[job.subject], StockSettings.model_fields[section].default
    if getattr(settings, section) == default:
        return None
    stocks = project.stocks | {job.subject: settings.model_copy(update={section: default})}
    return replace(project, stocks=stocks, set_aside=project.set_aside | {(job.subject, section): tuple(problems)})


def warn_of_problems(job: Job, project: Project, notes: Notes) -> None:
    """The steps that share a section all name the last of them, so that their warnings are one."""
    if problems := problems_of(job, project):
        section = side_section(job, project)
        readers = [step.name for step in GRAPHS["catch_at_age"].steps.values() if section in step.settings]
        message = Message(
            "The step {step} failed with its settings, so it is shown as if `{section}` were not set. {problems}",
            step=readers[-1],
            section=section,
            problems=" ".join(problems),
        )
        plain = Message(
            "A supporting analysis could not be run as it was set up, and the technical report says which. The advised "
            "catch does not rest on it."
        )
        notes.warn(message, plain=plain)

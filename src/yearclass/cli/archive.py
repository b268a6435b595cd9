"""`yearclass archive`: one file with a project's inputs, settings, results and report."""

from pathlib import Path

from yearclass.analysis.advice.gist import Gist
from yearclass.audit.crate import write_crate
from yearclass.audit.provenance import is_raw
from yearclass.cli.placing import provenance_files
from yearclass.errors import InputError, YearclassError
from yearclass.files import check_names
from yearclass.layout import ANALYST_TEXT, ARCHIVES, QUARTO
from yearclass.pipeline.jobs import Job, all_jobs
from yearclass.pipeline.state import departures, records
from yearclass.pipeline.steps import REPORT
from yearclass.results.headline import read_gist
from yearclass.results.records import Record
from yearclass.settings.project import PROJECT_FILE, Project, load_project, stock_file
from yearclass.terminal import say
from yearclass.wording import listed

_MOST_SHOWN = 10


def archive(target: Path | None) -> None:
    project = load_project()
    jobs = _current_records(project)
    files = _files(project, jobs)
    advice = {stock: read_gist(Job("advice", stock).file.parent) for stock in project.stocks}
    target = target or _default_target(advice)
    if target.exists():
        raise InputError(
            f"{target} already exists, and an archive is never overwritten. Move it, or name another file."
        )
    by_name = {str(job): record for job, record in jobs.items()}
    write_crate(target, files, by_name, project.settings.report.title, _description(project, advice))
    remark = "" if Job(REPORT, None) in jobs else ", without a report, since none was built"
    say(f"Archived {len(files)} files in {target}{remark}.")


def _current_records(project: Project) -> dict[Job, Record]:
    recorded = records(project)
    unadvised = [stock for stock in project.stocks if Job("advice", stock) not in recorded]
    if unadvised or not recorded:
        raise InputError(
            f"{listed(unadvised) or 'The project'} has no advice to archive. Make it with `yearclass run`."
        )
    if faults := departures(project, recorded):
        raise YearclassError(
            "The results are out of date. Run `yearclass run`, then archive them.", *faults[:_MOST_SHOWN]
        )
    return {job: record for job, record in recorded.items() if record}


def _files(project: Project, jobs: dict[Job, Record]) -> list[Path]:
    named = {Path(name) for record in jobs.values() for name in (*record.inputs, *record.outputs)}
    if outside := sorted(path.as_posix() for path in named if path.is_absolute() or ".." in path.parts):
        raise InputError(
            f"{outside[0]} is outside the project, so an archive could not be verified elsewhere. Copy the stock's "
            "files into data/, name them there in its settings, and run again."
        )
    files = {path for path in named if not path.is_relative_to(QUARTO)}
    files |= {job.file for job in jobs}
    files |= {stock_file(job.subject) for job in all_jobs(project) if job.subject}
    files |= {path for path in (PROJECT_FILE, *ANALYST_TEXT.glob("*/*.md")) if path.is_file()}
    for folder in {folder for path in named if is_raw(path.as_posix()) for folder in path.parents[:-1]}:
        files.update(provenance_files(folder))  # the data's credit and terms go with the data
    check_names(files)
    return sorted(files)


def _default_target(advice: dict[str, Gist]) -> Path:
    name = Path.cwd().name
    if advice:
        name += f"-{max(headline.year for headline in advice.values())}"
    return (ARCHIVES / f"{name}.zip").resolve()


def _description(project: Project, advice: dict[str, Gist]) -> str:
    lines = []
    for stock, headline in advice.items():
        settings = project.stocks[stock]
        label = " (simulated data)" if settings.simulated else ""
        lines.append(f"{settings.name or stock}{label}: {headline.sentence}")
    return " ".join(lines) or "Studies."

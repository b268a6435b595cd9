"""`yearclass archive`: one file with a project's inputs, settings, results and report."""

from pathlib import Path

from yearclass.audit.crate import write_crate
from yearclass.errors import InputError, YearclassError
from yearclass.layout import ANALYST_TEXT, ARCHIVES, QUARTO, REPORT_STEP
from yearclass.legacy.store import StockResults
from yearclass.pipeline.state import Job, all_jobs, departures, records
from yearclass.settings.project import PROJECT_FILE, load_project, stock_file
from yearclass.terminal import say
from yearclass.wording import listed


def archive(target: Path | None) -> None:
    project = load_project()
    found = records(project)
    if (lacking := [stock for stock in project.stocks if Job("advice", stock) not in found]) or not found:
        raise InputError(f"{listed(lacking) or 'The project'} has no advice to archive. Make it with `yearclass run`.")
    if faults := departures(project, found):
        raise YearclassError("The results are out of date. Run `yearclass run`, then archive them.", *faults[:10])
    whole = {job: record for job, record in found.items() if record}
    named = {Path(name) for record in whole.values() for name in (*record["inputs"], *record["outputs"])}
    if outside := sorted(path.as_posix() for path in named if path.is_absolute() or ".." in path.parts):
        raise InputError(
            f"{outside[0]} is outside the project, so an archive could not be verified elsewhere. Copy the stock's "
            "files into data/, name them there in its settings, and run again."
        )
    files = {path for path in named if not path.is_relative_to(QUARTO)}
    files |= {job.file for job in found} | {stock_file(job.subject) for job in all_jobs(project) if job.subject}
    files |= {path for path in (PROJECT_FILE, *ANALYST_TEXT.glob("*/*.md")) if path.is_file()}

    advice = {stock: StockResults(stock).json("advice/advice.json") for stock in project.stocks}
    years = sorted({f"-{own['year']}" for own in advice.values()})[-1:]
    target = target or (ARCHIVES / f"{Path.cwd().name}{''.join(years)}.zip").resolve()
    if target.exists():
        raise InputError(
            f"{target} already exists, and an archive is never overwritten. Move it, or name another file."
        )
    description = " ".join(
        f"{project.stocks[stock].name or stock}{' (simulated data)' * project.stocks[stock].simulated}: "
        f"{own['sentence']}"
        for stock, own in advice.items()
    )
    write_crate(
        target,
        sorted(files),
        {str(job): own for job, own in whole.items()},
        project.settings.report.title,
        description or "Studies.",
    )
    say(
        f"Archived {len(files)} files in {target}"
        + ("" if Job(REPORT_STEP, None) in found else ", without a report, since none was built")
        + "."
    )

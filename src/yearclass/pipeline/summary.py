"""What a finished run tells the user."""

from yearclass.layout import ANALYST_TEXT, RESULTS, SITE, STUDIES
from yearclass.notes import Notes
from yearclass.pipeline.jobs import Job, page_jobs
from yearclass.pipeline.steps import REPORT, SHEET, STOCK_STEPS, steps_until
from yearclass.results.headline import read_gist
from yearclass.results.records import read_record, require_record
from yearclass.settings.project import RESERVED_IDS, Project
from yearclass.terminal import say, say_notes
from yearclass.wording import counted, listed


def print_summary(project: Project, until: str = REPORT) -> None:
    """Each stock's advice and warnings, as far as the run went, and where the report is."""
    for stock in project.stocks:
        print_stock(project, stock, until)
    _print_report_warnings(project, until)
    _print_strays(project)
    if until == REPORT:
        say(f"\nReport: {(SITE / 'index.html').resolve()}")
    else:
        say(f"\nStopped after {until}. Other results, if any, are from an earlier run.")
        say(f"Results: {RESULTS.resolve()}")


def print_stock(project: Project, stock: str, until: str) -> None:
    settings = project.stocks[stock]
    steps = [step for step in steps_until(until, settings.data.kind) if step in STOCK_STEPS]
    say(f"\n{settings.name or stock}{' [simulated data]' if settings.simulated else ''}")
    if not steps:
        say(f"  It has no ages, and so no step {until}.")
    if "advice" in steps:
        advice = read_gist(Job("advice", stock).file.parent)
        for sentence in (advice.caution, advice.sentence, advice.status):
            if sentence:
                say(f"  {sentence}")
    notes = Notes()
    for step in steps:
        notes.include(require_record(Job(step, stock).file).worded_notes)
    say_notes("Warnings", notes.ranked_warnings())
    if until == REPORT:
        say(f"  The report lists {counted(len(notes.of('assumption')), 'assumption')}.")
        say(f"  Advice sheet: {(SITE / stock / 'advice.pdf').resolve()}")
        say(f"  In Word:      {(SITE / stock / 'advice.docx').resolve()}")


def _print_report_warnings(project: Project, until: str) -> None:
    """What the pages, figures and documents could not show as it was meant. It does not bear on the advice."""
    if until in STOCK_STEPS:
        return
    jobs = [job for job in page_jobs(project) if until in (REPORT, SHEET.name, job.step)]
    if until == REPORT:
        jobs.append(Job(REPORT, None))
    notes = Notes()
    for job in jobs:
        if record := read_record(job.file):
            notes.include(record.worded_notes)
    if warnings := notes.of("warning"):
        say("\nThe report's pages and documents")
        say_notes("Warnings", warnings)


def _print_strays(project: Project) -> None:
    known = {*project.stocks, *project.broken, *RESERVED_IDS}
    folders = [path.parent for path in (*RESULTS.glob("*/data"), *ANALYST_TEXT.glob("*/issues.md"))]
    if strays := sorted(folder.as_posix() for folder in folders if folder.name not in known):
        say(f"\nNot used, since no stock has that ID: {listed(strays)}.")
    if strays := [path.as_posix() for path in sorted(RESULTS.glob(f"{STUDIES}/*")) if path.name not in project.studies]:
        say(f"\nNot used, since no study has that ID: {listed(strays)}.")

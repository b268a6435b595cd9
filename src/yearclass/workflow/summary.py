"""What a finished run tells the user."""

from yearclass.layout import ANALYST_TEXT, ASSESSMENT_STEPS, REPORT_STEP, RESULTS, SITE, STUDIES, steps_until
from yearclass.results.store import StockResults
from yearclass.settings.project import RESERVED_IDS, Project
from yearclass.terminal import say, say_notes
from yearclass.wording import counted, listed


def print_summary(project: Project, until: str = REPORT_STEP) -> None:
    """Each stock's advice and warnings, as far as the run went, and where the report is."""
    for stock in project.stocks:
        print_stock(project, stock, until)
    strays = [
        path
        for path in (*RESULTS.glob("*/data"), *ANALYST_TEXT.glob("*/issues.md"))
        if path.parent.name not in {*project.stocks, *project.broken, *RESERVED_IDS}
    ]
    if strays:
        say(f"\nNot used, since no stock has that ID: {listed(sorted(path.parent.as_posix() for path in strays))}.")
    if old := [path.as_posix() for path in sorted(RESULTS.glob(f"{STUDIES}/*")) if path.name not in project.studies]:
        say(f"\nNot used, since no study has that ID: {listed(old)}.")
    if until == REPORT_STEP:
        say(f"\nReport: {(SITE / 'index.html').resolve()}")
    else:
        say(f"\nStopped after {until}. Other results, if any, are from an earlier run.")
        say(f"Results: {RESULTS.resolve()}")


def print_stock(project: Project, stock: str, until: str) -> None:
    steps = [step for step in steps_until(until) if step in ASSESSMENT_STEPS]
    results, settings = StockResults(stock), project.stocks[stock]
    say(f"\n{settings.name or stock}{' [simulated data]' * settings.simulated}")
    if "advice" in steps:
        advice = results.json("advice/advice.json")
        say("\n".join(f"  {advice[part]}" for part in ("caution", "sentence", "status") if advice[part]))
    notes = results.notes(*steps)
    say_notes("Warnings", notes.of("warning"))
    if until == REPORT_STEP:
        say(f"  The report lists {counted(len(notes.of('assumption')), 'assumption')}.")
        say(f"  Advice sheet: {(SITE / stock / 'advice.pdf').resolve()}")

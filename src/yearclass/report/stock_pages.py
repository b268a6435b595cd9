"""One stock's folder of the Quarto project."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from yearclass.analysis.outlook.fleets.result import FleetSimulation
from yearclass.analysis.risk.closed_loop.results import ClosedLoop
from yearclass.analysis.risk.results import Simulation
from yearclass.notes import Notes
from yearclass.report import fonts
from yearclass.report.analyst.text import AnalystText
from yearclass.report.folder import PageFolder
from yearclass.report.markdown import render
from yearclass.report.pages import (
    assessment,
    audit,
    catch_effort,
    data,
    diagnostics,
    equilibrium,
    explorer,
    forecast,
    production,
    profit,
    recruitment,
    risk,
    sam_assessment,
    sam_diagnostics,
    sensitivity,
    trade_offs,
    verdicts,
)
from yearclass.report.pages import notes as notes_page
from yearclass.report.pages.advice import figures as advice_figures
from yearclass.report.pages.advice import points, scenarios, summary, without_ages
from yearclass.report.pages.advice import tables as advice_tables
from yearclass.report.pages.closed_loop import figures as loop_figures
from yearclass.report.pages.closed_loop import shading
from yearclass.report.pages.closed_loop import tables as loop_tables
from yearclass.report.pages.closed_loop.loop import Loop
from yearclass.report.pages.collapse import figures as collapse_figures
from yearclass.report.pages.collapse import tables as collapse_tables
from yearclass.report.pages.collapse.trial import Trial
from yearclass.report.pages.gears import figures as gear_figures
from yearclass.report.pages.gears import tables as gear_tables
from yearclass.report.pages.gears.trial import GearTrial
from yearclass.report.view import StockView

# In the order of the site. Each template, reports/pages/<page>.qmd.j2, knows its modules by these names.
_MODULES = {
    "advice": {
        "tables": advice_tables,
        "scenarios": scenarios,
        "points": points,
        "summary": summary,
        "figures": advice_figures,
        "without_ages": without_ages,
        "explorer": explorer,
    },
    "notes": {"page": notes_page},
    "data": {"page": data},
    "assessment": {"page": assessment},
    "diagnostics": {"page": diagnostics, "sam": sam_diagnostics, "verdicts": verdicts},
    "sensitivity": {"page": sensitivity},
    "equilibrium": {"page": equilibrium, "profit": profit},
    "recruitment": {"page": recruitment},
    "forecast": {"page": forecast, "trade_offs": trade_offs, "profit": profit, "scenarios": scenarios},
    "risk": {"page": risk, "points": points},
    "closed_loop": {"tables": loop_tables, "figures": loop_figures, "shading": shading},
    "collapse": {"tables": collapse_tables, "figures": collapse_figures},
    "gears": {"tables": gear_tables, "figures": gear_figures},
    "production": {"page": production, "verdicts": verdicts},
    "audit": {"page": audit},
}
PAGES = tuple(_MODULES)
_WITHOUT_AGES = ("advice", "data", "production")  # each has a second template, catch_effort_<page>


def pages_of(view: StockView) -> list[str]:
    """Those that its site has."""
    return [page for page in PAGES if page in (view.pages or PAGES) and _has_page(view, page)]


def _has_page(view: StockView, page: str) -> bool:
    return page != "closed_loop" or view.has_closed_loop


def write_pages(
    view: StockView, folder: Path, job: str, pages: Sequence[str], offers: Sequence[str], notes: Notes | None = None
) -> list[Path]:
    """The `pages` with their figures, and copies of the files of the steps that the job `offers`.

    Only the advice sheet is in the view's language. A page that the site lacks is an empty file, since the workflow
    expects the same files of every stock.
    """
    target = PageFolder(folder, view.results, job, offers, notes)
    for page in pages:
        if not _has_page(view, page):
            target.write(f"{page}.qmd", "")
            continue
        shown = view if page == "advice" else view.in_english()
        template, context = page, _context(page, shown, target)
        if page in _WITHOUT_AGES and not view.results.has_ages:
            template, context["series"] = f"catch_effort_{page}", catch_effort
        elif page == "assessment" and view.is_state_space:
            template, context["page"] = "sam_assessment", sam_assessment
        if page == "advice":
            analyst = AnalystText(view.id, target)
            context["analyst"] = analyst.marks
        source = render(f"{template}.qmd", shown.language, **context)
        fonts.warn_of_boxes(fonts.unprintable(source), target.notes)
        target.write(f"{page}.qmd", analyst.fill(source) if page == "advice" else source)
    return target.written


def _context(page: str, view: StockView, folder: PageFolder) -> dict[str, object]:
    context: dict[str, object] = {
        "view": view,
        "results": view.results,
        "figure": partial(folder.figure, view, language=view.language),
        "downloads": partial(folder.downloads, language=view.language),
        **_MODULES[page],
    }
    if page == "collapse":
        trial = Trial.of_stock(view.results)
        context.update(trial=trial, figure=partial(folder.figure, trial, step=Simulation.folder))
    elif page == "gears":
        gears = GearTrial(view.results.fleets.gears)
        context.update(trial=gears, figure=partial(folder.figure, gears, step=FleetSimulation.folder))
    elif page == "closed_loop":
        loop, figure_of = Loop(view), partial(folder.figure, step=ClosedLoop.folder)
        context.update(trial=loop, figure=partial(figure_of, loop), figure_of=figure_of)
    return context

"""The jobs that draw pages, and the one that renders the site."""

import shutil
from collections.abc import Mapping
from pathlib import Path

from yearclass.layout import QUARTO, STUDIES
from yearclass.notes import Notes
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.steps import GRAPHS, SHEET
from yearclass.report import fonts
from yearclass.report.pages.index import Failed
from yearclass.report.publishing import update_site
from yearclass.report.site import RENDERED, build_site
from yearclass.report.standard_graphs import write_standard_graphs
from yearclass.report.stock_pages import write_pages
from yearclass.report.study_pages import write_study_page
from yearclass.report.view import StockView
from yearclass.results.stock import StockResults
from yearclass.settings.project import Project


def draw_pages(job: Job, project: Project, results: StockResults, notes: Notes) -> tuple[str, list[Path]]:
    """What it did, and the files that it wrote. The warnings added to `notes` are printed at the end of each run."""
    with fonts.using(project.settings.report.font):
        return _draw(job, project, results, notes)


def _draw(job: Job, project: Project, results: StockResults, notes: Notes) -> tuple[str, list[Path]]:
    folder = QUARTO / results.subject
    if job.of_study:
        return "its page and figures", write_study_page(results, job.study(project), folder, notes)
    pages, report = GRAPHS[job.kind(project)].page_jobs[job.step], project.settings.report
    is_sheet = pages.name == SHEET.name
    view = _view(results, project, report.language if is_sheet else "en")
    if not results.has_ages:  # this is its only job of pages, and it may have had ages, and other pages, before
        shutil.rmtree(folder, ignore_errors=True)
    written = write_pages(view, folder, pages.name, pages.pages, pages.offers, notes)
    if is_sheet:
        for_ices = project.stocks[results.subject].standard_graphs
        written.append(write_standard_graphs(view, for_ices, report.contact, folder, notes))
    return f"{len(pages.pages)} pages and their figures", written


def render_site(project: Project, failed: Mapping[str, tuple[str, ...]], notes: Notes) -> str:
    """The stocks and studies that `failed` show only their problems."""
    views = [_view(StockResults(stock), project, "en") for stock in project.stocks if stock not in failed]
    studies = {name: study.name or name for name, study in project.studies.items() if f"{STUDIES}/{name}" not in failed}
    names = {stock: settings.name for stock, settings in project.stocks.items()}
    unfinished = [Failed(names.get(subject) or subject, problems) for subject, problems in sorted(failed.items())]
    fonts.copy_font(project.settings.report.font, QUARTO / "_fonts")
    engine = build_site(views, studies, unfinished, project.settings.report, notes)
    update_site(RENDERED, notes, failed)
    return f"site, PDFs and Word documents, rendered by {engine}"


def _view(results: StockResults, project: Project, language: str) -> StockView:
    settings = project.stocks[results.subject]
    graph = GRAPHS[settings.data.kind]
    steps, interval = tuple(graph.steps.values()), settings.report.interval
    return StockView(results, settings.name, settings.simulated, steps, language, graph.pages, interval)

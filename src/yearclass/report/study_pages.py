"""One study's folder of the Quarto project."""

from functools import partial
from pathlib import Path

from yearclass.analysis.studies.results import (
    CohortExperiments,
    CollapseExperiments,
    GearExperiments,
    ProductionExperiments,
)
from yearclass.messages import ENGLISH
from yearclass.notes import Notes
from yearclass.report.folder import PageFolder
from yearclass.report.markdown import render
from yearclass.report.pages import cohort_study, gears_study, production_study
from yearclass.report.pages.collapse import figures as collapse_figures
from yearclass.report.pages.collapse import tables as collapse_tables
from yearclass.report.pages.collapse.trial import Trial
from yearclass.report.pages.gears import figures as gear_figures
from yearclass.report.pages.gears import tables as gear_tables
from yearclass.report.pages.gears.trial import GearTrial
from yearclass.results.folder import Results
from yearclass.settings.studies import CohortStudy, CollapseStudy, GearsStudy, ProductionStudy, Study


def write_study_page(results: Results, study: Study, folder: Path, notes: Notes) -> list[Path]:
    """Its page with its figures, and copies of its result files."""
    target = PageFolder(folder, results, "study", offers=[""], notes=notes)
    context = _context(results, study, target)
    context.update(name=study.name or folder.name, study=study, downloads=target.downloads)
    target.write("index.qmd", render(f"{study.kind}_study.qmd", ENGLISH, **context))
    return target.written


def _context(results: Results, study: Study, folder: PageFolder) -> dict[str, object]:
    """What the template of that kind of study is given."""
    match study:
        case CohortStudy():
            return {"result": results.load(CohortExperiments), "page": cohort_study, "figure_of": folder.figure}
        case CollapseStudy():
            collapse = results.load(CollapseExperiments)
            trial = Trial(collapse.collapse, study, curve_fits=collapse.curve_fits)
            figure = partial(folder.figure, trial)
            return {"trial": trial, "tables": collapse_tables, "figures": collapse_figures, "figure": figure}
        case GearsStudy():
            experiments = results.load(GearExperiments)
            gears = GearTrial(experiments.gears)
            modules = {"page": gears_study, "tables": gear_tables, "figures": gear_figures}
            return {"result": experiments, "trial": gears, "figure": partial(folder.figure, gears), **modules}
        case ProductionStudy():
            fits = results.load(ProductionExperiments)
            return {"result": fits, "page": production_study, "figure": partial(folder.figure, fits)}
    raise TypeError(f"A study of the kind {study.kind} has no page.")

"""One small stock of each kind, run once for the tests of the intervals and of the Standard Graphs XML."""

import contextlib
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import surplus_stock
import truth
from support import example_project, pelagic_project, run_or_copy_step, write_settings

from yearclass.pipeline.job import run_step
from yearclass.pipeline.steps import steps_until
from yearclass.report.view import StockView
from yearclass.results.stock import StockResults

EXTERNAL_SD = 0.25
_FOLDER = tempfile.TemporaryDirectory()
_POINTS = {"blim": 40_000, "fmsy": 0.3, "fmsy_lower": 0.2, "fmsy_upper": 0.4, "flim": 0.6}


def _xsa(folder):
    options = {"bootstrap": {"replicates": 100}, "diagnostics": {"peels": 2}, "forecast": {"stochastic": True}}
    example_project(folder, reference_points=_POINTS, **options)


def _sam(folder):
    pelagic_project(folder, bootstrap={"replicates": 0}, diagnostics={"peels": 1, "jitters": 0, "self_tests": 0})


def _external(folder):
    """It gives 80% intervals of SSB, and no retrospective."""
    stock = truth.simulate()
    files = {"numbers": "n.csv", "fishing_mortality": "f.csv", "summary": "summary.csv"}
    tuning = {"method": "external", "external": files | {"interval": 80, "model": "SS3"}}
    truth.project(folder, stock, ("Survey",), tuning=tuning)
    truth.write_matrix(folder / "n.csv", stock.ages, stock.numbers)
    truth.write_matrix(folder / "f.csv", stock.ages, stock.f)
    rows = zip(truth.YEARS, stock.ssb, stock.ssb / np.exp(EXTERNAL_SD), stock.ssb * np.exp(EXTERNAL_SD), strict=True)
    truth.write_table(folder / "summary.csv", ["year", "ssb", "ssb_low", "ssb_high"], rows)


def _untuned(folder):
    """It has no intervals and no retrospective."""
    tuning = {"tuning": {"method": "none"}, "cohort": {"terminal_f": 0.4}, "diagnostics": {"peels": 0}}
    truth.project(folder, truth.simulate(), (), **tuning)


def _effort(folder):
    stock = surplus_stock.simulate()
    surplus_stock.write_table(
        folder / "data/fishery.csv", {"year": stock.years, "catch": stock.catch, "effort": stock.effort}
    )
    settings = {"data": {"path": "data", "kind": "catch_and_effort"}, "production": {"shapes": ["schaefer"]}}
    write_settings(folder, settings)


KINDS = {"xsa": _xsa, "sam": _sam, "external": _external, "untuned": _untuned, "effort": _effort}


@cache
def project(kind):
    """Its folder, which no test may change."""
    folder = Path(_FOLDER.name, kind)
    folder.mkdir()
    KINDS[kind](folder)
    steps = steps_until("advice", "catch_and_effort") if kind == "effort" else (*steps_until("advice"), "diagnostics")
    with contextlib.chdir(folder):
        for step in steps:
            (run_step if kind == "effort" else run_or_copy_step)(step, "fish")
    return folder


@cache
def results(kind):
    return StockResults("fish", project(kind) / "results")


def view(kind, interval=None, *, simulated=False):
    return StockView(results(kind), None, simulated, (), interval=interval)

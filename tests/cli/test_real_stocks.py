"""`init` and then `run` on the six real stocks, with no edit between."""

import html
import json

import pytest
import yaml
from browsing import faults
from calculator import assert_worked
from pypdf import PdfReader
from support import read_rows, run_steps, shared, yearclass

from yearclass.results.stock import StockResults

pytestmark = [pytest.mark.shared, pytest.mark.slow]

# The advice year, and what init must say that it assumed.
STOCKS = {
    "ple4": (2019, ["Age 10, the oldest in the files, is taken to be a plus group"]),
    "nscod": (2016, ["Age 6, the oldest"]),
    "nsher": (2016, ["covers 1980-2014", "catch numbers are missing in 1978-1979"]),
    "nssole": (2020, ["Discard numbers are missing for 1957-2001", "Ages 10-15 are summed into a plus group"]),
    "shake": (2008, ["No discard numbers are given"]),
    "adriatic-sole": (2014, ["Sum-of-products mismatch in 2000-2005: numbers times weights are 1.83 times"]),
}
QUICK = ("adriatic-sole",)  # the most irregular files; `make test-long` has the others


@pytest.fixture(
    scope="module",
    params=[stock if stock in QUICK else pytest.param(stock, marks=pytest.mark.long) for stock in STOCKS],
)
def stock(request):
    return request.param


@pytest.fixture(scope="module")
def project(stock, tmp_path_factory):
    folder = tmp_path_factory.mktemp("real") / "project"
    printed = {stock: yearclass("init", folder, "--from", shared("stocks", stock)).stdout}
    assert not {"results", "logs"} & {path.name for path in folder.iterdir()}
    run_steps(folder, "report", stock, drawn=stock not in QUICK)
    return folder, printed


@pytest.mark.long
def test_all_six_in_one_run_and_a_real_browser(tmp_path):
    for stock in STOCKS:
        yearclass("init", tmp_path, "--from", shared("stocks", stock))
    done = yearclass("run", tmp_path)
    assert done.returncode == 0, done.stderr
    assert faults(tmp_path / "results/site", width=390) == []


def test_the_sheet_is_four_or_five_pages(project, stock):
    assert 4 <= len(PdfReader(project[0] / f"results/site/{stock}/advice.pdf").pages) <= 5


def test_the_worked_cells_can_be_redone(project, stock):
    assert_worked(StockResults(stock, project[0] / "results"))


def test_advice_and_assumptions(project, stock):
    (folder, printed), (year, assumed) = project, STOCKS[stock]
    advice = json.loads((folder / f"results/{stock}/advice/advice.json").read_text(encoding="utf-8"))
    assert (advice["year"], advice["basis"]) == (year, "MSY approach")
    assert advice["catch"] > 0

    settings = (folder / f"config/stocks/{stock}.yaml").read_text(encoding="utf-8")
    first, last = StockResults(stock, folder / "results").stock.fbar_ages
    assert yaml.safe_load(settings)["fbar_ages"] == "auto"
    page = html.unescape((folder / f"results/site/{stock}/notes.html").read_text(encoding="utf-8"))
    pdf = "".join(page.extract_text() for page in PdfReader(folder / f"results/site/{stock}/report.pdf").pages[:6])
    for text in (printed[stock], settings.replace("#", ""), page, pdf):
        for words in [*assumed, f"Mean F is taken over ages {first}-{last}"]:
            assert "".join(words.split()) in "".join(text.split())


def test_a_full_scenario_table(project, stock):
    rows = read_rows(project[0] / f"results/{stock}/advice/scenarios.csv")
    assert [row["scenario"] for row in rows] == [
        *("advice", "precautionary", "fmsy", "fmsy_lower", "fmsy_upper", "zero", "fpa", "flim"),
        *("blim", "bpa", "msy_btrigger", "safe", "interim_f", "catch_same", "catch_up", "catch_down"),
    ]
    for row in rows:
        assert row.pop("above_limit") in ("", "fpa", "flim")
        assert [name for name, cell in row.items() if not cell] == ["tac_change", "advice_change"]


def test_reference_points_are_simulated_where_the_series_is_long_enough(project, stock):
    points = {row["point"]: row for row in read_rows(project[0] / f"results/{stock}/risk/reference_points.csv")}
    if stock == "adriatic-sole":
        assert points["fmsy"]["basis"] == "F0.1, as a proxy"
        assert "needs 15 stock-recruit pairs" in (project[0] / f"results/site/{stock}/risk.html").read_text(
            "utf-8"
        ).replace("\n", " ")
    else:
        values = [float(points[name]["value"]) for name in ("fmsy_lower", "fmsy", "fmsy_upper", "fp05", "flim")]
        assert values == sorted(set(values))

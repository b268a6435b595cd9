"""The method `external`, and the reading of its files."""

import contextlib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import yaml
from assessing import tuned
from support import QUICK, all_notes, column, read_rows, run_steps, shared, write_settings
from truth import MATURITY, WEIGHTS, YEARS, M, simulate, write_matrix, write_table

import yearclass as yc
from yearclass.errors import InputError


class TestExternalFiles:
    @pytest.fixture
    def read(self, tmp_path):
        def read(change, **settings):
            stock = simulate()
            ages, numbers, f = change(stock.ages, stock.numbers.copy(), stock.f.copy())
            write_matrix(tmp_path / "n.csv", ages, numbers)
            write_matrix(tmp_path / "f.csv", ages, f)
            files = {"numbers": "n.csv", "fishing_mortality": "f.csv"}
            return stock, tuned(tmp_path, stock, "external", tuning={"external": files}, **settings)

        return read

    def test_mid_year_numbers_are_suspected(self, read):
        _, results = read(lambda ages, n, f: (ages, 0.85 * n, f))
        assert "typically 0.85 times those observed" in all_notes(results, "warning")

    def test_tables_that_another_method_leaves_aside(self, tmp_path):
        stock, files = simulate(), {"external": {"numbers": "n.csv", "fishing_mortality": "f.csv"}}
        with pytest.raises(InputError, match=r"n\.csv does not exist"):
            tuned(tmp_path, stock, "xsa", tuning=files)
        write_matrix(tmp_path / "n.csv", stock.ages, stock.numbers)
        write_matrix(tmp_path / "f.csv", stock.ages, stock.f)
        assert "are only compared with the assessment" in all_notes(
            tuned(tmp_path, stock, "xsa", tuning=files), "warning"
        )

    def test_older_ages_are_summed_into_the_plus_group(self, read):
        stock, results = read(lambda *same: same, data={"plus_group": 7})
        assert results.assessment.population.numbers[:, -1] == pytest.approx(stock.numbers[:, 6:].sum(axis=1))
        assert results.assessment.population.f[:, -1] == pytest.approx(stock.f[:, -1])

    @pytest.mark.parametrize(
        ("change", "message"),
        [
            (lambda ages, n, f: (ages, f, n), r"f.csv, line 2: F is above 10.*swapped"),
            (lambda ages, n, f: (ages, 1000 * n, f), r"typically 1000 times those observed"),
            (
                lambda ages, n, f: (ages[:-1], n[:, :-1], f[:, :-1]),
                r"n.csv, line 1: the last age is 8.*data.plus_group to 8",
            ),
            (lambda ages, n, f: (ages[1:], n[:, 1:], f[:, 1:]), r"does not cover age 1"),
            (
                lambda ages, n, f: (ages, n, np.where(f == f[4, 0], np.nan, f)),
                r"f.csv, line 6: F is missing for age 1 in 1994",
            ),
        ],
    )
    def test_files_that_do_not_fit_the_stock(self, read, change, message):
        with pytest.raises(InputError, match=message):
            read(change)


FILES = {"numbers": "n.csv", "fishing_mortality": "f.csv"}
SD = 0.3


def other_model(folder, stock, next_year=None, sd_log=None):
    """Long tables of the simulated truth, perhaps with a year of numbers more and with standard errors."""
    numbers = stock.numbers if next_year is None else np.vstack([stock.numbers, next_year])
    errors = [] if sd_log is None else [sd_log]
    for name, values in (("n", numbers), ("f", stock.f)):
        rows = [[YEARS[0] + row, stock.ages[age], value, *errors] for (row, age), value in np.ndenumerate(values)]
        write_table(folder / f"{name}.csv", ["year", "age", "value", "sd_log"][: len(rows[0])], rows)


def write_summary(folder, stock, fbar_ages=slice(2, 6)):
    """As SAM prints it, with errors of 0.5, 0.25 and 0.1."""
    series = ((stock.numbers[:, 0], 0.5), (stock.ssb, 0.25), (stock.f[:, fbar_ages].mean(axis=1), 0.1))
    columns = [values * np.exp(side * sd) for values, sd in series for side in (0, -2, 2)]
    header = ["", "R(age 1)", "Low", "High", "SSB", "Low", "High", "Fbar(3-6)", "Low", "High"]
    write_table(folder / "summary.csv", header, zip(YEARS, *columns, strict=True))


def run(folder, stock, until="tuning", external=None, **settings):
    return tuned(folder, stock, "external", until=until, tuning={"external": FILES | (external or {})}, **settings)


@pytest.mark.slow
def test_years_without_a_catch_are_kept(tmp_path):
    stock = simulate()
    stock.catch[[3, 12]] = np.nan
    other_model(tmp_path, stock)
    results = run(tmp_path, stock, "pages")
    with contextlib.chdir(tmp_path):
        read = yc.read_stock(**yaml.safe_load(Path("config/stocks/fish.yaml").read_text())["data"], fbar_ages=(3, 6))
        assert yc.advise(yc.assess(read, "external", **FILES), **QUICK).catch == results.advice.headline.catch
    assert results.assessment.summary["ssb"].to_numpy() == pytest.approx(stock.ssb)
    assert results.assessment.summary["catch"].isna().sum() == 2
    assert "has no catch for 1993 and 2002" in all_notes(results)


@pytest.mark.parametrize(
    ("recruits", "choice", "from_model"),
    [("own", "auto", True), ("own", "survivors", False), ("same", "auto", False), ("same", "model", True)],
)
def test_the_forecast_starts_from_the_models_own_numbers(tmp_path, recruits, choice, from_model):
    stock = simulate()
    left = stock.numbers[-1] * np.exp(-stock.f[-1] - M)
    survivors = np.append(left[:-2], left[-2:].sum())
    other_model(tmp_path, stock, [123_456 if recruits == "own" else stock.numbers[-1, 0], *(1.2 * survivors)])
    results = run(tmp_path, stock, "forecast", {"interim_numbers": choice})
    start = results.forecast.inputs["numbers"].to_numpy()
    assert start[1:] == pytest.approx(survivors * (1.2 if from_model else 1))
    mean = np.exp(np.log(stock.numbers[-10:, 0]).mean())
    assert start[0] == pytest.approx(123_456 if from_model and recruits == "own" else mean)
    assert ("their biomass differs by -16.7%" in all_notes(results, "warning")) != from_model


@pytest.mark.slow
def test_its_intervals_reach_the_sheet_bpa_and_the_risk(tmp_path):
    stock = simulate()
    other_model(tmp_path, stock, sd_log=SD)
    write_summary(tmp_path, stock)
    points = {"blim": 30_000}
    results = run(
        tmp_path, stock, "pages", {"summary": "summary.csv"}, reference_points=points, bootstrap={"replicates": 2000}
    )
    assert results.risk.points["bpa"] == pytest.approx(30_000 * np.exp(1.645 * 0.25), rel=1e-3)
    draws = np.log(results.bootstrap.replicates[["recruitment", "ssb", "fbar"]])
    assert draws["ssb"].std() == pytest.approx(0.25, rel=0.05)
    assert draws["fbar"].std() == pytest.approx(0.1, rel=0.05)
    assert results.risk.facts.bootstrap_stocks
    xml = ElementTree.parse(tmp_path / "results/quarto/fish/standard_graphs.xml")
    assert xml.findtext("ConfidenceIntervalDefinition") == "95%"
    assert float(xml.findtext("Fish_Data/Low_StockSize")) == pytest.approx(stock.ssb[0] * np.exp(-0.5))
    assert "has a 95% interval" in (tmp_path / "results/quarto/fish/advice.qmd").read_text(encoding="utf-8")


def test_errors_at_age_alone_are_summed_with_a_warning(tmp_path):
    stock = simulate()
    other_model(tmp_path, stock, sd_log=SD)
    results = run(tmp_path, stock, "bootstrap")
    shares = stock.numbers[-1] * WEIGHTS * MATURITY / stock.ssb[-1]
    covariance = SD**2 * (0.5 + 0.5 * np.eye(9))
    assert results.bootstrap.facts.log_sd["ssb"] == pytest.approx(np.sqrt(shares @ covariance @ shares))
    assert "assume a correlation of 0.5" in all_notes(results, "warning")


def test_a_summary_shows_up_the_wrong_ages_of_mean_f(tmp_path):
    stock = simulate()
    other_model(tmp_path, stock)
    write_summary(tmp_path, stock, slice(1, 4))
    warnings = all_notes(run(tmp_path, stock, external={"summary": "summary.csv"}), "warning")
    assert "It matches the mean over ages 2-4." in warnings


@pytest.mark.slow
def test_its_peels_give_mohns_rho(tmp_path):
    stock = simulate()
    other_model(tmp_path, stock)
    fbar = stock.f[:, 2:6].mean(axis=1)
    rows = [
        [peel, converged, YEARS[row], factor * stock.ssb[row], fbar[row] / factor]
        for peel, converged, factor in ((1, "TRUE", 1.2), (2, "FALSE", 3), (3, "TRUE", 1.4))
        for row in range(-peel - 4, -peel)
    ]
    write_table(tmp_path / "retro.csv", ["peel", "converged", "year", "ssb", "fbar"], rows)
    results = run(tmp_path, stock, "pages", {"retrospective": "retro.csv"}, diagnostics={"peels": 3})
    rho = results.diagnostics.mohn_rho.set_index("quantity")["rho"]
    assert [rho["ssb"], rho["fbar"]] == pytest.approx([0.3, (1 / 1.2 + 1 / 1.4) / 2 - 1])
    assert "Mohn's rho is the mean of peels 1 and 3 only" in all_notes(results, "warning")


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("summary", "year,ssb,ssb_low,ssb_high\n2019,5,6,7", "line 2: the limits of ssb do not lie either side"),
        ("summary", "year,biomass\n2019,5", "line 1: this table needs the columns year and ssb"),
        ("summary", "year,ssb\n2017,5\n2018,5", "has no SSB for 2019"),
        ("summary", "year,ssb\n2018,5\n2019,5\n2019,5", "line 4: an earlier row has the same year"),
        ("summary", "year,ssb\n2017,5\n2018,5\n2019,many", "line 4: `many` is not a plain number"),
        ("retrospective", "year,ssb,fbar\n2018,5,0.3", "needs the columns year, peel, ssb and fbar"),
        ("retrospective", "peel,year,ssb,fbar\n1,2018,90,0.3", "gives peel 1 a ssb that is typically"),
    ],
)
def test_series_that_cannot_be_used(tmp_path, key, text, message):
    stock = simulate()
    other_model(tmp_path, stock)
    (tmp_path / "series.csv").write_text(text + "\n")
    with pytest.raises(InputError, match=message):
        run(tmp_path, stock, "tuning" if key == "summary" else "diagnostics", {key: "series.csv"})


def of_sam(folder, data, results, *keys, **settings):
    names = {"summary": "summary.csv", "retrospective": "retro.csv"}
    files = {key: str(results / name) for key, name in (FILES | {key: names[key] for key in keys}).items()}
    tuning = {"method": "external", "external": files}
    write_settings(folder, {"data": {"path": str(data)}, "tuning": tuning, **QUICK, **settings})
    return folder


@pytest.mark.shared
def test_cod_from_sams_numbers_of_the_interim_year(tmp_path):
    points = {"blim": 118_000, "bpa": 165_000, "fmsy": 0.33}
    of_sam(
        tmp_path, shared("stocks/nscod"), shared("reference/nscod/sam/own"), fbar_ages=[2, 4], reference_points=points
    )
    results = run_steps(tmp_path)
    assert results.forecast.assumptions.recruits[0] == pytest.approx(275_718, abs=1)
    assert results.advice.headline.ssb_advice_year == pytest.approx(165_426, abs=1)
    assert results.advice.headline.catch == pytest.approx(51_199, abs=1)


@pytest.mark.shared
def test_turbot_keeps_its_37_years_and_sams_intervals_and_rho(tmp_path):
    official = shared("reference/tur-ns-2018/sam/official")
    data = shared("working-groups/tur-ns-2018/data")
    results = run_steps(of_sam(tmp_path, data, official, "summary", "retrospective", fbar_ages=[2, 6]), "diagnostics")
    ssb = results.assessment.external.intervals.query("quantity == 'ssb'")
    assert len(ssb) == 37
    assert ssb["low"].to_numpy() == pytest.approx(column(official / "summary.csv", "ssb_low"), rel=1e-5)
    rho = {row["quantity"]: float(row["rho"]) for row in read_rows(official / "mohn_rho.csv")}
    assert results.diagnostics.mohn_rho.set_index("quantity")["rho"].to_dict() == pytest.approx(rho, abs=1e-5)

"""The cohort analysis by season, against a simulated truth and against the yearly analysis."""

from functools import cache

import numpy as np
import pytest
import seasonal_truth as seasonal
from seasonal_truth import EVEN, UNEVEN, WEIGHTS, YEARS, by_quarter, by_year, project
from support import all_notes, run_steps, shared
from writers import write_csv

import yearclass as yc
from yearclass.cli.adding import Draft, add_stock
from yearclass.errors import InputError
from yearclass.models.catch_equation import analyse_cohort
from yearclass.models.cohort_seasons import equivalent_season, seasonal_catch, timing_of_f
from yearclass.models.dynamics import Season, catch_numbers

pytestmark = pytest.mark.slow


@cache
def truth(even=False):
    return seasonal.simulate(EVEN) if even else seasonal.simulate(UNEVEN, m_shares=[0.0, 0.3, 0.5, 0.2])


def assert_true_by_season(estimates, rtol):
    numbers = estimates.by_season.numbers["value"].to_numpy().reshape(truth().numbers.shape)
    f = estimates.by_season.fishing_mortality["value"].to_numpy().reshape(truth().numbers.shape)
    np.testing.assert_allclose(numbers, truth().numbers, rtol=rtol)
    np.testing.assert_allclose(f, truth().f.sum(axis=0), rtol=rtol)
    np.testing.assert_allclose(estimates.numbers, truth().numbers[..., 0], rtol=rtol)


def summed(**settings):
    files = {
        "catch_numbers": {"file": "data/catage.csv", "combine": "sum"},
        "catch_weights": {"file": "data/wcatch.csv", "combine": "mean"},
        "natural_mortality": {"file": "data/natmort.csv", "combine": "sum"},
    }
    return {"catch_seasons": None, "files": files, **settings}


def test_the_true_terminal_f_gives_the_seasonal_truth_and_a_yearly_analysis_does_not(tmp_path):
    results = run_steps(project(tmp_path / "seasons", truth()), "tuning")
    assert_true_by_season(results.cohort, 1e-8)
    assert_true_by_season(results.assessment, 1e-8)
    tonnes = (truth().catch.sum(axis=0) * WEIGHTS).sum(axis=1)
    np.testing.assert_allclose(results.assessment.by_season.summary["catch"], tonnes.ravel())
    np.testing.assert_allclose(results.assessment.summary["catch"], tonnes.sum(axis=1))

    yearly = run_steps(project(tmp_path / "yearly", truth(), data=summed()), "tuning").assessment
    assert yearly.by_season is None
    assert np.abs(yearly.numbers / truth().numbers[..., 0] - 1).max(axis=None) > 0.02


@pytest.mark.parametrize("method", ["adapt", pytest.param("survey", marks=pytest.mark.long)])
def test_a_survey_in_the_fishing_season_tunes_to_the_seasonal_truth(tmp_path, method):
    results = run_steps(project(tmp_path, truth(), tuning={"method": method, "oldest_f": "given"}), "tuning")
    assert_true_by_season(results.assessment, 1e-6)


def test_an_even_f_gives_the_yearly_result(tmp_path):
    tuning = {"method": "adapt", "oldest_f": "given"}
    by_season = run_steps(project(tmp_path / "seasons", truth(even=True), tuning=tuning), "tuning").assessment
    yearly = run_steps(project(tmp_path / "yearly", truth(even=True), tuning=tuning, data=summed()), "tuning")
    np.testing.assert_allclose(by_season.numbers, yearly.assessment.numbers, rtol=1e-6)
    np.testing.assert_allclose(by_season.by_season.season.length, 1, atol=1e-6)


@pytest.mark.parametrize(
    ("seasons", "fishing_season"), [pytest.param(1, [0, 1], marks=pytest.mark.long), ({"1": [0.2, 0.45]}, [0.2, 0.45])]
)
def test_one_season_gives_the_yearly_advice(tmp_path, seasons, fishing_season):
    catch = truth().catch.sum(axis=(0, 3))
    runs = []
    for data in ({"catch_seasons": seasons}, {"catch_seasons": None, "fishing_season": fishing_season}):
        folder = project(tmp_path / str(len(runs)), truth(), data=data, tuning={"method": "xsa"})
        write_csv(folder / "data/catage.csv", by_quarter(catch[..., None], labels=[1]))
        write_csv(folder / "data/wcatch.csv", by_year(WEIGHTS[:, 1]))
        write_csv(folder / "data/natmort.csv", by_year(seasonal.M))
        runs.append(run_steps(folder, "forecast"))
    np.testing.assert_allclose(runs[0].assessment.numbers, runs[1].assessment.numbers, rtol=1e-10)
    on_pope = [[note.text for note in run.assessment.notes if "Pope" in note.text] for run in runs]
    assert on_pope[0] == on_pope[1]
    np.testing.assert_allclose(runs[0].forecast.inputs["season_end"], fishing_season[1])
    np.testing.assert_allclose(runs[0].forecast.multipliers["catch"], runs[1].forecast.multipliers["catch"], rtol=1e-9)


@pytest.mark.parametrize("by_pope", [False, True])
def test_the_equivalent_season_takes_the_same_catch_at_any_f_and_m(by_pope):
    f, m = np.meshgrid([0.0, 1e-4, 0.5, 9.0], [0.0, 0.2, 3.0])
    seasons, cells = Season(np.array([0.0, 0.3, 0.9]), np.array([0.1, 0.6, 1.0])), np.full(f.shape, by_pope)
    shares = np.broadcast_to([0.7, 0.0, 0.3], (*f.shape, 3))
    timing = timing_of_f(f, m, shares, seasons, cells)
    catch = seasonal_catch(np.ones(f.shape), f, m, timing, cells)
    np.testing.assert_allclose(catch, shares * catch.sum(axis=-1, keepdims=True), rtol=1e-9)
    season = equivalent_season(f, m, timing, cells)
    if by_pope:
        yearly = np.exp(-m * (season.start + season.end) / 2) * (1 - np.exp(-f))
    else:
        yearly = catch_numbers(np.ones(f.shape), f, m, season)
    np.testing.assert_allclose(yearly, catch.sum(axis=-1), rtol=1e-9)


def test_the_gear_simulator_replays_each_gear_by_season(tmp_path):
    scenarios = {"Closed": {"closed_seasons": [4], "gears": ["Trawl"]}, "Nets out": {"closed_seasons": [4]}}
    results = run_steps(project(tmp_path, truth(), gears=True, fleets={"scenarios": scenarios}), "fleets")
    past = results.fleets.gears.catch
    tonnes = (truth().catch * WEIGHTS).sum(axis=(2, 3)).T
    for column in ("simulated", "observed"):
        by_gear = past.pivot(index="year", columns="gear", values=column)
        np.testing.assert_allclose(by_gear[list(seasonal.GEARS)], tonnes[1:], rtol=1e-8)
    runs = results.fleets.gears.scenarios.groupby("scenario", sort=False)
    status_quo, trawl_closed, all_closed = (
        rows.pivot(index="year", columns="gear", values="catch") for _, rows in runs
    )
    np.testing.assert_allclose(trawl_closed, status_quo, rtol=1e-9)  # the trawl never fishes in the fourth quarter
    assert all_closed["Nets"][YEARS[-1] + 2] < 0.6 * status_quo["Nets"][YEARS[-1] + 2]


def long_rows(catch, label):
    cells = np.ndenumerate(catch)
    return [["Année", "Trimestre", "Age", "Valeur"], *([YEARS[y], label(q), a + 1, float(v)] for (y, a, q), v in cells)]


def quarters_across(catch):
    rows = [[YEARS[year], age + 1, *catch[year, age].tolist()] for year, age in np.ndindex(catch.shape[:2])]
    return [["year", "age", "Q1", "Q2", "Q3", "Q4"], *rows]


@pytest.mark.parametrize("layout", [lambda catch: long_rows(catch, lambda q: f"T{q + 1}"), quarters_across, None])
def test_every_layout_gives_the_same_catch_by_season(tmp_path, layout):
    catch = truth().catch.sum(axis=0)
    folder = project(tmp_path, truth(), gears=layout is None)
    if layout is None:
        (folder / "data/catage.csv").unlink()
    else:
        write_csv(folder / "data/catage.csv", layout(catch))
    np.testing.assert_allclose(run_steps(folder, "data").stock.by_season.numbers, catch)


def test_a_plus_group_keeps_each_season_s_numbers_and_tonnes(tmp_path):
    by_season = run_steps(project(tmp_path, truth(), data={"plus_group": 4}), "data").stock.by_season
    catch = truth().catch.sum(axis=0)
    np.testing.assert_allclose(by_season.numbers[:, -1], catch[:, 3:].sum(axis=1))
    np.testing.assert_allclose((by_season.numbers * by_season.weights)[:, -1], (catch * WEIGHTS)[:, 3:].sum(axis=1))


def test_m_by_season_may_be_a_rate_per_year_and_effort_is_summed(tmp_path):
    folder = project(
        tmp_path, truth(), data={"files": {"natural_mortality": {"file": "data/natmort.csv", "combine": "mean"}}}
    )
    write_csv(folder / "data/natmort.csv", by_quarter(np.broadcast_to(4 * truth().m, truth().numbers.shape)))
    write_csv(folder / "data/effort.csv", [["Year", "Step1", "Step2"], *([year, 1, year] for year in YEARS)])
    stock = run_steps(folder, "data").stock
    np.testing.assert_allclose(stock.biology.natural_mortality[0, :, None] * stock.by_season.m_shares[0], truth().m)
    assert [gear.effort.tolist() for gear in stock.gears] == [(YEARS + 1).tolist()]


def test_init_says_how_it_took_the_seasons(tmp_path, capsys):
    seasonal.write_data(tmp_path / "fish", truth())
    add_stock(tmp_path / "project", "fish", Draft(tmp_path / "fish", None, {}))
    assert "the year is taken to have 4 of equal length" in " ".join(capsys.readouterr().out.split())
    assert "  catch_seasons: 4\n" in (tmp_path / "project/config/stocks/fish.yaml").read_text()


def test_a_year_that_is_not_over_is_warned_of(tmp_path):
    folder = project(tmp_path, truth())
    write_csv(folder / "data/catage.csv", by_quarter(truth().catch.sum(axis=0))[:-1])
    assert "has no rows for season 4 in 2015" in all_notes(run_steps(folder, "data"), "warning")


@pytest.mark.parametrize(
    ("data", "problem"),
    [
        ({"catch_seasons": 2}, "line 4: the season `3` is not among those of data.catch_seasons"),
        ({"catch_seasons": None}, "set data.catch_seasons"),
        ({"catch_seasons": {"a": [0, 0.6], "b": [0.5, 1]}}, "do not overlap"),
        ({"catch_seasons": 4, "fishing_season": [0, 0.5]}, "not both"),
    ],
)
def test_seasons_that_do_not_fit_are_refused(tmp_path, data, problem):
    seasonal.write_data(tmp_path / "data", truth())
    with pytest.raises(InputError, match=problem):
        yc.read_stock(tmp_path / "data", **data)


def test_a_season_with_a_catch_needs_a_weight(tmp_path):
    seasonal.write_data(tmp_path / "data", truth())
    weights = np.tile(WEIGHTS, (len(YEARS), 1, 1))
    weights[2, 1, 2] = 0
    write_csv(tmp_path / "data/wcatch.csv", by_quarter(weights))
    with pytest.raises(InputError, match="age 2 was caught in season 3 of 2002, but has no weight"):
        yc.read_stock(tmp_path / "data", catch_seasons=4)


@pytest.mark.shared
def test_the_sandeel_s_half_years_are_worked_back_as_one_cohort_would_be(tmp_path):
    overrides = {"natural_mortality": 1.0, "maturity": 0.5, "stock_weights": 0.01, "catch_weights": 0.01}
    stock = yc.read_stock(shared("inputs/taf-sandeel"), catch_seasons=2, overrides=overrides)
    fit = yc.assess(stock, "none", cohort={"terminal_f": 0.6})
    cells = fit.by_season.reset_index().query("year - age == 1985 and age < 4")
    numbers, f = analyse_cohort(cells["catch"].to_numpy(), 1.0, 2 * cells["f"].iloc[-1], lengths=0.5)
    np.testing.assert_allclose(cells["numbers"], numbers, rtol=1e-8)
    np.testing.assert_allclose(cells["f"], f / 2, rtol=1e-8)
    assert cells["f"].iloc[-2:].sum() == pytest.approx(0.6)


@pytest.mark.long
def test_the_page_shows_the_seasons(tmp_path):
    run_steps(project(tmp_path, truth(), tuning={"method": "xsa"}), "pages")
    (page,) = tmp_path.glob("results/**/assessment.qmd")
    assert "## Seasons" in page.read_text("utf-8")
    assert "F, season 4" in page.read_text("utf-8")

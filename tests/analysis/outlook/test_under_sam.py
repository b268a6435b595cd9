"""The steps after a state-space fit, on the simulated pelagic stock, against hand calculations and whole runs."""

import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import sam_cases
from support import PELAGIC, QUICK, all_notes, edit_matrix, pelagic_project, run_steps, shared, write_settings

from yearclass.analysis.advice.change.carry_over import with_later_weights
from yearclass.analysis.advice.change.differences import changed_cells, changed_model
from yearclass.analysis.advice.change.stages import stages
from yearclass.analysis.advice.reruns import rerun_assessment
from yearclass.analysis.assessment.bootstrap import bootstrap_assessment
from yearclass.analysis.outlook.fitted_catch import check_recent_catches
from yearclass.analysis.outlook.forecast.start import unobserved_recruits
from yearclass.analysis.risk.futures import Futures
from yearclass.cli.main import main
from yearclass.notes import Notes
from yearclass.pipeline.previous import load_edition
from yearclass.settings.assessment import Bootstrap
from yearclass.settings.risk import Risk

pytestmark = pytest.mark.slow

POINTS = {"fmsy": 0.3, "blim": 150_000}
FEW_RUNS = {
    "bootstrap": {"replicates": 0},
    "reference_points": POINTS,
    "hindcast": {"years": 2},
    "sensitivity": {"terminal_f": [0.5], "natural_mortality": [1.25], "catch": [1.2], "recent_catch": []},
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return pelagic_project(tmp_path_factory.mktemp("pelagic"), **FEW_RUNS | {"bootstrap": {"replicates": 1000}})


@pytest.fixture(scope="module")
def results(folder):
    run_steps(folder, "hindcast")
    return run_steps(folder, "sensitivity")


def estimates(results, year):
    table = results.assessment.state_space.estimates
    return table[table["year"] == year].set_index("quantity")


def states(results, year):
    table = results.assessment.state_space.states
    return table[table["year"] == year]


def from_file(name):
    """By year, from 1988. A file with one row or one value holds for every year."""
    values = np.loadtxt(PELAGIC / name, skiprows=5, ndmin=2)
    rows = np.broadcast_to(values, (39 if len(values) == 1 else len(values), 8))
    return pd.DataFrame(rows, index=1988 + np.arange(len(rows)))


@pytest.mark.long
def test_the_draws_have_the_standard_errors_of_the_delta_method(results):
    bootstrap = results.bootstrap
    for quantity, row in estimates(results, 2025).iterrows():
        drawn = bootstrap.replicates[quantity]
        assert np.log(drawn).std() == pytest.approx(row["sd_log"], rel=0.08)
        interval = bootstrap.intervals.iloc[-1][[f"{quantity}_low", f"{quantity}_high"]].tolist()
        assert drawn.quantile([0.05, 0.95]).tolist() == pytest.approx(interval, rel=0.05)
    interim = bootstrap.at_age[bootstrap.at_age["year"] == 2026]
    spread = np.log(interim["numbers"]).groupby(interim["age"]).std()
    assert spread.to_numpy() == pytest.approx(states(results, 2026)["numbers_sd_log"].to_numpy(), rel=0.08)
    assert bootstrap.replicates["ssb"].corr(bootstrap.replicates["fbar"]) < -0.5


def test_the_intervals_need_no_draws_but_a_converged_fit(results):
    settings = results.settings("bootstrap").model_copy(update={"bootstrap": Bootstrap(replicates=0)})
    undrawn = bootstrap_assessment(results.stock, results.cohort, results.assessment, settings)
    assert undrawn.intervals.equals(results.bootstrap.intervals)
    assert undrawn.facts.log_sd["ssb"] == estimates(results, 2025)["sd_log"]["ssb"]
    assert undrawn.at_age.empty

    failed = replace(results.assessment, fit=results.assessment.fit.model_copy(update={"converged": False}))
    unknown = bootstrap_assessment(results.stock, results.cohort, failed, settings)
    assert unknown.intervals["ssb_low"].isna().all()
    assert unknown.notes[0].text == "The assessment has no confidence intervals, since its own fit did not converge."


def test_the_advice_follows_by_hand_from_the_models_interim_year(results):
    def recent(name):
        return from_file(name).loc[2023:2025].mean().to_numpy()

    f = results.assessment.fishing_mortality.loc[2023:2025].mean().to_numpy()
    left = states(results, 2026)["numbers"].to_numpy() * np.exp(-f - from_file("nm.dat").loc[2026].to_numpy())
    first_year, last_year = 2016, 2025
    recruits = np.exp(np.log(results.assessment.numbers.loc[first_year:last_year, 1]).mean())
    numbers = np.array([recruits, *left[:-2], left[-2:].sum()])
    advised_f = f * results.advice.headline.fbar / f[2:6].mean()
    z = advised_f + recent("nm.dat")
    catch = (numbers * advised_f / z * (1 - np.exp(-z))) @ recent("cw.dat")
    assert results.advice.headline.catch == pytest.approx(catch, rel=1e-9)
    assert results.forecast.assumptions.interim.tsb == pytest.approx(estimates(results, 2026)["value"]["tsb"])
    assert "starts from the assessment's own numbers for 2026" in all_notes(results)


def test_a_recent_catch_that_is_missing_or_far_from_the_fitted_one_is_a_warning(results):
    def warnings(catch):
        notes = Notes()
        check_recent_catches(replace(results.stock, catch_numbers=catch), results.assessment, [2024, 2025], notes)
        return " ".join(note.text for note in notes.of("warning"))

    population = results.assessment.population
    z = population.f + from_file("nm.dat").loc[:2025].to_numpy()
    catch = population.numbers * population.f / z * (1 - np.exp(-z))
    assert warnings(catch) == ""
    assert "In 2024-2025 the model's catch is 1.25 times the reported one" in warnings(0.8 * catch)
    catch[-2] = np.nan
    assert warnings(catch).startswith("There is no catch at age for 2024")


def test_recruits_that_no_survey_has_seen_are_known(results):
    fitted = results.assessment.residuals
    without_2026 = fitted[(fitted["year"] < 2026) | (fitted["age"] > 1)]
    assert unobserved_recruits(results.stock, fitted, [2026]) == []
    assert unobserved_recruits(results.stock, without_2026, [2025, 2026]) == [2026]


def test_each_future_starts_from_one_draw_with_its_recruits(results):
    futures = Futures(results.stock, results.assessment, results.bootstrap, results.forecast, Risk(replicates=1000))
    ((block, _),) = futures.blocks()
    at_age = results.bootstrap.at_age
    drawn = at_age[at_age["year"] == 2026].pivot(index="replicate", columns="age", values="numbers")
    assert block.interim.numbers == pytest.approx(drawn.to_numpy())


def test_bpa_names_the_fits_own_error(results):
    log_sd = estimates(results, 2025)["sd_log"]["ssb"]
    bpa = results.risk.reference_points.set_index("point").loc["bpa"]
    assert bpa["value"] == pytest.approx(POINTS["blim"] * np.exp(1.645 * max(log_sd, 0.2)))
    assert "standard error of log SSB in 2025" in bpa["basis"]
    assert f"{log_sd:.3g}" in bpa["basis"]


def test_sensitivity_scales_the_stock_with_the_catch_and_has_no_terminal_f(results):
    cases = results.sensitivity.cases.set_index("factor")
    assert cases["ssb"]["catch"] == pytest.approx(1.2 * cases["ssb"]["none"], rel=1e-4)
    assert cases["fbar"]["catch"] == pytest.approx(cases["fbar"]["none"], rel=1e-4)
    assert cases["status"]["terminal_f"] == "not_applicable"


def test_a_case_that_does_not_apply_is_not_counted_as_unconverged(results):
    earlier = (results.stock, results.cohort, results.assessment, results.bootstrap, results.simulation)
    assert rerun_assessment(*earlier, results.settings("reruns")).finding == "3 cases, of which 3 converged"


def test_sensitivity_to_m_is_a_whole_run_on_a_changed_file(results, tmp_path):
    edit_matrix(pelagic_project(tmp_path, **FEW_RUNS) / "data/nm.dat", lambda m: np.multiply(m, 1.25, out=m))
    case = results.sensitivity.cases.set_index("factor").loc["natural_mortality"]
    assert case["catch"] == pytest.approx(run_steps(tmp_path).advice.headline.catch, rel=1e-4)


def as_in_2025(folder, **settings):
    """The files as they were a year earlier: the catch ends in 2024, and the surveys in 2025 or 2024."""
    pelagic_project(folder, **FEW_RUNS | settings)
    for name in ("cn.dat", "cw.dat"):
        file = folder / "data" / name
        file.write_text("\n".join(file.read_text().replace("1988 2025", "1988 2024").splitlines()[:-1]) + "\n")
    file = folder / "data/survey.dat"
    lines = file.read_text().splitlines()
    for name, last_year in (("Egg survey", 2024), ("Young fish survey", 2025), ("Acoustic survey", 2025)):
        start = lines.index(name)
        first_year = int(lines[start + 1].split()[0])
        lines[start + 1] = f"{first_year} {last_year}"
        del lines[start + 4 + last_year - first_year + 1]
    file.write_text("\n".join(lines) + "\n")
    return folder


@pytest.fixture(scope="module")
def last_year(results, tmp_path_factory):
    taken = results.hindcast.errors["catch"].iloc[0]
    interim = {"interim": {"basis": "catch", "value": float(taken)}}
    return run_steps(as_in_2025(tmp_path_factory.mktemp("earlier"), forecast=interim))


def edition(results):
    return load_edition(results, results.root.parent)


def changes(old, new):
    steps = stages(edition(old), edition(new))
    assert not [step.reason for step in steps if step.reason]
    return {step.stage: step.change for step in steps if step.change}


def test_a_hindcast_is_a_whole_run_on_last_years_files(results, last_year):
    hindcast, interim = results.hindcast.errors.iloc[0], last_year.forecast.assumptions.interim
    assert (hindcast["last_year"], hindcast["year"]) == (2024, 2025)
    assert (hindcast["ssb"], hindcast["fbar"]) == pytest.approx((interim.ssb, interim.fbar), rel=1e-4)


def test_a_new_year_revises_nothing(results, last_year):
    change = results.advice.headline.catch - last_year.advice.headline.catch
    assert changes(last_year, results) == pytest.approx({"new_year": change})
    assert {cell.status for cell in changed_cells(last_year.stock, results.stock)} == {"new"}
    assert changed_model(edition(last_year), edition(results)) == []


def test_a_change_of_method_falls_to_the_assessment_settings(results, tmp_path):
    by_xsa = {"tuning": {"method": "xsa", "sam": {}}, "data": {"years": [1997, None]}}
    xsa = run_steps(pelagic_project(tmp_path, **FEW_RUNS | by_xsa))
    points = results.risk.points
    steps = stages(replace(edition(xsa), points=points), edition(results))
    catches = {step.stage: step.catch for step in steps}
    assert catches["new_year"] == pytest.approx(xsa.advice.headline.catch)
    assert catches["assessment_settings"] == pytest.approx(results.advice.headline.catch)
    assert not [step.reason for step in steps if step.reason]


def test_a_new_years_weights_are_data_and_a_revised_one_is_a_changed_model(results):
    def weighted(*weights):
        sam = edition(results).sam
        return replace(edition(results), sam=sam.with_fleet(sam.fleets[1].changed(weights=weights)))

    old, new = weighted((2024, 2, 1.0), (2025, 2, 2.0)), weighted((2024, 2, 1.5), (2025, 2, 2.0), (2026, 2, 3.0))
    assert changed_model(old, new) == [("model.fleets.Acoustic survey.weights", "[[2024, 2, 1.0]]", "[[2024, 2, 1.5]]")]
    assert with_later_weights(old.sam, new.sam).fleets[1].weights == ((2024, 2, 1.0), (2025, 2, 2.0), (2026, 2, 3.0))


def test_an_edit_of_model_cfg_is_named_and_falls_to_the_assessment_settings(results, folder, tmp_path, capsys):
    edited = shutil.copytree(folder, tmp_path / "edited", ignore=shutil.ignore_patterns("results"))
    cfg = edited / "data/model.cfg"
    cfg.write_text(cfg.read_text().replace("moves together.\n2", "moves together.\n0"))
    change = run_steps(edited).advice.headline.catch - results.advice.headline.catch
    assert abs(change) > 100
    assert main(["diff", str(folder), str(edited)]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert 'model.f_correlation: "by_distance" -> "independent"' in printed
    assert f"Revised data 0 The new year 0 Assessment settings {change:+,.0f}".replace(",", " ") in printed


@pytest.mark.shared
def test_cod_starts_from_the_working_groups_interim_year_and_has_its_intervals(tmp_path):
    """Its maturity is modelled, and its surveys run a year past the catch."""
    write_settings(tmp_path, sam_cases.settings_of("cod-ns-2021"))
    run_steps(tmp_path, "bootstrap")
    results = run_steps(tmp_path, "forecast")
    official = shared("working-groups/cod-ns-2021/official")
    summary, numbers = (pd.read_csv(official / name, index_col="year") for name in ("summary.csv", "n.csv"))
    assert results.forecast.inputs["numbers"].to_numpy() == pytest.approx(numbers.loc[2021].to_numpy(), rel=1e-3)
    assert results.forecast.assumptions.interim.ssb == pytest.approx(summary["ssb"][2021], rel=1e-3)
    for quantity in ("ssb", "fbar", "recruitment"):
        estimate = summary[quantity].loc[:2020]
        log_sd = np.log(summary[f"{quantity}_high"].loc[:2020] / estimate) / 2
        low = (estimate * np.exp(-1.645 * log_sd)).to_numpy()
        assert results.bootstrap.intervals[f"{quantity}_low"].to_numpy() == pytest.approx(low, rel=3e-3)
        assert np.log(results.bootstrap.replicates[quantity]).std() == pytest.approx(log_sd[2020], rel=0.08)


@pytest.mark.long
@pytest.mark.shared
@pytest.mark.parametrize("name", [*sam_cases.GROUPS, "biomass-indices", "coastal-cod", "recruitment-periods"])
def test_other_peoples_stocks_go_through_every_later_step(name, tmp_path):
    write_settings(tmp_path, sam_cases.settings_of(name) | QUICK | {"hindcast": {"years": 2}})
    for step in ("hindcast", "production", "strategies", "sensitivity"):
        results = run_steps(tmp_path, step)
    assert set(results.hindcast.runs["status"]) == {"converged"}
    cases = results.sensitivity.cases
    by_catch = cases[cases["factor"] == "catch"]
    is_free_to_scale = name != "her-wbss-2026"  # its stock-recruit curve is fixed
    expected = by_catch["multiplier"].to_numpy() * cases["ssb"].iloc[0]
    assert by_catch["ssb"].to_numpy() == pytest.approx(expected, rel=1e-4 if is_free_to_scale else 0.01)

"""From files to the advice, on stocks changed in the ways that real ones differ from the example."""

import numpy as np
import pytest
import truth
from assessing import tuned
from support import all_notes, edit_line, edit_matrix, example_project, run_briefly, run_steps
from truth import simulate

from yearclass.errors import InputError

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return run_steps(example_project(tmp_path_factory.mktemp("plain")), reuse=True)


def scenarios(results):
    return {row["scenario"]: row for row in results.advice.scenarios.to_dict("records")}


def test_every_scenario_meets_its_own_target(plain):
    rows, points = scenarios(plain), plain.risk.points
    assert {row["status"] for row in rows.values()} == {"met"}
    for name in ("blim", "bpa", "msy_btrigger"):
        assert rows[name]["ssb"] == pytest.approx(points[name], rel=1e-8)
    assert rows["catch_same"]["catch"] == pytest.approx(plain.forecast.assumptions.interim.catch, rel=1e-8)
    assert rows["zero"]["catch"] == 0
    assert rows["advice"]["catch"] == plain.advice.headline.catch == rows["fmsy"]["catch"]


def test_default_reference_points(plain):
    points = plain.risk.points
    assert points["blim"] == plain.assessment.summary["ssb"].min()
    assert points["bpa"] == points["msy_btrigger"] == pytest.approx(1.3896 * points["blim"], rel=1e-4)
    assert points["fmsy"] == plain.equilibrium.points["f0.1"]
    assert "provisional" in all_notes(plain, "warning")


def test_given_reference_points_win_and_risk_rises_with_f(tmp_path):
    given = {"blim": 80_000, "bpa": 90_000, "msy_btrigger": 95_000, "fmsy": 0.3, "fpa": 0.4, "flim": 0.6}
    results = run_steps(example_project(tmp_path, reference_points=given))
    assert given.items() <= results.risk.points.items()
    risk = results.risk.multipliers["probability_below_blim"].to_numpy()
    assert (risk[0], risk[-1]) == (0, pytest.approx(1, abs=0.01))
    assert (np.diff(risk) >= 0).all()
    advice = results.advice.headline
    assert advice.fbar == pytest.approx(0.3 * advice.ssb_advice_year / 95_000)
    assert scenarios(results)["flim"]["fbar"] == 0.6


def test_a_collapsed_stock_gets_zero_catch_and_its_targets_are_out_of_reach(tmp_path):
    results = run_briefly(example_project(tmp_path, reference_points={"blim": 200_000}))
    advice = results.advice.headline
    assert (advice.catch, advice.clause) == (0, "zero_catch")
    assert "below MSY Btrigger, Bpa and Blim" in advice.status
    assert scenarios(results)["blim"]["status"] == "out_of_reach"
    page = (tmp_path / "results/quarto/fish/advice.qmd").read_text(encoding="utf-8")
    assert "there should be zero catch in 2027" in page
    assert "Out of reach even with no catch" in page


@pytest.mark.parametrize("first_age", [0, 3])
def test_ages_are_labels_not_positions(tmp_path, plain, first_age):
    shift = first_age - 1
    example_project(tmp_path, fbar_ages=[3 + shift, 6 + shift])
    for path in (tmp_path / "data").glob("*.txt"):
        lines = path.read_text().splitlines()
        if path.name == "fleet.txt":
            headers = [number + 3 for number, line in enumerate(lines, 1) if number > 1 and line[0].isalpha()]
        else:
            headers = [] if path.name == "index.txt" else [4]
        for number in headers:
            edit_line(path, number, lambda line: " ".join(str(int(age) + shift) for age in line.split()))
    results = run_steps(tmp_path)
    assert results.assessment.numbers.columns[0] == first_age
    assert results.advice.headline == plain.advice.headline


def test_a_stock_without_a_plus_group(tmp_path):
    results = run_briefly(example_project(tmp_path, data={"plus_group": None}))
    numbers, f = results.assessment.population.numbers, results.assessment.population.f
    assert numbers[1:, -1] == pytest.approx(numbers[:-1, -2] * np.exp(-f[:-1, -2] - 0.2))
    assert results.forecast.inputs["numbers"].iloc[-1] == pytest.approx(numbers[-1, -2] * np.exp(-f[-1, -2] - 0.2))


def test_an_untuned_assessment_is_the_cohort_analysis_and_says_so(tmp_path):
    settings = {"tuning": {"method": "none"}, "cohort": {"terminal_f": 0.3, "equation": "pope"}}
    results = run_briefly(example_project(tmp_path, **settings))
    assert np.array_equal(results.assessment.population.numbers, results.cohort.numbers.to_numpy())
    assert results.assessment.population.f[-1] == pytest.approx(0.3)
    assert "not tuned" in all_notes(results, "warning")


def test_scattered_zero_catches_give_finite_and_similar_advice(tmp_path, plain):
    example_project(tmp_path, data={"plus_group": 10})

    def zeros(values):
        values[[3, 17, 33, 34], [8, 9, 8, 9]] = 0

    edit_matrix(tmp_path / "data/lanum.txt", zeros)
    results = run_briefly(tmp_path)
    assert results.assessment.population.numbers.min() > 0
    assert results.advice.headline.catch == pytest.approx(plain.advice.headline.catch, rel=0.1)
    assert "plus group has no catch" in all_notes(results, "warning")


def test_the_seed_alone_decides_the_draws(tmp_path, plain):
    same, other = (run_steps(example_project(tmp_path / str(seed), risk={"seed": seed}), "risk") for seed in (1, 2))
    draws = [(results.folder / "risk/replicates.csv").read_bytes() for results in (plain, same, other)]
    assert draws[0] == draws[1] != draws[2]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"fbar_ages": [0, 6]}, r"line 3: `fbar_ages` is 0 to 6, but the assessment has ages 1-10"),
        ({"data": {"plus_group": 14}}, r"line 3: `data.plus_group` is 14"),
        ({"data": {"years": [1950, None]}}, r"`data.years` names 1950"),
        ({"data": {"path": "gone"}}, r"line 2: `data.path` is gone"),
        ({"cohort": {"terminal_f": "gone.csv"}}, r"gone.csv does not exist"),
        ({"tuning": {"method": "none"}}, r"a terminal F that nobody chose"),
        ({"tuning": {"exclude_fleets": ["trawl"]}}, r"names trawl, but there is no such fleet. The fleets are: Trawl"),
        (
            {"tuning": {"exclude_fleets": ["Trawl", "Gillnet", "Autumn survey", "Recruit index"]}},
            r"no fleet has an index",
        ),
        ({"tuning": {"xsa": {"plateau_age": 10}}}, r"`tuning.xsa.plateau_age` is 10"),
        ({"forecast": {"interim": {"basis": "catch", "value": 1e7}}}, r"even F = 5 takes only"),
        ({"reference_points": {"blim": 9e4, "bpa": 8e4}}, r"leaves Bpa \(80.000\) below Blim"),
    ],
)
def test_settings_that_do_not_suit_the_data(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        run_steps(example_project(tmp_path, **settings))


def test_the_proxy_for_fmsy_never_exceeds_a_given_limit(tmp_path):
    results = run_steps(example_project(tmp_path, reference_points={"fpa": 0.12, "flim": 0.17}))
    assert results.advice.headline.fbar == 0.12


@pytest.mark.parametrize(
    ("forecast", "ending"),
    [
        ({}, "below Blim in 2027."),
        ({"f_after_advice": "status_quo", "ssb_target_year": "year_after"}, "then resumes at the recent rate."),
    ],
)
def test_with_fishing_before_spawning_more_f_still_means_less_ssb(tmp_path, forecast, ending):
    settings = {"data": {"overrides": {"f_before_spawning": 0.9}}, "reference_points": {"blim": 150_000}}
    results = run_steps(example_project(tmp_path, forecast=forecast, **settings))
    table = results.advice.scenarios
    assert (np.diff(table.sort_values("fbar")["ssb_change"]) <= 0).all()
    assert results.advice.headline.sentence.endswith(ending)


def test_recent_year_classes_can_be_left_out_of_the_mean(tmp_path, plain):
    results = run_steps(example_project(tmp_path, forecast={"recruitment": {"years": 3, "omit_last": 2}}), "risk")
    expected = np.prod(plain.assessment.summary["recruitment"].to_numpy()[-5:-2]) ** (1 / 3)
    assert results.forecast.assumptions.recruits[0] == pytest.approx(expected)
    assert "geometric mean of 2021-2023" in all_notes(results)


def test_the_example_raises_no_doubt_before_its_reference_points(plain):
    assert plain.notes("data", "cohort", "tuning", "equilibrium", "forecast").of("warning") == []


@pytest.mark.parametrize(("fmsy", "flagged"), [(0.05, True), (0.35, False), (1.5, True)])
def test_advice_far_from_the_last_catch_is_flagged(tmp_path, fmsy, flagged):
    results = run_steps(example_project(tmp_path, reference_points={"fmsy": fmsy}))
    assert ("times the catch of 2025" in all_notes(results, "warning")) == flagged


def test_the_forecast_keeps_to_the_latest_season(tmp_path):
    stock = simulate(steady=True, season=(0, 0.2))
    seasons = {1990: [0, 1], 1991: [0, 0.2]}
    results = tuned(tmp_path, stock, "survey", until="forecast", data={"fishing_season": seasons})
    numbers, f = results.forecast.inputs["numbers"].to_numpy(), stock.f[-1]
    z = f + 0.2 * truth.M
    expected = (numbers * f / z * (1 - np.exp(-z))) @ truth.WEIGHTS
    assert results.forecast.assumptions.interim.catch == pytest.approx(expected, rel=0.005)
    assert "from 0 to 1 of the year in 1990 and from 0 to 0.2 of the year in 1991-2019" in all_notes(results)

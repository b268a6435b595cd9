"""The advice under errors in terminal F, M and the catches, against runs with those errors."""

import numpy as np
import pandas as pd
import pytest
from assessing import last, one_row
from support import edit_matrix, example_project, run_steps

from yearclass.analysis.advice.reruns import fitted_runs
from yearclass.analysis.advice.wrong_inputs import reruns
from yearclass.analysis.advice.xsa_choices import note_spread
from yearclass.analysis.assessment.case import Case
from yearclass.notes import Notes
from yearclass.pipeline.steps import STOCK_STEPS, steps_until

pytestmark = pytest.mark.slow

IN_FULL = {"risk": {"replicates": 1000}, "long_term": {}}
AT_FPA = {"reference_points": {"fmsy": 0.3, "fpa": "fp05"}, "advice": {"rule": "precautionary"}}


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return run_steps(
        example_project(tmp_path_factory.mktemp("example"), bootstrap={"replicates": 100}), "pages", reuse=True
    )


def test_the_unchanged_case_is_the_advice_and_scaled_catches_scale_it(example):
    advised = example.advice.headline.catch
    assert one_row(example.sensitivity.cases, factor="none")["catch"] == advised
    row = one_row(example.sensitivity.cases, factor="catch", multiplier=0.8)
    assert (row["catch"], row["fbar"]) == pytest.approx((0.8 * advised, last(example, "fbar")), rel=1e-8)


def test_a_wrong_m_is_carried_to_the_advice_as_a_run_on_that_m_would(tmp_path, example):
    edit_matrix(example_project(tmp_path) / "data/natmor.txt", lambda values: values.__imul__(1.25))
    row = one_row(example.sensitivity.cases, factor="natural_mortality", multiplier=1.25)
    assert row["catch"] == pytest.approx(run_steps(tmp_path).advice.headline.catch, rel=1e-8)


def test_a_wrong_terminal_f_fades_along_the_cohort(example):
    cohort = example.sensitivity.cohort
    halved, base = cohort.query("factor == 'terminal_f' and multiplier == 0.5"), cohort.query("factor == 'none'")
    error = halved["numbers"].to_numpy() / base["numbers"].to_numpy() - 1
    assert halved["f"].iloc[-1] == pytest.approx(base["f"].iloc[-1] / 2)
    assert (np.diff(error) > 0).all()
    assert 0 < error[0] < error[-1] / 5


@pytest.mark.parametrize(
    ("multiplier", "point", "settings"),
    [
        (1.5, "fmsy", {"reference_points": {"blim": 95_000, "bpa": 96_000}, "long_term": {"years": 80}}),
        pytest.param(0.5, "fmsy", IN_FULL, marks=pytest.mark.long),
        pytest.param(1.5, "fpa", IN_FULL | AT_FPA, marks=pytest.mark.long),
    ],
    ids=["capped by Fp05", "at the higher of two ripples", "at Fpa"],
)
def test_a_case_has_the_simulated_points_of_a_whole_run(tmp_path, multiplier, point, settings):
    only_m = {"terminal_f": [], "natural_mortality": [multiplier], "catch": [], "recent_catch": [], "xsa": None}
    assessed = run_steps(example_project(tmp_path / "one", **settings, sensitivity=only_m), "sensitivity")
    project = example_project(tmp_path / "other", **settings)
    edit_matrix(project / "data/natmor.txt", lambda values: values.__imul__(multiplier))
    whole = run_steps(project)
    case, expected = assessed.sensitivity.cases.iloc[1], (whole.risk.points["fmsy"], whole.advice.headline.catch)
    assert (case["fmsy"], case["catch"]) == pytest.approx(expected, rel=0.02)
    assert case["f_points"] == "simulated"
    assert whole.risk.points[point] != pytest.approx(assessed.risk.points[point], rel=0.05)


def test_the_sheet_leaves_out_an_estimated_flim_and_the_report_keeps_it(example):
    pages = example.folder.parent / "quarto/fish"
    assert "Flim" not in (pages / "advice.qmd").read_text(encoding="utf-8")
    assert "| Flim |" in (pages / "risk.qmd").read_text(encoding="utf-8")
    assert "flim" in example.advice.scenarios["scenario"].tolist()
    assert "| A plateau at age 3 |" in (pages / "sensitivity.qmd").read_text(encoding="utf-8")


def test_each_other_choice_of_xsa_is_a_run_with_that_setting(tmp_path, example):
    choices = example.sensitivity.choices
    assert choices["setting"].tolist() == ["plateau_age"] * 3 + ["f_shrinkage.se", "taper.years"]
    for number, xsa in ((0, {"plateau_age": 3}), (3, {"f_shrinkage": {"se": 0.5}}), (4, {"taper": {}})):
        whole = run_steps(example_project(tmp_path / str(number), tuning={"xsa": xsa}))
        expected = (last(whole, "ssb"), whole.advice.headline.catch)
        assert tuple(choices.loc[number, ["ssb", "catch"]]) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    ("ssb", "catch", "level"), [(110, 11, "assumption"), (125, 11, "warning"), (110, 7, "warning")]
)
def test_a_wide_spread_over_the_choices_is_a_warning(ssb, catch, level):
    choices = pd.DataFrame({"choice": ["this", "that", "none"], "ssb": [99, ssb, None], "catch": [10.1, catch, None]})
    notes = Notes()
    note_spread(choices, pd.Series({"ssb": 100, "catch": 10}), 2025, notes)
    assert [(note.level, note.setting) for note in notes] == [(level, "tuning.xsa")]
    assert f"from 99 to {ssb} t" in notes[0].text
    assert "comes with that." in notes[0].text


def test_a_changed_forecast_does_not_repeat_the_refits():
    assert not any("forecast" in STOCK_STEPS[step].settings for step in steps_until("reruns"))


def test_the_files_of_the_reruns_give_back_each_changed_stock_and_its_fit(example):
    settings = example.settings("reruns")
    case = Case.to_refit(example.stock, example.cohort, example.assessment, settings)
    loaded = fitted_runs(example.stock, example.reruns)
    runs = list(reruns(case, example.assessment, settings.sensitivity))
    assert {"natural_mortality", "catch"} <= {run.factor for run in runs}
    for number, run in enumerate(runs):
        stock, population = loaded[number].stock, loaded[number].population
        assert np.array_equal(population.numbers, run.fit.population.numbers)
        assert np.array_equal(population.f, run.fit.population.f)
        assert np.array_equal(stock.catch_numbers, run.stock.catch_numbers)
        for name, values in vars(run.stock.biology).items():
            assert np.array_equal(getattr(stock.biology, name), values, equal_nan=True)

"""The catch explorer: its table against the scenarios, and its script in Chromium."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import reported
from browsing import browser
from support import example_project, run_steps

from yearclass.analysis.advice.explorer import round_values
from yearclass.report.markdown import render
from yearclass.report.pages import explorer
from yearclass.report.view import StockView
from yearclass.results.stock import StockResults
from yearclass.wording import rounded, whole

pytestmark = pytest.mark.slow

FIGURES = ["fbar", "catch", "landings", "by_catch", "ssb_advice_year", "ssb", "ssb_change", "probability_below_blim"]
SCENARIOS = [{"catch": 20_000}, {"f": 0.5}, {"gears": {"Trawl": {"multiplier": 0.5}}}]


@pytest.fixture(scope="module")
def autumn(tmp_path_factory):
    """An autumn spawner with a by-catch."""
    settings = {
        "data": {"overrides": {"f_before_spawning": 0.6, "m_before_spawning": 0.6}},
        "gears": {"Trawl": {}, "Gillnet": {"by_catch": True}},
        "reference_points": {"blim": 40_000, "fmsy": 0.3, "fpa": 0.4, "flim": 0.6},
        "advice": {"scenarios": SCENARIOS},
    }
    return run_steps(example_project(tmp_path_factory.mktemp("explorer"), **settings), reuse=True)


def round_row(rows, source, column, value):
    (row,) = rows[(rows["source"] == source) & np.isclose(rows[column], value, rtol=1e-6)].to_dict("records")
    return row


def scenario(advice, name):
    return advice.scenarios.set_index("scenario").loc[name]


def with_rows(results, rows):
    changed = StockResults("fish", results.root)
    changed.keep(replace(results.advice, explorer=rows))
    return StockView(changed, None, False, ())


def source_of(view):
    return render("explorer.qmd", view.language, view=view, results=view.results, explorer=explorer)


def test_a_round_catch_or_f_gives_what_a_scenario_that_asks_for_it_does(autumn):
    advice = autumn.advice
    for name, source, column, value in (("own_1", "catch", "catch", 20_000), ("own_2", "f", "fbar", 0.5)):
        row = round_row(advice.explorer, source, column, value)
        assert [row[figure] for figure in FIGURES] == pytest.approx(scenario(advice, name)[FIGURES].tolist(), rel=1e-6)
    assert advice.explorer[FIGURES].iloc[0].tolist() == advice.scenarios[FIGURES].iloc[0].tolist()
    assert "own_3" not in advice.explorer["scenario"].tolist()  # its gears are others
    assert advice.explorer["fbar"].min() == advice.headline.f_by_catch > 0


def test_under_a_stochastic_forecast_the_rows_are_medians_too():
    advice = reported.results("xsa").advice
    row = round_row(advice.explorer, "f", "fbar", 0.6)
    assert [row[figure] for figure in FIGURES] == pytest.approx(scenario(advice, "flim")[FIGURES].tolist(), rel=1e-9)
    catches = advice.explorer.loc[advice.explorer["source"] == "catch", "catch"]
    assert (catches.round() % 100 == 0).all()


def test_without_ages_a_round_f_gives_what_the_scenario_does():
    advice = reported.results("effort").catch_effort_advice
    row, at_fmsy = round_row(advice.explorer, "f", "relative_f", 1), scenario(advice, "fmsy")
    assert (row["catch"], row["relative_biomass"]) == pytest.approx((at_fmsy["catch"], at_fmsy["relative_biomass"]))
    assert row["standing"].startswith("F is at Fmsy.")
    options = explorer.of(reported.view("effort"))
    assert [bool(warning) for warning in options.warnings] == (advice.explorer["relative_f"] > 1 + 1e-9).tolist()


def test_f_is_marked_beyond_fpa_and_beyond_the_limit(autumn):
    options = explorer.of(StockView(autumn, None, False, ()))
    for fbar, mark, words in ((0.4, "", "at Fpa"), (0.5, "§", "below Flim"), (0.6, "§", "at Flim"), (0.7, "‡", "")):
        row = int(np.isclose(options.rows["fbar"], fbar).argmax())
        assert options.warnings[row][:1] == mark
        assert words in options.rows["standing"][row]


@pytest.mark.parametrize("usual", [0.004, 0.23, 1.0, 7.0, 149_014.0])
def test_the_values_are_round_and_few_at_any_size(usual):
    values = round_values(usual, 20 * usual, 40)
    assert 80 <= len(values) <= 250
    assert (np.diff(values) > 0).all()
    assert values.tolist() == [float(f"{value:.3g}") for value in values]
    assert values[-1] > 18 * usual


def test_a_missing_risk_is_left_out_and_older_results_have_no_explorer(autumn):
    without_risk = with_rows(autumn, autumn.advice.explorer.assign(probability_below_blim=np.nan))
    assert "Risk" in source_of(StockView(autumn, None, False, ()))
    assert "Risk" not in source_of(without_risk)
    assert "NaN" not in source_of(without_risk).partition("<script>")[0]
    assert source_of(with_rows(autumn, pd.DataFrame())).strip() == ""


def test_the_script_by_keyboard_in_french(autumn):
    view, advice = StockView(autumn, None, False, (), "fr"), autumn.advice
    html = source_of(view).split("```")[1].removeprefix("{=html}")

    def figures(row):
        return [whole(row["catch"]), rounded(row["fbar"]).replace(".", ",")]

    with browser(360) as page:
        page.set_content(html)
        catch, f = page.get_by_role("textbox").all()
        remark = page.locator(".explorer-remark")

        def shown():
            return page.locator("dd").all_text_contents()

        assert shown()[:2] == figures(scenario(advice, "advice"))
        page.keyboard.press("Tab")
        page.keyboard.press("Home")
        assert shown()[:2] == figures(scenario(advice, "zero"))
        assert page.get_by_role("slider").first.get_attribute("aria-valuetext") == shown()[0]
        for typed in ("20 000", "20.000", "20000,0"):
            catch.fill(typed)
            assert (shown()[:2], remark.text_content()) == (figures(scenario(advice, "own_1")), "")
        assert whole(scenario(advice, "own_1")["ssb"]) in shown()
        f.fill("0,5")
        assert shown()[:2] == figures(scenario(advice, "own_2"))
        assert page.locator(".explorer-warning").text_content().startswith("§")
        for typed, said in (("0,5001", "nearest"), ("-1", "unread"), ("abc", "unread"), ("99", "outside")):
            f.fill(typed)
            assert remark.text_content() == remark.get_attribute(f"data-{said}")
        page.get_by_role("button").press("Enter")
        assert shown()[:2] == figures(scenario(advice, "advice"))

"""Advice from working groups' raw files beside their own, and real stocks whose forecast once went wrong."""

import json
import re

import numpy as np
import pytest
import yaml
from support import QUICK, ROOT, all_notes, merged, run_steps, shared, write_settings

pytestmark = pytest.mark.shared

TURBOT = """
data: {path: data/tur-ns-2018/data}
tuning: {method: sam, sam: {config: data/tur-ns-2018/conf/model.cfg}}
forecast:
  interim: {basis: f, value: 0.32}
  selectivity_years: [2015, 2017]
  biology_years: [2017, 2017]
  recruitment: {method: geometric_mean, years: [1981, 2017]}
reference_points:
  {blim: 2974, bpa: 4215, msy_btrigger: 6387, fmsy: 0.36, fmsy_lower: 0.25, fmsy_upper: 0.48, fpa: 0.43, flim: 0.61}
advice: {history: {2018: {tac: 4952}}, tac_change: 15}
"""
HADDOCK = """
data: {path: data/had-ns-2024/data}
fbar_ages: [2, 4]
tuning:
  method: external
  external: {numbers: data/had-ns-2024/official/n.csv, fishing_mortality: data/had-ns-2024/official/f.csv}
forecast:
  status_quo: last_year
  recruitment: {method: resample, years: [2000, 2023]}
  weights:
    stock: data/had-ns-2024/forecast-weights/stock.txt
    catch: data/had-ns-2024/forecast-weights/catch.txt
    landings: data/had-ns-2024/forecast-weights/landings.txt
    discards: data/had-ns-2024/forecast-weights/discards.txt
reference_points: {fmsy: 0.174, fpa: 0.174}
"""


def blue_whiting():
    page = (ROOT / "docs/how-to/move-a-sam-stock.md").read_text(encoding="utf-8")
    return re.search(r"```yaml\n(name: Blue whiting.*?)```", page, re.DOTALL)[1]


def group_advice(folder, text, **changes):
    settings = yaml.safe_load(text.replace(" data/", f" {shared('working-groups').as_posix()}/"))
    write_settings(folder, merged(settings | QUICK, changes))
    return run_steps(folder)


def official(stock):
    return json.loads(shared("working-groups", stock, "official.json").read_text())


def stock_advice(folder, stock, fbar_ages, **settings):
    base = {"data": {"path": str(shared("stocks", stock))}, "fbar_ages": fbar_ages, "bootstrap": {"replicates": 0}}
    write_settings(folder, merged(base | QUICK, settings))
    return run_steps(folder)


@pytest.mark.parametrize(
    ("stock", "settings", "names"),
    [
        (
            "whb-2025",
            blue_whiting(),
            "advice fmsy zero fpa blim bpa msy_btrigger interim_f own_1 catch_same catch_down own_2 own_3 own_4",
        ),
        (
            "tur-ns-2018",
            TURBOT,
            "zero tac_same tac_up tac_down fpa fmsy_upper fmsy_lower fmsy flim interim_f blim bpa msy_btrigger",
        ),
    ],
    ids=["blue whiting", "turbot"],
)
def test_a_groups_advice_and_scenarios_from_our_own_fit(tmp_path, stock, settings, names):
    advice, theirs = group_advice(tmp_path, settings).advice, official(stock)
    assert advice.headline.year == theirs["advice"]["year"]
    for figure in ("catch", "ssb_advice_year", "ssb"):
        assert getattr(advice.headline, figure) == pytest.approx(theirs["advice"][figure], rel=1e-5)
    ours = advice.scenarios.set_index("scenario")
    for name, scenario in zip(names.split(), theirs["scenarios"], strict=True):
        # The blue whiting group's solver leaves its targets up to 30 t off, and its zero catch at 3 t.
        assert ours["catch"][name] == pytest.approx(scenario["catch"], rel=5e-5, abs=0 if scenario["fbar"] else 3)
        assert ours["ssb"][name] == pytest.approx(scenario["ssb"], rel=5e-5)


def test_blue_whiting_from_the_groups_numbers_and_a_span_alone(tmp_path):
    files = shared("working-groups", "whb-2025", "official")
    external = {"numbers": str(files / "n.csv"), "fishing_mortality": str(files / "f.csv")}
    settings = blue_whiting().replace(", replace_last: 1", "")
    results = group_advice(tmp_path, settings, fbar_ages=[3, 7], tuning={"method": "external", "external": external})
    headline = results.advice.headline
    assert (headline.catch, headline.ssb_advice_year, headline.ssb) == pytest.approx((851344, 3645041, 3838995), abs=1)
    assert "recruits of that year are taken to be poorly known" in all_notes(results, "warning")
    assert re.match(r"Fishing mortality in 2025 .* Spawning biomass in 2026 \(3\s645\s041 t\)", headline.status)


def test_haddock_with_weights_for_each_year(tmp_path):
    results = group_advice(tmp_path, HADDOCK)
    assert results.forecast.assumptions.recruits == pytest.approx([1788860] * 3, abs=1)
    assert results.advice.headline.catch == pytest.approx(109193, abs=1)


def test_a_fishery_is_not_closed_for_a_return_to_status_quo(tmp_path):
    points = {"blim": 2000, "bpa": 2800, "fmsy": 0.26}
    advice = stock_advice(tmp_path, "adriatic-sole", "auto", reference_points=points).advice
    assert (advice.headline.catch, advice.headline.ssb) == pytest.approx((777, 2230), abs=1)
    assert advice.scenarios.set_index("scenario")["ssb"]["zero"] == pytest.approx(3217, abs=1)


def test_an_autumn_spawner_keeps_blim_in_the_advice_year_and_its_unused_index_is_named(tmp_path):
    points = {"blim": 2900000, "bpa": 3000000, "fmsy": 0.31}
    results = stock_advice(tmp_path, "nsher", [2, 6], reference_points=points)
    assert results.advice.headline.catch == pytest.approx(652500, abs=50)  # it is known to four figures
    assert results.advice.headline.ssb_advice_year == pytest.approx(2900000)
    assert re.search(
        r"IBTS0 has surveyed the recruits of 2015, and points to 23\s457\s084", all_notes(results, "warning")
    )


def test_a_scenario_keeps_its_f_until_the_next_spawning(tmp_path):
    settings = shared("cases", "working-groups", "ssb-after-advice-year.yaml").read_text()
    assert group_advice(tmp_path, settings).advice.scenarios["ssb"].iloc[-1] == pytest.approx(102594, abs=1)


def test_cod_lands_its_tac(tmp_path):
    settings = {
        "reference_points": {"blim": 118000, "fmsy": 0.33},
        "advice": {"tac_applies_to": "landings", "history": {2015: {"tac": 40000}}},
        "forecast": {"interim": {"basis": "tac"}},
    }
    results = stock_advice(tmp_path, "nscod", "auto", **settings)
    interim = results.forecast.assumptions.interim
    assert (interim.landings, interim.catch) == pytest.approx((40000, 53639), abs=1)
    assert results.advice.headline.catch == pytest.approx(57896, abs=1)
    assert "The data give stock weights or maturity for 2015" in all_notes(results, "warning")

    settings["forecast"] = {"interim": {"basis": "catch", "value": 40000}, "latest_biology": "use"}
    results = stock_advice(tmp_path, "nscod", "auto", **settings)
    assert re.search(r"limits the landings, of which the forecast takes 29\s843 t", all_notes(results, "warning"))
    weights, maturity = (np.loadtxt(shared("stocks", "nscod", name), skiprows=5)[-1] for name in ("sw.dat", "mo.dat"))
    ssb = results.forecast.inputs["numbers"] @ (weights * maturity)
    assert results.forecast.assumptions.interim.ssb == pytest.approx(ssb)

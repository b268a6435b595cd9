"""Reference points, the advice rules and the sheet's tables."""

import re

import numpy as np
import pytest
import truth
import yaml
from support import ROOT, all_notes, example_project, run_steps

from yearclass.errors import InputError
from yearclass.legacy.store import split

HISTORY = {2025: {"advice": 21_000, "tac": 25_000, "catch": 39_000}, 2026: {"advice": 20_000, "tac": 30_000}}


def advised(folder, until="advice", **settings):
    return run_steps(example_project(folder, **settings), until)


def by_name(results, file="advice/scenarios.csv", key="scenario"):
    return {row[key]: row for row in results.rows(file)}


def sheet(results):
    text = (results.folder.parent / "quarto/fish/advice.qmd").read_text(encoding="utf-8")
    return text.replace("\\", "").replace("\N{NO-BREAK SPACE}", " ")


@pytest.fixture(scope="module")
def with_tac(tmp_path_factory):
    own = [{"f": 0.25}, {"catch": 1e6}, {"ssb": 90_000}, {"tac_change": -100}]
    return advised(
        tmp_path_factory.mktemp("tac"), "pages", advice={"history": HISTORY, "tac_change": 15, "scenarios": own}
    )


def test_targets_and_changes(with_tac):
    rows = by_name(with_tac)
    assert [rows[f"tac_{name}"]["catch"] for name in ("same", "up", "down")] == pytest.approx(
        [30_000, 34_500, 25_500], rel=1e-8
    )
    assert (rows["tac_up"]["tac_change"], rows["tac_up"]["advice_change"]) == pytest.approx((15, 72.5))
    assert (rows["own_1"]["fbar"], rows["own_3"]["ssb"], rows["own_4"]["catch"]) == pytest.approx(
        (0.25, 90_000, 0), rel=1e-8
    )
    assert [name for name, row in rows.items() if row["status"] != "met"] == ["own_2"]


def test_the_footnotes_give_each_base_and_the_missed_target(with_tac):
    for words in (
        "compares the catch with the TAC for 2026, 30 000 t",
        "with the advice for 2026, 20 000 t",
        "Not reached even at F = 5.0: Catch = 1 000 000 t",
        "| 2025 | 21 000 | 25 000 | 39 000 | 39 091 |",
    ):
        assert words in sheet(with_tac)


def test_mesnils_three_criteria(with_tac):
    rows = by_name(with_tac, "advice/criteria.csv", "criterion")
    assert rows["yield"]["fbar"] == with_tac.points("equilibrium/reference_points.csv")["fmax"]
    assert rows["ssb"]["ssb"] == pytest.approx(with_tac.points("risk/reference_points.csv")["bpa"], rel=1e-8)
    assert rows["tsb"]["tsb"] == pytest.approx(with_tac.table("advice/medium_term.csv")["tsb"][1], rel=1e-8)


def test_the_medium_term_steps_evenly_and_starts_as_the_advice_does(with_tac):
    paths, advice = split(with_tac.table("advice/medium_term.csv"), "path"), with_tac.json("advice/advice.json")
    start = with_tac.json("forecast/assumptions.json")["interim"]["fbar"]
    assert paths["stepwise"]["fbar"] == pytest.approx([*np.linspace(start, advice["fbar"], 5), *[advice["fbar"]] * 6])
    assert (paths["at_once"]["catch"][1], paths["at_once"]["ssb"][2]) == pytest.approx((advice["catch"], advice["ssb"]))
    shares = with_tac.table("advice/year_classes.csv")
    assert (shares["catch"].sum(), shares["ssb"].sum()) == pytest.approx((advice["catch"], advice["ssb"]))


def test_a_history_from_a_file(tmp_path, with_tac):
    (tmp_path / "history.csv").write_text(
        "Year;Basis;Advice (t);Agreed TAC;Catch\n2025;MSY;21 000;25 000;39 000\n2026;MSY;20 000;30 000;\n"
    )
    results = advised(tmp_path, advice={"history": "history.csv"})
    assert (results.folder / "advice/history.csv").read_bytes() == (with_tac.folder / "advice/history.csv").read_bytes()


def test_a_history_that_was_not_brought_up_to_date(tmp_path):
    results = advised(tmp_path, advice={"history": {2025: HISTORY[2025]}})
    assert results.json("advice/advice.json")["tac_change"] is None
    assert "no TAC or advice for 2026" in all_notes(results, "warning")


@pytest.mark.parametrize(
    ("plan", "part", "clause", "tonnes"),
    [
        ({"target_f": 0.1, "max_change": 15}, "catch", "limited_cut", 25_500),
        ({"target_f": 0.8, "max_change": 15}, "landings", "limited_rise", 34_500),
        ({"target_f": 0.1, "max_change": 15, "trigger": 2e5}, "catch", "below_trigger", None),
        (
            {"target_f": 0.1, "max_change": 15, "trigger": 2e5, "limit_below_trigger": True},
            "catch",
            "limited_cut",
            25_500,
        ),
    ],
)
def test_a_management_plan(tmp_path, plan, part, clause, tonnes):
    results = advised(
        tmp_path,
        advice={"rule": "plan", "plan": {"name": "EU plan", **plan}, "history": HISTORY, "tac_applies_to": part},
    )
    advice = results.json("advice/advice.json")
    assert (advice["clause"], advice["basis"]) == (clause, "EU plan")
    assert (
        advice[part] == pytest.approx(tonnes, rel=1e-8)
        if tonnes
        else advice["fbar"] == pytest.approx(0.1 * advice["ssb_advice_year"] / 2e5)
    )
    assert list(by_name(results))[:3] == ["advice", "msy", "precautionary"]


def test_blim_overrides_a_plans_limit(tmp_path):
    settings = {"rule": "plan", "plan": {"target_f": 0.1, "max_change": 5, "trigger": 1000}, "history": HISTORY}
    advice = advised(tmp_path, advice=settings, reference_points={"blim": 100_000}).json("advice/advice.json")
    assert (advice["clause"], advice["ssb"]) == ("rebuild_to_blim", pytest.approx(100_000))


def test_the_precautionary_rule(tmp_path):
    results = advised(
        tmp_path, "sensitivity", advice={"rule": "precautionary"}, reference_points={"bpa": 95_000, "fpa": 0.5}
    )
    advice = results.json("advice/advice.json")
    assert (advice["basis"], advice["clause"], advice["ssb"]) == (
        "precautionary approach",
        "keep_bpa",
        pytest.approx(95_000),
    )
    assert results.rows("sensitivity/cases.csv")[0]["catch"] == pytest.approx(advice["catch"], rel=1e-12)


def test_flim_holds_the_stock_at_blim(tmp_path):
    results = advised(tmp_path, reference_points={"blim": 40_000})
    points = results.points("risk/reference_points.csv")
    pairs = results.table("equilibrium/stock_recruit_pairs.csv")
    curve = results.table("equilibrium/curve.csv")
    plateau = np.exp(np.log(pairs["recruits"] / np.minimum(pairs["ssb"] / 40_000, 1)).mean())
    assert plateau * np.interp(points["flim"], curve["fbar"], curve["ssb_per_recruit"]) == pytest.approx(
        40_000, rel=1e-3
    )
    assert points["fpa"] == pytest.approx(0.7196 * points["flim"], rel=1e-4)


def test_points_from_the_stock_recruit_curve(tmp_path):
    results = advised(
        tmp_path,
        stock_recruit={"model": "ricker"},
        reference_points={"blim": "breakpoint", "fmsy": "curve", "fpa": 0.6, "flim": 0.8},
    )
    points = results.points("risk/reference_points.csv")
    peak = by_name(results, "equilibrium/msy.csv", "model")["ricker"]
    curve = split(results.table("equilibrium/production.csv"), "model")["ricker"]
    assert (points["blim"], points["fmsy"]) == (
        by_name(results, "equilibrium/stock_recruit.csv", "model")["segreg"]["b"],
        peak["fmsy"],
    )
    assert np.interp([points["fmsy_lower"], points["fmsy_upper"]], curve["fbar"], curve["yield"]) == pytest.approx(
        0.95 * peak["msy"], rel=1e-3
    )
    assert "provisional" not in all_notes(results)


def test_blim_from_a_large_year_class(tmp_path):
    results = advised(tmp_path, "risk", reference_points={"blim": "large_year_class"})
    pairs = results.table("equilibrium/stock_recruit_pairs.csv")
    assert results.points("risk/reference_points.csv")["blim"] == pairs["ssb"][pairs["recruits"].argsort()[-9:]].min()


def test_an_uncertain_assessment_widens_bpa(tmp_path):
    stock = truth.simulate()
    stock.biomass_indices["Eggs"] *= np.random.default_rng(5).lognormal(0, 0.6, len(truth.YEARS))
    results = run_steps(truth.project(tmp_path, stock, ["Eggs"], tuning={"method": "survey"}), "risk")
    points = results.points("risk/reference_points.csv")
    error = np.nanstd(np.log(results.table("bootstrap/replicates.csv")["ssb"]), ddof=1)
    assert error > 0.2
    assert points["bpa"] == pytest.approx(points["blim"] * np.exp(1.645 * error))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"advice": {"rule": "plan"}}, "needs a `plan`"),
        ({"advice": {"plan": {"target_f": 0.2, "max_change": 10}}}, "needs the TAC of 2026"),
        ({"advice": {"scenarios": [{"tac_change": 10}]}}, "needs the TAC of 2026"),
        ({"advice": {"scenarios": [{"f": 0.2, "ssb": 1000}]}}, "exactly one of"),
        ({"advice": {"history": "data/lanum.txt"}}, "lanum.txt"),
        ({"reference_points": {"fmsy": 0.2, "fmsy_lower": 0.3}}, "below Fmsy lower"),
    ],
)
def test_settings_that_cannot_be_met(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        advised(tmp_path, **settings)


def test_a_collapsed_stock_gets_zero_catch_advice_that_reads_properly(tmp_path):
    stock = truth.simulate(failing_from=2008)
    settings = {
        "reference_points": {"blim": 30_000, "fmsy": 0.25},
        "advice": {"history": {2020: {"advice": 0, "tac": 0}}},
    }
    results = run_steps(truth.project(tmp_path, stock, **settings), "pages")
    text = sheet(results)
    assert (
        "Under the MSY approach, there should be zero catch in 2021: even then, the spawning stock stays below Blim in "
        "2022." in text
    )
    assert "Out of reach even with no catch: SSB(2022) = Blim, SSB(2022) = Bpa and SSB(2022) = MSY Btrigger" in text
    assert "The TAC for 2020 was zero" in text
    assert not re.search(
        r"\bnan\b|\binf\b|None|should not exceed|would be landed|the advised catch",
        text.replace("None in the data", ""),
    )


def test_no_year_or_tonnage_is_typed_into_a_template():
    for template in (ROOT / "reports/pages").iterdir():
        assert not re.search(r"\d{4}|\d \d{3}", template.read_text(encoding="utf-8")), template.name


def test_a_missing_cell_in_the_plus_group_is_filled_openly_or_refused(tmp_path):
    def without_last_value(file):
        path = example_project(tmp_path / file) / "data" / file
        path.write_text(path.read_text().rstrip().rpartition(" ")[0] + " NA\n")
        return run_steps(tmp_path / file, "equilibrium")

    filled = without_last_value("west.txt")
    assert "stock weights are missing for age 10 in 2025" in all_notes(filled)
    assert np.isfinite(filled.table("equilibrium/curve.csv")["ssb_per_recruit"]).all()
    with pytest.raises(InputError, match=r"wela.txt, line 40: .* age 10 in 2025"):
        without_last_value("wela.txt")


def test_the_settings_in_the_docs_run(tmp_path):
    shown = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/outlook.md").read_text(encoding="utf-8"), re.DOTALL)
    advice = advised(tmp_path, **yaml.safe_load("".join(shown))).json("advice/advice.json")
    assert advice["basis"] == "regional plan"
    assert advice["by_catch"] > 0

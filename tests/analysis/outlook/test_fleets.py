"""The gear simulator and the production model, on assessed stocks and in the bundled studies."""

import contextlib
import re
import shutil

import numpy as np
import pytest
import truth
import yaml
from support import ROOT, all_notes, example_project, read_rows, run_steps, shared

from yearclass.errors import InputError
from yearclass.legacy.store import StockResults, select, split
from yearclass.pipeline.job import run_step

GEARS = {"gears": {"Trawl": {}, "Gillnet": {}}}
SHOWN = [
    yaml.safe_load(text) for text in re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/gears.md").read_text("utf-8"), re.S)
]


def run_study(folder, name, kind):
    with contextlib.chdir(folder):
        for step in (f"{kind}_study", "study_page"):
            run_step(step, f"studies/{name}")
    return StockResults(f"studies/{name}", folder / "results")


def own_study(folder, settings):
    (folder / "config/studies").mkdir(parents=True)
    (folder / "config/studies/own.yaml").write_text(yaml.safe_dump(settings, sort_keys=False))
    return run_study(folder, "own", settings["kind"])


@pytest.fixture(scope="module")
def studies(tmp_path_factory):
    folder = tmp_path_factory.mktemp("studies")
    shutil.copytree(ROOT / "config/studies", folder / "config/studies")
    return folder


@pytest.fixture(scope="module")
def yellowfin(studies):
    return run_study(studies, "yellowfin", "gears")


@pytest.fixture(scope="module")
def scenarios(tmp_path_factory):
    table = run_steps(example_project(tmp_path_factory.mktemp("gears"), **GEARS, **SHOWN[0]), "fleets").table(
        "fleets/scenarios.csv"
    )
    return {name: split(own, "gear") for name, own in split(table, "scenario").items()}


def test_yellowfin_follows_the_real_catches(yellowfin):
    table, real = yellowfin.table("catch.csv"), read_rows(shared("papers/tables/yellowfin-catch-tonnes.csv"))
    surface = split(select(table, table["gear"] != "longline"), "gear")
    for gear, own in surface.items():
        assert own["observed"].tolist() == [float(row[gear]) for row in real]
    observed, simulated, steady = (
        sum(own[name] for own in surface.values()) for name in ("observed", "simulated", "equilibrium")
    )
    error = np.abs(simulated / observed - 1)[-8:].mean()
    assert error <= 0.15
    assert yellowfin.json("gears.json")["errors"]["base"]["error"] == pytest.approx(100 * error)
    assert steady[-1] == pytest.approx(45_000, rel=0.1)


def test_yellowfins_equilibrium_is_a_check_and_rises_without_the_small_baitboats(yellowfin):
    rows = [row for row in yellowfin.rows("published.csv") if (row["part"], row["year"]) == ("surface", 1973)]
    assert [(row["scenario"], row["status"]) for row in rows] == [("base", "check"), ("hypothesis_4", "check")]
    assert rows[1]["value"] > 1.1 * rows[0]["value"]


def test_skipjack_gives_the_recomputed_optima(studies):
    results = run_study(studies, "skipjack", "production")
    found = [row["optimal_f"] for row in results.rows("fits.csv") if row["basis"] == "biomass"]
    assert found == pytest.approx([0.98, 1.11, 1.02, 1.19, 1.12, 1.28, 1.14, 1.30, 1.43, 1.65], abs=0.01)
    assert results.json("truth.json")["optimal_f"] == pytest.approx(1.61, abs=0.005)
    assert (studies / "results/quarto/studies/skipjack/index.qmd").read_text("utf-8").count("Does not hold") == 2


def test_the_study_in_the_docs_runs(tmp_path):
    table = own_study(tmp_path, SHOWN[1]).table("catch.csv")
    seine = split(table, "gear")["Seine"]
    assert seine["simulated"] == pytest.approx(seine["observed"], rel=0.15)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"start": [1, 2]}, r"line \d+: `start` needs 6 values"),
        ({"scenarios": {"a": {"without": {"Trawl": 2020}}}}, "names Trawl, but the gears are: Lines; Seine"),
        ({"scenarios": {"a": {"recruitment": {1990: 0}}}}, "names 1990, but the simulation covers 2018-2032"),
        ({"scenarios": {"a": {"minimum_age": 18}}}, "It is in years"),
        ({"scenarios": {"a": {"closed_seasons": [5]}}}, "goes past the 4 seasons"),
        ({"gears": {"A": {"effort": [1, 2], "catchability": {"peak_age": 1}}}}, "nothing to be fitted to"),
        (
            {"gears": {"A": {"effort": [0, 2], "catch": [5, 5], "catchability": 1}}, "scenarios": {}},
            "without effort in 2018",
        ),
    ],
)
def test_a_faulty_study(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        own_study(tmp_path, SHOWN[1] | changes)


@pytest.mark.parametrize(("seasons", "season"), [(1, [0, 1]), (4, [0, 1]), (4, [0.3, 0.6]), (12, [0.5, 0.5])])
def test_an_assessed_stocks_base_is_its_assessment_and_its_forecast(tmp_path, seasons, season):
    settings = {
        "fleets": {"seasons": seasons},
        "data": {"fishing_season": season},
        "forecast": {"recruitment": {"replace_last": 1}},
    }
    results = run_steps(example_project(tmp_path, **GEARS, **settings), "fleets")
    catch, ssb = (split(results.table(f"fleets/{name}.csv"), "scenario")["base"] for name in ("groups", "fecundity"))
    option = results.rows("forecast/multipliers.csv")[10]
    assert ssb["value"][:15] == pytest.approx(results.table("tuning/summary.csv")["ssb"][-15:], rel=1e-9)
    assert [catch["catch"][16], ssb["value"][17]] == pytest.approx([option["catch"], option["ssb"]], rel=1e-9)


def test_each_scenario_does_what_it_says(scenarios):
    base = scenarios["base"]
    trawl, year = base["Trawl"], base["Trawl"]["year"]
    assert scenarios["Less trawling"]["Trawl"]["effort"] == pytest.approx(
        trawl["effort"] * np.interp(year, [2026, 2028], [1, 0.5])
    )
    assert not scenarios["No gillnets"]["Gillnet"]["catch"][year >= 2015].any()
    assert (np.sign(scenarios["No gillnets"]["Trawl"]["catch"] - trawl["catch"]) == (year >= 2015)).all()
    assert (scenarios["Minimum age"]["Trawl"]["mean_weight"] > trawl["mean_weight"])[year >= 2026].all()
    assert scenarios["Winter closure"]["Trawl"]["effort"] == pytest.approx(trawl["effort"])
    assert (scenarios["Winter closure"]["Trawl"]["catch"] < trawl["catch"])[year == 2026].all()
    assert scenarios["Quotas"]["Trawl"]["catch"][year >= 2027] == pytest.approx(15_000)
    assert scenarios["Quotas"]["Gillnet"]["effort"][year >= 2027] == pytest.approx(10)
    failed = scenarios["Failed year class"]["Trawl"]
    assert (failed["catch"] < trawl["catch"])[year >= 2026].all()
    assert failed["equilibrium_catch"] == pytest.approx(trawl["equilibrium_catch"])


@pytest.mark.parametrize("creep", [0, 0.03])
def test_creeping_catchability_is_measured_and_warned_of(tmp_path, creep):
    stock = truth.simulate()
    season, effort, ages, catch = stock.fleets["Trawl"]
    stock.fleets["Trawl"] = (season, effort / (1 + creep) ** np.arange(len(effort)), ages, catch)
    tuning = {"method": "adapt", "exclude_fleets": ["Trawl"]}
    results = run_steps(truth.project(tmp_path, stock, tuning=tuning), "production")
    changes = {row["fleet"]: row["change"] for row in results.rows("production/catchability_trends.csv")}
    assert changes == pytest.approx({"Trawl": 100 * creep, "Nets": 0}, abs=1e-3)
    assert ("that of Trawl changes by +3.0% a year" in all_notes(results, "warning")) == bool(creep)
    assert not creep or "sound" not in split(results.table("production/fits.csv"), "fleet")["Trawl"]["status"]


def test_a_short_series_gives_no_fit_and_says_why(tmp_path):
    rows = run_steps(example_project(tmp_path, production={"years": [2020, None]}), "production").rows(
        "production/fits.csv"
    )
    assert {(row["status"], row["reason"]) for row in rows} == {("impossible", "it needs 8 usable years, and has 6")}


def test_yellowfins_fit_is_the_optimum_that_plain_differences_find(yellowfin):
    """The small baitboats' maximum lies at the limit of effort, where a wrong slope stops the fit at age 0.62."""
    assert yellowfin.table("domes.csv")["peak_age"] == pytest.approx([-0.26, 2.12, 2.53, 3.21, 3.79], abs=0.01)


def test_a_year_without_a_catch_by_gear_is_no_year_without_effort(tmp_path):
    stock = truth.simulate()
    gears = {name: stock.fleets[name][1] for name in ("Trawl", "Nets")}
    share = 0.01 * gears["Trawl"] / (0.01 * gears["Trawl"] + 0.02 * gears["Nets"])
    rows = [
        [name, year, *(stock.catch[i] * own[i]).tolist()]
        for name, own in (("Trawl", share), ("Nets", 1 - share))
        for i, year in enumerate(truth.YEARS[:-1])
    ]
    truth.write_table(tmp_path / "data/catch_by_gear.csv", ["gear", "year", *stock.ages], rows)
    efforts = [
        [name, year, float(value)] for name, own in gears.items() for year, value in zip(truth.YEARS, own, strict=True)
    ]
    truth.write_table(tmp_path / "data/effort.csv", ["gear", "year", "effort"], efforts)
    results = run_steps(truth.project(tmp_path, stock, ["Survey"]), "fleets")
    assert results.table("fleets/maxima.csv")["effort_today"] == pytest.approx(
        [own[-3:-1].mean() for own in gears.values()]
    )
    assert np.isnan(results.table("fleets/catch.csv")["observed"]).tolist() == [False] * 28 + [True] * 2


@pytest.mark.parametrize(
    ("years", "case", "message"),
    [(2, {"recruitment": 0.8}, "has no effect"), (4, {"catchability": 1}, "without any catch")],
)
def test_a_cycle_that_the_seasons_cannot_follow(tmp_path, years, case, message):
    stock = {"seasons": 1, "m": 0.2, "recruits": 100, "weights": [0.1, 1, 2, 3, 4, 5]}
    settings = {"kind": "production", "stock": stock, "catchability": 0.05, "effort": list(range(1, 13))}
    with pytest.raises(InputError, match=message):
        own_study(tmp_path, settings | {"cycle_years": years, "cases": {"one": case}})

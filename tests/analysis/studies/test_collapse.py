"""Laurec, Fonteneau and Champagnat's stocks, against their paper and an independent recomputation of it."""

import contextlib

import numpy as np
import pytest
import yaml
from support import ROOT, merged, read_rows, shared

from yearclass.analysis.studies.results import CollapseExperiments
from yearclass.errors import InputError
from yearclass.pipeline.job import run_step
from yearclass.results.folder import Results


def study(folder, number=2, **changes):
    settings = yaml.safe_load((ROOT / f"config/studies/laurec-stock-{number}.yaml").read_text(encoding="utf-8"))
    settings = merged(settings, changes) | {key: changes[key] for key in changes.keys() & {"cases"}}
    (folder / "config/studies").mkdir(parents=True)
    (folder / "config/studies/own.yaml").write_text(yaml.safe_dump(settings, sort_keys=False), encoding="utf-8")
    with contextlib.chdir(folder):
        run_step("collapse_study", "studies/own")
    return Results("studies/own", folder / "results").load(CollapseExperiments).collapse


def draw_page(folder):
    with contextlib.chdir(folder):
        run_step("study_page", "studies/own")
    return (folder / "results/quarto/studies/own/index.qmd").read_text(encoding="utf-8")


def probabilities(tables):
    return tables.collapse.set_index(["case", "effort", "years"])["probability"].to_dict()


def case_of(row):
    if row["recruitment_noise"] == "no":
        return "catchability"
    return "both" if float(row["catchability_sd"]) else "recruitment"


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    return {number: tmp_path_factory.mktemp("laurec") for number in (1, 2)}


@pytest.fixture(scope="module")
def bundled(folders):
    return {number: study(folder, number) for number, folder in folders.items()}


@pytest.mark.shared
@pytest.mark.long
def test_all_the_recomputed_frequencies(bundled):
    ours = {str(number): probabilities(tables) for number, tables in bundled.items()}
    rows = read_rows(shared("papers/tables/collapse-frequencies.csv"))
    assert len(rows) == 33
    for row in rows:
        for years in (20, 50):
            assert ours[row["stock"]][case_of(row), float(row["effort"]), years] == pytest.approx(
                float(row[f"collapsed_after_{years}"]), abs=0.02
            ), row
    assert [ours["1"]["depensation", effort, 50] for effort in (700, 750, 800)] == pytest.approx(
        [0, 0.04, 0.43], abs=0.02
    )


@pytest.mark.parametrize(
    ("number", "unfished", "critical", "collapsing"),
    [(1, 450.09, 803.46, [895, 815]), (2, 743.09, 1506.94, [1620, 1510])],
)
def test_without_noise(bundled, number, unfished, critical, collapsing):
    """The recomputed efforts that collapse a stock are the first multiples of 5 that do."""
    case = bundled[number].critical.query("case == 'recruitment'")
    assert case[["unfished_ssb", "critical_effort"]].iloc[0].tolist() == pytest.approx([unfished, critical], abs=0.005)
    assert (5 * np.ceil(case["collapsing_effort"] / 5)).tolist() == collapsing


def test_a_critical_effort_parts_lasting_from_collapse_in_every_case(bundled, tmp_path):
    """With depensation or a rising catchability, it is where the equilibrium folds."""
    cases = {
        "rising": {"density_dependence": 0.2},
        "depensation": {"curve": {"model": "depensatory", "a": 4.2366, "b": 0.006, "c": 0.01}},
    }
    critical = bundled[1].critical.drop_duplicates("case").set_index("case")["critical_effort"]
    efforts = {"rising": critical["density_dependence"], "depensation": critical["depensation"]}
    assert efforts["depensation"] == pytest.approx(803.46, abs=0.01)
    tried = [share * float(effort) for effort in efforts.values() for share in (0.99, 1.01)]
    found = probabilities(study(tmp_path, 1, cases=cases, efforts=tried, horizons=[200], replicates=100))
    for case, effort in efforts.items():
        assert (found[case, 0.99 * effort, 200], found[case, 1.01 * effort, 200]) == (0, 1)


def test_what_the_paper_leaves_for_later_adds_to_the_risk(bundled):
    ours = probabilities(bundled[1])
    assert ours["autocorrelated", 600, 50] > 3 * ours["recruitment", 600, 50]
    assert ours["correlated", 600, 50] > ours["both", 600, 50] + 0.01


def test_the_files_agree_with_each_other(bundled):
    tables = bundled[2]
    collapse = tables.collapse.query("case == 'both'")
    histograms = tables.histograms.query("case == 'both'").groupby(["effort", "years"])
    assert len(collapse)
    assert collapse["probability"].between(collapse["low"], collapse["high"]).all()
    for row in collapse.itertuples():
        shares = histograms.get_group((row.effort, row.years)).set_index("ssb_from")["share"]
        assert (shares.sum(skipna=False), shares.get(0.0, 0)) == pytest.approx((1, row.probability))
    runs = tables.runs.query("case == 'recruitment'").set_index("run")
    assert runs.loc["collapsing", "ssb"].iloc[-1] < 743.09 / 50 < runs.loc["surviving", "ssb"].iloc[-1]
    assert runs.loc["surviving", "effort"].tolist()[:70] == [0] * 10 + [500] * 10 + [1000] * 50
    steady = runs.loc["deterministic"].iloc[-1]
    numbers = steady["recruits"] * np.exp(-2 * np.arange(3))
    assert steady["catch_rate"] == pytest.approx(numbers @ [22.5, 60, 100] * (1 - np.exp(-2)) / 2 / 1000, rel=1e-4)


@pytest.mark.slow
def test_histograms_start_at_the_threshold_and_resolve_a_small_stock(tmp_path):
    cases = {"noisy": {"recruitment": True}}
    tables = study(tmp_path, cases=cases, efforts=[1400], horizons=[20], threshold=0.05, recovery=None)
    bins = tables.histograms.query("years == 20 and ssb_from > 0")
    lowest = bins.iloc[0]
    assert lowest["ssb_from"] == pytest.approx(0.05 * 743.09, rel=1e-4)
    assert 1 - bins["share"].sum(skipna=False) == pytest.approx(probabilities(tables)["noisy", 1400, 20])
    assert len(bins) > 10
    middle = np.average(bins["ssb_from"], weights=bins["share"]) + (lowest["ssb_to"] - lowest["ssb_from"]) / 2
    assert middle == pytest.approx(tables.survivors["mean_ssb"].iloc[-1], rel=0.02)
    assert draw_page(tmp_path)


def test_recovery_without_noise_takes_the_years_of_a_plain_loop(tmp_path):
    numbers, ssb, fecundity = 743.09 * np.exp(-np.arange(3.0)) / (24 / np.e + 40 / np.e**2), [], np.array([0, 24, 40])
    for effort in [0] * 10 + [700] * 10 + [1400] * 20 + [140] * 30:
        ssb.append(numbers @ fecundity)
        numbers = np.array([0.45 * ssb[-1] * np.exp(-0.0025 * ssb[-1]), *numbers[:2] * np.exp(-1 - effort / 1000)])
    tables = study(tmp_path, cases={"steady": {}}, efforts=[1400], replicates=100, recovery={"effort": 0.1})
    (row,) = tables.recovery.to_dict("records")
    wait = np.argmax(np.array(ssb[40:]) >= 743.09 / 2)
    assert (row["depleted"], row["recovered"], row["median_years"], row["high_years"]) == (1, 1, wait, wait)
    assert wait > 2


def test_a_case_does_not_depend_on_the_others_or_on_their_efforts(bundled, tmp_path):
    alone = probabilities(
        study(
            tmp_path,
            cases={"both": {"recruitment": True, "catchability_sd": 0.2}},
            efforts=[1000],
            horizons=[20],
            recovery=None,
        )
    )
    assert alone.items() < probabilities(bundled[2]).items()


@pytest.mark.usefixtures("bundled")
def test_the_page_states_its_finding(folders):
    page = draw_page(folders[1])
    assert draw_page(folders[2])
    for words in (
        "simulated data",
        "any effort up to 803.",
        "over 5% from an effort of 650",
        "fig-survivors",
        "tbl-recovery",
    ):
        assert words in page


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes", [{"efforts": [0]}, {"efforts": [1e5]}, {"stock": {"plus_group": True, "first_age": 3}, "threshold": 0.9}]
)
def test_extreme_studies_still_give_a_page(tmp_path, changes):
    tables = study(tmp_path, replicates=100, cases={"one": {"recruitment": True, "density_dependence": 1}}, **changes)
    assert np.isfinite(tables.collapse["probability"]).all()
    assert draw_page(tmp_path)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"kind": "colapse"}, r"line 2: `kind` should be 'cohort', 'collapse', "),
        ({"stock": {"fecundity": [0, 24]}}, r"line \d+: `stock` needs 3 values in fecundity"),
        ({"stock": {"curve": {"a": 0.01}}}, r"line \d+: `stock.curve` gives too few recruits"),
        ({"cases": {"x": {"autocorrelation": 0.3}}}, "needs `recruitment: true`"),
        (
            {"cases": {"x": {"recruitment": True, "autocorrelation": "estimated"}}},
            "cannot be estimated without an assessment",
        ),
        ({"recovery": {"case": "x"}}, "has no case `x`"),
        ({"horizons": [1, 2, 3, 4, 5]}, "`horizons` should have at most 4 entries"),
        ({"cases": {"x": {"recrutement": True}}}, "Did you mean `recruitment`"),
    ],
)
def test_bad_settings(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        study(tmp_path, **changes)

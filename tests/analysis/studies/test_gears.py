"""Studies of gears: the bundled one, and that of docs/methods/gears.md."""

import numpy as np
import pytest
from studying import run_own_study, run_study, shown_in_docs, with_bundled_studies
from support import read_rows, shared

from yearclass.analysis.studies.gears import study_gears
from yearclass.errors import InputError
from yearclass.settings.studies import GearsStudy

SHOWN = shown_in_docs("gears.md")[1]


@pytest.fixture(scope="module")
def yellowfin(tmp_path_factory):
    return run_study(with_bundled_studies(tmp_path_factory.mktemp("studies")), "yellowfin", "gears")


@pytest.fixture(scope="module")
def real_catches():
    return read_rows(shared("papers/tables/yellowfin-catch-tonnes.csv"))


@pytest.mark.slow
@pytest.mark.shared
def test_yellowfin_follows_the_real_catches(real_catches, yellowfin):
    surface = yellowfin.gears.catch.query("gear != 'longline'")
    for gear, catches in surface.groupby("gear"):
        assert catches["observed"].tolist() == [float(row[gear]) for row in real_catches]
    totals = surface.groupby("year")[["observed", "simulated", "equilibrium"]].sum(skipna=False)
    error = np.abs(totals["simulated"] / totals["observed"] - 1).to_numpy()[-8:].mean()
    assert error <= 0.15
    assert yellowfin.gears.facts.errors["base"].error == pytest.approx(100 * error)
    assert totals["equilibrium"].iloc[-1] == pytest.approx(45_000, rel=0.1)


def test_yellowfins_equilibrium_is_a_check_and_rises_without_the_small_baitboats(yellowfin):
    figures = yellowfin.published.query("part == 'surface' and year == 1973")
    assert figures["scenario"].tolist() == ["base", "hypothesis_4"]
    assert figures["status"].tolist() == ["check", "check"]
    base, without_small_baitboats = figures["value"]
    assert without_small_baitboats > 1.1 * base


def test_yellowfins_fit_is_the_optimum_that_plain_differences_find(yellowfin):
    """The small baitboats' maximum lies at the limit of effort, where a wrong slope stops the fit at age 0.62."""
    assert yellowfin.domes["peak_age"].tolist() == pytest.approx([-0.26, 2.12, 2.53, 3.21, 3.79], abs=0.01)


def test_the_study_in_the_docs_runs(tmp_path):
    seine = run_own_study(tmp_path, SHOWN).gears.catch.query("gear == 'Seine'")
    assert len(seine) == 5
    assert seine["simulated"].tolist() == pytest.approx(seine["observed"].tolist(), rel=0.15)


def test_a_tenth_more_recruits_give_a_tenth_more_catch():
    gears = {"Lines": {"effort": [10, 12], "catchability": 0.01}}
    study = study_gears(GearsStudy.model_validate(SHOWN | {"gears": gears, "scenarios": {}}))
    ranking = study.gears.ranking.set_index("parameter")
    assert ranking.loc["Recruitment", ["catch", "equilibrium_catch"]].tolist() == pytest.approx([10, 10])
    assert ranking.abs().max(axis="columns").is_monotonic_decreasing
    assert study.domes.empty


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
        run_own_study(tmp_path, SHOWN | changes)

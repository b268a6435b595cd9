"""The methods `cpue`, `survey` and `adapt`."""

import numpy as np
import pytest
from assessing import assert_true, tuned
from support import all_notes
from truth import YEARS, simulate


@pytest.mark.parametrize("method", ["survey", "adapt"])
def test_indices_at_age_see_a_change_of_selectivity(tmp_path, method):
    stock = simulate(last_pattern=np.array([0.2, 0.5, 1.4, 1.2, 1, 1, 1, 1, 1]))
    assert_true(tuned(tmp_path, stock, method, ["Survey"]), stock)


@pytest.mark.parametrize(
    ("method", "fleets", "follows"),
    [
        ("survey", ["Eggs"], {}),
        ("survey", ["Eggs", "Nursery"], {}),
        ("survey", ["Acoustic"], {"Acoustic": "tsb"}),
        ("cpue", ["LPUE"], {}),
        ("adapt", ["Eggs"], {}),
        ("adapt", ["Survey", "Eggs", "LPUE", "Acoustic", "Nursery"], {"Acoustic": "tsb", "Eggs": "ssb"}),
    ],
)
@pytest.mark.long
def test_biomass_indices(tmp_path, method, fleets, follows):
    stock = simulate()
    results = tuned(
        tmp_path, stock, method, fleets, "pages" if len(fleets) != 1 else "tuning", tuning={"biomass_indices": follows}
    )
    assert_true(results, stock)
    assert sorted(results.assessment.fit.fleets) == sorted(fleets)
    assert ("is taken to follow" in all_notes(results, "warning")) == bool({"Eggs", "LPUE"} & {*fleets} - {*follows})


def test_a_pre_recruit_index_sizes_the_last_year_class(tmp_path):
    stock = simulate(3, last_pattern=np.array([0.1, 1, 1, 1, 1, 1, 1, 1, 1]))
    with_it, without = (
        tuned(tmp_path / str(len(fleets)), stock, "survey", fleets) for fleets in (["Eggs", "Nursery"], ["Eggs"])
    )
    assert_true(with_it, stock)
    assert without.assessment.summary["recruitment"].iloc[-1] == pytest.approx(stock.numbers[-1, 0] / 10, rel=0.05)
    last = [row for row in with_it.assessment.residuals.to_dict("records") if row["fleet"] == "Nursery"][-1]
    assert (last["year"], last["age"], last["fitted"]) == (2018, 2, pytest.approx(0.02 * stock.numbers[-1, 0]))
    assert "age 2 in year 2019, which have not yet recruited" in all_notes(with_it)


def test_indices_that_disagree_are_weighted_by_their_variance(tmp_path):
    stock, random = simulate(), np.random.default_rng(3)
    for name, sd, late in (("Eggs", 0.05, 1.0), ("Larvae", 0.5, 2.0)):
        stock.biomass_indices[name] = stock.ssb * random.lognormal(0, sd, len(YEARS)) * np.where(YEARS > 2015, late, 1)
    results = tuned(tmp_path, stock, "survey", ["Eggs", "Larvae"], tuning={"survey": {"min_se": 0.01}})
    errors = {row["fleet"]: row["standard_error"] for row in results.assessment.catchability.to_dict("records")}
    shares = {
        row["fleet"]: row["share"] for row in results.assessment.survivor_weights.to_dict("records") if row["age"] == 4
    }
    assert shares["Eggs"] / shares["Larvae"] == pytest.approx((errors["Larvae"] / errors["Eggs"]) ** 2)
    assert results.assessment.summary["ssb"].iloc[-1] == pytest.approx(stock.ssb[-1], rel=0.1)


@pytest.mark.parametrize("method", ["survey", "adapt"])
def test_an_index_that_asks_for_fewer_fish_than_were_caught(tmp_path, method):
    stock = simulate()
    survey = 0.01 * stock.numbers[:, :-1]
    np.fill_diagonal(survey[-5:], survey[-5:].diagonal() / 20)
    stock.fleets["Survey"] = ((0, 0), np.ones(len(YEARS)), stock.ages[:-1], survey)
    results = tuned(tmp_path, stock, method, ["Survey"])
    assert "than were caught of the year classes of 2014" in all_notes(results, "warning")
    assert_true(results, stock)

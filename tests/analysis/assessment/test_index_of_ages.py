"""An index of the numbers or biomass of some ages, and a fleet's settings under `sam`. The data are simulated."""

import numpy as np
import pytest
import truth
from assessing import assert_true, tuned
from numpy.testing import assert_array_equal
from support import PELAGIC, all_notes

from yearclass.errors import SettingError
from yearclass.inputs.load import load_stock
from yearclass.inputs.records import Follows
from yearclass.inputs.sam.build import build_model
from yearclass.inputs.sam.read import read_sam
from yearclass.notes import Notes
from yearclass.settings.schema import StockSettings

ACOUSTIC, EGGS = "Acoustic survey", "Egg survey"


@pytest.mark.parametrize(
    ("measure", "ages", "per_fish"),
    [("biomass", (4, None), truth.WEIGHTS), ("numbers", (2, 5), 1.0), ("numbers", (None, None), 1.0)],
)
def test_an_index_of_some_ages_recovers_the_truth(tmp_path, measure, ages, per_fish):
    stock = truth.simulate()
    counted = (stock.ages >= (ages[0] or 0)) & (stock.ages <= (ages[1] or 99))
    at_midyear = stock.numbers * np.exp(-0.5 * (stock.f + truth.M))
    stock.biomass_indices["Acoustic"] = 0.3 * (at_midyear * per_fish * counted).sum(axis=1)
    data = {"fleets": {"Acoustic": {"follows": measure, "ages": list(ages)}}}
    results = tuned(tmp_path, stock, "adapt", ("Acoustic",), data=data)
    assert_true(results, stock)
    assert results.stock.fleets[0].follows == Follows(measure, ages)  # as saved and loaded
    assert results.assessment.catchability["log_q"].tolist() == pytest.approx([np.log(0.3)])
    assert "Acoustic" not in all_notes(results, "warning")


@pytest.mark.parametrize(
    ("ages", "warning"),
    [([0, 4], "starts at age 1"), ([4, 9], "whole of the plus group, 9+"), ([12, None], "so it is not used")],
)
def test_ages_that_the_stock_cannot_give_are_warned_of(tmp_path, ages, warning):
    data = {"fleets": {"Acoustic": {"follows": "biomass", "ages": ages}}}
    results = tuned(tmp_path, truth.simulate(), "adapt", ("Acoustic", "Survey"), "data", data=data)
    assert warning in all_notes(results, "warning")


def under_sam(fleets, **tuning):
    settings = StockSettings.model_validate(
        {"data": {"path": str(PELAGIC), "fleets": fleets}, "tuning": {"method": "sam", **tuning}}
    )
    notes = Notes()
    stock = load_stock(settings.data, (3, 6), notes).stock
    set_up = read_sam(stock, settings, notes)
    return set_up, build_model(stock, set_up).model, "\n".join(note.text for note in notes.of("warning"))


def test_sam_takes_a_fleets_plus_group_as_its_own_option_does():
    options = {"ages": [3, 6], "years": [2005, None], "plus_group": True}
    by_data, model, _ = under_sam({ACOUSTIC: options})
    by_option, expected, _ = under_sam({}, sam={"fleets": {ACOUSTIC: options}})
    assert by_data.fleets[1].plus_group
    assert by_data.fleets[1].ages == by_option.fleets[1].ages == (3, 4, 5, 6)
    assert_array_equal(model.fleets[1].values, expected.fleets[1].values)


@pytest.mark.parametrize(
    ("options", "measures", "ages"),
    [
        ({"follows": "ssb"}, "ssb", ()),
        ({"follows": "biomass", "ages": [1, None]}, "total_biomass", ()),
        ({"follows": "numbers"}, "total_numbers", ()),
        ({"follows": "numbers", "ages": [4, None]}, "numbers_at_age", (4,)),
    ],
)
def test_sam_follows_what_it_has(options, measures, ages):
    set_up, _, warnings = under_sam({EGGS: options})
    eggs = set_up.fleets[3]
    assert (eggs.measures, eggs.ages, eggs.plus_group) == (measures, ages, bool(ages))
    assert EGGS not in warnings


def test_sam_refuses_the_biomass_of_some_ages_and_each_remedy_works():
    fleets = {EGGS: {"follows": "biomass", "ages": [4, None]}}
    with pytest.raises(SettingError, match=r"no index of the biomass of ages 4\+"):
        under_sam(fleets)
    assert EGGS not in under_sam(fleets, exclude_fleets=[EGGS])[0].fleet_names
    set_up, _, warnings = under_sam(fleets, sam={"fleets": {EGGS: {"measures": "total_biomass"}}})
    assert set_up.fleets[3].measures == "total_biomass"
    assert "though the data say that it follows the biomass of ages 4+" in warnings


def test_a_single_age_against_the_stocks_plus_group_is_warned_of():
    assert "compared with the stock's plus group, 8+" in under_sam({ACOUSTIC: {"plus_group": False}})[2]

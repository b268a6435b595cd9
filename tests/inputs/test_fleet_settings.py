"""`data.fleets`: a fleet's ages, years and plus group, and what an index follows."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from support import shared

from yearclass.errors import SettingError
from yearclass.inputs.fleets.fleet_settings import with_fleet_settings
from yearclass.inputs.load import load_stock
from yearclass.inputs.records import Fleet, Follows
from yearclass.notes import Notes
from yearclass.settings.data import Data, FleetData

YEARS = np.arange(2001, 2005)
VALUES = np.array([[1, 2, 3, 4], [10, 20, 30, 40], [5, 6, 7, np.nan], [100, 200, 300, 400]])
SURVEY = Fleet("S", YEARS, np.arange(1, 5), 0.5, 0.6, np.full(4, 2.0), VALUES)
ONE_COLUMN = Fleet("S", YEARS, np.array([4]), 0.5, 0.6, np.ones(4), VALUES[:, :1])
NO_AGES = Fleet("S", YEARS, None, 0.5, 0.6, np.ones(4), VALUES[:, :1])
HEADED = Fleet("S", YEARS, None, 0.5, 0.6, np.ones(4), VALUES[:, :1], follows=Follows("biomass", (4, None), True))


def as_set(fleet, notes=None, **options):
    return with_fleet_settings([fleet], [], {"S": FleetData(**options)}, Notes() if notes is None else notes)[0][0]


def test_ages_and_years_are_cut_and_each_cut_is_noted():
    notes = Notes()
    fleet = as_set(SURVEY, notes, ages=(2, 3), years=(2002, None), omit_years=(2003,))
    assert (fleet.years.tolist(), fleet.ages.tolist(), fleet.plus_group) == ([2002, 2003, 2004], [2, 3], False)
    assert_array_equal(fleet.index, [[10, 15], [np.nan, np.nan], [100, 150]])
    assert [note.text for note in notes] == [
        "S is not used in 2001.",
        "S is not used in 2003.",
        "S is not used at ages 1 and 4.",
    ]


@pytest.mark.parametrize(
    "options", [{"plus_group": 3}, {"plus_group": True, "ages": (1, 3)}, {"plus_group": 3, "ages": (1, 4)}]
)
def test_older_ages_are_summed_into_a_plus_group(options):
    notes = Notes()
    fleet = as_set(SURVEY, notes, **options)
    assert (fleet.ages.tolist(), fleet.plus_group) == ([1, 2, 3], True)
    assert_array_equal(fleet.catch[:, -1], [7, 70, np.nan, 700])
    assert "In 2003, S lacks some" in notes.of("warning")[0].text
    assert SURVEY.catch[0, 2] == 3


def test_a_plus_group_is_marked_unmarked_or_cut_off():
    marked = as_set(SURVEY, plus_group=4)
    assert marked.plus_group
    assert_array_equal(marked.catch, VALUES)
    assert as_set(marked, ages=(2, None)).plus_group
    assert not as_set(marked, ages=(1, 3)).plus_group
    assert not as_set(marked, plus_group=False).plus_group


@pytest.mark.parametrize(
    ("fleet", "options", "follows"),
    [
        (NO_AGES, {"follows": "biomass", "ages": (3, 6)}, Follows("biomass", (3, 6))),
        (ONE_COLUMN, {"follows": "ssb"}, Follows("ssb")),
        (ONE_COLUMN, {"follows": "biomass", "plus_group": True}, Follows("biomass", (4, None))),
        (HEADED, {"follows": "numbers"}, Follows("numbers", (4, None))),
        (HEADED, {"ages": (5, None)}, Follows("biomass", (5, None), guessed=True)),
        (SURVEY, {"follows": "numbers", "ages": (2, 3)}, Follows("numbers", (2, 3))),
        (SURVEY, {"follows": "numbers", "plus_group": True}, Follows("numbers", (1, None))),
    ],
)
def test_what_an_index_follows(fleet, options, follows):
    index = as_set(fleet, **options)
    assert (index.ages, index.follows) == (None, follows)


def test_a_fleet_that_follows_numbers_is_summed():
    assert as_set(SURVEY, follows="numbers", ages=(2, 3)).index.tolist() == [[2.5], [25], [6.5], [250]]


@pytest.mark.parametrize(
    ("fleet", "options", "key", "remedy", "remedied"),
    [
        (SURVEY, {"ages": (1, 6)}, "ages", "ages 1-4. Choose among", {"ages": (1, 4)}),
        (SURVEY, {"plus_group": 6}, "plus_group", "Choose among 1-4", {"plus_group": 4}),
        (SURVEY, {"plus_group": 2, "ages": (1, 3)}, "plus_group", "End `ages` at 2", {"plus_group": 2, "ages": (1, 2)}),
        (SURVEY, {"years": (2010, None)}, "years", "2001-2004. Correct it", {"years": (2004, None)}),
        (SURVEY, {"omit_years": (2020,)}, "omit_years", "2001-2004. Correct it", {"omit_years": (2002,)}),
        (SURVEY, {"follows": "ssb"}, "follows", "Write `numbers`", {"follows": "numbers"}),
        (NO_AGES, {"ages": (3, 6)}, "ages", "needs `follows`", {"ages": (3, 6), "follows": "ssb"}),
        (HEADED, {"plus_group": 4}, "plus_group", r"ages: \[4, null\]", {"ages": (4, None)}),
    ],
)
def test_a_setting_that_does_not_suit_the_fleet_has_a_remedy(fleet, options, key, remedy, remedied):
    with pytest.raises(SettingError, match=rf"`data\.fleets\.S\.{key}` .*{remedy}"):
        as_set(fleet, **options)
    assert np.isfinite(as_set(fleet, **remedied).index).any()


def test_an_unknown_name_is_refused_with_the_known_ones():
    with pytest.raises(SettingError, match="names s, but the fleets are: S"):
        with_fleet_settings([SURVEY], [], {"s": FleetData()}, Notes())


def test_a_gear_without_an_index_loses_only_its_effort():
    (gear,) = with_fleet_settings([], [SURVEY], {"S": FleetData(years=(2002, None), omit_years=(2004,))}, Notes())[1]
    assert_array_equal(gear.effort, [np.nan, 2, 2, np.nan])
    assert_array_equal(gear.catch, VALUES)


@pytest.mark.shared
def test_the_raw_turbot_fleets_give_the_working_groups_surveys():
    folder = shared("working-groups", "tur-ns-2018", "data")
    settings = {"SNS": {"ages": [1, 6], "years": [2004, None]}, "BTS-ISIS": {"years": [1991, None]}}
    raw = {"tuning": str(shared("inputs", "turbot-4", "fleet.txt"))}
    theirs = load_stock(Data(path=str(folder), for_sam=True), "auto", Notes()).stock
    ours = load_stock(Data(path=str(folder), for_sam=True, files=raw, fleets=settings), "auto", Notes()).stock
    used = [fleet for fleet in ours.fleets if fleet.name in ("SNS", "BTS-ISIS", "NL_LPUE_ModelD")]
    for fleet, expected in zip(used, theirs.fleets, strict=True):
        for name in ("years", "ages", "index", "start", "end"):
            assert_array_equal(getattr(fleet, name), getattr(expected, name))
    assert_array_equal(ours.model_years, theirs.model_years)

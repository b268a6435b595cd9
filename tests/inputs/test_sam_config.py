"""`model.cfg`, and the options that stand in for it."""

import json
import re

import numpy as np
import pytest
import sam_cases
from sam_cases import read_here, told
from support import read_rows

from yearclass.errors import InputError
from yearclass.models.state_space.parameters import parameters_of

CONFIG = {"config": "data/model.cfg"}
NONE = "-1 -1 -1 -1 -1 -1 -1 -1"


def write_entry(folder, name, *rows):
    """In place of any that the file has. Returns the line of its name."""
    file = folder / "model.cfg"
    text = re.sub(rf"^\${name}\n[^$]*", "", file.read_text(), flags=re.MULTILINE)
    file.write_text(text + "\n".join([f"${name}", *rows, ""]))
    return text.count("\n") + 1


def test_keys_reach_the_model_by_fleet_and_age(pelagic):
    case = read_here(CONFIG)
    catch, acoustic, young, eggs = case.model.fleets
    assert case.model.fishing.state_keys.tolist() == [0, 1, 2, 3, 4, 5, 5, 5]
    assert catch.sd_keys.tolist() == [0, 1, 1, 1, 1, 1, 1, 1]
    assert acoustic.catchability_keys.tolist() == [0, 1, 2, 2, 2, 2, 2]
    assert (acoustic.correlation, acoustic.plus_group, acoustic.time) == ("AR", True, 0.25)
    assert (young.plus_group, young.ages.tolist(), eggs.measures) == (False, [0], "ssb")
    assert case.stock.fbar_ages == (3, 6)
    assert not case.notes.of("warning")


def test_plain_options_give_the_same_model_as_the_file(pelagic):
    options = {
        "f_groups": ["6+"],
        "fleets": {
            "catch": {"sd_groups": ["2+"]},
            "Acoustic survey": {"catchability_groups": ["4+"], "correlation": "ar"},
            "Egg survey": {"measures": "ssb"},
        },
    }
    assert read_here(options).set_up == read_here(CONFIG).set_up


def test_options_win_over_the_file_and_keep_its_other_keys(pelagic):
    acoustic = {"sd_groups": ["2-3", "5+"], "correlation_groups": ["2-4", "4+"], "power_groups": [2]}
    options = {"unfished_ages": [1], "recruitment": "constant", "recruitment_breaks": [2000]}
    case = read_here({**CONFIG, **options, "fleets": {"Acoustic survey": acoustic}})
    catch, acoustic, young, _ = case.model.fleets
    assert acoustic.sd_keys.tolist() == [2, 2, 3, 4, 4, 4, 4]
    assert young.sd_keys.tolist() == [5]
    assert acoustic.correlation_keys.tolist() == [0, 0, 1, 1, 1, 1]
    assert acoustic.power_keys.tolist() == [0, -1, -1, -1, -1, -1, -1]
    assert acoustic.catchability_keys.tolist() == [0, 1, 2, 2, 2, 2, 2]
    assert case.model.fishing.state_keys.tolist() == [-1, 0, 1, 2, 3, 4, 4, 4]
    assert catch.ages.tolist() == [1, 2, 3, 4, 5, 6, 7]
    assert case.labelled.years[case.model.numbers.period_keys == 1][0] == 2000
    assert "F is 0 at age 1" in told(case)


def test_an_option_may_not_free_an_age_that_has_no_key(pelagic):
    write_entry(pelagic, "keyVarF", "0 0 0 0 0 0 -1 -1", *[NONE] * 3)
    with pytest.raises(InputError, match=r"f_sd_groups` is needed, since .* age 7"):
        read_here({**CONFIG, "f_groups": []})
    case = read_here({**CONFIG, "f_groups": [], "f_sd_groups": ["1+"]})
    assert case.model.fishing.sd_keys.tolist() == [0] * 8


def test_older_and_newer_forms_change_nothing(pelagic):
    expected = read_here(CONFIG).set_up
    for name, *rows in [
        ("maxAgePlusGroup", "1"),
        ("fixVarToWeight", "0"),
        ("fracMixN", "0"),
        ("hockeyStickCurve", "20"),
        ("logNMeanCorrection", "0 0"),
        ("keyLogFmu", *[NONE] * 4),
        ("seasonTimes", "0 1"),
        ("seasonFirstYear", "-Inf"),
        ("keyVarLogP",),
    ]:
        write_entry(pelagic, name, *rows)
    file = pelagic / "model.cfg"
    file.write_bytes(file.read_text().replace("$corFlag", "$corFlag 0 is ignored").replace("\n", "\r\n").encode())
    assert read_here(CONFIG).set_up == expected


@pytest.mark.parametrize(
    ("name", "rows", "below", "problem"),
    [
        ("keyVarobs", ["0"], 0, "Did you mean `keyVarObs`"),
        ("keyLogFpar", [NONE] * 3, 0, "has 3 rows. Give 4"),
        ("keyQpow", [NONE, NONE, "-1 -1", NONE], 3, "has a row of 2 values. Give 8"),
        ("keyQpow", [f"{NONE} -1"] * 4, 1, "has a row of 9 values. Give 8"),
        ("keyQpow", [NONE, NONE, "-1 0 -1 -1 -1 -1 -1 -1", NONE], 3, "0, which no observation uses"),
        ("keyVarLogN", ["0 2 2 2 2 2 2 2"], 1, "has 2 but no 1"),
        ("keyVarF", ["0 0 0 0 0 0 0 1", *[NONE] * 3], 1, "1, which no observation uses"),
        ("keyVarObs", ["-1 0 0 0 0 0 0 0", *["1 1 1 1 1 1 1 1"] * 3], 1, "no number for catch at age 1"),
        ("keyXtraSd", ["2 2021 3 0", "2 2020 3 1"], 2, "1, which no observation uses"),
        ("corFlag", ["two"], 1, "has `two`"),
        ("fbarRange", ["3 9"], 0, "the model has ages 1-8"),
        ("maxAge", ["9"], 0, "the catches cover ages 1-8"),
        ("matureModel", ["1"], 0, "needs keyMatureMean"),
        ("recruitmentAutocorrelation", ["1"], 1, "development version"),
        ("stockRecruitmentModelCode", ["50"], 1, "a recruitment model that yearclass does not fit"),
        ("keyVarLogP", ["0 0"], 0, "spawning components"),
        ("keyLogFsta", ["0 1 2 3 4 5 5 5", "6 6 6 6 6 6 6 6", NONE, NONE], 2, "several catch fleets"),
    ],
)
def test_a_bad_entry_is_refused_with_its_line(pelagic, name, rows, below, problem):
    line = write_entry(pelagic, name, *rows) + below
    with pytest.raises(InputError, match=rf"data/model.cfg, line {line}: `{name}` .*{problem}"):
        read_here(CONFIG)


def test_a_key_given_twice_is_refused(pelagic):
    file = pelagic / "model.cfg"
    file.write_text("$corFlag\n1\n$corFlag\n2\n")
    with pytest.raises(InputError, match="line 3: `corFlag` is already given on line 1"):
        read_here(CONFIG)


def test_a_fleet_of_tags_is_refused_by_name(pelagic):
    rows = "\n".join([NONE] * 5)
    (pelagic / "model.cfg").write_text(f"$keyLogFpar\n{rows}\n$keyVarObs\n{rows}\n")
    with pytest.raises(InputError, match=r"line 6: .*tag recaptures .* sum of fleets"):
        read_here(CONFIG)


def test_an_unused_number_may_be_fixed(pelagic):
    write_entry(pelagic, "keyVarLogN", "0 2 2 2 2 2 2 2")
    case = read_here({**CONFIG, "fixed": [{"name": "logSdLogN", "index": index, "value": -2} for index in (1, 2)]})
    assert case.model.fixed == {("logSdLogN", 2): -2}


def test_a_survey_is_cut_to_the_ages_that_have_keys(pelagic):
    first = "-1 -1 -1 -1 -1 -1 -1"
    write_entry(pelagic, "keyLogFpar", NONE, "-1 -1 0 1 2 2 -1 -1", f"3 {first}", f"4 {first}")
    write_entry(pelagic, "keyVarObs", "0 1 1 1 1 1 1 1", "-1 -1 2 2 2 2 -1 -1", f"3 {first}", f"4 {first}")
    case = read_here(CONFIG)
    survey, in_file = case.model.fleets[1], case.stock.fleets[0].index
    np.testing.assert_array_equal(survey.values[:, :3], in_file[:, 1:4])
    np.testing.assert_array_equal(survey.values[:, 3], in_file[:, 4:].sum(axis=1))  # the file makes it a plus group
    assert "no keys for Acoustic survey at ages 2 and 7-8" in told(case, "warning")


def test_rows_may_stand_for_all_surveys_or_for_those_not_excluded(pelagic):
    case = read_here(CONFIG, exclude_fleets=["Young fish survey"])
    assert case.model.fleets[2].catchability_keys.tolist() == [4]
    (pelagic / "model.cfg").write_text("#\n$obsCorStruct\nID US ID\n")
    assert read_here(CONFIG, exclude_fleets=["Young fish survey"]).model.fleets[1].correlation == "US"
    with pytest.raises(InputError, match=r"is for 3 fleets, but the data have 4.*tuning.exclude_fleets"):
        read_here(CONFIG)


@pytest.mark.parametrize(
    ("options", "problem"),
    [
        ({"f_groups": ["6-9"]}, "f_groups` has 6-9, but there are only ages 1-8"),
        ({"f_sd_groups": ["1-3", "3+"]}, "has age 3 in two groups"),
        ({"f_groups": ["old"]}, "a span such as 3-5"),
        ({"recruitment_breaks": [2000]}, "applies only to `recruitment: constant`"),
        ({"fleets": {"Acoustic": {}}}, "is no fleet. The fleets are: catch; Acoustic survey"),
        ({"fleets": {"catch": {"catchability_groups": []}}}, "does not apply to the catch"),
        ({"fleets": {"Acoustic survey": {"ages": [1, 4]}}}, "the survey has ages 2-8"),
        ({"fleets": {"Acoustic survey": {"plus_group": False}}}, "differs from the catch"),
        ({"fleets": {"Young fish survey": {"correlation": "ar"}}}, "needs two ages"),
        ({"fixed": [{"name": "logSdlogN", "value": 0}]}, "Did you mean `logSdLogN`"),
        ({"start": [{"name": "logSdLogN", "index": 2, "value": 0}]}, "has only 0-1"),
    ],
)
def test_an_option_that_does_not_suit_the_data_is_refused(pelagic, options, problem):
    with pytest.raises(InputError, match=problem):
        read_here(options)


def test_what_an_index_without_ages_follows_is_not_guessed_in_silence(pelagic):
    assert "Egg survey has no ages, and is taken to follow SSB" in told(read_here(), "warning")
    case = read_here(biomass_indices={"Egg survey": "tsb"})
    assert case.model.fleets[3].measures == "total_biomass"
    assert [note.setting for note in case.notes.of("warning")] == ["fbar_ages"]  # model.cfg is there, but not in use


@pytest.mark.shared
@pytest.mark.parametrize("name", sam_cases.NAMES)
def test_each_reference_case_has_the_parameters_that_sam_estimated(name):
    case = sam_cases.load(name)
    estimated = {(row["name"], int(row["index"])) for row in read_rows(case.folder / "parameters.csv")}
    assert set(parameters_of(case.model)) - set(case.model.fixed) == estimated


@pytest.mark.shared
@pytest.mark.parametrize("name", [*sam_cases.PLAIN, "ple4"])
def test_the_defaults_and_the_plain_options_give_the_keys_that_sam_used(name):
    case = sam_cases.load(name)
    keys = json.loads((case.folder / "configuration.json").read_text())
    assert case.model.fishing.state_keys.tolist() == keys["keyLogFsta"][0]
    assert [fleet.plus_group for fleet in case.model.fleets] == keys["maxAgePlusGroup"]
    for row, fleet in enumerate(case.model.fleets):
        assert fleet.sd_keys.tolist() == [keys["keyVarObs"][row][age] for age in fleet.ages]
        if row:
            assert fleet.catchability_keys.tolist() == [keys["keyLogFpar"][row][age] for age in fleet.ages]


def test_ar_errors_do_not_reach_across_an_unfished_age(pelagic):
    with pytest.raises(InputError, match="across the unfished age 3"):
        read_here({"unfished_ages": [3], "fleets": {"catch": {"correlation": "ar"}}})


def test_any_negative_first_age_marks_an_index_without_ages(pelagic):
    expected = read_here(CONFIG).set_up
    file = pelagic / "survey.dat"
    file.write_text(file.read_text().replace("\n-1 -1\n", "\n-1 1\n"))
    assert "\n-1 1\n" in file.read_text()
    assert read_here(CONFIG).set_up == expected


def test_an_empty_last_row_of_the_catch_is_said_to_bear_on_the_retrospective(pelagic):
    assert "retrospective" not in told(read_here(CONFIG))
    file = pelagic / "cn.dat"
    file.write_text("\n".join([*file.read_text().splitlines()[:-1], NONE, ""]))
    assert "The retrospective counts back from 2024" in told(read_here(CONFIG))

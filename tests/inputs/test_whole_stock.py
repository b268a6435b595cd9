"""Under `sam` a stock keeps all its data."""

import numpy as np
import pytest
from sam_cases import read, read_here, told
from support import edit_line

import yearclass as yc
from yearclass.errors import InputError
from yearclass.inputs.load import load_stock
from yearclass.inputs.named_files import stock_files, tuning_files
from yearclass.notes import Notes
from yearclass.settings.data import Data
from yearclass.settings.project import validate_stock_settings

CONFIG = {"config": "data/model.cfg"}


def table(file):
    return np.genfromtxt(file, skip_header=5)


def rewrite(file, values, first_year=1988, first_age=1):
    header = (
        f"title\n1 2\n{first_year} {first_year + len(values) - 1}\n{first_age} {first_age + values.shape[1] - 1}\n1"
    )
    np.savetxt(file, values, header=header, comments="", fmt="%.10g")


def test_nothing_is_dropped_or_filled(pelagic):
    case = read_here(CONFIG)
    assert case.labelled.years.tolist() == list(range(1988, 2027))
    np.testing.assert_array_equal(case.model.fleets[0].values, table(pelagic / "cn.dat"))
    np.testing.assert_array_equal(case.model.biology.stock_weights, table(pelagic / "sw.dat"))
    assert np.isnan(case.model.fleets[0].values[1996 - 1988]).all()
    assert np.isfinite(case.model.fleets[1].values[-1]).all()
    assert case.model.weighed_years == slice(0, 38)
    assert "not used" not in told(case)
    assert "no catch at age for 1996" in told(case)


def test_other_methods_still_take_the_unbroken_years(pelagic):
    stock = load_stock(Data(path="data"), "auto", Notes()).stock
    assert (stock.years[0], stock.model_years[-1], stock.whole) == (1997, 2025, False)
    with pytest.raises(InputError, match=r"`data.for_sam` is set, but the method is xsa"):
        read({"data": {"path": "data", "for_sam": True}})


def test_a_last_row_without_catch_makes_an_interim_year(pelagic):
    rewrite(pelagic / "cn.dat", np.vstack([table(pelagic / "cn.dat"), np.full(8, np.nan)]))
    case = read_here(CONFIG)
    assert (case.stock.years[-1], case.labelled.years[-1]) == (2025, 2026)


def test_the_surveys_keep_their_lead_when_the_years_are_cut(pelagic):
    case = read_here(CONFIG, {"years": [1995, 2020]})
    assert case.labelled.years[[0, -1]].tolist() == [1995, 2021]


def test_a_survey_may_start_before_the_catch(pelagic):
    for name in ("cn.dat", "cw.dat"):
        rewrite(pelagic / name, table(pelagic / name)[9:], first_year=1997)
    case = read_here(CONFIG)
    assert (case.labelled.years[0], case.model.fleets[0].years[0], case.model.weighed_years.start) == (1991, 6, 6)
    np.testing.assert_array_equal(case.model.biology.stock_weights, table(pelagic / "sw.dat")[3:])

    rewrite(pelagic / "nm.dat", table(pelagic / "nm.dat")[5:], first_year=1993)
    assert "The surveys of 1991 cannot be used" in told(read_here(CONFIG), "warning")


def test_a_survey_may_see_an_age_that_the_catch_file_lacks(pelagic):
    for name in ("cn.dat", "cw.dat"):
        rewrite(pelagic / name, table(pelagic / name)[:, 1:], first_age=2)
    case = read_here()
    assert case.stock.ages[0] == 1
    assert case.model.fishing.state_keys.tolist() == [-1, 0, 1, 2, 3, 4, 5, 5]
    assert "Young fish survey" in case.labelled.fleet_names


def test_the_configuration_sets_the_ages(pelagic):
    (pelagic / "model.cfg").write_text("#\n$minAge\n2\n$maxAge\n6\n$fbarRange\n3 4\n")
    case = read_here(CONFIG)
    catch, in_file = case.model.fleets[0].values, table(pelagic / "cn.dat")
    np.testing.assert_array_equal(catch[:, :4], in_file[:, 1:5])
    np.testing.assert_allclose(catch[:, 4], in_file[:, 5:].sum(axis=1))
    np.testing.assert_allclose(case.model.fleets[1].values[:, 4], case.stock.fleets[0].index[:, 4:].sum(axis=1))
    interim_weights = table(pelagic / "sw.dat")[-1, 5:]
    assert case.model.biology.stock_weights[-1, 4] == pytest.approx(
        np.average(interim_weights, weights=in_file[-1, 5:])
    )
    assert case.stock.fbar_ages == (3, 4)
    assert "the catch at age 1 is left out" in told(case, "warning")
    assert "Young fish survey has no value" in told(case, "warning")


@pytest.mark.parametrize(
    ("file", "name"),
    [("sw.dat", "stock_weights"), ("cw.dat", "catch_weights"), ("mo.dat", "maturity"), ("nm.dat", "natural_mortality")],
)
def test_biology_may_be_missing_only_where_it_is_modelled(pelagic, file, name):
    values = table(pelagic / file)
    values[4, 2] = np.nan
    rewrite(pelagic / file, values)
    with pytest.raises(InputError, match=rf"data/{file}, line 10: .* missing for age 3 in 1992.*modelled: \[{name}\]"):
        read_here(CONFIG)
    modelled = getattr(read_here({**CONFIG, "modelled": [name]}).model.biology, name)
    np.testing.assert_array_equal(modelled[: len(values)], values)


def test_catch_weights_may_not_be_missing_altogether(pelagic):
    rewrite(pelagic / "cw.dat", table(pelagic / "cw.dat"), first_year=1888)
    with pytest.raises(InputError, match=r"cw.dat, line 3: the file does not cover"):
        read_here({"modelled": ["catch_weights"]})


def test_a_modelled_weight_may_not_be_zero(pelagic):
    edit_line(pelagic / "sw.dat", 44, "0 0.1 0.1 0.2 0.2 0.2 0.3 0.3")
    with pytest.raises(InputError, match=r"sw.dat, line 44: .* are 0 for age 1 in 2026. Write NA"):
        read_here({"modelled": ["stock_weights"]})


def test_the_interim_year_borrows_biology_with_a_warning_unless_it_is_modelled(pelagic):
    weights = table(pelagic / "sw.dat")[:-1]
    rewrite(pelagic / "sw.dat", weights)
    case = read_here(CONFIG)
    np.testing.assert_array_equal(case.model.biology.stock_weights[-1], weights[-1])
    assert "There is a survey in 2026, but data/sw.dat" in told(case, "warning")

    case = read_here({**CONFIG, "modelled": ["stock_weights"]})
    assert np.isnan(case.model.biology.stock_weights[-1]).all()
    assert not case.notes.of("warning")


def test_an_index_of_fishable_biomass_needs_catch_weights(pelagic):
    for name in ("cn.dat", "cw.dat"):
        rewrite(pelagic / name, table(pelagic / name)[:-1])
    with pytest.raises(InputError, match=r"Egg survey.years` must leave out 2025"):
        read_here({"fleets": {"Egg survey": {"measures": "fishable_biomass"}}})
    case = read_here({"fleets": {"Egg survey": {"measures": "fishable_biomass", "years": [1988, 2024]}}})
    assert case.labelled.years[case.model.fleets[3].years[-1]] == 2024


@pytest.mark.parametrize("count", ["102", "104"])
def test_a_stale_count_of_surveys_loses_none(pelagic, count):
    edit_line(pelagic / "survey.dat", 2, count)
    case = read_here(CONFIG)
    assert len(case.model.fleets) == 4
    assert "but the file has 3" in told(case, "warning")


def test_what_sam_does_not_use_may_be_rough(pelagic):
    share, weights = np.full((38, 8), 0.9), table(pelagic / "cw.dat")
    share[3, 3], weights[5, 5] = 1.002, np.nan
    rewrite(pelagic / "lf.dat", share)
    rewrite(pelagic / "dw.dat", weights)
    biology = read_here(CONFIG).stock.biology
    assert (biology.landed_share[3, 3], biology.landed_share[1996 - 1988, 0]) == (1, 0.9)
    assert biology.discards_weights[5, 5] == biology.catch_weights[5, 5]


def test_the_configuration_and_the_weights_are_inputs_of_the_steps():
    sam = {"config": "conf/model.cfg", "weights": "w.csv", "fleets": {"catch": {"cvs": "cv.dat"}}}
    settings = validate_stock_settings({"data": {"path": "nowhere/x"}, "tuning": {"method": "sam", "sam": sam}})
    assert [file.as_posix() for file in tuning_files(settings)] == ["conf/model.cfg", "w.csv", "cv.dat"]
    assert stock_files(settings)[-1].as_posix() == "conf/model.cfg"


def test_the_library_reads_again_for_the_method(pelagic):
    values = table(pelagic / "mo.dat")
    values[-5, 2] = np.nan
    stock = yc.read_stock("data")
    fit = yc.assess(stock, method="sam", **CONFIG)
    assert (stock.years[0], fit.stock.years[0], fit.stock.fbar_ages) == (1997, 1988, (3, 6))

    rewrite(pelagic / "mo.dat", values)
    with pytest.raises(InputError, match="Call `read_stock` again"):
        yc.assess(stock, method="sam", **CONFIG)
    gappy = yc.read_stock("data")
    assert gappy.maturity.isna().sum().sum() == 1
    with pytest.raises(InputError, match=r"mo.dat, line 40: a value of maturity is missing"):
        yc.assess(gappy, method="xsa")

"""True stocks from a state-space fit, and that model fitted again to their data."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import sam_cases
from sam_futures import Assessed, cod_settings
from support import PELAGIC, merged, shared

from yearclass.analysis.assessment.methods.sam import tune
from yearclass.analysis.risk.closed_loop.refits.state_space import refitter
from yearclass.models.dynamics import fish, spawning_biomass
from yearclass.notes import Notes

pytestmark = pytest.mark.slow

SETTINGS = {"data": {"path": str(PELAGIC)}, "tuning": {"method": "sam", "sam": {"config": str(PELAGIC / "model.cfg")}}}


@pytest.fixture(scope="module")
def pelagic():
    return Assessed(SETTINGS)


def refits(stock, data):
    fitter = refitter(stock.case)
    return [fitter.fit(year) for year in data]


def of_replicate(data, replicate):
    one = slice(replicate, replicate + 1)
    return replace(data, catch=data.catch[one], indices={name: values[one] for name, values in data.indices.items()})


def last_ssb(stock, refitted):
    return spawning_biomass(refitted.population.numbers[:, -1], refitted.population.f[:, -1], stock.biology)


def test_with_no_new_year_it_gives_the_real_fit(pelagic):
    (refitted,) = refits(pelagic, pelagic.future(2, [])[0])
    real = pelagic.case.sam_fit
    assert refitted.fitted.all()
    assert (refitted.population.numbers == real.population.numbers).all()
    assert (refitted.population.f == real.population.f).all()
    assert (refitted.later_numbers == real.later_numbers).all()


def test_a_refit_is_the_assessment_of_the_grown_data_whatever_the_other_replicates(pelagic):
    data, _ = pelagic.future(2, [1.3, 0.7, 1.0])
    together = refits(pelagic, data)[-1]
    alone = refits(pelagic, [of_replicate(year, 1) for year in data])[-1]
    assert (alone.population.numbers[0] == together.population.numbers[1]).all()

    afresh = tune(replace(pelagic.case, stock=data[-1].stock(1), sam_fit=None, standard_errors=False), Notes())
    assert together.population.numbers[1] == pytest.approx(afresh.fit.population.numbers, rel=3e-3)
    assert together.population.f[1] == pytest.approx(afresh.fit.population.f, rel=3e-3)
    assert together.later_numbers[1] == pytest.approx(afresh.later_numbers, rel=3e-3)


def test_a_closed_fishery_has_no_f_and_can_reopen(pelagic):
    data, true_ssb = pelagic.future(3, [1, 0, 0, 0, 1])
    fits = refits(pelagic, data)
    assert all(refitted.fitted.all() for refitted in fits)
    assert (fits[-1].population.f[:, -4:-1] == 0).all()
    assert (fits[-1].population.f[:, [-5, -1]] > 0).all()
    assert last_ssb(pelagic, fits[4]) == pytest.approx(true_ssb[3], rel=0.3)
    assert last_ssb(pelagic, fits[5]) == pytest.approx(true_ssb[4], rel=0.3)


def test_a_fit_that_fails_is_marked_and_leaves_the_others_alone(pelagic):
    data, _ = pelagic.future(2, [1])
    spoilt = data[1].catch.copy()
    spoilt[0] = np.inf
    refitted = refits(pelagic, [data[0], replace(data[1], catch=spoilt)])[-1]
    assert refitted.failed.tolist() == [True, False]
    assert (refitted.population.f[1] == refits(pelagic, data)[-1].population.f[1]).all()


def test_a_survey_that_is_cut_short_by_age_keeps_its_columns_and_its_plus_group():
    options = {"fleets": {"Acoustic survey": {"ages": [3, 6], "plus_group": True}}}
    stock = Assessed(merged(SETTINGS, {"tuning": {"sam": {"config": None, **options}}}))
    truth = stock.draw(1, np.random.default_rng(1))
    survey = truth.surveys[0]
    assert np.isfinite(survey.log_q[0]).tolist() == [False, True, True, True, True, False, False]
    year = fish(np.ones((1, 8)), np.zeros((1, 8)), replace(stock.biology, natural_mortality=np.zeros(8)))
    assert survey.measure(year, stock.biology)[0, 4] > 2 * survey.measure(year, stock.biology)[0, 3]

    data, _ = stock.future(1, [1])
    doubled = data[1].indices[survey.name].copy()
    doubled[..., 4] *= 2
    more = replace(data[1], indices={**data[1].indices, survey.name: doubled})
    assert refits(stock, [more])[0].later_numbers[0, 0, -1] > 1.02 * refits(stock, data)[1].later_numbers[0, 0, -1]


def test_a_survey_s_last_year_moves_on_unless_it_has_ended():
    options = {"fleets": {"Acoustic survey": {"years": [2000, 2026]}, "Egg survey": {"years": [None, 2020]}}}
    stock = Assessed(merged(SETTINGS, {"tuning": {"sam": options}}))
    data, _ = stock.future(1, [1])
    assert "Egg survey" not in data[1].indices
    more = replace(data[1], indices={**data[1].indices, "Acoustic survey": 2 * data[1].indices["Acoustic survey"]})
    more.indices["Acoustic survey"][:, 0] /= 2
    assert refits(stock, [more])[0].later_numbers.sum() > 1.02 * refits(stock, data)[1].later_numbers.sum()


@pytest.mark.shared
def test_the_draws_of_cod_have_the_distribution_of_sam_s():
    truth = Assessed(cod_settings()).draw(4000, np.random.default_rng(1))
    first, third = truth.surveys
    tables = {
        "n2017": truth.past.numbers[:, -1],
        **{f"f{year}": truth.past.f[:, year - 2018] for year in range(2013, 2018)},
        "q1": np.exp(first.log_q),
        "q3": np.exp(third.log_q),
        "sd_catch": truth.catch_error_root.diagonal(axis1=1, axis2=2)[:, :3],
        "sd_q1": first.error_root.diagonal(axis1=1, axis2=2)[:, :2],
        "sd_q3": third.error_root.diagonal(axis1=1, axis2=2)[:, :2],
    }
    ours = {f"{name}_{age}": values for name, table in tables.items() for age, values in enumerate(table.T, 1)}
    ours = np.log(
        pd.DataFrame(ours | {"recruits2018": truth.later_numbers[:, 0], "sd_survival": truth.survival_sd[:, 1]})
    )
    theirs = np.log(pd.read_csv(shared("reference", "closed-loop", "cod2018", "replicates.csv"))[ours.columns])

    # With 1 000 and 4 000 draws, each bound is about four standard errors.
    assert ((ours.mean() - theirs.mean()) / theirs.std()).abs().max() < 0.14
    assert (ours.std() / theirs.std() - 1).abs().max() < 0.1
    assert (ours.corr() - theirs.corr()).abs().max().max() < 0.15


@pytest.mark.shared
@pytest.mark.long
@pytest.mark.parametrize("name", sam_cases.CONVERGING)
def test_every_reference_model_follows_its_own_true_stocks(name):
    stock = Assessed(sam_cases.settings_of(name))
    data, true_ssb = stock.future(4, [1, 1, 0, 0.5, 1, 1])
    fits = refits(stock, data)
    failures = sum(refitted.failed.sum() for refitted in fits)
    assert failures <= (name == "heavy-tails")  # with heavy tails, even a fit from scratch fails now and then
    errors = np.log([last_ssb(stock, refitted) for refitted in fits[1:]] / true_ssb[:-1])
    assert np.sqrt(np.nanmean(errors**2)) < 0.3

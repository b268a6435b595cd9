"""What each of SAM's parameters means, in plain words and on a natural scale."""

from collections.abc import Callable

import numpy as np
from scipy.special import expit

from yearclass.analysis.assessment.case import Label
from yearclass.analysis.assessment.sam.fit import SamFit
from yearclass.analysis.assessment.series import named_series
from yearclass.messages import Message, in_context, named_ages
from yearclass.models.arrays import Array, IntArray
from yearclass.models.state_space.model import UNUSED, Fleet, Modelled, Parameter

_TABLES: dict[str, tuple[Modelled, Message]] = {
    "SW": ("stock_weights", in_context("a modelled table", "stock weight")),
    "CW": ("catch_weights", in_context("a modelled table", "catch weight")),
    "MO": ("maturity", in_context("a modelled table", "maturity")),
    "NM": ("natural_mortality", in_context("a modelled table", "natural mortality")),
}


def on_natural_scale(sam: SamFit, parameter: Parameter, values: Array) -> Array:
    """`values` are on SAM's scale, which has no bounds."""
    name = parameter.name
    with np.errstate(over="ignore"):
        if name == "transfIRARdist":
            return 0.5 ** np.exp(values)
        if name in ("itrans_rho", "sepFlogitRho"):
            return np.tanh(values)
        if name == "meanLogitMO":
            return expit(values)
        if name == "logSdMO":
            return 1000 * expit(values)
        if name in ("sigmaObsParUS", "sepFalpha"):
            return values
        if parameter == ("rec_pars", 1) and sam.fit.model.numbers.recruitment == "autoregressive":
            return np.tanh(values / 2)
        return np.exp(values)


def meaning(sam: SamFit, parameter: Parameter) -> Message:
    name, key = parameter
    if name[-2:] in _TABLES:
        return _of_biology(sam, name, key)
    if name == "rec_pars":
        return _of_recruitment(sam, key)
    if name in ("logSdLogN", "initN"):
        return _of_numbers(sam, name, key)
    if name in ("logSdLogFsta", "itrans_rho", "initF") or name.startswith("sepF"):
        return _of_fishing(sam, name, key)
    return _of_observations(sam, name, key)


def _of_observations(sam: SamFit, name: str, key: int) -> Message:
    def series(keys_of: Callable[[Fleet], IntArray | None]) -> Message:
        return _series_with_key(sam, keys_of, key)

    if name == "logFpar":
        return Message("Catchability: {series}", series=series(lambda fleet: fleet.catchability_keys))
    if name == "logQpow":
        return Message("Power of abundance: {series}", series=series(lambda fleet: fleet.power_keys))
    if name == "logSdLogObs":
        if _has_variance_link(sam, key):
            return Message("Scale of the observations' variance: {series}", series=series(lambda fleet: fleet.sd_keys))
        return Message("SD of log observations: {series}", series=series(lambda fleet: fleet.sd_keys))
    if name == "predVarObs":
        linked = series(lambda fleet: fleet.variance_link_keys)
        return Message("Link from the mean to the variance: {series}", series=linked)
    if name == "logXtraSd":
        return Message("Factor on the SD in chosen years: {series}", series=series(lambda fleet: fleet.extra_sd_keys))
    if name == "transfIRARdist":
        correlated = series(lambda fleet: fleet.correlation_keys if fleet.correlation == "AR" else None)
        return Message("Correlation of errors with those at the next age: {series}", series=correlated)
    if name == "logScale":
        return _of_catch_scaling(sam, key)
    if name == "logSdLogTotalObs":
        fleets = [fleet_name for fleet_name, fleet in sam.fleets if fleet.total_sd_key == key]
        return Message("SD of the log total: {fleets:and}", fleets=fleets)
    fleets = []
    for fleet_name, fleet in sam.fleets:
        if fleet.correlation == "US" and fleet.correlation_keys is not None and key in fleet.correlation_keys:
            fleets.append(fleet_name)
    return Message("A term of the free correlation between ages: {fleets:and}", fleets=fleets)


def _series_with_key(sam: SamFit, keys_of: Callable[[Fleet], IntArray | None], key: int) -> Message:
    labels = []
    for name, fleet in sam.fleets:
        keys = keys_of(fleet)
        if keys is not None:
            ages = sam.ages_of(fleet)
            labels += [Label(name, fleet.measures, ages[column]) for column in np.nonzero(keys == key)[-1]]
    return named_series(labels)


def _has_variance_link(sam: SamFit, sd_key: int) -> bool:
    for fleet in sam.fit.model.fleets:
        if fleet.variance_link_keys is not None and (fleet.variance_link_keys[fleet.sd_keys == sd_key] != UNUSED).any():
            return True
    return False


def _of_catch_scaling(sam: SamFit, key: int) -> Message:
    catch = sam.fit.model.fleets[0]
    assert catch.scale_keys is not None
    rows, columns = np.nonzero(catch.scale_keys == key)
    return Message(
        "True catch over reported catch, at {ages} in {years:spans}",
        ages=named_ages(sam.ages[catch.ages[columns]]),
        years=np.unique(sam.years[catch.years[rows]]),
    )


def _of_fishing(sam: SamFit, name: str, key: int) -> Message:
    fishing = sam.fit.model.fishing
    if name == "logSdLogFsta":
        states = [state for state, age in enumerate(sam.youngest_of_f_states) if fishing.sd_keys[age] == key]
        ages = sam.ages[np.isin(fishing.state_keys, states)]
        return Message("SD of the yearly steps of log F at {ages}", ages=named_ages(ages))
    if name == "itrans_rho":
        return Message("Correlation of the steps of log F between neighbouring ages")
    if name == "initF":
        return Message("Expected F in the first year at {ages}", ages=named_ages(sam.ages[fishing.state_keys == key]))
    if name == "sepFalpha":
        return Message("A constant of the separable F")
    if name == "sepFlogitRho" and key == 0:
        return Message("Correlation of log selectivity between years")
    if name == "sepFlogitRho":
        return Message("Correlation of the level of log F between years")
    if key == 0:
        return Message("SD of the yearly steps of log selectivity")
    return Message("SD of the yearly steps of the level of log F")


def _of_numbers(sam: SamFit, name: str, key: int) -> Message:
    if name == "initN":
        return Message("Expected numbers in the first year at {ages}", ages=named_ages([sam.ages[key]]))
    ages = sam.ages[sam.fit.model.numbers.sd_keys == key]
    if ages.tolist() == [sam.ages[0]]:
        return Message("SD of log recruitment about its prediction")
    return Message("SD of the process error in log numbers at {ages}", ages=named_ages(ages))


def _of_recruitment(sam: SamFit, key: int) -> Message:
    numbers = sam.fit.model.numbers
    if numbers.recruitment == "constant":
        years = sam.years if numbers.period_keys is None else sam.years[numbers.period_keys == key]
        return Message("Typical recruitment in {years:spans}", years=years)
    if numbers.recruitment == "autoregressive":
        return Message("Correlation of log recruitment between years") if key else Message("Typical recruitment")
    if numbers.recruitment == "hockey_stick":
        return Message("SSB at the hockey stick's break") if key else Message("Recruitment above the break")
    return Message("Density dependence of recruitment") if key else Message("Recruits per unit of SSB, at a low SSB")


def _of_biology(sam: SamFit, name: str, key: int) -> Message:
    quantity, table = _TABLES[name[-2:]]
    process = sam.fit.model.processes[quantity]
    if name.startswith("logPhi"):
        links = (
            Message("Strength of the link between years, for {table}", table=table),
            Message("Strength of the link along cohorts, for {table}", table=table),
            Message("Strength of the oldest age's own link between years, for {table}", table=table),
        )
        return links[key]
    if name.startswith("logSdProc"):
        return Message("SD of the process, for {table}", table=table)
    if name.startswith("mean"):
        return Message(
            "Typical value at {ages}, for {table}", ages=named_ages(sam.ages[process.mean_keys == key]), table=table
        )
    if process.sd_keys is None:
        return Message("Precision of the observations, for {table}", table=table)
    ages = named_ages(sam.ages[process.sd_keys == key])
    return Message("SD of log observations at {ages}, for {table}", ages=ages, table=table)

"""Which of SAM's parameters a model uses, and the range that each is sought in."""

from typing import NamedTuple

import numpy as np

from yearclass.models.arrays import IntArray, Mask
from yearclass.models.state_space.model import UNUSED, Fleet, Model, Modelled, Parameter


class ProcessNames(NamedTuple):
    links: str
    sd: str
    mean: str
    observation: str


PROCESS_NAMES: dict[Modelled, ProcessNames] = {
    "stock_weights": ProcessNames("logPhiSW", "logSdProcLogSW", "meanLogSW", "logSdLogSW"),
    "catch_weights": ProcessNames("logPhiCW", "logSdProcLogCW", "meanLogCW", "logSdLogCW"),
    "maturity": ProcessNames("logPhiMO", "logSdProcLogitMO", "meanLogitMO", "logSdMO"),
    "natural_mortality": ProcessNames("logPhiNM", "logSdProcLogNM", "meanLogNM", "logSdLogNM"),
}
NAMES = (
    "logFpar",
    "logQpow",
    "logSdLogFsta",
    "logSdLogN",
    "logSdLogObs",
    "logSdLogTotalObs",
    "transfIRARdist",
    "sigmaObsParUS",
    "rec_pars",
    "itrans_rho",
    "logScale",
    "sepFalpha",
    "sepFlogitRho",
    "sepFlogSd",
    "predVarObs",
    *(name for names in PROCESS_NAMES.values() for name in names),
    "logXtraSd",
    "initF",
    "initN",
)
CORRELATION_NAMES = {"AR": "transfIRARdist", "US": "sigmaObsParUS"}
MEASURES_BY_AGE = ("catch_at_age", "numbers_at_age")
TOTALS_OF_THE_CATCH = ("total_catch", "total_landings")
MEASURES_WITH_A_POWER = ("numbers_at_age", "ssb", "fishable_biomass")

SD_NAMES = (
    "logSdLogFsta",
    "logSdLogN",
    "logSdLogObs",
    "logSdLogTotalObs",
    "sepFlogSd",
    "logXtraSd",
    *(names.sd for names in PROCESS_NAMES.values()),
    *(names.observation for table, names in PROCESS_NAMES.items() if table != "maturity"),
)
# SAM itself bounds only sigmaObsParUS. At the other bounds the likelihood is flat, and beyond them rounding takes over.
_BOUNDS = {
    **dict.fromkeys(SD_NAMES, (-9.0, np.inf)),
    **{names.links: (-20.0, 20.0) for names in PROCESS_NAMES.values()},
    "sigmaObsParUS": (-10.0, 10.0),
    "itrans_rho": (-8.0, 8.0),
    "transfIRARdist": (-14.0, 10.0),
}


def bounds_of(parameter: Parameter, model: Model) -> tuple[float, float]:
    if parameter.name == "logSdLogObs" and any(parameter.key in linked_sd_keys(fleet) for fleet in model.fleets):
        return -np.inf, np.inf
    return _BOUNDS.get(parameter.name, (-np.inf, np.inf))


def linked_sd_keys(fleet: Fleet) -> list[int]:
    """Of the ages whose variance is linked to their mean. Their parameters are not logs of SDs."""
    return [] if fleet.variance_link_keys is None else fleet.sd_keys[fleet.variance_link_keys != UNUSED].tolist()


def observed(fleet: Fleet) -> Mask:
    return fleet.values > 0


def has_weight(fleet: Fleet) -> Mask:
    if fleet.weights is None or fleet.total_sd_key != UNUSED:
        return np.zeros(fleet.values.shape, dtype=bool)
    return ~np.isnan(fleet.weights)


def parameters_of(model: Model) -> tuple[Parameter, ...]:
    """Those that the likelihood depends on, fixed or not, in SAM's order."""
    keys: dict[str, set[int]] = {name: set() for name in NAMES}
    uses = _of_fishing(model) + _of_numbers(model) + _of_processes(model)
    for fleet in model.fleets:
        uses += _of_fleet(fleet)
    for name, used in uses:
        if used is not None:
            keys[name].update(np.ravel(used).tolist())
    return tuple(Parameter(name, key) for name in NAMES for key in sorted(keys[name] - {UNUSED}))


def youngest_ages_of_states(model: Model) -> IntArray:
    """For each state of ln F, the first age that takes it."""
    states, ages = np.unique(model.fishing.state_keys, return_index=True)
    return ages[states != UNUSED]


_Uses = list[tuple[str, IntArray | list[int] | None]]


def _of_fishing(model: Model) -> _Uses:
    fishing = model.fishing
    youngest = youngest_ages_of_states(model)
    states = np.arange(len(youngest))
    if fishing.correlation == "separable":
        both = [0, 1] if len(states) > 1 else [1]
        return [("sepFalpha", states), ("sepFlogitRho", both), ("sepFlogSd", both)]
    uses: _Uses = [("logSdLogFsta", fishing.sd_keys[youngest])]
    if fishing.correlation in ("equal", "by_distance") and len(states) > 1:
        uses.append(("itrans_rho", [0]))
    if model.first_year_density:
        uses.append(("initF", states))
    return uses


def _of_numbers(model: Model) -> _Uses:
    numbers = model.numbers
    uses: _Uses = [("logSdLogN", numbers.sd_keys)]
    if numbers.recruitment == "constant":
        uses.append(("rec_pars", [0] if numbers.period_keys is None else numbers.period_keys[1:]))
    elif numbers.recruitment != "random_walk":
        uses.append(("rec_pars", [0, 1]))
    if model.first_year_density:
        uses.append(("initN", np.arange(model.age_count)))
    return uses


def _of_processes(model: Model) -> _Uses:
    uses: _Uses = []
    for table, process in model.processes.items():
        names = PROCESS_NAMES[table]
        uses.append((names.links, [0, 1, 2] if process.links_oldest_age else [0, 1]))
        uses.append((names.sd, [0]))
        uses.append((names.mean, process.mean_keys))
        uses.append((names.observation, [0] if table == "maturity" else process.sd_keys))
    return uses


def _of_fleet(fleet: Fleet) -> _Uses:
    seen = observed(fleet)
    if fleet.measures in TOTALS_OF_THE_CATCH or not seen.any():
        return []

    def keys_at(keys: IntArray | None, cells: Mask) -> IntArray | None:
        return None if keys is None else np.broadcast_to(keys, cells.shape)[cells]

    uses: _Uses = [("logFpar", keys_at(fleet.catchability_keys, seen)), ("logScale", keys_at(fleet.scale_keys, seen))]
    if fleet.measures in MEASURES_WITH_A_POWER:
        uses.append(("logQpow", keys_at(fleet.power_keys, seen)))
    if fleet.correlation != "ID":
        uses.append((CORRELATION_NAMES[fleet.correlation], _correlation_keys_in_use(fleet)))
    if fleet.total_sd_key != UNUSED:
        return [*uses, ("logSdLogObs", fleet.sd_keys[:-1]), ("logSdLogTotalObs", [fleet.total_sd_key])]

    unweighted = seen & ~has_weight(fleet)
    uses.append(("logSdLogObs", keys_at(fleet.sd_keys, unweighted if fleet.weights_are_variances else seen)))
    if fleet.measures in MEASURES_BY_AGE:
        plain = unweighted if fleet.extra_sd_keys is None else unweighted & (fleet.extra_sd_keys == UNUSED)
        uses.append(("logXtraSd", keys_at(fleet.extra_sd_keys, unweighted)))
        uses.append(("predVarObs", keys_at(fleet.variance_link_keys, plain)))
    return uses


def _correlation_keys_in_use(fleet: Fleet) -> IntArray | None:
    if fleet.correlation == "US" or fleet.correlation_keys is None:
        return fleet.correlation_keys
    if fleet.total_sd_key != UNUSED:
        return fleet.correlation_keys[: len(fleet.ages) - 2]
    seen_ages = np.flatnonzero(observed(fleet).any(axis=0))
    return fleet.correlation_keys[seen_ages[0] : seen_ages[-1]]

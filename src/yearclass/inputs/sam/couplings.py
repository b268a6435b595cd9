"""Checks that a set-up's parameters and its observations need each other."""

from difflib import get_close_matches

import numpy as np

from yearclass.errors import Problems, SettingError
from yearclass.inputs.sam.build import LabelledModel
from yearclass.inputs.sam.cfg import Cfg, Entry, Word
from yearclass.inputs.sam.configuration import PROCESS_ENTRIES
from yearclass.models.state_space.model import UNUSED, Model, Parameter
from yearclass.models.state_space.parameters import MEASURES_BY_AGE, PROCESS_NAMES, TOTALS_OF_THE_CATCH, parameters_of
from yearclass.settings.sam import Sam
from yearclass.wording import listed, named, spans

_PARAMETER_OF = {
    "keyLogFpar": "logFpar",
    "keyQpow": "logQpow",
    "keyVarF": "logSdLogFsta",
    "keyVarLogN": "logSdLogN",
    "keyVarObs": "logSdLogObs",
    "keyCorObs": "transfIRARdist",
    "keyParScaledYA": "logScale",
    "predVarObsLink": "predVarObs",
    "keyXtraSd": "logXtraSd",
}


def check_couplings(labelled: LabelledModel, cfg: Cfg, settings: Sam) -> None:
    """SAM makes a parameter for every number up to the largest, and cannot estimate one that nothing uses."""
    model = labelled.model
    known = {*parameters_of(model), *(Parameter(fixed.name, fixed.index) for fixed in settings.fixed)}
    problems = Problems()
    for name, parameter in _couplings(model).items():
        if entry := cfg.given(name):
            with problems.gather():
                _check_numbers(entry, {key for other, key in known if other == parameter})
    if entry := cfg.given("keyLogFsta"):
        with problems.gather():
            _check_numbers(entry, set(model.fishing.state_keys.tolist()))
    if entry := cfg.given("keyVarObs"):
        with problems.gather():
            _check_every_observation_has_an_sd(labelled, entry)
    problems.raise_any()


def _couplings(model: Model) -> dict[str, str]:
    """The entries that make parameters in this model, with the parameters' names."""
    couplings = dict(_PARAMETER_OF)
    if model.fishing.correlation == "separable":
        del couplings["keyVarF"]
    for table in model.processes:
        _, mean_entry, sd_entry = PROCESS_ENTRIES[table]
        couplings[mean_entry] = PROCESS_NAMES[table].mean
        if sd_entry:
            couplings[sd_entry] = PROCESS_NAMES[table].observation
    return couplings


def _numbers_of(entry: Entry) -> list[Word]:
    return [row[-1] for row in entry.rows] if entry.name == "keyXtraSd" else entry.words


def _check_numbers(entry: Entry, used: set[int]) -> None:
    words = _numbers_of(entry)
    keys = entry.keys(words)
    for unused in range(max(keys) + 1):
        if unused in used:
            continue
        if unused in keys:
            raise entry.error(
                f"has the number {unused}, which no observation uses, so its parameter cannot be estimated. Put -1 "
                "there, or a number that is in use, and close the gap in the numbering.",
                words[keys.index(unused)].line,
            )
        following = min(key for key in keys if key > unused)
        raise entry.error(
            f"has {following} but no {unused}, so no observation uses that parameter. Number from 0 without a gap.",
            words[keys.index(following)].line,
        )


def _check_every_observation_has_an_sd(labelled: LabelledModel, entry: Entry) -> None:
    for row, name, fleet in zip(entry.rows, labelled.fleet_names, labelled.model.fleets, strict=True):
        needs_sd = fleet.values > 0
        if fleet.weights_are_variances and fleet.weights is not None:
            needs_sd &= np.isnan(fleet.weights)
        lacking = needs_sd.any(axis=0) & (fleet.sd_keys == UNUSED)
        if fleet.total_sd_key != UNUSED:
            lacking[-1] = False
        if lacking.any() and fleet.measures not in TOTALS_OF_THE_CATCH:
            by_age = fleet.measures in MEASURES_BY_AGE
            where = f"at {named('age', labelled.ages[fleet.ages[lacking]])}" if by_age else "in its first column"
            remedy = "Give it one"
            if fleet.weights_are_variances:
                remedy += ", or give the variance of every observation in tuning.sam.weights"
            raise entry.error(f"has no number for {name} {where}, where it has observations. {remedy}.", row[0].line)


def check_named_parameters(model: Model, cfg: Cfg | None, settings: Sam) -> None:
    """Those that are fixed or given a start. A number of the configuration that nothing uses may be fixed too."""
    indices: dict[str, set[int]] = {}
    for name, index in parameters_of(model):
        indices.setdefault(name, set()).add(index)
    for entry_name, name in _PARAMETER_OF.items():
        entry = cfg.given(entry_name) if cfg else None
        if entry and (count := max(entry.keys(_numbers_of(entry))) + 1):
            indices.setdefault(name, set()).update(range(count))
    for key in ("fixed", "start"):
        seen = set()
        for position, given in enumerate(getattr(settings, key)):
            setting = f"tuning.sam.{key}.{position}"
            if given.name not in indices:
                close = get_close_matches(given.name, indices, n=1, cutoff=0.8)
                remedy = f"Did you mean `{close[0]}`?" if close else f"Choose {listed(indices, 'or')}."
                raise SettingError(setting, f"names {given.name}, which is no parameter of this model. {remedy}")
            if given.index not in indices[given.name]:
                raise SettingError(
                    setting,
                    f"names {given.name}[{given.index}], but this model has only {spans(indices[given.name])}. Count "
                    "from 0, and not from 1 as R does.",
                )
            if (given.name, given.index) in seen:
                raise SettingError(setting, f"names {given.name}[{given.index}] a second time. Keep one.")
            seen.add((given.name, given.index))

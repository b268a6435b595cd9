"""A study of the production model: it is fitted to a simulated fishery whose true optimum is known."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from yearclass.analysis.studies.production_bias import bias_table
from yearclass.analysis.studies.production_claims import claims_table
from yearclass.analysis.studies.production_fishery import CyclicFishery, History
from yearclass.analysis.studies.production_fits import curves_table, dynamic_fits_table, equilibrium_fits_table
from yearclass.analysis.studies.results import ProductionExperiments
from yearclass.errors import SettingError
from yearclass.settings.studies import ProductionStudy
from yearclass.wording import counted


def study_production(study: ProductionStudy) -> ProductionExperiments:
    fishery = CyclicFishery(study)
    truth = fishery.true_optimum()
    histories = {name: fishery.history(case) for name, case in study.cases.items()}
    for name, history in histories.items():
        _check_case(fishery, name, history)
    fits = equilibrium_fits_table(study, histories)
    return ProductionExperiments(
        truth=truth,
        series=_series_table(histories),
        fits=fits,
        claims=claims_table(study, fits),
        dynamic_fits=dynamic_fits_table(study, histories),
        curves=curves_table(study, histories),
        bias=bias_table(fishery, truth),
        finding=f"{counted(len(study.cases), 'case')}, each also in {study.replicates} random runs",
    )


def _check_case(fishery: CyclicFishery, name: str, history: History) -> None:
    """Each of its waves must change the catches, and leave a catch in every year."""
    case = fishery.study.cases[name]
    for wave, amplitude in (("recruitment", case.recruitment), ("catchability", case.catchability)):
        if not amplitude:
            continue
        without_wave = fishery.history(case.model_copy(update={wave: 0.0}))
        if np.allclose(without_wave.catch, history.catch, rtol=1e-9):
            raise SettingError(
                f"cases.{name}.{wave}",
                "has no effect, since the seasons meet its wave only at its mean. Lengthen cycle_years.",
            )
    if not (history.catch > 1e-9 * history.catch.max()).all():
        raise SettingError(
            f"cases.{name}", "has a year without any catch, which cannot be fitted. Lower its amplitudes."
        )


def _series_table(histories: Mapping[str, History]) -> pd.DataFrame:
    tables = []
    for case, history in histories.items():
        columns = {
            "case": case,
            "year": np.arange(1, len(history.catch) + 1),
            "effort": history.effort,
            "catch": history.catch,
            "catch_rate": history.catch_rate,
            "f": history.f,
            "biomass": history.biomass,
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables)

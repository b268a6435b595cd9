"""A study of gears: a fishery that its settings describe, with catchability given or fitted to catches."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from yearclass.analysis.outlook.fleets.result import CatchError
from yearclass.analysis.outlook.fleets.run import Run, run_scenarios
from yearclass.analysis.outlook.fleets.tables import gear_tables
from yearclass.analysis.studies.gears_domes import fit_domes
from yearclass.analysis.studies.gears_fishery import described_fishery
from yearclass.analysis.studies.gears_published import published_table
from yearclass.analysis.studies.results import GearExperiments
from yearclass.models.arrays import Mask
from yearclass.settings.fleets import BASE
from yearclass.settings.studies import GearsStudy


def study_gears(study: GearsStudy) -> GearExperiments:
    fishery, domes = fit_domes(described_fishery(study), study)
    runs = run_scenarios(fishery)
    tables = gear_tables(runs)
    facts = tables.facts.model_copy(update={"errors": _catch_errors(runs, study.error_years)})
    return GearExperiments(
        gears=replace(tables, facts=facts),
        domes=domes,
        published=published_table(study.published, runs, tables.maxima, anything_fitted=not domes.empty),
        finding=fishery.describe(),
    )


def _catch_errors(runs: Mapping[str, Run], error_years: tuple[int | None, int | None]) -> dict[str, CatchError]:
    """For the first group whose catch was observed: the base's error, and that of each scenario where it differs."""
    fishery = runs[BASE].fishery
    years = fishery.years[: fishery.past_years]
    first, last = error_years
    wanted = (years >= (first or years[0])) & (years <= (last or years[-1]))
    for group, members in fishery.groups.items():
        compared = wanted & (fishery.observed[:, members].sum(axis=1) > 0)
        if compared.any():
            errors = {scenario: _catch_error(run, group, compared) for scenario, run in runs.items()}
            return {scenario: error for scenario, error in errors.items() if scenario == BASE or error != errors[BASE]}
    return {}


def _catch_error(run: Run, group: str, compared: Mask) -> CatchError:
    """`compared` says which of the past years count."""
    fishery = run.fishery
    members, past = fishery.groups[group], slice(fishery.past_years)
    observed = fishery.observed[:, members].sum(axis=1)
    simulated = np.array([year.catch @ members for year in run.years[past]])
    error = 100 * np.abs(simulated[compared] / observed[compared] - 1).mean()
    return CatchError(group=group, years=fishery.years[past][compared].tolist(), error=error)

"""What each check of the dynamic model found, and its threshold, for the pass-or-doubt table."""

from collections.abc import Iterator

import numpy as np

from yearclass.analysis.data.catch_effort import CatchEffortData
from yearclass.analysis.outlook.production import biases
from yearclass.analysis.outlook.production.biomass import LARGEST_ERROR, Observed
from yearclass.analysis.outlook.production.fits import SOUND
from yearclass.analysis.outlook.production.result import BiomassFiles
from yearclass.analysis.result import as_array
from yearclass.analysis.verdicts import Doubts, Finding
from yearclass.models.production_biomass import autocorrelation
from yearclass.wording import decimals, listed, spans


def findings(data: CatchEffortData, observed: Observed, biomass: BiomassFiles, doubts: Doubts) -> Iterator[Finding]:
    doubts.add("determined", not biomass.fit.is_sound)
    yield _determined(biomass)
    yield _contrast(biomass)
    yield from _misfit(observed, biomass)
    yield _worst_correlation("effort_follows", biases.effort_correlations(data, observed), "positive")
    by_pair = {listed(pair): figures for pair, figures in biases.index_correlations(observed).items()}
    yield _worst_correlation("conflicts", by_pair, "negative")
    yield _shapes(biomass)


def _determined(biomass: BiomassFiles) -> Finding:
    threshold = (
        f"Errors of MSY and status at most {LARGEST_ERROR:.0%}, no parameter at a limit, and a better fit than a "
        "steady stock"
    )
    fit = biomass.fit
    result = f"The error of MSY is {np.sqrt(fit.covariance[0][0]):.0%}"
    if fit.at_limit:
        result += "; a parameter is at its limit"
    elif not fit.is_sound:
        result += "; the fit does not meet all three"
    return Finding("determined", result, threshold)


def _contrast(biomass: BiomassFiles) -> Finding:
    relative = as_array(biomass.summary["relative_biomass"])
    recovery = (relative / np.minimum.accumulate(relative)).max() - 1
    result = f"Lowest biomass {decimals(relative.min())} times Bmsy; largest recovery {recovery:.0%}"
    return Finding("contrast", result, f"The stock has been down to Bmsy, and risen by over {biases.RECOVERY - 1:.0%}")


def _misfit(observed: Observed, biomass: BiomassFiles) -> Iterator[Finding]:
    residuals = as_array(biomass.fitted["residual"]).reshape(observed.indices.shape)
    result = f"Autocorrelation {decimals(autocorrelation(residuals))}"
    yield Finding("runs", result, f"At most {biases.LASTING:g}")

    recent, years = residuals[:, -biases.RECENT_YEARS :], spans(observed.years[-biases.RECENT_YEARS :])
    result = f"No index in {years}"
    if not np.isnan(recent).all():
        result = f"Catch rates in {years} are {decimals(np.exp(np.nanmean(recent)))} times the model's"
    low, high = np.exp([-biases.RECENT_MISFIT, biases.RECENT_MISFIT])
    yield Finding("recent_fit", result, f"From {decimals(low)} to {decimals(high)} times")


def _worst_correlation(check: str, correlations: dict[str, tuple[float, float]], sign: str) -> Finding:
    """`correlations` come with their p-values. One that could not be tested has a p-value of 1."""
    threshold = f"No {sign} correlation with p < {biases.SIGNIFICANT:g}"
    tested = {name: figures for name, figures in correlations.items() if figures[1] < 1}
    if not tested:
        reason = "The series are too short or too steady" if correlations else "There is only one index"
        return Finding(check, reason, threshold, was_run=False)

    def evidence(name: str) -> float:
        correlation, p_value = tested[name]
        return 1 - p_value if (correlation > 0) == (sign == "positive") else p_value

    name = max(tested, key=evidence)
    correlation, p_value = tested[name]
    return Finding(check, f"{name}: correlation {decimals(correlation)}, p = {p_value:.2g}", threshold)


def _shapes(biomass: BiomassFiles) -> Finding:
    threshold = f"The biomass within a factor of {biases.OTHER_STATUS:g}, and each MSY inside the first's interval"
    estimates = biomass.estimates
    trusted = estimates[(estimates["status"] == SOUND) | (estimates["model"] == biomass.fit.model)]
    if trusted["model"].nunique() < 2:
        return Finding("shapes", "No other shape has a sound fit", threshold, was_run=False)
    status, msy = (trusted.loc[trusted["quantity"] == name, "value"] for name in ("relative_biomass", "msy"))
    result = f"Biomass from {decimals(status.min())} to {decimals(status.max())} times Bmsy"
    return Finding("shapes", f"{result}; MSY differs by {msy.max() / msy.min() - 1:.0%}", threshold)

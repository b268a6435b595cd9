"""The step `bootstrap` for a state-space fit: intervals from its standard errors, and stocks from its covariance."""

from statistics import NormalDist

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.attempts import CONVERGED
from yearclass.analysis.assessment.forecast_errors import ForecastErrors
from yearclass.analysis.assessment.results import Assessment, Bootstrap, BootstrapFacts
from yearclass.analysis.assessment.sam.fit import SamFit, saved_fit
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import IntArray
from yearclass.models.cohort import Population
from yearclass.models.dynamics import biomass, mean_f, spawning_biomass
from yearclass.models.state_space.uncertainty import draw_stocks, forecast_errors
from yearclass.notes import Notes
from yearclass.settings import assessment as settings
from yearclass.wording import whole

QUANTILES = {"low": 0.05, "median": 0.5, "high": 0.95}
_YEARS_OF_BIOLOGY = 4  # the last of the catch, and the three of a forecast
_BATCH = 250  # a draw has all the years, of which only the last are kept


def why_no_errors(assessment: Assessment) -> Message | None:
    assert assessment.state_space is not None
    if not assessment.fit.converged:
        return Message("its own fit did not converge")
    if not np.isfinite(assessment.state_space.estimates["sd_log"]).all():
        return Message("the fit has no standard errors")
    return None


def from_covariance(stock: Stock, assessment: Assessment, options: settings.Bootstrap) -> Bootstrap:
    """The intervals need no draws, so they remain when there are no replicates."""
    assert assessment.state_space is not None
    estimates = assessment.state_space.estimates.set_index(["quantity", "year"])
    last_year, count = int(stock.years[-1]), options.replicates
    log_sd = {quantity: float(estimates["sd_log"][quantity, last_year]) for quantity in ("ssb", "fbar")}
    replicates = at_age = pd.DataFrame()
    sam = saved_fit(stock, assessment)
    errors = forecast_errors(sam.fit, last_year - int(sam.years[0]), _YEARS_OF_BIOLOGY)
    if count:
        replicates, at_age = _draws(sam, last_year, count, options.seed)
    return Bootstrap(
        facts=BootstrapFacts(
            replicates=count, failed=0, reason=None, source="covariance", year=last_year, log_sd=log_sd
        ),
        intervals=percentiles(estimates, stock.years),
        levels=pd.DataFrame(),
        replicates=replicates,
        at_age=at_age,
        forecast_errors=ForecastErrors.of(errors, last_year, sam.ages),
        notes=_notes(options),
        finding=f"intervals from the fit's covariance, and {whole(count)} draws",
    )


def percentiles(estimates: pd.DataFrame, years: IntArray) -> pd.DataFrame:
    bounds = {}
    for quantity in estimates.index.unique("quantity"):
        by_year = estimates.loc[quantity].loc[years]
        for side, share in QUANTILES.items():
            factor = np.exp(NormalDist().inv_cdf(share) * by_year["sd_log"].to_numpy())
            bounds[f"{quantity}_{side}"] = by_year["value"].to_numpy() * factor
    return pd.DataFrame({"year": years, **bounds})


def _draws(sam: SamFit, last_year: int, count: int, seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The summary of each in the last year of the catch, and its numbers and F from that year on."""
    generator = np.random.default_rng(seed)
    row = last_year - int(sam.years[0])
    summaries, numbers, f = [], [], []
    for done in range(0, count, _BATCH):
        population, biology = draw_stocks(sam.fit, min(_BATCH, count - done), generator)
        summary = {
            "recruitment": population.numbers[:, row, 0],
            "ssb": spawning_biomass(population.numbers, population.f, biology)[:, row],
            "fbar": mean_f(population.f[:, row], sam.fit.model.fbar_ages),
            "tsb": biomass(population.numbers, biology.stock_weights)[:, row],
        }
        summaries.append(pd.DataFrame(summary))
        numbers.append(population.numbers[:, row:].copy())
        f.append(population.f[:, row:].copy())
    replicates = pd.concat(summaries, ignore_index=True)
    replicates = replicates.assign(replicate=np.arange(1, count + 1), status=CONVERGED, iterations=0)
    return replicates, at_age_table(Population(np.concatenate(numbers), np.concatenate(f)), sam.years[row:], sam.ages)


def at_age_table(draws: Population, years: IntArray, ages: IntArray) -> pd.DataFrame:
    replicate, year, age = np.meshgrid(np.arange(1, len(draws.numbers) + 1), years, ages, indexing="ij")
    columns = {"replicate": replicate, "year": year, "age": age, "numbers": draws.numbers, "f": draws.f}
    return pd.DataFrame({name: values.ravel() for name, values in columns.items()})


def _notes(options: settings.Bootstrap) -> Notes:
    notes = Notes()
    basis = Message(
        "As in SAM, intervals are symmetric about the log estimate. They come from the fit's covariance, and take the "
        "model as right."
    )
    notes.assume(basis)
    if options.replicates:
        drawn = Message(
            "The simulations start from {count:whole} stocks drawn from that covariance (seed {seed}).",
            count=options.replicates,
            seed=options.seed,
        )
        notes.assume(drawn, "bootstrap")
    return notes

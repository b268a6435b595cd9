"""The step `bootstrap` for another model: stocks drawn from its standard errors, since it gives no covariance."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.attempts import CONVERGED
from yearclass.analysis.assessment.draws import at_age_table, percentiles
from yearclass.analysis.assessment.external.intervals import parts_at_age
from yearclass.analysis.assessment.results import Assessment, Bootstrap, BootstrapFacts, ExternalFiles
from yearclass.analysis.result import as_array
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.cohort import Population
from yearclass.models.correlated_ages import USUAL_CORRELATION, correlated, matching_correlation
from yearclass.models.dynamics import Biology, biomass, mean_f, spawning_biomass
from yearclass.notes import Notes
from yearclass.settings import assessment as settings
from yearclass.wording import whole


@dataclass(frozen=True)
class _Errors:
    """Of the logs, by age, in the last year of the catch and the next."""

    last: Array
    interim: Array
    correlation: float


def has_last_error(stock: Stock, assessment: Assessment) -> bool:
    return assessment.external is not None and "ssb" in _last_errors(stock, assessment.external)


def from_external_errors(stock: Stock, assessment: Assessment, options: settings.Bootstrap) -> Bootstrap:
    files = assessment.external
    assert files is not None
    last_errors, count = _last_errors(stock, files), options.replicates
    replicates = at_age = pd.DataFrame()
    if count:
        draws = _draw(stock, assessment, files, count, options.seed)
        replicates = _last_year(stock, draws)
        at_age = at_age_table(draws, stock.years[-1] + np.arange(draws.f.shape[1]), stock.ages)
    estimates = files.intervals.set_index(["quantity", "year"])
    every_year = pd.MultiIndex.from_product(
        [estimates.index.unique("quantity"), stock.years], names=["quantity", "year"]
    )
    log_sd = {quantity: last_errors.get(quantity, 0.0) for quantity in ("ssb", "fbar")}
    return Bootstrap(
        facts=BootstrapFacts(
            replicates=count, failed=0, reason=None, source="external", year=stock.years[-1], log_sd=log_sd
        ),
        intervals=percentiles(estimates.reindex(every_year), stock.years),
        levels=pd.DataFrame(),
        replicates=replicates,
        at_age=at_age,
        notes=_notes(stock, assessment, files, options),
        finding=f"the other model's intervals, and {whole(count)} draws",
    )


def _last_errors(stock: Stock, files: ExternalFiles) -> dict[str, float]:
    last = files.intervals[files.intervals["year"] == stock.years[-1]]
    return dict(zip(last["quantity"], last["sd_log"].tolist(), strict=True))


def _draw(stock: Stock, assessment: Assessment, files: ExternalFiles, count: int, seed: int) -> Population:
    """`(draw, year, age)`, in the last year of the catch, and in the next if the forecast starts from it."""
    population, generator = assessment.population, np.random.default_rng(seed)
    of_numbers, of_f = _errors(stock, population, files)
    shape = (count, len(stock.ages))
    common = generator.standard_normal(count)
    deviates = correlated(common, generator.standard_normal(shape), of_numbers.correlation)
    # The catch is known, so a stock with fewer fish has had a higher F.
    f_deviates = correlated(-common, generator.standard_normal(shape), of_f.correlation)
    numbers = [population.numbers[-1] * np.exp(of_numbers.last * deviates)]
    f = [population.f[-1] * np.exp(of_f.last * f_deviates)]
    if assessment.later_numbers is not None:
        # Each year class keeps its error, and the recruits have one of their own.
        deviates = np.column_stack([generator.standard_normal(count), deviates[:, :-1]])
        numbers.append(assessment.later_numbers[0] * np.exp(of_numbers.interim * deviates))
        f.append(population.f[-1] * np.exp(of_f.interim * f_deviates))
    return Population(np.stack(numbers, axis=1), np.stack(f, axis=1))


def _errors(stock: Stock, population: Population, files: ExternalFiles) -> tuple[_Errors, _Errors]:
    """Of numbers and of F. An age without an error of its own takes that of SSB, of recruitment or of mean F."""
    parts, of_sums = parts_at_age(stock, population), _last_errors(stock, files)
    year = stock.years[-1]
    both_years = pd.MultiIndex.from_product([[year, year + 1], stock.ages])
    at_age = files.errors.set_index(["year", "age"]).reindex(both_years)
    found = []
    for column, quantity in (("numbers", "ssb"), ("f", "fbar")):
        sd_of_sum = of_sums.get(quantity, 0.0)
        stand_in = np.full(len(stock.ages), sd_of_sum)
        if column == "numbers":
            stand_in[0] = of_sums.get("recruitment", sd_of_sum)
        last, interim = as_array(at_age[column]).reshape(2, -1)
        last = np.where(np.isnan(last), stand_in, last)
        a_year_older = np.append(last[0], last[:-1]) if column == "numbers" else last
        interim = np.where(np.isnan(interim), a_year_older, interim)
        correlation, factor = matching_correlation(parts[quantity][-1], last, sd_of_sum)
        found.append(_Errors(factor * last, factor * interim, correlation))
    return found[0], found[1]


def _last_year(stock: Stock, draws: Population) -> pd.DataFrame:
    numbers, f = draws.numbers[:, :1], draws.f[:, :1]
    biology = Biology(**{name: by_year[-1:] for name, by_year in vars(stock.biology).items()})
    columns = {
        "recruitment": numbers[:, 0, 0],
        "ssb": spawning_biomass(numbers, f, biology)[:, 0],
        "fbar": mean_f(f[:, 0], stock.fbar_positions),
        "tsb": biomass(numbers, biology.stock_weights)[:, 0],
    }
    return pd.DataFrame({"replicate": np.arange(1, len(f) + 1), "status": CONVERGED, "iterations": 0, **columns})


def _notes(stock: Stock, assessment: Assessment, files: ExternalFiles, options: settings.Bootstrap) -> Notes:
    notes = Notes()
    basis = Message(
        "The {level}% intervals are the other model's, and keep its level whatever `report.interval` is. The "
        "percentiles in intervals.csv take its errors as lognormal.",
        level=assessment.fit.interval,
    )
    notes.assume(basis, "tuning.external.interval")
    last = files.intervals[files.intervals["year"] == stock.years[-1]].set_index("quantity")
    if last["source"]["ssb"] == "ages":
        guess = Message(
            "The other model's errors are given only by age, so the intervals of SSB and mean F, and the risk, assume "
            "a correlation of {correlation:g} between ages. Give its summary with intervals.",
            correlation=USUAL_CORRELATION,
        )
        notes.warn(guess, "tuning.external.summary")
    if options.replicates:
        drawn = Message(
            "The simulations start from {count:whole} stocks drawn from those errors (seed {seed}). All ages share one "
            "correlation, which gives SSB its error, and F is high where numbers are low.",
            count=options.replicates,
            seed=options.seed,
        )
        notes.assume(drawn, "bootstrap")
    return notes

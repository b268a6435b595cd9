"""The files that the steps `tuning` and `diagnostics` write only under the method `sam`."""

from dataclasses import dataclass

import pandas as pd

from yearclass.analysis.columns import (
    AGE,
    FIT_STATUS,
    FLEET,
    ITERATIONS,
    PER_CENT,
    PER_YEAR,
    THOUSANDS,
    YEAR,
    YEARLY_ESTIMATES,
)
from yearclass.analysis.document import Document
from yearclass.analysis.result import OptionalFiles, document, integer, message, number, table, text
from yearclass.inputs.sam.set_up import SamSetUp

INTERVAL_SDS = 2.0  # SAM's convention for an interval of about 95%

_NAME = text("name", "SAM's name for the vector of parameters")
_INDEX = integer("index", "The position in that vector, from 0")
_FLEET_AGE = integer("age", "Empty for an index without ages", gaps=True)
_SD_LOG = number("sd_log", "Standard error of its log")
_LOW = number("low", "The lower end of its interval, of 2 standard errors")
_HIGH = number("high", "The upper end")
_TESTS = (
    integer("observations", "Residuals"),
    number("mean", "Their mean, which should be 0"),
    number("mean_p_value", "Of a test that it is"),
    number("sd", "Their SD, which should be 1"),
    number("year_correlation", "Between successive years at the same age, which should be 0"),
    number("year_p_value", "Of a test that it is"),
    number("age_correlation", "Between neighbouring ages in the same year, which should be 0"),
    number("age_p_value", "Of a test that it is"),
)


class SavedSetUp(Document):
    set_up: SamSetUp
    """The options, weights and fixed parameters, wherever they came from."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StateSpaceFiles(OptionalFiles):
    """A state-space fit"""

    saved: SavedSetUp = document("set_up.json", "The model that was fitted", SavedSetUp)
    estimates: pd.DataFrame = table(
        "estimates.csv",
        "The stock in every model year",
        YEAR,
        text("quantity", "`ssb`, `fbar`, `recruitment` or `tsb`"),
        number("value", "In the units of `summary.csv`"),
        _SD_LOG,
    )
    states: pd.DataFrame = table(
        "states.csv",
        "Numbers and F in every model year",
        YEAR,
        AGE,
        number("numbers", "Fish on 1 January", THOUSANDS),
        number("numbers_sd_log", "Standard error of their log"),
        number("f", "F", PER_YEAR),
        number("f_sd_log", "Standard error of its log"),
        number("selectivity", "F over the year's mean F"),
    )
    bands: pd.DataFrame = table(
        "bands.csv",
        "The estimates and the fitted catch, with the intervals that SAM gives",
        YEAR,
        text("quantity", "One of `estimates.csv`, or `catch`, which includes any estimated multiplier"),
        number("value", "In the units of `summary.csv`"),
        _LOW,
        _HIGH,
    )
    biology: pd.DataFrame = table(
        "modelled_biology.csv",
        "The tables of biology that the model estimates, to ten years past their last",
        text("quantity", "`stock_weights`, `catch_weights`, `maturity` or `natural_mortality`"),
        YEAR,
        AGE,
        number("observed", "The value in the data, if any"),
        number("value", "The estimate"),
    )
    parameters: pd.DataFrame = table(
        "parameters.csv",
        "The estimated parameters, on SAM's scales",
        _NAME,
        _INDEX,
        number("value", "The estimate"),
        number("sd", "Its standard error"),
    )
    parameter_meanings: pd.DataFrame = table(
        "parameter_meanings.csv",
        "Every parameter in plain words, the fixed ones too",
        _NAME,
        _INDEX,
        message("meaning", "What it is, with its fleets and ages"),
        text("status", "`estimated`, `fixed` or `at_bound`"),
        number("value", "On the scale of its meaning, such as an SD and not its log"),
        _LOW,
        _HIGH,
    )
    parameter_correlations: pd.DataFrame = table(
        "parameter_correlations.csv",
        "The correlation of each pair of estimated parameters",
        _NAME,
        _INDEX,
        text("other_name", "The other parameter's name"),
        integer("other_index", "Its position"),
        number("value", "The correlation"),
    )
    series: pd.DataFrame = table(
        "series.csv",
        "How each fleet and age is related to the stock. The catch is the fleet `catch`",
        FLEET,
        _FLEET_AGE,
        text("measure", "What it follows, such as `catch_at_age`, `numbers_at_age` or `ssb`"),
        number("time", "The share of the year that has passed at the survey"),
        integer("plus_group", "1 if the age holds all older ones, or else 0"),
        number("log_q", "Log catchability, which is 0 if there is none"),
        number("power", "The power of abundance that it follows"),
        number("sd", "The SD of its log values. Where that differs between years, the root mean square"),
    )
    observations: pd.DataFrame = table(
        "observations.csv",
        "Each catch and index value against the fit",
        FLEET,
        YEAR,
        _FLEET_AGE,
        number("observed", "Empty if missing. Catches are in thousands, and indices in their files' units"),
        number("fitted", "What the fit predicts for it"),
        number("sd", "The SD of its log, with any weight"),
        number("multiplier", "The true catch over the reported one, which is 1 unless it is estimated"),
    )
    age_correlations: pd.DataFrame = table(
        "age_correlations.csv",
        "The correlation of errors between ages, in the fleets that have any",
        FLEET,
        AGE,
        integer("other_age", "The other age"),
        number("value", "The correlation"),
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StateSpaceDiagnostics(OptionalFiles):
    """Diagnostics of a state-space fit"""

    one_step_residuals: pd.DataFrame = table(
        "one_step_residuals.csv",
        "One-step-ahead residuals in the Kalman form, which linearises the model about its fit",
        FLEET,
        YEAR,
        _FLEET_AGE,
        number("value", "Standard normal and independent, if the model is right"),
    )
    residual_tests: pd.DataFrame = table(
        "residual_tests.csv",
        "Whether each fleet's one-step-ahead residuals are as the model says",
        FLEET,
        *_TESTS,
    )
    process_residuals: pd.DataFrame = table(
        "process_residuals.csv",
        "One random draw of the standardised steps of log numbers and log F, given the data",
        text("process", "`numbers` or `fishing_mortality`"),
        integer("year", "The year that the step starts from"),
        integer("age", "The age that it leads to, or the youngest of those that share an F"),
        number("value", "Standard normal, if the model is right"),
    )
    process_tests: pd.DataFrame = table(
        "process_tests.csv", "The same tests of those", text("process", "`numbers` or `fishing_mortality`"), *_TESTS
    )
    jitter: pd.DataFrame = table(
        "jitter.csv",
        "Refits from other start values",
        integer("run", "Its number"),
        FIT_STATUS,
        ITERATIONS,
        number("likelihood_change", "Its negative log likelihood less the assessment's"),
        number("recruitment_change", "The largest difference from the assessment in any year, up or down", PER_CENT),
        number("ssb_change", "The same for SSB", PER_CENT),
        number("fbar_change", "The same for mean F", PER_CENT),
    )
    self_test_runs: pd.DataFrame = table(
        "self_test_runs.csv",
        "Refits to observations that were simulated about the fitted stock",
        integer("run", "Its number"),
        FIT_STATUS,
        ITERATIONS,
    )
    self_test: pd.DataFrame = table(
        "self_test.csv", "The stock by each of those that converged", integer("run", "Its number"), *YEARLY_ESTIMATES
    )
    self_test_bias: pd.DataFrame = table(
        "self_test_bias.csv",
        "How far they are from the fitted stock in the last year of the catch",
        text("quantity", "`ssb`, `fbar` or `recruitment`"),
        YEAR,
        number("bias", "Of their geometric mean", PER_CENT),
        number("low", "The lower end of its 95% interval", PER_CENT),
        number("high", "The upper end", PER_CENT),
    )

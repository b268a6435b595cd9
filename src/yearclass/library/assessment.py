"""`assess`, and the fit that it returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self, overload

import pandas as pd

from yearclass.errors import InputError
from yearclass.labels import NOT_CONVERGED
from yearclass.library.catch_effort import CatchEffortStock, ProductionFit, fit_production
from yearclass.library.display import Display, Displayed
from yearclass.library.edits import refuse_edits
from yearclass.library.stock import Stock, work_for
from yearclass.library.work import Work
from yearclass.notes import Notes
from yearclass.settings.assessment import Cohort, Tuning
from yearclass.settings.data import Data
from yearclass.settings.project import keys_of, section_of
from yearclass.wording import counted

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SHOWN_YEARS = 3


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Assessment(Displayed):
    """A tuned assessment, in thousands of fish and tonnes. Its tables are those of results/<stock>/tuning/.

    `summary` is indexed by year. `numbers` and `fishing_mortality` have years as rows and ages as columns.
    Only `sam` has a `negative_log_likelihood`, and any rows in `estimates` and `parameters`.
    `by_season` has the `catch`, `numbers` and `f` of each year, age and season, if the catch is given so.
    """

    stock: Stock
    method: str
    converged: bool
    summary: pd.DataFrame
    numbers: pd.DataFrame
    fishing_mortality: pd.DataFrame
    by_season: pd.DataFrame
    survivors: pd.DataFrame
    catchability: pd.DataFrame
    residuals: pd.DataFrame
    negative_log_likelihood: float | None
    estimates: pd.DataFrame
    parameters: pd.DataFrame
    notes: Notes
    _work: Work

    @classmethod
    def _of(cls, work: Work) -> Self:
        work = work.as_far_as("tuning")
        tuned = work.results.assessment
        state_space = tuned.state_space
        return cls(
            stock=Stock._of(work),
            method=tuned.fit.method,
            converged=tuned.fit.converged,
            summary=tuned.summary.set_index("year").copy(),
            numbers=tuned.numbers.copy(),
            fishing_mortality=tuned.fishing_mortality.copy(),
            by_season=_by_season(work),
            survivors=tuned.survivors.copy(),
            catchability=tuned.catchability.copy(),
            residuals=tuned.residuals.copy(),
            negative_log_likelihood=tuned.fit.negative_log_likelihood,
            estimates=pd.DataFrame() if state_space is None else state_space.estimates.copy(),
            parameters=pd.DataFrame() if state_space is None else state_space.parameters.copy(),
            notes=work.notes,
            _work=work,
        )

    def plot(self, kind: str = "summary", *, fleet: str | None = None) -> "Figure":
        """Catch, recruitment, mean F and SSB by year.

        A fit by `sam` has other kinds too: `fitted` (of the catch, or of a `fleet`), `selectivity`, `observation_sds`,
        `age_correlations`, `parameter_correlations`, `biology`, `residuals`, `process_residuals` and `retrospective`.
        """
        from yearclass.library import plots

        return plots.assessment(self._work, kind, fleet)

    def _display(self) -> Display:
        tuned = self._work.results.assessment
        last_years = tuned.summary.set_index("year")[["recruitment", "ssb", "fbar", "catch"]].tail(_SHOWN_YEARS)
        lines = [] if self.converged else [str(NOT_CONVERGED)]
        if self.negative_log_likelihood is not None:
            parameters = counted(len(self.parameters), "parameter")
            lines.append(f"The negative log likelihood is {self.negative_log_likelihood:.4f}, with {parameters}.")
        return Display(f"Assessment: {tuned.fit.description}", lines, last_years, self.notes)


def _by_season(work: Work) -> pd.DataFrame:
    catch, estimates = work.results.data.by_season, work.results.assessment.by_season
    if catch is None or estimates is None:
        return pd.DataFrame()
    cells = catch.catch[["year", "age", "season"]].assign(
        catch=catch.catch["numbers"], numbers=estimates.numbers["value"], f=estimates.fishing_mortality["value"]
    )
    return cells.set_index(["year", "age", "season"])


@overload
def assess(
    stock: Stock, method: str | None = None, *, cohort: Mapping[str, Any] | None = None, **options: Any
) -> Assessment: ...
@overload
def assess(stock: CatchEffortStock, method: str | None = None, **options: Any) -> ProductionFit: ...
def assess(
    stock: Stock | CatchEffortStock,
    method: str | None = None,
    *,
    cohort: Mapping[str, Any] | None = None,
    **options: Any,
) -> Assessment | ProductionFit:
    """Assesses the stock, by a tuned cohort analysis or by the state-space model `sam`.

    Other keywords are the keys under `tuning.<method>` in the settings, as in `plateau_age=6`, or under `tuning`
    itself, as in `exclude_fleets=["BTS"]`. `cohort` holds the keys of that section. A key that is not given has its
    default, even for a stock from `open_results`. The default method is `xsa`.

    A stock without ages has only the method `production`, and its keywords are the keys of that section.
    """
    if isinstance(stock, CatchEffortStock):
        if method not in (None, "production") or cohort:
            raise InputError("This stock has no ages, so only the method `production` can assess it, without `cohort`.")
        return fit_production(stock, options)
    method = "xsa" if method is None else method
    if not isinstance(stock, Stock):
        raise InputError(f"`assess` needs the stock that `read_stock` returns, and not a {type(stock).__name__}.")
    refuse_edits(
        stock,
        Stock._of(stock._work),
        "stock",
        "Read the stock again with other keywords, such as `overrides`, or from edited files. To work on a table, "
        "copy it first.",
    )
    for key in options:
        if key in Cohort.model_fields:
            raise InputError(f"`{key}` is a setting of the cohort analysis. Give it as `cohort={{'{key}': ...}}`.")
        if key in ("fbar_ages", *Data.model_fields) and not _is_tuning_key(method, key):
            raise InputError(f"`{key}` is a setting of the data. Give it to `read_stock`.")
    tuning = _tuning_section(method, options)
    work = work_for(stock, tuning)
    of_the_data = {key: work.settings[key] for key in ("data", "fbar_ages")}
    return Assessment._of(work.carried_to("tuning", {**of_the_data, "cohort": cohort, "tuning": tuning}))


def _is_tuning_key(method: str, key: str) -> bool:
    return f"{method}.{key}" in keys_of(Tuning)


def _tuning_section(method: str, options: dict[str, Any]) -> dict[str, Any]:
    """A key that is no setting goes under the method, where the error suggests one of the method's own."""
    field = Tuning.model_fields.get(str(method))
    method_section = section_of(field.annotation) if field else None
    if method_section is None or method in options:
        return {"method": method, **options}
    shared_keys = Tuning.model_fields.keys() - method_section.model_fields.keys() - {method}
    shared = {key: value for key, value in options.items() if key in shared_keys}
    of_method = {key: value for key, value in options.items() if key not in shared_keys}
    return {"method": method, **shared, method: of_method}

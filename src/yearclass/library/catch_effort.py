"""What `read_stock`, `assess` and `advise` return for a stock without ages."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import pandas as pd

from yearclass.errors import InputError
from yearclass.library.display import Display, Displayed
from yearclass.library.edits import refuse_edits
from yearclass.library.work import Work
from yearclass.notes import Notes
from yearclass.wording import spans, whole

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SHOWN_YEARS = 3
_SHOWN = ["catch", "relative_f", "relative_biomass"]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CatchEffortStock(Displayed):
    """`catch` is in tonnes and indexed by year. `indices` has a row for each fleet and year."""

    years: tuple[int, ...]
    catch: pd.DataFrame
    indices: pd.DataFrame
    notes: Notes
    _work: Work

    @classmethod
    def _of(cls, work: Work) -> Self:
        work = work.as_far_as("data")
        data = work.results.catch_and_effort
        years, catch = tuple(data.catch["year"].tolist()), data.catch.set_index("year").copy()
        return cls(years=years, catch=catch, indices=data.indices.copy(), notes=work.notes, _work=work)

    def plot(self) -> "Figure":
        """The catch and the catch rates by year."""
        return _plot(self._work, "data")

    def _display(self) -> Display:
        lines = [f"Catch rates: {'; '.join(self.indices['fleet'].unique())}."]
        return Display(f"Stock without ages: {spans(self.years)}", lines, pd.DataFrame(), self.notes)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ProductionFit(Displayed):
    """Its tables are those of results/<stock>/production/.

    `msy`, `summary` and `residuals` are of the dynamic model that the advice follows, and `estimates` has that model
    under each shape. `fits` are those of each catch rate alone.
    """

    stock: CatchEffortStock
    msy: float
    estimates: pd.DataFrame
    summary: pd.DataFrame
    residuals: pd.DataFrame
    fits: pd.DataFrame
    notes: Notes
    _work: Work

    @classmethod
    def _of(cls, work: Work) -> Self:
        work = work.as_far_as("production")
        biomass = work.results.biomass
        return cls(
            stock=CatchEffortStock._of(work),
            msy=biomass.fit.msy,
            estimates=biomass.estimates.copy(),
            summary=biomass.summary.set_index("year").copy(),
            residuals=biomass.fitted.copy(),
            fits=work.results.production.fits.copy(),
            notes=work.notes,
            _work=work,
        )

    def plot(self, kind: str = "summary") -> "Figure":
        """The catch, F and biomass by year. The kind `fitted` has each catch rate beside the model."""
        return _plot(self._work, kind)

    def _display(self) -> Display:
        heading = f"Production model: MSY {whole(self.msy)} tonnes"
        return Display(heading, [], self.summary[_SHOWN].tail(_SHOWN_YEARS), self.notes)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ProductionAdvice(Displayed):
    """The advised `catch` in tonnes for `year`. `scenarios` is indexed by their names, the advice first."""

    assessment: ProductionFit
    year: int
    catch: float
    sentence: str
    status: str
    caution: str
    scenarios: pd.DataFrame
    notes: Notes
    _work: Work

    @classmethod
    def _of(cls, work: Work) -> Self:
        work = work.as_far_as("advice")
        advice = work.results.catch_effort_advice
        headline, scenarios = advice.headline, advice.scenarios
        return cls(
            assessment=ProductionFit._of(work),
            year=headline.year,
            catch=headline.catch,
            sentence=str(headline.sentence),
            status=str(headline.status),
            caution=str(headline.caution),
            scenarios=scenarios.assign(basis=[str(basis) for basis in scenarios["basis"]]).set_index("scenario"),
            notes=work.notes,
            _work=work,
        )

    def plot(self) -> "Figure":
        """The advice sheet's graphs."""
        return _plot(self._work, "summary")

    def _display(self) -> Display:
        scenarios = self.scenarios.set_index("basis").rename_axis(None)[_SHOWN]
        return Display(self.sentence, [self.caution, self.status], scenarios, self.notes)


def fit_production(stock: CatchEffortStock, options: Mapping[str, Any]) -> ProductionFit:
    work = stock._work
    refuse_edits(stock, CatchEffortStock._of(work), "stock", "Read the stock again from edited files.")
    settings = {"data": work.settings["data"], "production": options, "report": {"interval": work.interval}}
    return ProductionFit._of(work.carried_to("production", settings))


def advise_without_ages(fit: ProductionFit, sections: Mapping[str, Any]) -> ProductionAdvice:
    if refused := [name for name in sections if name != "report"]:
        raise InputError(
            f"`{refused[0]}` cannot be given to `advise` for a stock without ages. Give the keys of "
            "`production` to `assess`, as in `dynamic={'interim': 1500}`."
        )
    refuse_edits(fit, ProductionFit._of(fit._work), "fit", "To work on a table, copy it first.")
    work = fit._work.as_far_as("data") if sections else fit._work  # the fit's tables hold its intervals
    return ProductionAdvice._of(work.carried_to("advice", {**work.settings, **sections}))


def _plot(work: Work, kind: str) -> "Figure":
    from yearclass.library import plots

    return plots.without_ages(work.results, kind)

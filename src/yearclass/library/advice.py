"""`advise`, and the advice that it returns."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self, overload

import pandas as pd

from yearclass.analysis.advice.stochastic_results import STOCHASTIC_LEVEL
from yearclass.analysis.assessment.levels import shown_intervals
from yearclass.errors import InputError
from yearclass.library.assessment import Assessment
from yearclass.library.catch_effort import ProductionAdvice, ProductionFit, advise_without_ages
from yearclass.library.display import Display, Displayed
from yearclass.library.edits import refuse_edits
from yearclass.library.stock import Stock
from yearclass.library.work import Work, as_in_a_file
from yearclass.notes import Notes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SETTLED = {"data": "read_stock", "fbar_ages": "read_stock", "cohort": "assess", "tuning": "assess"}
_INTERVAL_KEYS = ["scenario", "year", "quantity"]
_GEAR_KEYS = ["first_multiplier", "second_multiplier"]
_SHOWN_SCENARIOS = ("advice", "fmsy", "zero", "interim_f")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Advice(Displayed):
    """The advised `catch` in tonnes for `year`, and its mean F.

    `scenarios` is indexed by their names, the advice first, and `reference_points` by theirs. `intervals` has the
    advice sheet's intervals by year, at `interval_level` per cent. Without `bootstrap.catch_cv` a cohort analysis has
    none in its converged years. A stochastic forecast has `scenario_intervals`: medians and intervals by scenario, year
    and quantity, at the level of `report.interval` or else 95%.

    `mesh_isopleths` and `gear_isopleths` set the advice year beside the equilibrium, if the gears allow. With
    `economics`, `profit_points` has the F of greatest profit and the like, by recruitment and point.
    """

    assessment: Assessment
    year: int
    catch: float
    fbar: float
    sentence: str
    status: str
    scenarios: pd.DataFrame
    reference_points: pd.DataFrame
    intervals: pd.DataFrame
    interval_level: int
    scenario_intervals: pd.DataFrame | None
    mesh_isopleths: pd.DataFrame | None
    gear_isopleths: pd.DataFrame | None
    profit_points: pd.DataFrame | None
    notes: Notes
    _work: Work
    _settings: Mapping[str, Any]  # those that it was made with

    @classmethod
    def _of(cls, work: Work) -> Self:
        work = work.as_far_as("advice")
        results = work.results
        headline, stochastic = results.advice.headline, results.advice.stochastic
        mesh, two_gears, profit = results.advice.mesh, results.advice.two_gears, results.equilibrium.profit
        intervals = shown_intervals(results.assessment, results.bootstrap, work.interval)
        of_scenarios = None if stochastic is None else stochastic.at_level(work.interval or STOCHASTIC_LEVEL)
        return cls(
            assessment=Assessment._of(work),
            year=headline.year,
            catch=headline.catch,
            fbar=headline.fbar,
            sentence=str(headline.sentence),
            status=str(headline.status),
            scenarios=_in_english(results.advice.scenarios).set_index("scenario"),
            reference_points=_in_english(results.risk.reference_points).set_index("point"),
            intervals=intervals.limits,
            interval_level=intervals.level,
            scenario_intervals=None if of_scenarios is None else of_scenarios.set_index(_INTERVAL_KEYS),
            mesh_isopleths=None if mesh is None else mesh.grid.set_index(["mesh", "multiplier"]),
            gear_isopleths=None if two_gears is None else two_gears.grid.set_index(_GEAR_KEYS),
            profit_points=None if profit is None else profit.points.set_index(["recruitment", "point"]),
            notes=work.notes,
            _work=work,
            _settings=work.settings,
        )

    def plot(self) -> "Figure":
        """The advice sheet's four graphs, with intervals and reference points."""
        from yearclass.library import plots

        return plots.advice(self._work.results, self.interval_level)

    def _display(self) -> Display:
        advice = self._work.results.advice
        scenarios = _in_english(advice.scenarios)
        shown = scenarios[scenarios["scenario"].isin(_SHOWN_SCENARIOS)].set_index("basis").rename_axis(None)
        lines = [str(line) for line in (advice.headline.caution, advice.headline.status) if line]
        return Display(self.sentence, lines, shown[["catch", "fbar", "ssb", "probability_below_blim"]], self.notes)


def _in_english(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(basis=[str(basis) for basis in table["basis"]]).copy()


@overload
def advise(fit: Assessment, **sections: Any) -> Advice: ...
@overload
def advise(fit: ProductionFit, **sections: Any) -> ProductionAdvice: ...
def advise(fit: Assessment | ProductionFit, **sections: Any) -> Advice | ProductionAdvice:
    """Runs the steps from the fit to the catch advice, the bootstrap and the simulations among them.

    Keywords are sections of the settings, as in `reference_points={"blim": 107000}`. A fit from `open_results` starts
    from its project's settings, and the keys given here take their place.
    """
    if isinstance(fit, ProductionFit):
        return advise_without_ages(fit, sections)
    if not isinstance(fit, Assessment):
        raise InputError(f"`advise` needs the fit that `assess` returns, and not a {type(fit).__name__}.")
    for name, function in _SETTLED.items():
        if name in sections:
            raise InputError(f"`{name}` cannot change once the stock is assessed. Give it to `{function}`.")
    remedy = "To advise from your own numbers and F, use the method `external`. To work on a table, copy it first."
    refuse_edits(fit, Assessment._of(fit._work), "fit", remedy)
    refuse_edits(fit.stock, Stock._of(fit._work), "fit.stock", "Read and assess the stock again.")
    work = fit._work.carried_to("advice", _merged(fit._work.settings, as_in_a_file(sections)))
    # These keywords are for this advice alone, and not for another that starts from its `assessment`.
    as_fitted = replace(work, settings=fit._work.settings)
    return replace(Advice._of(work), assessment=Assessment._of(as_fitted), _work=as_fitted)


def _merged(settings: Mapping[Any, Any], changes: Mapping[Any, Any]) -> dict[Any, Any]:
    merged = dict(settings)
    for key, change in changes.items():
        if change and isinstance(change, Mapping) and isinstance(settings.get(key), Mapping):
            merged[key] = _merged(settings[key], change)
        else:
            merged[key] = change
    return merged

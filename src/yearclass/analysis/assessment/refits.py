"""The assessment made again: without its last years, without each fleet, and by each other method."""

from typing import Any

import numpy as np

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.converged import rules_of
from yearclass.analysis.assessment.methods.registry import (
    METHODS,
    NOT_CONVERGED,
    Attempt,
    attempt,
    attempt_without_last_years,
    can_refit_earlier_years,
)
from yearclass.labels import QUANTITY_LABELS
from yearclass.legacy.store import StockResults
from yearclass.legacy.stored import read_population
from yearclass.models.arrays import Array, ratio
from yearclass.models.diagnostics import mohn_rho
from yearclass.notes import Notes
from yearclass.settings.assessment import Diagnostics
from yearclass.wording import counted, listed, named, rounded, signed, spans, whole

_SERIES = ("year", "recruitment", "ssb", "fbar", "tsb")
_COLUMNS = (
    "analysis",
    "case",
    "status",
    "iterations",
    "year",
    "recruitment",
    "ssb",
    "fbar",
    "ssb_change",
    "fbar_change",
)
_RECENT = 10  # years
_LARGE_CHANGE = 1.5  # times, either way
_FITTED_METHODS = ("effort", "cpue", "survey", "xsa", "adapt", "external")


class Refits:
    """Each refit has a row in refits.csv. Only one that converged has a series, or counts in a mean."""

    def __init__(self, case: Case, results: StockResults, notes: Notes) -> None:
        self.case, self.results, self.notes = case, results, notes
        self.full = results.table("tuning/summary.csv")
        self.fit = results.json("tuning/fit.json")
        self.rows: list[dict[str, Any]] = []

    def retrospective(self, settings: Diagnostics) -> dict[str, float]:
        series = {
            peel: found
            for peel in range(1, settings.peels + 1)
            if (found := self._record("retrospective", peel, attempt_without_last_years(self.case, peel)))
        }
        self._write("retrospective", "peel", {0: self.full, **series})
        rho = {name: mohn_rho(self.full[name], [own[name] for own in series.values()]) for name in QUANTITY_LABELS}
        self.results.write_table("diagnostics/mohn_rho.csv", {"quantity": rho, "rho": rho.values()})

        if len(series) < settings.peels and can_refit_earlier_years(self.case):
            self.notes.warn(
                f"Of {counted(settings.peels, 'retrospective run')}, {settings.peels - len(series)} gave no result. "
                + (f"Mohn's rho is the mean of {named('peel', series)} only." if series else "There is no Mohn's rho.")
            )
        low, high = settings.rho_limits
        if biased := [name for name in ("ssb", "fbar") if rho[name] < low or rho[name] > high]:
            self.notes.warn(
                f"Mohn's rho is {listed(f'{signed(rho[name])} for {QUANTITY_LABELS[name]}' for name in biased)}, "
                f"outside {low:g} to {high:g}. Earlier assessments would have put the last SSB too "
                f"{'high' if rho['ssb'] > 0 else 'low'}, and this one may too.",
                "diagnostics.rho_limits",
            )
        return rho

    def leave_one_out(self) -> None:
        fleets, excluded = self.fit["fleets"], self.case.tuning.exclude_fleets
        series = {
            fleet: found
            for fleet in fleets * (len(fleets) > 1)
            if (
                found := self._record(
                    "leave_one_out", fleet, attempt(self.case.with_tuning(exclude_fleets=(*excluded, fleet)))
                )
            )
        }
        self._write("leave_one_out", "fleet", series)
        if far := self._far_off(series):
            self.notes.warn(
                f"The assessment depends on single fleets. SSB in {self.full['year'][-1]} is "
                f"{whole(self.full['ssb'][-1])} t, but "
                f"{listed(f'{whole(ssb)} t without {fleet}' for fleet, ssb in far.items())}."
            )

    def other_methods(self) -> None:
        own, series = self.case.tuning.method, {}
        tried = {method: attempt(self.case.with_tuning(method=method)) for method in METHODS if method != own}
        for method, one in tried.items():
            if found := self._record("method", method, one):
                series[str(method)] = found
        self._write("methods", "method", {own: self.full, **series})
        if far := self._far_off({method: series[method] for method in _FITTED_METHODS if method in series}):
            others = listed(f"{whole(ssb)} t by {method}" for method, ssb in far.items())
            self.notes.warn(
                f"The tuning methods disagree. SSB in {self.full['year'][-1]} is {whole(self.full['ssb'][-1])} t by "
                f"{own}, but {others}.",
                "tuning.method",
            )
        by_xsa = read_population(self.results, "tuning") if own == "xsa" else tried["xsa"].population
        if by_xsa and own not in ("none", "external"):
            self._compare_oldest_f(by_xsa.f[-_RECENT:, : len(self.case.stock.true_ages)])

    def _compare_oldest_f(self, by_xsa: Array) -> None:
        """XSA estimates F at the oldest age, and the other methods assume it."""
        assumed, stock = self.case.tuning.oldest_f, self.case.stock
        if assumed == "given":
            return
        below = slice(-1 - rules_of(self.case, Notes()).oldest_ages, -1)
        found = float(ratio(by_xsa[:, -1].mean(), by_xsa[:, below].mean()))
        if max(found, assumed.ratio) > _LARGE_CHANGE * min(found, assumed.ratio):
            self.notes.warn(
                f"For {spans(stock.years[-_RECENT:])}, XSA puts F at age {stock.true_ages[-1]} at {rounded(found)} "
                f"times that of {named('age', stock.true_ages[below])}, where the other methods assume "
                f"{assumed.ratio:g}. That F sets the number of old fish, and so moves both SSB and the per-recruit "
                "reference points.",
                "tuning.xsa.plateau_age" if self.case.tuning.method == "xsa" else "tuning.oldest_f.ratio",
            )

    def finish(self) -> int:
        """Returns the number of refits that did not converge."""
        self.results.write_rows("diagnostics/refits.csv", (*_COLUMNS, "reason"), self.rows)
        failed = [row for row in self.rows if row["status"] == NOT_CONVERGED]
        if failed:
            words = {"retrospective": "peel {}", "leave_one_out": "the run without {}", "method": "the method {}"}
            (self.notes.assume if all(row["analysis"] == "method" for row in failed) else self.notes.warn)(
                f"{counted(len(failed), 'diagnostic refit')} did not converge: "
                f"{listed(words[row['analysis']].format(row['case']) for row in failed)}."
            )
        return len(failed)

    def _record(self, analysis: str, name: object, tried: Attempt) -> dict[str, Any] | None:
        row: dict[str, Any] = {"analysis": analysis, "case": name, **tried.row}
        self.rows.append(row)
        if tried.population is None:
            return None
        stock = self.case.stock.until(self.case.stock.years[len(tried.population.f) - 1])
        series: dict[str, Any] = {"year": stock.years, **stock.summarise(tried.population)}
        row |= {column: values[-1] for column, values in series.items()}
        for column in ("ssb", "fbar"):
            row[f"{column}_change"] = 100 * (ratio(row[column], self.full[column][len(stock.years) - 1]) - 1)
        return series

    def _write(self, file: str, key: str, series: dict[Any, dict[str, Any]]) -> None:
        names = [name for name, own in series.items() for _ in own["year"]]
        columns = {column: [value for own in series.values() for value in own[column]] for column in _SERIES}
        self.results.write_table(f"diagnostics/{file}.csv", {key: names, **columns})

    def _far_off(self, series: dict[str, dict[str, Array]]) -> dict[str, float]:
        ssb = {name: own["ssb"][-1] for name, own in series.items()}
        full = self.full["ssb"][-1]
        return {name: own for name, own in ssb.items() if max(own, full) > _LARGE_CHANGE * np.minimum(own, full)}

"""The assessment made again: without its last years, without each fleet, and by each other method."""

from typing import Any

import numpy as np

from yearclass.models.arrays import Array, ratio
from yearclass.models.diagnostics import mohn_rho
from yearclass.notes import Notes
from yearclass.results.store import StockResults
from yearclass.settings.assessment import Diagnostics
from yearclass.steps.tuning.case import Case
from yearclass.steps.tuning.converged import rules_of
from yearclass.steps.tuning.methods import CONVERGED, METHODS, NOT_APPLICABLE, NOT_CONVERGED, Attempt, attempt
from yearclass.wording import QUANTITY_LABELS, counted, listed, named, rounded, signed, spans, whole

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
_FEWEST_YEARS = 4
_RECENT = 10  # years
_LARGE_CHANGE = 1.5  # times the last SSB, or its inverse
_OTHER_RATIO = 1.2  # times the assumed ratio of F at the oldest age, or its inverse
_FITTED_METHODS = ("effort", "cpue", "survey", "xsa", "adapt", "external")


class Refits:
    """Each refit has a row in refits.csv. Only one that converged has a series, or counts in a mean."""

    def __init__(self, case: Case, results: StockResults, notes: Notes) -> None:
        self.case, self.results, self.notes = case, results, notes
        self.full, self.fit = results.table("tuning/summary.csv"), results.json("tuning/fit.json")
        self.rows: list[dict[str, Any]] = []

    def retrospective(self, settings: Diagnostics) -> dict[str, float]:
        years, method = self.case.stock.years, self.case.tuning.method
        series = {}
        for peel in range(1, settings.peels + 1):
            if method in ("none", "external"):
                self._record("retrospective", peel, Attempt(NOT_APPLICABLE, reason=f"the method {method} fits nothing"))
            elif len(years) - peel < _FEWEST_YEARS:
                self._record("retrospective", peel, Attempt(NOT_APPLICABLE, reason="too few years would be left"))
            elif found := self._refit("retrospective", peel, self.case.until(years[-1] - peel)):
                series[peel] = found
        self._write("retrospective", "peel", {0: self.full, **series})
        rho = {name: mohn_rho(self.full[name], [own[name] for own in series.values()]) for name in QUANTITY_LABELS}
        self.results.write_table("diagnostics/mohn_rho.csv", {"quantity": rho, "rho": rho.values()})

        if len(series) < settings.peels and method not in ("none", "external"):
            self.notes.warn(
                f"Of {counted(settings.peels, 'retrospective run')}, {settings.peels - len(series)} gave no result. "
                + (f"Mohn's rho is the mean of {named('peel', series)} only." if series else "There is no Mohn's rho.")
            )
        low, high = settings.rho_limits
        if biased := [name for name in ("ssb", "fbar") if rho[name] < low or rho[name] > high]:
            self.notes.warn(
                f"Mohn's rho is {listed(f'{signed(rho[name])} for {QUANTITY_LABELS[name]}' for name in biased)}, "
                f"outside "
                f"{low:g} to {high:g}. Earlier assessments would have put the last SSB too "
                f"{'high' if rho['ssb'] > 0 else 'low'}, and this one may too.",
                "diagnostics.rho_limits",
            )
        return rho

    def leave_one_out(self) -> None:
        fleets, excluded = self.fit["fleets"], self.case.tuning.exclude_fleets
        series = {
            fleet: found
            for fleet in fleets * (len(fleets) > 1)
            if (found := self._refit("leave_one_out", fleet, self.case.with_tuning(exclude_fleets=(*excluded, fleet))))
        }
        self._write("leave_one_out", "fleet", series)
        if far := self._far_off(series):
            self.notes.warn(
                f"The assessment depends on single fleets. SSB in {self.full['year'][-1]} is "
                f"{whole(self.full['ssb'][-1])} t, "
                f"but {listed(f'{whole(ssb)} t without {fleet}' for fleet, ssb in far.items())}."
            )

    def other_methods(self) -> None:
        own = self.case.tuning.method
        series: dict[str, dict[str, Array]] = {own: self.full}
        for method in METHODS:
            if method != own and (found := self._refit("method", method, self.case.with_tuning(method=method))):
                series[method] = found
        self._write("methods", "method", series)
        if far := self._far_off({method: series[method] for method in _FITTED_METHODS if method in series}):
            others = listed(f"{whole(ssb)} t by {method}" for method, ssb in far.items())
            self.notes.warn(
                f"The tuning methods disagree. SSB in {self.full['year'][-1]} is {whole(self.full['ssb'][-1])} t by "
                f"{own}, but {others}.{self._oldest_f(own, list(far))}",
                "tuning.method",
            )

    def _oldest_f(self, own: str, far: list[str]) -> str:
        """XSA estimates F at the oldest age and most others assume it, which is often why they differ."""
        assumed, stock = self.case.tuning.oldest_f, self.case.stock
        if "xsa" not in (own, *far) or {own, *far} <= {"xsa", "external"} or assumed == "given":
            return ""
        population, below = (
            attempt(self.case.with_tuning(method="xsa")).population,
            rules_of(self.case, Notes()).oldest_ages,
        )
        if population is None:
            return ""
        f = population.f[-_RECENT:, : len(stock.true_ages)]
        found = float(ratio(f[:, -1].mean(), f[:, -1 - below : -1].mean()))
        if not abs(np.log(max(found, 1e-9) / assumed.ratio)) > np.log(_OTHER_RATIO):
            return ""
        return (
            f" For {spans(stock.years[-_RECENT:])}, XSA puts F at age {stock.true_ages[-1]} at {rounded(found)} times "
            f"that of "
            f"{named('age', stock.true_ages[-1 - below : -1])}, where the others assume {assumed.ratio:g} "
            f"(tuning.oldest_f.ratio)."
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

    def _refit(self, analysis: str, name: object, case: Case) -> dict[str, Any] | None:
        tried = attempt(case)
        row = self._record(analysis, name, tried)
        if tried.status != CONVERGED or tried.population is None:
            return None
        series: dict[str, Any] = {"year": case.stock.years, **case.stock.summarise(tried.population)}
        row |= {column: values[-1] for column, values in series.items()}
        for column in ("ssb", "fbar"):
            row[f"{column}_change"] = 100 * (ratio(row[column], self.full[column][len(case.stock.years) - 1]) - 1)
        return series

    def _record(self, analysis: str, name: object, tried: Attempt) -> dict[str, Any]:
        self.rows.append({"analysis": analysis, "case": name, **tried.row})
        return self.rows[-1]

    def _write(self, file: str, key: str, series: dict[Any, dict[str, Any]]) -> None:
        names = [name for name, own in series.items() for _ in own["year"]]
        columns = {column: [value for own in series.values() for value in own[column]] for column in _SERIES}
        self.results.write_table(f"diagnostics/{file}.csv", {key: names, **columns})

    def _far_off(self, series: dict[str, dict[str, Array]]) -> dict[str, float]:
        ssb = {name: own["ssb"][-1] for name, own in series.items()}
        full = self.full["ssb"][-1]
        return {name: own for name, own in ssb.items() if max(own, full) > _LARGE_CHANGE * np.minimum(own, full)}

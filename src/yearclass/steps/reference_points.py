"""The reference points in force: those in the settings, and the rest derived, each with its basis."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from yearclass.errors import SettingError
from yearclass.models.advice import MIN_LOG_SD, precautionary_margin
from yearclass.models.dynamics import MAX_FBAR
from yearclass.models.per_recruit import Curve, yield_range
from yearclass.models.stock_recruit import f_crash, f_msy, segmented_at
from yearclass.notes import Notes
from yearclass.results.store import StockResults
from yearclass.settings.advice import ReferencePoints
from yearclass.steps.equilibrium.per_recruit import PerRecruit
from yearclass.steps.stock_recruit import Recruits
from yearclass.wording import CURVES, POINT_LABELS, TIMES, listed, rounded, whole

_RECENT = 3  # years
_UNLIKELY_FACTOR = 20  # between a given biomass and any SSB of the assessment
_LARGE_YEAR_CLASS = 0.75  # quantile


@dataclass(frozen=True)
class Point:
    point: str
    value: float
    source: str
    basis: str


def terminal_errors(results: StockResults) -> dict[str, float]:
    """The bootstrap's standard errors of log SSB and log F in the last year, or 0 without one."""
    table, usable = (
        results.table("bootstrap/replicates.csv"),
        results.json("bootstrap/bootstrap.json")["reason"] is None,
    )
    samples = {name: table[name][table[name] > 0] for name in ("ssb", "fbar")}
    return {name: float(np.log(own).std(ddof=1)) if usable and len(own) > 1 else 0.0 for name, own in samples.items()}


def choose_reference_points(
    curves: PerRecruit, recruits: Recruits, errors: dict[str, float], settings: ReferencePoints, notes: Notes
) -> dict[str, Point]:
    chooser = _Chooser(curves, recruits, settings, notes)
    chooser.biomasses(errors["ssb"])
    chooser.limits_of_f(errors["fbar"])
    chooser.target_of_f()
    chooser.check()
    return {name: chooser.points[name] for name in ReferencePoints.model_fields if name in chooser.points}


class _Chooser:
    def __init__(self, curves: PerRecruit, recruits: Recruits, settings: ReferencePoints, notes: Notes) -> None:
        self.curves, self.recruits, self.settings, self.notes = curves, recruits, settings, notes
        self.points = {
            name: Point(name, value, "given", "Given in the settings")
            for name, value in settings
            if isinstance(value, float)
        }

    def __getitem__(self, name: str) -> float:
        return self.points[name].value

    def default(self, name: str, value: float, basis: str) -> None:
        self.points.setdefault(name, Point(name, float(value), "estimated", basis))

    def biomasses(self, log_sd: float) -> None:
        if "blim" not in self.points:
            self.default("blim", *self._blim())
        self.default("bpa", self["blim"] * precautionary_margin(log_sd), f"Blim {TIMES} {_margin('', log_sd, 'SSB')}")
        self.default("msy_btrigger", self["bpa"], "Bpa")

    def _blim(self) -> tuple[float, str]:
        recruits, years, method = self.recruits, self.curves.stock.years, self.settings.blim or "lowest"
        if method == "lowest":
            year = years[recruits.past_ssb.argmin()]
            if year in years[-_RECENT:]:
                self.notes.warn(
                    f"SSB was at its lowest in {year}, so this Blim falls with the stock and does not protect it.",
                    "reference_points.blim",
                )
            return recruits.past_ssb.min(), f"Lowest SSB of the assessment ({year})"
        if not recruits.fits:
            raise SettingError(
                "reference_points.blim", f"is {method}, but there are too few stock-recruit pairs. Give it in tonnes."
            )
        if method == "large_year_class":
            large = recruits.recruits >= np.quantile(recruits.recruits, _LARGE_YEAR_CLASS)
            year = recruits.years[large][recruits.ssb[large].argmin()] - recruits.lag
            return recruits.ssb[large].min(), f"Lowest SSB that gave a year class among the largest quarter ({year})"
        if (fit := recruits.fits["segreg"]).degeneracy:
            raise SettingError(
                "reference_points.blim",
                f"is breakpoint, but the segmented regression is degenerate: {fit.degeneracy}. Use lowest, or give "
                f"tonnes.",
            )
        return float(fit.curve.b), "Breakpoint of the segmented regression"

    def limits_of_f(self, log_sd: float) -> None:
        if "flim" not in self.points:
            recruits = self.recruits
            limit = (
                f_crash(segmented_at(self["blim"], recruits.ssb, recruits.recruits), self.curves.ssb_at)
                if recruits.fits
                else None
            )
            if limit:
                self.default("flim", limit, "F that holds SSB at Blim, under a segmented regression that breaks there")
            else:
                why = (
                    f"no F from 0 to {MAX_FBAR:g} holds SSB at Blim"
                    if recruits.fits
                    else "the stock-recruit pairs are too few"
                )
                self.notes.assume(f"No Flim is derived, since {why}.", "reference_points.flim")
        if "flim" in self.points:
            self.default(
                "fpa", self["flim"] / precautionary_margin(log_sd), f"Flim {TIMES} {_margin('-', log_sd, 'F')}"
            )

    def target_of_f(self) -> None:
        method, curves = self.settings.fmsy or "f0.1", self.curves
        yield_at: Curve = curves.yield_at
        limit = min(
            ((self[name], POINT_LABELS[name]) for name in ("fpa", "flim") if name in self.points),
            default=(MAX_FBAR, ""),
        )
        if isinstance(method, str):
            if method == "curve":
                curve = self.recruits.for_use("reference_points.fmsy", self.notes).curve
                if curve.b < 0:
                    raise SettingError(
                        "reference_points.fmsy", "is curve, but a curve with a negative b has no equilibrium."
                    )
                yield_at = partial(curves.total_yield_at, curve)
                value, name = (
                    f_msy(yield_at),
                    f"F of the highest equilibrium yield with the {CURVES[curve.model]} curve",
                )
            else:
                value, name = curves.point(method), POINT_LABELS[method]
            if value is None:
                raise SettingError(
                    "reference_points.fmsy", f"is needed, since this stock has no {name}. Give an F, or another basis."
                )
            capped = value > limit[0]
            basis = (
                f"{limit[1]}, since the {name} is higher"
                if method == "curve"
                else f"{limit[1]}, since {name} is higher"
            )
            self.default("fmsy", min(value, limit[0]), basis if capped else name + ", as a proxy" * (method != "curve"))

        fmsy, kind = self["fmsy"], "equilibrium yield" if method == "curve" else "yield per recruit"
        lower, upper = yield_range(yield_at, fmsy)
        self.default("fmsy_lower", lower, f"95% of the {kind} at Fmsy")
        if method not in ("curve", "fmax"):
            self.default("fmsy_upper", fmsy, "Fmsy, since it is not known to lie at a peak of yield")
        elif upper is not None and upper <= limit[0]:
            self.default("fmsy_upper", upper, f"95% of the {kind} at Fmsy")
        else:
            self.default("fmsy_upper", *(limit if limit[1] else (fmsy, "Fmsy, since yield does not fall off")))

    def check(self) -> None:
        points, settings, notes, ssb = self.points, self.settings, self.notes, self.recruits.past_ssb
        for low, high, write in (
            ("blim", "bpa", whole),
            ("blim", "msy_btrigger", whole),
            ("fmsy_lower", "fmsy", rounded),
            ("fmsy", "fmsy_upper", rounded),
        ):
            if self[high] < self[low]:
                raise SettingError(
                    f"reference_points.{high if points[high].source == 'given' else low}",
                    f"leaves {POINT_LABELS[high]} ({write(self[high])}) below {POINT_LABELS[low]} "
                    f"({write(self[low])}). Give both reference_points.{low} and {high}, in that order of size.",
                )
        for name in ("blim", "bpa", "msy_btrigger"):
            if (
                points[name].source == "given"
                and not ssb.min() / _UNLIKELY_FACTOR < self[name] < ssb.max() * _UNLIKELY_FACTOR
            ):
                notes.warn(
                    f"A reference point of {whole(self[name])} t is far from every SSB of the assessment "
                    f"({whole(ssb.min())} to {whole(ssb.max())} t). Check that it is in tonnes.",
                    f"reference_points.{name}",
                )
        for low, high in (("fmsy", "fpa"), ("fmsy", "flim"), ("fpa", "flim")):
            if low in points and high in points and self[high] < self[low]:
                notes.warn(
                    f"{POINT_LABELS[low]}, {rounded(self[low])}, is above {POINT_LABELS[high]}, {rounded(self[high])}.",
                    f"reference_points.{low}",
                )
        best = self.recruits.best
        if best and not best.degeneracy and best.aicc < self.recruits.fits["constant"].aicc:
            crash = f_crash(best.curve, self.curves.ssb_at)
            if crash and self["fmsy"] > crash:
                notes.warn(
                    f"By the {CURVES[best.curve.model]} curve, the stock cannot replace itself above F = "
                    f"{rounded(crash)}, yet Fmsy is {rounded(self['fmsy'])}.",
                    "reference_points.fmsy",
                )
        stand_ins = ["Blim is the lowest SSB of the assessment"] * (settings.blim is None)
        if settings.fmsy is None:
            stand_ins.append(f"{points['fmsy'].basis.partition(',')[0]} stands in for Fmsy")
        if stand_ins:
            notes.warn(
                f"The reference points are provisional: {listed(stand_ins)}, and other points follow from them. Give "
                f"the agreed values.",
                "reference_points",
            )


def _margin(sign: str, log_sd: float, quantity: str) -> str:
    origin = f", the bootstrap's error of log {quantity}" * (log_sd > MIN_LOG_SD)
    return f"exp({sign}1.645 {TIMES} {max(log_sd, MIN_LOG_SD):.3g}){origin}"

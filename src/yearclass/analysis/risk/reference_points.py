"""The reference points in force: those in the settings, and the rest derived, each with its basis."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.point_checks import BIOMASSES, Point, check_points
from yearclass.errors import SettingError
from yearclass.labels import CURVES, POINT_LABELS
from yearclass.legacy.store import StockResults
from yearclass.models.advice import MIN_LOG_SD, precautionary_margin
from yearclass.models.dynamics import MAX_FBAR
from yearclass.models.per_recruit import Curve, yield_range
from yearclass.models.stock_recruit import f_crash, f_msy, segmented_at
from yearclass.notes import Notes
from yearclass.settings.advice import ReferencePoints
from yearclass.wording import TIMES, rounded

_RECENT = 3  # years
_LARGE_YEAR_CLASS = 0.75  # quantile


@dataclass(frozen=True)
class Simulated:
    """The points that the long-term simulation supports, and the `reason` if Fmsy is not among them."""

    points: dict[str, float]
    reason: str | None

    @classmethod
    def read(cls, results: StockResults) -> "Simulated":
        facts = results.json("simulation/simulation.json")["long_term"]
        points = results.points("simulation/reference_points.csv")
        return cls({name: value for name, value in points.items() if name in facts["supported"]}, facts["reason"])


def terminal_errors(results: StockResults) -> dict[str, float]:
    """The bootstrap's standard errors of log SSB and log F in the last year, or 0 without one."""
    table = results.table("bootstrap/replicates.csv")
    usable = results.json("bootstrap/bootstrap.json")["reason"] is None
    samples = {name: table[name][table[name] > 0] for name in ("ssb", "fbar")}
    return {name: float(np.log(own).std(ddof=1)) if usable and len(own) > 1 else 0.0 for name, own in samples.items()}


def biomass_points(
    curves: PerRecruit, recruits: Recruits, errors: dict[str, float], settings: ReferencePoints
) -> dict[str, float]:
    """Those that the long-term simulation starts from."""
    chooser = _Chooser(curves, recruits, settings, Notes())
    chooser.biomasses(errors["ssb"])
    return {name: chooser[name] for name in BIOMASSES}


def choose_reference_points(
    curves: PerRecruit,
    recruits: Recruits,
    errors: dict[str, float],
    simulated: Simulated,
    settings: ReferencePoints,
    notes: Notes,
) -> dict[str, Point]:
    chooser = _Chooser(curves, recruits, settings, notes)
    chooser.biomasses(errors["ssb"])
    chooser.limits_of_f(errors["fbar"], simulated.points)
    chooser.target_of_f(simulated)
    check_points(chooser.points, curves, recruits, notes)
    chooser.warn_of_stand_ins(simulated)
    return {name: chooser.points[name] for name in POINT_LABELS if name in chooser.points}


class _Chooser:
    def __init__(self, curves: PerRecruit, recruits: Recruits, settings: ReferencePoints, notes: Notes) -> None:
        self.curves = curves
        self.recruits = recruits
        self.settings = settings
        self.notes = notes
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
        recruits = self.recruits
        years = self.curves.stock.years
        method = self.settings.blim or "lowest"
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

    def limits_of_f(self, log_sd: float, simulated: dict[str, float]) -> None:
        if "flim" in simulated:
            self.default(
                "flim", simulated["flim"], "F that leaves SSB below Blim in half the years of the long-term simulation"
            )
        if "fp05" in simulated:
            self.default(
                "fp05",
                simulated["fp05"],
                "F that leaves SSB below Blim in 5% of the simulated years, with advice error and the MSY rule's "
                "trigger",
            )
            above = "flim" in self.points and self["flim"] < self["fp05"]
            self.default("fpa", *((self["flim"], "Flim, since Fp05 is higher") if above else (self["fp05"], "Fp05")))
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

    def target_of_f(self, simulated: Simulated) -> None:
        limit = min(
            ((self[name], POINT_LABELS[name]) for name in ("fp05", "fpa", "flim") if name in self.points),
            default=(MAX_FBAR, ""),
        )
        method = self.settings.fmsy or ("f0.1" if simulated.reason else "simulation")
        if method != "simulation":
            self._deterministic_target(method, limit)
        elif simulated.reason:
            raise SettingError(
                "reference_points.fmsy", f"is simulation, but {simulated.reason}. Give an F, or another basis."
            )
        else:
            self._simulated_target(simulated.points, limit)

    def _simulated_target(self, simulated: dict[str, float], limit: tuple[float, str]) -> None:
        bases = {
            "fmsy": f"F of the highest median {self.curves.basis} in the long-term simulation",
            "fmsy_lower": "Lowest F that gives 95% of that highest yield",
            "fmsy_upper": "Highest F that gives 95% of that highest yield",
        }
        for name, basis in bases.items():
            capped = f"{limit[1]}, since the long-term simulation gives a higher F ({rounded(simulated[name])})"
            self.default(name, *((limit[0], capped) if simulated[name] > limit[0] else (simulated[name], basis)))

    def _deterministic_target(self, method: str | float, limit: tuple[float, str]) -> None:
        curves = self.curves
        yield_at: Curve = curves.yield_at
        if isinstance(method, str):
            if method == "curve":
                curve = self.recruits.for_use("reference_points.fmsy", self.notes).curve
                if curve.b < 0:
                    raise SettingError(
                        "reference_points.fmsy", "is curve, but a curve with a negative b has no equilibrium."
                    )
                yield_at = partial(curves.total_yield_at, curve)
                value = f_msy(yield_at)
                name = f"F of the highest equilibrium yield with the {CURVES[curve.model]} curve"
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

        fmsy = self["fmsy"]
        kind = "equilibrium yield" if method == "curve" else "yield per recruit"
        lower, upper = yield_range(yield_at, fmsy)
        self.default("fmsy_lower", lower, f"95% of the {kind} at Fmsy")
        if method not in ("curve", "fmax"):
            self.default("fmsy_upper", fmsy, "Fmsy, since it is not known to lie at a peak of yield")
        elif upper is not None and upper <= limit[0]:
            self.default("fmsy_upper", upper, f"95% of the {kind} at Fmsy")
        else:
            self.default("fmsy_upper", *(limit if limit[1] else (fmsy, "Fmsy, since yield does not fall off")))

    def warn_of_stand_ins(self, simulated: Simulated) -> None:
        points, settings, notes = self.points, self.settings, self.notes
        stand_ins = ["Blim is the lowest SSB of the assessment"] * (settings.blim is None)
        if settings.fmsy is None and simulated.reason:
            stand_ins.append(f"{points['fmsy'].basis.partition(',')[0]} stands in for Fmsy, since {simulated.reason}")
        if stand_ins:
            notes.warn(
                f"The reference points are provisional: {'; '.join(stand_ins)}. Other points follow from these. Give "
                f"the agreed values.",
                "reference_points",
            )


def _margin(sign: str, log_sd: float, quantity: str) -> str:
    origin = f", the bootstrap's error of log {quantity}" * (log_sd > MIN_LOG_SD)
    return f"exp({sign}1.645 {TIMES} {max(log_sd, MIN_LOG_SD):.3g}){origin}"

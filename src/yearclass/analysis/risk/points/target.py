"""Fmsy and its range. None that is derived may exceed a limit of F."""

from functools import partial

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.risk.points.point import Point, Points
from yearclass.analysis.risk.points.simulated import Simulated
from yearclass.errors import SettingError
from yearclass.labels import CATCH_PARTS, CURVES, POINT_LABELS
from yearclass.messages import Message, capital
from yearclass.models.dynamics import MAX_FBAR
from yearclass.models.per_recruit import Curve as CurveOfF
from yearclass.models.per_recruit import yield_range
from yearclass.models.stock_recruit import Curve, f_msy


def target_from_simulation(points: Points, simulated: Simulated, yield_basis: str) -> None:
    """`yield_basis` is `catch` or `landings`."""
    peak = Message("F of the highest median {part} in the long-term simulation", part=CATCH_PARTS[yield_basis])
    _propose_within_limits(points, "fmsy", simulated.points["fmsy"], peak)
    fmsy = points["fmsy"].value
    if fmsy < simulated.points["fmsy"]:
        lower = Message("Lowest F that gives 95% of the simulated yield at Fmsy")
        points.propose("fmsy_lower", simulated.lower_end_of_range(fmsy), lower)
    else:
        points.propose(
            "fmsy_lower", simulated.points["fmsy_lower"], Message("Lowest F that gives 95% of that highest yield")
        )
    upper = Message("Highest F that gives 95% of that highest yield")
    _propose_within_limits(points, "fmsy_upper", simulated.points["fmsy_upper"], upper)


def _propose_within_limits(points: Points, name: str, f: float, basis: Message) -> None:
    limit = _limit_below(f, points)
    if limit is None:
        points.propose(name, f, basis)
    else:
        capped = Message(
            "{limit:capital}, since the long-term simulation gives a higher F ({f:rounded})", limit=limit.label, f=f
        )
        points.propose(name, limit.value, capped)


def target_from_curve(points: Points, curves: PerRecruit, curve: Curve) -> None:
    """At the peak of the equilibrium yield under a stock-recruit `curve`."""
    if curve.b < 0:
        raise SettingError("reference_points.fmsy", "is curve, but a curve with a negative b has no equilibrium.")
    yield_at = partial(curves.total_yield_at, curve)
    peak = Message("F of the highest equilibrium yield with the {curve} curve", curve=CURVES[curve.model])
    f = _required(f_msy(yield_at), peak)
    limit = _limit_below(f, points)
    if limit is None:
        points.propose("fmsy", f, peak)
    else:
        points.propose(
            "fmsy", limit.value, Message("{limit:capital}, since the {peak} is higher", limit=limit.label, peak=peak)
        )
    _range(points, yield_at, Message("95% of the equilibrium yield at Fmsy"), at_peak=True)


def target_from_proxy(points: Points, curves: PerRecruit, proxy: str) -> Message:
    """`proxy` is a per-recruit point, such as `f0.1`. Returns its label, or that of the limit which caps it."""
    label = POINT_LABELS[proxy]
    f = _required(curves.point(proxy), label)
    limit = _limit_below(f, points)
    if limit is None:
        points.propose("fmsy", f, Message("{proxy}, as a proxy", proxy=label))
    else:
        points.propose(
            "fmsy", limit.value, Message("{limit:capital}, since {proxy} is higher", limit=limit.label, proxy=label)
        )
    range_per_recruit(points, curves, at_peak=proxy == "fmax")
    return label if limit is None else limit.label


def range_per_recruit(points: Points, curves: PerRecruit, *, at_peak: bool) -> None:
    _range(points, curves.yield_at, Message("95% of the yield per recruit at Fmsy"), at_peak=at_peak)


def _range(points: Points, yield_at: CurveOfF, basis: Message, *, at_peak: bool) -> None:
    """It reaches above Fmsy only if that was sought `at_peak` of the yield."""
    fmsy = points["fmsy"].value
    lower, upper = yield_range(yield_at, fmsy)
    limit = _lowest_limit(points)
    points.propose("fmsy_lower", lower, basis)
    if not at_peak:
        points.propose("fmsy_upper", fmsy, Message("Fmsy, since it is not known to lie at a peak of yield"))
    elif upper is not None and upper <= (limit.value if limit else MAX_FBAR):
        points.propose("fmsy_upper", upper, basis)
    elif limit:
        points.propose("fmsy_upper", limit.value, capital(limit.label))
    else:
        points.propose("fmsy_upper", fmsy, Message("Fmsy, since yield does not fall off"))


def _lowest_limit(points: Points) -> Point | None:
    """Fpa is often a copy of one of the others, so it comes last and loses a tie."""
    limits = [points[name] for name in ("flim", "fp05", "fpa") if name in points]
    return min(limits, key=lambda limit: limit.value, default=None)


def _limit_below(f: float, points: Points) -> Point | None:
    limit = _lowest_limit(points)
    return limit if limit and f > limit.value else None


def _required(f: float | None, name: str) -> float:
    if f is None:
        raise SettingError(
            "reference_points.fmsy", f"is needed, since this stock has no {name}. Give an F, or another basis."
        )
    return f

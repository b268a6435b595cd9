"""What the refits of the diagnostics say against the assessment."""

import numpy as np

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.converged import rules_of
from yearclass.analysis.assessment.methods.registry import METHODS, can_refit_earlier_years, method_of
from yearclass.analysis.assessment.refits import Course, Refit, courses
from yearclass.analysis.assessment.results import Bootstrap
from yearclass.labels import QUANTITY_LABELS
from yearclass.messages import Message, named_ages, plural, sentences
from yearclass.models.arrays import ratio
from yearclass.models.cohort import Population
from yearclass.models.tuning.cross_checks import far_apart
from yearclass.notes import Notes

_RECENT = 10  # years
LARGE_CHANGE = 1.5  # times, either way


def note_missing_peels(case: Case, peels: list[Refit], notes: Notes) -> None:
    converged = [int(peel) for peel in courses(peels)]
    supplied = case.tuning.method == "external" and case.tuning.external.retrospective
    if len(converged) == len(peels) or not (can_refit_earlier_years(case) or supplied):
        return
    missing = plural(
        "Of {count} retrospective run, {missing} gave no result.",
        "Of {count} retrospective runs, {missing} gave no result.",
        count=len(peels),
        missing=len(peels) - len(converged),
    )
    if converged:
        effect = plural(
            "Mohn's rho is the mean of peel {peels:spans} only.",
            "Mohn's rho is the mean of peels {peels:spans} only.",
            count=len(converged),
            peels=converged,
        )
    else:
        effect = Message("There is no Mohn's rho.")
    notes.warn(sentences(missing, effect))


def note_rho(rho: dict[str, float], limits: tuple[float, float], notes: Notes) -> None:
    low, high = limits
    outside = [quantity for quantity in ("ssb", "fbar") if rho[quantity] < low or rho[quantity] > high]
    if not outside:
        return
    values = []
    for quantity in outside:
        values.append(Message("{rho:signed} for {quantity}", rho=rho[quantity], quantity=QUANTITY_LABELS[quantity]))
    bias = Message("Mohn's rho is {values:and}, outside {low:g} to {high:g}.", values=values, low=low, high=high)
    effect = _effect_of_rho(outside[0], rho[outside[0]])
    notes.warn(
        sentences(bias, effect),
        "diagnostics.rho_limits",
        effect=max(abs(rho[quantity]) for quantity in outside),
        plain=_past_revisions(outside[0], rho[outside[0]]),
    )


def _effect_of_rho(quantity: str, rho: float) -> Message:
    if quantity == "ssb" and rho > 0:
        return Message("Earlier assessments would have put the last SSB too high, and this one may too.")
    if quantity == "ssb":
        return Message("Earlier assessments would have put the last SSB too low, and this one may too.")
    if rho > 0:
        return Message("Earlier assessments would have put the last mean F too high, and this one may too.")
    return Message("Earlier assessments would have put the last mean F too low, and this one may too.")


def _past_revisions(quantity: str, rho: float) -> Message:
    if rho > 0:
        return Message(
            "In recent years the first estimate of {quantity} was {error:percent}% too high on average. Today's "
            "estimate may be too high as well.",
            quantity=QUANTITY_LABELS[quantity],
            error=rho,
        )
    return Message(
        "In recent years the first estimate of {quantity} was {error:percent}% too low on average. Today's "
        "estimate may be too low as well.",
        quantity=QUANTITY_LABELS[quantity],
        error=-rho,
    )


def note_passed(
    full: Course, rho: dict[str, float], limits: tuple[float, float], without_fleets: list[Refit], notes: Notes
) -> None:
    """Where the retrospective and the runs without a fleet raise no warning."""
    low, high = limits
    if low <= rho["ssb"] <= high and low <= rho["fbar"] <= high:
        verdict = Message(
            "Mohn's rho is {ssb:signed} for SSB and {fbar:signed} for mean F, within {low:g} to {high:g}.",
            ssb=rho["ssb"],
            fbar=rho["fbar"],
            low=low,
            high=high,
        )
        notes.assume(verdict, "diagnostics.rho_limits")
    if not without_fleets:
        notes.assume(Message("The assessment rests on one index, so none can be left out."))
    elif courses(without_fleets) and not _far_off_ssb(full, without_fleets):
        year = max(refit.year for refit in without_fleets)
        changes = {name: abs(ssb / full.at(year)["ssb"] - 1) for name, ssb in _last_ssb(without_fleets).items()}
        fleet = max(changes, key=changes.__getitem__)
        verdict = Message(
            "Leaving out one index changes SSB in {year} by at most {change:percent}%, without {fleet}.",
            year=year,
            change=changes[fleet],
            fleet=fleet,
        )
        notes.assume(verdict)


def note_single_fleets(case: Case, full: Course, without_fleets: list[Refit], notes: Notes) -> None:
    year = case.stock.years[-1]
    far_off = _far_off_ssb(full, without_fleets)
    if not far_off:
        return
    others = [Message("{ssb:whole} t without {fleet}", ssb=ssb, fleet=fleet) for fleet, ssb in far_off.items()]
    warning = Message(
        "The assessment depends on single fleets. SSB in {year} is {ssb:whole} t, but {others:and}.",
        year=year,
        ssb=full.at(year)["ssb"],
        others=others,
    )
    change = _largest_change(full.at(year)["ssb"], far_off)
    plain = Message(
        "The assessment leans on a single survey or fleet. Without it, SSB in {year} would differ by "
        "{change:signed_whole}%.",
        year=year,
        change=100 * change,
    )
    notes.warn(warning, effect=change, plain=plain)


def note_disagreement(case: Case, full: Course, by_methods: list[Refit], bootstrap: Bootstrap, notes: Notes) -> None:
    """A method that assumes the size of the stock is no evidence against one that estimates it."""
    year = case.stock.years[-1]
    estimating = {name for name, method in METHODS.items() if method.estimates_level}
    by_method = _last_ssb([refit for refit in by_methods if refit.name in estimating])
    ssb, limits = full.at(year)["ssb"], bootstrap.intervals.iloc[-1]
    low, high = ssb / LARGE_CHANGE, ssb * LARGE_CHANGE
    if limits["ssb_high"] > 0:  # the interval of a biased fit may not hold its own estimate
        low, high = np.clip(limits["ssb_low"], low, ssb), np.clip(limits["ssb_high"], ssb, high)
    if all(low <= other <= high for other in by_method.values()):
        return
    disagreement = Message(
        "The tuning methods disagree. SSB in {year} is {ssb:whole} t by {method}, but {others:and}.",
        year=year,
        ssb=ssb,
        method=case.tuning.method,
        others=[Message("{ssb:whole} t by {method}", ssb=other, method=name) for name, other in by_method.items()],
    )
    warning = sentences(disagreement, _shared_assumption([case.tuning.method, *by_method]))
    change = _largest_change(ssb, by_method)
    plain = Message(
        "Another method of assessment puts SSB in {year} at {other:whole} tonnes, against {ssb:whole} here. The "
        "status and the advice depend on the method.",
        year=year,
        other=ssb * (1 + change),
        ssb=ssb,
    )
    notes.warn(warning, "tuning.method", effect=change, plain=plain)


def _shared_assumption(methods: list[str]) -> Message | None:
    assuming = [name for name, method in METHODS.items() if method.oldest_f_setting == "tuning.oldest_f.ratio"]
    sharing = [name for name in methods if name in assuming]
    if len(sharing) < 2:
        return None
    return Message(
        "The methods {methods:and} assume the same F at the oldest age, so they are not independent of each other.",
        methods=sharing,
    )


def note_oldest_f(
    case: Case, assessed: Population, by_methods: list[Refit], notes: Notes
) -> tuple[float, float] | None:
    """XSA estimates F at the oldest age, and the other methods assume it. Returns both ratios, if there are two."""
    stock, assumed, setting = case.stock, case.tuning.oldest_f, method_of(case).oldest_f_setting
    populations = {refit.name: refit.attempt.population for refit in by_methods}
    populations[case.tuning.method] = assessed
    by_xsa = populations["xsa"]
    if by_xsa is None or setting is None or assumed == "given":
        return None
    recent_f = by_xsa.f[-_RECENT:, : len(stock.true_ages)]
    ages_below = slice(-1 - rules_of(case, Notes()).oldest_ages, -1)
    estimated = float(ratio(recent_f[:, -1].mean(), recent_f[:, ages_below].mean()))
    if far_apart(estimated, assumed.ratio, LARGE_CHANGE):
        warning = Message(
            "For {years:spans}, XSA puts F at age {oldest} at {estimated:rounded} times that of {ages}, where the "
            "other methods assume {assumed:g}. That F sets the number of old fish, and so moves both SSB and the "
            "per-recruit reference points.",
            years=stock.years[-_RECENT:],
            oldest=stock.true_ages[-1],
            estimated=estimated,
            ages=named_ages(stock.true_ages[ages_below]),
            assumed=assumed.ratio,
        )
        notes.warn(warning, setting)
    return estimated, assumed.ratio


def note_failures(failed: list[Refit], notes: Notes) -> None:
    """That another method fails says little against this one."""
    if not failed:
        return
    message = plural(
        "{count} diagnostic refit did not converge: {refits:and}.",
        "{count} diagnostic refits did not converge: {refits:and}.",
        count=len(failed),
        refits=[_named(refit) for refit in failed],
    )
    if all(refit.analysis == "method" for refit in failed):
        notes.assume(message)
    else:
        notes.warn(message, severity="low")


def _named(refit: Refit) -> Message:
    if refit.analysis == "retrospective":
        return Message("peel {peel}", peel=refit.name)
    if refit.analysis == "leave_one_out":
        return Message("the run without {fleet}", fleet=refit.name)
    return Message("the method {method}", method=refit.name)


def _far_off_ssb(full: Course, refits: list[Refit]) -> dict[str, float]:
    """The last SSB of each refit that is far from the assessment's."""
    far_off = {}
    for refit in refits:
        if refit.course is not None:
            ssb = refit.course.at(refit.year)["ssb"]
            if far_apart(ssb, full.at(refit.year)["ssb"], LARGE_CHANGE):
                far_off[refit.name] = ssb
    return far_off


def _largest_change(ssb: float, others: dict[str, float]) -> float:
    """As a share of `ssb`, with its sign."""
    return max((other / ssb - 1 for other in others.values()), key=abs)


def _last_ssb(refits: list[Refit]) -> dict[str, float]:
    return {refit.name: refit.course.at(refit.year)["ssb"] for refit in refits if refit.course is not None}

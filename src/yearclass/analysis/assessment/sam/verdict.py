"""Says in words why a state-space fit failed, or what to know of one that did not."""

import numpy as np

from yearclass.analysis.assessment.sam.fit import SamFit
from yearclass.analysis.assessment.sam.parameters import meaning, on_natural_scale
from yearclass.analysis.caveats import NARROW_INTERVALS
from yearclass.messages import Message, named_ages, plural, sentences, verbatim
from yearclass.models.state_space.fit import LARGEST_GRADIENT
from yearclass.models.state_space.model import Parameter
from yearclass.notes import Notes

# At their bounds the model is only a simpler one: errors are independent or alike, or a process has no noise.
_HARMLESS = ("transfIRARdist", "itrans_rho", "logSdLogN", "sigmaObsParUS", "sepFlogitRho", "logPhi", "logSdMO")
_AS_GOOD_AS_ZERO = 1e-20


def why_it_failed(sam: SamFit) -> Message:
    fit = sam.fit
    failed = Message("The state-space fit failed.")
    if fit.undetermined.any():
        undetermined = Message(
            "The data do not determine the numbers at {ages} in {years:spans}.",
            ages=named_ages(sam.ages[fit.undetermined.any(axis=0)]),
            years=sam.years[fit.undetermined.any(axis=1)],
        )
        return sentences(failed, undetermined)
    if not np.isfinite(fit.negative_log_likelihood):
        return Message("The state-space fit failed: its likelihood cannot be calculated, even at the start values.")
    reasons = [failed]
    if sam.catch_is_exact:
        reasons.append(
            Message(
                "It finds no error in the catches at age, so it follows them exactly and its likelihood and intervals "
                "mean nothing. That happens if the catches are another model's fitted values, and not observations."
            )
        )
    if not fit.largest_gradient < LARGEST_GRADIENT:
        reasons.append(
            plural(
                "After {count} iteration the largest gradient is {gradient:.2g}, and convergence needs less than "
                "{limit:g}.",
                "After {count} iterations the largest gradient is {gradient:.2g}, and convergence needs less than "
                "{limit:g}.",
                count=fit.iterations,
                gradient=fit.largest_gradient,
                limit=LARGEST_GRADIENT,
            )
        )
    if fit.hessian_is_positive is False:
        reasons.append(
            Message("The Hessian is not positive definite: this is no minimum, or the data do not determine the stock.")
        )
    return sentences(*reasons, _at_bounds(sam, fit.at_bound) if fit.at_bound else None)


def remedies(sam: SamFit) -> tuple[str, ...]:
    """Each follows the word `Try`."""
    if sam.catch_is_exact:
        sds = [parameter for parameter in sam.fit.at_bound if parameter.key in sam.fit.model.fleets[0].sd_keys]
        index = next((sd.key for sd in sds if sd.name == "logSdLogObs"), sam.fit.model.fleets[0].sd_keys[0])
        fixed = f"[{{name: logSdLogObs, index: {index}, value: -2.3}}]"
        return ("the catches as they were observed", f"a catch SD of your choice (0.1 is tuning.sam.fixed: {fixed})")
    return (
        *_later_start(sam),
        "letting more ages share each parameter",
        "holding a parameter with tuning.sam.fixed",
        "other start values in tuning.sam.start",
        "a higher tuning.max_iterations",
    )


def _later_start(sam: SamFit) -> list[str]:
    """Year classes that join the plus group before they are ever counted cannot be told apart."""
    year = sam.first_caught_year
    if year == sam.years[0]:
        return _start_with_the_oldest_ages(sam)
    settings = [f"tuning.sam.fleets.{name}.years: [{year}, null]" for name in sam.early_surveys]
    if sam.catch_years[0] < year:
        settings.append(f"data.years: [{year}, null]")
    return [f"starting the model with the first catch at age ({'; '.join(settings)})"]


def _start_with_the_oldest_ages(sam: SamFit) -> list[str]:
    catch = sam.fit.model.fleets[0]
    counted = sam.years[catch.years[(catch.values[:, -2:] > 0).all(axis=1)]]
    if not sam.fit.undetermined[0].any() or counted.size == 0 or counted[0] == sam.years[0]:
        return []
    return [f"starting the model with the first catch at its oldest ages (data.years: [{counted[0]}, null])"]


def note_doubts(sam: SamFit, notes: Notes) -> None:
    """Of a fit that converged."""
    harmless = tuple(parameter for parameter in sam.fit.at_bound if parameter.name.startswith(_HARMLESS))
    others = tuple(parameter for parameter in sam.fit.at_bound if parameter not in harmless)
    if harmless:
        effect = Message("The model is then a simpler one, and its estimates of the stock stand.")
        notes.warn(sentences(_at_bounds(sam, harmless), effect), "tuning.sam.fixed", severity="low")
    if others:
        effect = Message(
            "The data do not determine that part of the model, and the intervals may be too narrow. Let more ages "
            "share a parameter, or fix it."
        )
        notes.warn(sentences(_at_bounds(sam, others), effect), "tuning.sam.fixed", plain=NARROW_INTERVALS)
    if sam.exact_fleets:
        warning = Message(
            "The fit finds no error in {fleets:and}, and so follows every value exactly. No survey is that precise: "
            "the stock's recent size may be wrong, and its intervals are too narrow.",
            fleets=sam.exact_fleets,
        )
        plain = Message(
            "The assessment follows a survey exactly, though no survey is that precise. The stock's present size may "
            "be wrong, and the stated risks too low."
        )
        notes.warn(warning, "tuning.sam.fixed", severity="high", plain=plain)


def _at_bounds(sam: SamFit, parameters: tuple[Parameter, ...]) -> Message:
    described = []
    for parameter in parameters:
        (value,) = on_natural_scale(sam, parameter, np.array([sam.fit.parameters[parameter]]))
        described.append(
            Message(
                "{name} ({meaning}: {value:.2g})",
                name=verbatim(str(parameter)),
                meaning=meaning(sam, parameter),
                value=0.0 if abs(value) < _AS_GOOD_AS_ZERO else value,
            )
        )
    return plural(
        "{count} parameter is at a bound, or where the likelihood is flat: {parameters:semicolons}.",
        "{count} parameters are at a bound, or where the likelihood is flat: {parameters:semicolons}.",
        count=len(parameters),
        parameters=described,
    )

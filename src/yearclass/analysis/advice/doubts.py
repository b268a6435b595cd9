"""What the advice assumes, and the warnings that it calls for."""

import pandas as pd

from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.advice.rules import Rules
from yearclass.analysis.caveats import ODD_POINTS
from yearclass.analysis.result import as_array
from yearclass.analysis.risk.results import ACCEPTED_RISK
from yearclass.inputs.supplements.history import History
from yearclass.labels import CATCH_PARTS, POINT_LABELS
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.settings.outlook import Interim

_LIKELY_CHANGE = (1 / 3, 2.0)  # times the last observed catch
_MOSTLY_ASSUMED = 0.5  # of the advised catch
_FAR_FROM_TAC = 1.5  # times
_SAME_TONNES = 0.005  # relative
_ROUNDING = 1e-9  # relative


def note_rebuilding(rules: Rules, notes: Notes) -> None:
    year = rules.target_year
    if rules.settings.below_blim == "rebuild":
        message = Message(
            "If a rule leaves SSB below Blim in {year}, F is lowered until it does not, to zero if need be.", year=year
        )
    else:
        message = Message("If a rule leaves SSB below Blim in {year}, F is not lowered further.", year=year)
    notes.assume(message, "advice.below_blim")


def check_risk(headline: Headline, notes: Notes) -> None:
    if headline.probability_below_blim > ACCEPTED_RISK:
        too_risky = _too_risky(headline)
        notes.warn(too_risky, severity="high", plain=too_risky)
    if headline.capped:
        message = Message(
            "In {futures:whole} of the simulated futures, the stock is too small to give the advised catch at all.",
            futures=headline.capped,
        )
        notes.warn(message, plain=message)


def _too_risky(headline: Headline) -> Message:
    values = {"year": headline.year + 1, "risk": headline.probability_below_blim, "limit": 100 * ACCEPTED_RISK}
    if headline.catch:
        return Message(
            "With the advised catch, SSB in {year} is below Blim with a probability of {risk:percent}%; the usual "
            "limit is {limit:g}%.",
            **values,
        )
    return Message(
        "With zero catch, SSB in {year} is below Blim with a probability of {risk:percent}%; the usual limit is "
        "{limit:g}%.",
        **values,
    )


def check_against_points(rules: Rules, fbar: float, points: dict[str, float], notes: Notes) -> None:
    """`points` are those that the sheet shows."""
    plan = rules.settings.plan
    exceeded = [name for name in ("flim", "fpa") if name in points and fbar > points[name] * (1 + _ROUNDING)]
    if exceeded:
        message = Message(
            "The advised F, {f:rounded}, is above {point}, {limit:rounded}.",
            f=fbar,
            point=POINT_LABELS[exceeded[0]],
            limit=points[exceeded[0]],
        )
        notes.warn(message, "advice", severity="high", plain=message)
    if plan and plan.trigger and plan.trigger < points["blim"]:
        message = Message(
            "The plan's trigger, {trigger:whole} t, is below Blim, {blim:whole} t. Check that it is in tonnes.",
            trigger=plan.trigger,
            blim=points["blim"],
        )
        notes.warn(
            message,
            "advice.plan.trigger",
            severity="high" if rules.settings.rule == "plan" else "low",
            plain=ODD_POINTS,
        )


def check_catch(headline: Headline, year_classes: pd.DataFrame, last_catch: float, year: int, notes: Notes) -> None:
    directed_fishing = headline.catch > headline.by_catch
    if not (last_catch > 0 and directed_fishing):
        return
    factor = headline.catch / last_catch
    least, most = _LIKELY_CHANGE
    if not least <= factor <= most:
        message = Message(
            "The advised catch is {factor:rounded} times the catch of {year}. Check the assessment's last years and "
            "the reference points before acting on it.",
            factor=factor,
            year=year,
        )
        plain = Message(
            "The advised catch is {factor:rounded} times the catch of {year}. So large a change should be checked "
            "before it is acted on.",
            factor=factor,
            year=year,
        )
        notes.warn(message, severity="high", plain=plain)
    assumed_share = as_array(year_classes.loc[year_classes["source"] == "assumed", "catch_share"]).sum()
    if assumed_share > _MOSTLY_ASSUMED:
        message = Message(
            "{share:percent}% of the advised catch comes from year classes whose size is assumed.", share=assumed_share
        )
        notes.warn(message, "forecast.recruitment", plain=message)


def check_interim_year(rules: Rules, history: History, settings: Interim, notes: Notes) -> None:
    year, tac = rules.year - 1, rules.tac
    if settings.basis == "none":
        return
    catch_is_given = settings.basis in ("catch", "landings", "tac") and settings.value is not None
    tac_before = history.of(year - 1).tac
    if catch_is_given and settings.year is None and settings.value == tac_before and tac_before != tac:
        message = Message(
            "The catch assumed for {year} is the TAC of {before}. Check that it is not left from last year's settings.",
            year=year,
            before=year - 1,
        )
        notes.warn(message, "forecast.interim")
    elif tac is not None:
        _warn_of_wrong_part(rules, tac, settings, notes)
        _compare_with_tac(rules, tac, catch_is_given, notes)


def _warn_of_wrong_part(rules: Rules, tac: float, settings: Interim, notes: Notes) -> None:
    """A TAC on landings that is given as the whole catch, or the other way round."""
    part, interim = rules.settings.tac_applies_to, rules.forecast.interim
    is_the_tac = settings.value is not None and abs(settings.value - tac) <= _SAME_TONNES * tac
    parts_differ = interim.catch - interim.landings > _SAME_TONNES * interim.catch
    if settings.basis in ("catch", "landings") and settings.basis != part and is_the_tac and parts_differ:
        message = Message(
            "The tonnes assumed for {year} are those of its TAC, but the TAC limits the {part}, of which the forecast "
            "takes {tonnes:whole} t. To take the TAC, use the basis `tac`.",
            year=rules.year - 1,
            part=CATCH_PARTS[part],
            tonnes=getattr(interim, part),
        )
        notes.warn(message, "forecast.interim", severity="high", plain=_other_than_tac(rules, tac))


def _compare_with_tac(rules: Rules, tac: float, catch_is_given: bool, notes: Notes) -> None:
    """A TAC is often not taken, so a low catch is doubted only if the user gave it."""
    part, interim = rules.settings.tac_applies_to, rules.forecast.interim
    tonnes = float(interim.catch if part == "catch" else interim.landings)
    if tonnes > _FAR_FROM_TAC * tac or (catch_is_given and tac > _FAR_FROM_TAC * tonnes):
        message = Message(
            "The forecast assumes {tonnes:whole} t of {part} in {year}, though the TAC is {tac:whole} t.",
            tonnes=tonnes,
            part=CATCH_PARTS[part],
            year=rules.year - 1,
            tac=tac,
        )
        notes.warn(message, "forecast.interim", plain=_other_than_tac(rules, tac))


def _other_than_tac(rules: Rules, tac: float) -> Message:
    part = rules.settings.tac_applies_to
    return Message(
        "The advice assumes {tonnes:whole} tonnes of {part} in {year}, though the TAC is {tac:whole} tonnes. If the "
        "TAC is what is taken, the advice should differ.",
        tonnes=getattr(rules.forecast.interim, part),
        part=CATCH_PARTS[part],
        year=rules.year - 1,
        tac=tac,
    )

"""The warnings that the advice itself calls for."""

from yearclass.analysis.advice.rules import Rules
from yearclass.analysis.risk.short_term import ACCEPTED_RISK
from yearclass.inputs.history import History
from yearclass.labels import POINT_LABELS
from yearclass.legacy.store import StockResults
from yearclass.notes import Notes
from yearclass.settings.outlook import Interim
from yearclass.wording import percent, rounded, whole

_USUAL_CHANGE = (1 / 3, 2.0)  # times the last observed catch
_MOSTLY_ASSUMED = 0.5  # of the advised catch
_FAR_FROM_TAC = 1.5  # times


def about_the_advice(
    results: StockResults, rules: Rules, row: dict[str, float], last_catch: float, notes: Notes
) -> None:
    year, points, plan = rules.year, rules.points, rules.settings.plan
    if row["probability_below_blim"] > ACCEPTED_RISK:
        notes.warn(
            f"With {'the advised' if row['catch'] else 'zero'} catch, SSB in {year + 1} is below Blim with a "
            f"probability of {percent(row['probability_below_blim'])}%; the usual limit is {100 * ACCEPTED_RISK:g}%."
        )
    if row["capped"]:
        notes.warn(
            f"In {whole(row['capped'])} of the simulated futures, the stock is too small to give the advised catch at "
            f"all."
        )
    if passed := [name for name in ("flim", "fpa") if name in points and row["fbar"] > points[name] * (1 + 1e-9)]:
        notes.warn(
            f"The advised F, {rounded(row['fbar'])}, is above {POINT_LABELS[passed[0]]}, {rounded(points[passed[0]])}.",
            "advice",
        )
    if plan and plan.trigger and plan.trigger < points["blim"]:
        notes.warn(
            f"The plan's trigger, {whole(plan.trigger)} t, is below Blim, {whole(points['blim'])} t. Check that it is "
            f"in tonnes.",
            "advice.plan.trigger",
        )
    if last_catch > 0 and row["catch"] > row["by_catch"]:
        if not _USUAL_CHANGE[0] <= (factor := row["catch"] / last_catch) <= _USUAL_CHANGE[1]:
            notes.warn(
                f"The advised catch is {rounded(factor)} times the catch of {year - 2}. Check the assessment's last "
                "years and the reference points before acting on it."
            )
        shares = results.table("advice/year_classes.csv")
        if (assumed := shares["catch_share"][shares["source"] == "assumed"].sum()) > _MOSTLY_ASSUMED:
            notes.warn(
                f"{percent(assumed)}% of the advised catch comes from year classes whose size is assumed.",
                "forecast.recruitment",
            )


def about_the_interim_year(rules: Rules, history: History, settings: Interim, notes: Notes) -> None:
    year = rules.year - 1
    tac = rules.tac
    part = rules.settings.tac_applies_to
    tonnes = float(getattr(rules.forecast.interim, part))
    if settings.basis == "catch" and settings.year is None and settings.value == history.of(year - 1, "tac") != tac:
        notes.warn(
            f"The catch assumed for {year} is the TAC of {year - 1}. Check that it is not left from last year's "
            f"settings.",
            "forecast.interim",
        )
    elif tac is not None and (
        tonnes > _FAR_FROM_TAC * tac or (settings.basis == "catch" and tac > _FAR_FROM_TAC * tonnes)
    ):
        notes.warn(
            f"The forecast assumes {whole(tonnes)} t of {part} in {year}, though the TAC is {whole(tac)} t.",
            "forecast.interim",
        )

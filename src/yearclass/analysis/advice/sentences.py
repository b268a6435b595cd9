"""The advice, its reasoning and the stock's status, in words."""

from yearclass.analysis.advice.rules import Rules
from yearclass.labels import POINT_LABELS
from yearclass.models.advice import Advice
from yearclass.wording import listed, rounded, whole


def headline(rules: Rules, advice: Advice, row: dict[str, float]) -> str:
    year = rules.year
    opening = f"Under the {rules.name(rules.settings.rule)}"
    if advice.clause not in ("zero_catch", "by_catch"):
        by_catch = f", industrial by-catch of {whole(row['by_catch'])} tonnes included" * (row["by_catch"] > 0)
        return f"{opening}, the catch in {year} should not exceed {whole(row['catch'])} tonnes{by_catch}."
    closure = "no directed fishing" if row["by_catch"] > 0 else "zero catch"
    if advice.clause == "by_catch":
        return (
            f"{opening}, there should be {closure} in {year}: the by-catch alone, {whole(row['by_catch'])} tonnes, "
            f"exceeds the rule."
        )
    proviso = " if fishing then resumes at the recent rate" * bool(rules.forecast.biology.f_before_spawning.any())
    by_catch = f" By-catch at its recent rate would take {whole(row['by_catch'])} tonnes." * (row["by_catch"] > 0)
    return (
        f"{opening}, there should be {closure} in {year}: even then, the spawning stock stays below "
        f"{_out_of_reach(rules, row)} in {year + 1}{proviso}.{by_catch}"
    )


def _out_of_reach(rules: Rules, row: dict[str, float]) -> str:
    return "Blim" if row["ssb"] <= rules.points["blim"] else "Bpa"


def reasoning(rules: Rules, advice: Advice, row: dict[str, float]) -> str:
    rule = rules.settings.rule
    plan = rules.settings.plan
    year = rules.year
    fbar = rounded(row["fbar"])
    target, guarded = rules.target(rule)
    f_name = {"msy": "Fmsy", "precautionary": "Fpa", "plan": "the target"}[rule] + f" ({rounded(target)})"
    ssb_name = {"msy": "MSY Btrigger", "precautionary": "Bpa", "plan": "the trigger"}[
        rule
    ] + f" ({whole(guarded)} tonnes)"
    if rule == "precautionary":
        statement = (
            f"The rule takes the highest F, up to {f_name}, that leaves SSB in {year + 1} at or above {ssb_name}."
        )
    else:
        statement = (
            f"The rule fishes at {f_name} while SSB is at or above {ssb_name}, and in proportion to SSB below that."
        )
    limit = f"{plan.max_change:g}%" if plan and plan.max_change else ""
    if rule == "plan" and plan and limit:
        statement += (
            f" The TAC changes by at most "
            f"{limit}{'' if plan.limit_below_trigger else ', unless SSB is below the trigger'}."
        )
        statement += " That limit does not apply after a TAC of zero." * (rules.tac == 0)
    point = _out_of_reach(rules, row)
    limited = "the rule" + " with that limit" * bool(rule == "plan" and limit)
    outcome = {
        "target": f"F is therefore {fbar}.",
        "below_trigger": f"F is therefore lowered to {fbar}.",
        "keep_bpa": f"Fpa would leave too little, so F is lowered to {fbar}.",
        "limited_rise": f"The TAC would rise by more than {limit}, so F is lowered to {fbar}.",
        "limited_cut": f"The TAC would fall by more than {limit}, so F is raised to {fbar}.",
        "rebuild_to_blim": f"The F of {limited} would leave SSB below Blim in {year + 1}, so it is lowered to {fbar}.",
        "by_catch": f"The by-catch alone has an F of {fbar}, which is more than the rule allows.",
        "zero_catch": f"No F brings SSB up to {point} ({whole(rules.points[point.lower()])} tonnes) by {year + 1}.",
    }[advice.clause]
    return f"{statement} SSB in {year} is forecast at {whole(row['ssb_advice_year'])} tonnes. {outcome}"


def status(rules: Rules, fbar: float) -> str:
    ssb, year = float(rules.forecast.interim.ssb), rules.year
    return (
        f"Fishing mortality in {year - 2} ({rounded(fbar)}) was {_sides(fbar, rules.points, 'fmsy', 'fpa', 'flim')}. "
        f"Spawning biomass in {year - 1} ({whole(ssb)} t) is "
        f"{_sides(ssb, rules.points, 'msy_btrigger', 'bpa', 'blim')}."
    )


def _sides(value: float, points: dict[str, float], *names: str) -> str:
    """As in `above Fmsy, but below Fpa and Flim`."""
    sides: dict[str, list[str]] = {}
    for name in names:
        if name in points:
            side = "at" if abs(value / points[name] - 1) < 1e-9 else "above" if value > points[name] else "below"
            sides.setdefault(side, []).append(POINT_LABELS[name])
    return ", but ".join(f"{side} {listed(labels)}" for side, labels in sides.items())

"""A line on what each study shows, from its results."""

from yearclass.analysis.studies.results import (
    CohortExperiments,
    CollapseExperiments,
    GearExperiments,
    ProductionExperiments,
)
from yearclass.layout import STUDIES
from yearclass.report.pages.collapse.trial import NOTABLE_RISK, written_effort
from yearclass.report.pages.gears.trial import GearTrial
from yearclass.report.pages.production_study import failed_claims, reference_fit
from yearclass.results.folder import Results
from yearclass.settings.fleets import BASE
from yearclass.wording import counted, decimals, percent, signed, whole


def finding_of(study: str) -> str:
    """`study` is its ID."""
    results = Results(f"{STUDIES}/{study}")
    match step := results.record().step:
        case "cohort_study":
            return _of_cohorts(results.load(CohortExperiments))
        case "collapse_study":
            return _of_collapse(results.load(CollapseExperiments))
        case "gears_study":
            return _of_gears(GearTrial(results.load(GearExperiments).gears))
        case "production_study":
            return _of_production(results.load(ProductionExperiments))
    raise LookupError(f"The step {step} is no study.")


def _of_cohorts(result: CohortExperiments) -> str:
    trials = result.tables.groupby(["experiment", "trial"], sort=False)["numbers_error"]
    youngest, oldest = trials.first(), trials.last()
    return (
        f"Over {counted(len(youngest), 'trial')} of cohort analysis, the "
        f"error in numbers is from {_error(oldest.min())} to {_error(oldest.max())} at the oldest age, and from "
        f"{_error(youngest.min())} to {_error(youngest.max())} at the youngest."
    )


def _error(per_cent: float) -> str:
    return f"{signed(round(per_cent, 3))}%"


def _of_collapse(result: CollapseExperiments) -> str:
    chances = result.collapse.collapse
    case, horizon = chances["case"].iloc[0], chances["years"].max()
    chances = chances[(chances["case"] == case) & (chances["years"] == horizon)]
    risky = chances[chances["probability"] > NOTABLE_RISK]
    opening, limit = f"In the case {case}, the chance of collapse after {horizon} years", f"{NOTABLE_RISK:.0%}"
    if risky.empty:
        return f"{opening} is at most {limit} at every effort tried."
    effort, chance = risky.iloc[0][["effort", "probability"]]
    return f"{opening} first passes {limit} at an effort of {written_effort(effort)}, where it is {percent(chance)}%."


def _of_gears(trial: GearTrial) -> str:
    lasting, best = f"equilibrium_{trial.measure}", trial.best_scenario
    tonnes = trial.final_catches[lasting].iloc[0]
    today = f"In the long run, today's fishing gives {whole(tonnes)} t of {trial.group} {trial.measure}."
    if len(trial.final_catches) == 1:
        return today
    if str(best["scenario"]) == BASE:
        return f"{today} No scenario gives more."
    return f"{today} The scenario {best['scenario']} gives the most, {whole(best[lasting])} t."


def _of_production(result: ProductionExperiments) -> str:
    fit, truth = reference_fit(result), result.truth
    finding = f"The true MSY is {whole(truth.msy)} t, at F = {decimals(truth.optimal_f)}."
    if str(fit["status"]) != "impossible":
        estimate = f"{whole(fit['msy'])} t, at F = {decimals(fit['optimal_f'])}"
        finding += f" In the case {fit['case']}, a production model finds {estimate}."
    if claims := result.claims["description"].nunique():
        finding += f" Claims about the model that hold: {claims - failed_claims(result)} of {claims}."
    return finding

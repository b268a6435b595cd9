"""Runs a step's checks. They use only the settings that are passed, and results that the step rests on."""

from collections.abc import Callable, Iterator

from yearclass.analysis.result import Result
from yearclass.analysis.studies.results import CollapseExperiments, GearExperiments, ProductionExperiments
from yearclass.audit.checks import advice, assessment, catch_effort, outlook, risk
from yearclass.audit.checks.check import Check, passed
from yearclass.results.records import PassedCheck
from yearclass.results.stock import StockResults
from yearclass.settings.schema import StockSettings
from yearclass.settings.studies import GearsStudy, Study
from yearclass.settings.types import StockKind

# A step need not have an entry.
_CHECKS: dict[str, Callable[[StockResults, StockSettings], Iterator[Check]]] = {
    "data": assessment.check_data,
    "cohort": assessment.check_cohort,
    "tuning": assessment.check_tuning,
    "bootstrap": assessment.check_bootstrap,
    "diagnostics": assessment.check_diagnostics,
    "equilibrium": outlook.check_equilibrium,
    "forecast": outlook.check_forecast,
    "hindcast": outlook.check_hindcast,
    "fleets": outlook.check_fleets,
    "production": outlook.check_production,
    "simulation": risk.check_simulation,
    "risk": risk.check_risk,
    "advice": advice.check_advice,
    "strategies": risk.check_strategies,
    "closed_loop": risk.check_closed_loop,
    "sensitivity": advice.check_sensitivity,
    "comparison": advice.check_comparison,
}
_CHECKS_WITHOUT_AGES: dict[str, Callable[[StockResults, StockSettings], Iterator[Check]]] = {
    "data": catch_effort.check_data,
    "production": catch_effort.check_production,
    "advice": catch_effort.check_advice,
}


def check_step(
    step: str, results: StockResults, settings: StockSettings, kind: StockKind = "catch_at_age"
) -> list[PassedCheck]:
    """The checks that it passed. The first that it fails is an error."""
    return passed(step_checks(step, results, settings, kind))


def check_study(result: Result, study: Study) -> list[PassedCheck]:
    return passed(study_checks(result, study))


def step_checks(
    step: str, results: StockResults, settings: StockSettings, kind: StockKind = "catch_at_age"
) -> Iterator[Check]:
    checks = _CHECKS if kind == "catch_at_age" else _CHECKS_WITHOUT_AGES
    if step in checks:
        yield from checks[step](results, settings)


def study_checks(result: Result, study: Study) -> Iterator[Check]:
    if isinstance(result, CollapseExperiments):
        yield from risk.check_collapse(result.collapse)
    elif isinstance(result, GearExperiments) and isinstance(study, GearsStudy):
        yield from outlook.check_gears(result.gears, study)
    elif isinstance(result, ProductionExperiments):
        yield from outlook.check_production_fits(result.fits)

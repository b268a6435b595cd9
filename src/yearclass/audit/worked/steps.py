"""Which function works a cell of which step."""

from collections.abc import Callable, Iterator

from yearclass.audit.result import WorkedLine
from yearclass.audit.worked import advice, assessment, catch_effort, outlook, risk
from yearclass.results.stock import StockResults

# A step need not have an entry.
WORKED: dict[str, Callable[[StockResults], Iterator[WorkedLine]]] = {
    "data": assessment.work_data,
    "cohort": assessment.work_cohort,
    "tuning": assessment.work_tuning,
    "bootstrap": assessment.work_bootstrap,
    "diagnostics": assessment.work_diagnostics,
    "equilibrium": outlook.work_equilibrium,
    "forecast": outlook.work_forecast,
    "hindcast": outlook.work_hindcast,
    "fleets": outlook.work_fleets,
    "production": outlook.work_production,
    "simulation": risk.work_simulation,
    "risk": risk.work_risk,
    "advice": advice.work_advice,
    "strategies": risk.work_strategies,
    "closed_loop": risk.work_closed_loop,
    "sensitivity": advice.work_sensitivity,
    "comparison": advice.work_comparison,
}
_WORKED_WITHOUT_AGES: dict[str, Callable[[StockResults], Iterator[WorkedLine]]] = {
    "data": catch_effort.work_data,
    "production": catch_effort.work_production,
    "advice": catch_effort.work_advice,
}


def worked_lines(step: str, results: StockResults) -> list[WorkedLine]:
    worked = WORKED if results.has_ages else _WORKED_WITHOUT_AGES
    return list(worked[step](results)) if step in worked else []

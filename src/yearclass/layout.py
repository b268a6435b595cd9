"""Where things are in a project, and the order of its steps. Paths are relative to the project."""

from functools import cache
from pathlib import Path

RESULTS = Path("results")
QUARTO = RESULTS / "quarto"
SITE = RESULTS / "site"
LOGS = Path("logs")
ANALYST_TEXT = Path("reports")
ARCHIVES = Path("archives")
RECORD = "step.json"

PAGES = (
    *("advice", "data", "assessment", "diagnostics", "sensitivity", "equilibrium", "recruitment", "forecast"),
    *("risk", "collapse", "gears", "production", "audit"),
)

_FORECAST = ("growth", "gears", "stock_recruit", "forecast")
# Each step is handed these settings and no others, so its fingerprint cannot miss one.
STEP_SETTINGS = {
    "data": ("data", "fbar_ages"),
    "cohort": ("cohort",),
    "tuning": ("cohort", "tuning"),
    "bootstrap": ("cohort", "tuning", "bootstrap"),
    "diagnostics": ("cohort", "tuning", "diagnostics"),
    "equilibrium": ("growth", "gears", "stock_recruit", "equilibrium"),
    "forecast": _FORECAST,
    "hindcast": ("cohort", "tuning", *_FORECAST, "hindcast"),
    "fleets": ("growth", "gears", "fleets"),
    "production": ("production",),
    "simulation": ("stock_recruit", "equilibrium", "risk", "reference_points", "long_term", "collapse"),
    "risk": ("stock_recruit", "equilibrium", "risk", "reference_points"),
    "advice": ("forecast", "advice"),
    "strategies": ("stock_recruit", "risk", "long_term", "advice", "strategies"),
    "sensitivity": ("cohort", "tuning", *_FORECAST, "equilibrium", "reference_points", "advice", "sensitivity"),
    "comparison": ("previous",),
    "audit": ("name", "simulated"),
    "assessment_pages": ("name", "simulated"),
    "outlook_pages": ("name", "simulated"),
    "pages": ("name", "simulated"),
}
# Each job's pages, and the steps whose files it offers. They run side by side, and a change to the forecast leaves the
# first alone.
PAGE_JOBS = {
    "assessment_pages": (
        ("data", "assessment", "diagnostics", "equilibrium", "recruitment", "collapse", "production"),
        ("data", "cohort", "tuning", "bootstrap", "diagnostics", "equilibrium", "production", "simulation"),
    ),
    "outlook_pages": (
        ("sensitivity", "forecast", "risk", "gears"),
        ("forecast", "hindcast", "fleets", "risk", "advice", "strategies", "sensitivity"),
    ),
    "pages": (("advice", "audit"), ("comparison", "audit")),
}
ASSESSMENT_STEPS = tuple(step for step in STEP_SETTINGS if step not in PAGE_JOBS)
SIDE_STEPS = ("fleets", "production")  # their notes do not bear on the advice
REPORT_STEP = "report"  # one job for all stocks
STEPS = (*STEP_SETTINGS, REPORT_STEP)
STUDY_PAGE = "study_page"
STUDY_STEPS = (
    "cohort_study",
    "collapse_study",
    "gears_study",
    "production_study",
    STUDY_PAGE,
)  # a study runs the one of its kind, then its page
DRAWING_STEPS = (*PAGE_JOBS, STUDY_PAGE)
STUDIES = "studies"  # a study's jobs name it as studies/<study>, where a stock's name the stock


# Each step follows the one before it, except for these.
_BRANCHES = {
    "diagnostics": ("tuning",),
    "equilibrium": ("tuning",),
    "fleets": ("forecast",),
    "production": ("equilibrium",),
    "simulation": ("bootstrap",),
    "risk": ("forecast", "simulation"),
    "sensitivity": ("advice",),
    "comparison": ("advice",),
    "audit": ASSESSMENT_STEPS[:-1],
    **{job: steps for job, (_, steps) in PAGE_JOBS.items()},
    "pages": ASSESSMENT_STEPS,
    REPORT_STEP: tuple(PAGE_JOBS),
}


@cache
def steps_until(step: str) -> tuple[str, ...]:
    """The step and all that it rests on, in order."""
    position = STEPS.index(step)
    before = _BRANCHES.get(step, STEPS[:position][-1:])
    needed = {step, *(earlier for one in before for earlier in steps_until(one))}
    return tuple(one for one in STEPS if one in needed)


def record_file(step: str, stock: str | None) -> Path:
    """Where a job leaves its settings, notes and fingerprint. The report's are hidden, to stay off the site."""
    if step in STUDY_STEPS and step != STUDY_PAGE:
        return RESULTS / (stock or "") / RECORD
    return (
        RESULTS / (stock or "") / step / RECORD
        if step in ASSESSMENT_STEPS
        else QUARTO / (stock or "") / f".{step}.json"
    )


def analyst_files(stock: str) -> dict[str, Path]:
    """The analyst's own text for the advice sheet, by section."""
    return {section: ANALYST_TEXT / stock / f"{section}.md" for section in ("issues", "quality", "references")}

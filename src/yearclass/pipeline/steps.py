"""The table of steps: the one place that says what each needs, calls and makes.

The Snakefile, the command line and the library all follow it. Code is named as `module:name`, relative to the package,
and imported only when it is called. So reading the table is quick, and a step's fingerprint covers its own code alone.
"""

from dataclasses import dataclass, replace
from functools import cache
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from yearclass.settings.types import StockKind


@dataclass(frozen=True)
class Step:
    """It calls `function(*needs, what the reader read, settings)`, which returns a `result`.

    The results of the steps in `needs` are passed in that order, `data` as its `Stock`. After the tuning that is the
    stock as assessed, with any biology that the model estimated, unless the step `refits`.
    """

    name: str
    does: str
    function: str
    result: str
    needs: tuple[str, ...] = ()
    after: tuple[str, ...] = ()  # steps that a run must also have done, whose results it is not passed
    settings: tuple[str, ...] = ()  # the only keys that it is handed
    reader: str | None = None  # reads the user's files, as `reader(stock, settings, notes)`
    files: str | None = None  # lists those files, as `files(settings)`
    tally: str | None = None  # counts a share of its replicates, so that several jobs can simulate
    rounds: str | None = None  # plans those jobs in rounds, as `rounds(settings)`; each `tally` then takes a `Share`
    only_with: str | None = None  # without this section of the settings, its result is empty and nothing is loaded
    refits: bool = False  # it fits the assessment again, and so needs the stock as observed
    reviews: bool = False  # it is passed all the stock's results at once, in place of its needs
    bears_on_advice: bool = True  # its notes belong on the advice sheet
    kind: "StockKind" = "catch_at_age"  # of the stocks that it is for

    @property
    def follows(self) -> tuple[str, ...]:
        return (*self.needs, *self.after)


_TUNING = ("cohort", "tuning")
_FORECAST = ("growth", "gears", "stock_recruit", "forecast")
_POINTS = ("equilibrium", "risk", "reference_points", "long_term")

_ANALYSES = (
    Step(
        "data",
        "Reads the raw files into one matrix for each quantity.",
        "analysis.data.tables:tabulate_stock",
        "analysis.data.result:StockData",
        settings=("data", "fbar_ages", "fbar_ages_from_init"),
        reader="inputs.load:read_stock_files",
        files="inputs.named_files:stock_files",
    ),
    Step(
        "cohort",
        "Works each year class back from its last catch, at a given terminal F.",
        "analysis.assessment.cohort:analyse_cohorts",
        "analysis.assessment.results:CohortAnalysis",
        needs=("data",),
        settings=("cohort",),
        reader="inputs.supplements.terminal_f:read_terminal_f",
        files="inputs.named_files:terminal_f_file",
    ),
    Step(
        "tuning",
        "Finds the numbers and F that agree best with the indices or the effort.",
        "analysis.assessment.tuning:assess",
        "analysis.assessment.results:Assessment",
        needs=("data", "cohort"),
        settings=_TUNING,
        reader="inputs.supplements.tuning_files:read_tuning_files",
        files="inputs.named_files:tuning_files",
    ),
    Step(
        "bootstrap",
        "Tunes again on resampled residuals, to give intervals.",
        "analysis.assessment.bootstrap:bootstrap_assessment",
        "analysis.assessment.results:Bootstrap",
        needs=("data", "cohort", "tuning"),
        settings=(*_TUNING, "bootstrap"),
        refits=True,
    ),
    Step(
        "diagnostics",
        "Tunes again without the last years, without each fleet, and by the other methods.",
        "analysis.assessment.diagnostics:diagnose",
        "analysis.assessment.results:Diagnostics",
        needs=("data", "cohort", "tuning", "bootstrap"),
        settings=(*_TUNING, "bootstrap", "diagnostics"),
        refits=True,
        reader="inputs.supplements.external:read_external_to_compare",
        files="inputs.named_files:external_files",
    ),
    Step(
        "equilibrium",
        "Follows one recruit through its life at each F, and fits stock-recruit curves.",
        "analysis.outlook.equilibrium.curves:find_equilibrium",
        "analysis.outlook.equilibrium.result:Equilibrium",
        needs=("data", "tuning"),
        settings=("growth", "gears", "economics", "stock_recruit", "equilibrium"),
    ),
    Step(
        "forecast",
        "Carries the survivors through the interim year, and tries each multiple of F after it.",
        "analysis.outlook.forecast.catches:forecast_catches",
        "analysis.outlook.forecast.results:Forecast",
        needs=("data", "tuning"),
        after=("equilibrium",),
        settings=_FORECAST,
        reader="inputs.supplements.forecast_files:read_forecast_files",
        files="inputs.named_files:forecast_files",
    ),
    Step(
        "hindcast",
        "Repeats the assessment and forecast as in earlier years.",
        "analysis.outlook.forecast.hindcast:hindcast",
        "analysis.outlook.forecast.results:Hindcast",
        needs=("data", "cohort", "tuning"),
        after=("forecast",),
        settings=(*_TUNING, *_FORECAST, "hindcast"),
        refits=True,
    ),
    Step(
        "fleets",
        "Simulates each gear by season.",
        "analysis.outlook.fleets.assessed:simulate_fleets",
        "analysis.outlook.fleets.result:FleetSimulation",
        needs=("data", "tuning", "forecast"),
        settings=("growth", "gears", "fleets"),
        bears_on_advice=False,
    ),
    Step(
        "production",
        "Fits production models, as a cross-check.",
        "analysis.outlook.production.cross_check:fit_production_models",
        "analysis.outlook.production.result:ProductionModels",
        needs=("data", "tuning", "equilibrium"),
        settings=("production",),
        bears_on_advice=False,
    ),
    Step(
        "simulation",
        "Runs the stock far ahead at each F, with random recruitment, for its reference points and its chance of "
        "collapse.",
        "analysis.risk.simulation:simulate_long_term",
        "analysis.risk.results:Simulation",
        needs=("data", "tuning", "bootstrap"),
        settings=("stock_recruit", "equilibrium", "risk", "reference_points", "long_term", "collapse"),
        tally="analysis.risk.simulation:count_replicates",
    ),
    Step(
        "reruns",
        "Repeats the assessment and the reference points for each case of the sensitivity analysis.",
        "analysis.advice.reruns:rerun_assessment",
        "analysis.advice.results:Reruns",
        needs=("data", "cohort", "tuning", "bootstrap", "simulation"),
        settings=(*_TUNING, "stock_recruit", *_POINTS, "advice", "sensitivity"),
        refits=True,
    ),
    Step(
        "risk",
        "Settles the reference points, and finds each catch's chance of leaving SSB under Blim.",
        "analysis.risk.short_term:assess_risk",
        "analysis.risk.results:Risk",
        needs=("data", "tuning", "bootstrap", "forecast", "simulation"),
        settings=("stock_recruit", "equilibrium", "forecast", "risk", "reference_points"),
    ),
    Step(
        "advice",
        "Applies the advice rule to the forecast.",
        "analysis.advice.catch_advice:advise",
        "analysis.advice.results:Advice",
        needs=("data", "tuning", "bootstrap", "equilibrium", "forecast", "risk"),
        settings=("tuning", "growth", "gears", "economics", "forecast", "risk", "reference_points", "advice"),
        reader="inputs.supplements.history:read_history",
        files="inputs.named_files:history_file",
    ),
    Step(
        "strategies",
        "Follows the rule, and fixed Fs and catches, over the medium term.",
        "analysis.risk.strategies:compare_strategies",
        "analysis.risk.results:Strategies",
        needs=("data", "tuning", "bootstrap", "forecast", "risk", "advice"),
        settings=("stock_recruit", "risk", "long_term", "advice", "strategies"),
    ),
    Step(
        "closed_loop",
        "Tests advice rules on true stocks that they know only through simulated data and assessments.",
        "analysis.risk.closed_loop.step:evaluate_rules",
        "analysis.risk.closed_loop.results:ClosedLoop",
        needs=("data", "cohort", "tuning", "bootstrap", "diagnostics", "forecast", "risk", "advice"),
        settings=(*_TUNING, "bootstrap", *_FORECAST, "risk", "long_term", "advice", "closed_loop"),
        tally="analysis.risk.closed_loop.step:run_trials",
        rounds="analysis.risk.closed_loop.rounds:rounds",
        only_with="closed_loop",
        refits=True,
        bears_on_advice=False,
    ),
    Step(
        "sensitivity",
        "Repeats the advice under errors in terminal F, M and the catches, and under other settings of XSA.",
        "analysis.advice.sensitivity:try_errors",
        "analysis.advice.results:Sensitivity",
        needs=("data", "tuning", "bootstrap", "forecast", "advice", "reruns"),
        settings=(*_TUNING, *_FORECAST, *_POINTS, "advice", "sensitivity"),
        refits=True,
        reader="inputs.supplements.forecast_files:read_forecast_files_again",
        files="inputs.named_files:forecast_files",
    ),
    Step(
        "comparison",
        "Goes from the previous advice to this one, a change at a time.",
        "pipeline.previous:compare_with_previous",
        "analysis.advice.results:Comparison",
        needs=("advice",),
        settings=("previous",),
        files="inputs.named_files:previous_archive",
        reviews=True,
    ),
    # A new step goes here, or anywhere after the steps that it needs.
)

AUDIT = Step(
    "audit",
    "Works one cell of each step through, and writes the audit workbook.",
    "audit.review:review",
    "audit.result:Audit",
    needs=tuple(step.name for step in _ANALYSES),
    settings=("name", "simulated", "report"),
    reviews=True,
)
STOCK_STEPS = {step.name: step for step in (*_ANALYSES, AUDIT)}

# A stock without ages has only these. Each shares its name, and so its rule and its folder, with one above.
_WITHOUT_AGES = (
    Step(
        "data",
        "Reads the raw files into one yearly catch, and the catch rates or indices.",
        "analysis.data.catch_effort:tabulate_catch_and_effort",
        "analysis.data.catch_effort:CatchEffortData",
        settings=("data",),
        reader="inputs.catch_effort.reading:read_catch_and_effort",
        files="inputs.named_files:stock_files",
    ),
    Step(
        "production",
        "Fits production models, to each catch rate alone and to all of them at once.",
        "analysis.outlook.production.catch_effort:assess_catch_and_effort",
        "analysis.outlook.production.result:ProductionModels",
        needs=("data",),
        settings=("production", "report"),
    ),
    Step(
        "advice",
        "Carries the dynamic model forward, and applies the advice rule to it.",
        "analysis.advice.catch_effort:advise_from_production",
        "analysis.advice.catch_effort:CatchEffortAdvice",
        needs=("production",),
        settings=("production",),
    ),
    replace(AUDIT, needs=("data", "production", "advice")),
)

# A study runs the step of its kind, as `function(study)`, and then draws its page.
STUDY_STEPS = {
    step.name: step
    for step in (
        Step(
            "cohort_study",
            "Analyses simulated cohorts under right and wrong assumptions.",
            "analysis.studies.cohort:study_cohorts",
            "analysis.studies.results:CohortExperiments",
        ),
        Step(
            "collapse_study",
            "Finds a stock's chance of collapse at each constant effort.",
            "analysis.studies.collapse:study_collapse",
            "analysis.studies.results:CollapseExperiments",
            tally="analysis.studies.collapse:count_replicates",
        ),
        Step(
            "gears_study",
            "Simulates several gears by season, with catchability given or fitted.",
            "analysis.studies.gears:study_gears",
            "analysis.studies.results:GearExperiments",
        ),
        Step(
            "production_study",
            "Measures the biases of a production model on a simulated fishery.",
            "analysis.studies.production:study_production",
            "analysis.studies.results:ProductionExperiments",
        ),
    )
}
STUDY_PAGE = "study_page"
COMPUTING_STEPS = STOCK_STEPS | STUDY_STEPS  # each makes a result; the other jobs draw


@dataclass(frozen=True)
class PageJob:
    """It draws `pages` after the steps that it `follows`, and copies the files of the steps that it `offers`."""

    name: str
    pages: tuple[str, ...]
    follows: tuple[str, ...]
    offers: tuple[str, ...]


# Drawing takes most of a run. These run side by side, and a change to the forecast leaves the first alone.
# Only the sheet waits for the closed loop, which may take hours, and so it draws that page too.
_ASSESSED = ("data", "cohort", "tuning", "bootstrap", "diagnostics", "equilibrium", "production", "simulation")
_OUTLOOK = ("forecast", "hindcast", "fleets", "risk", "advice", "strategies", "reruns", "sensitivity")
SHEET = PageJob(
    "pages",
    ("advice", "notes", "closed_loop", "audit"),
    follows=tuple(STOCK_STEPS),
    offers=tuple(step for step in STOCK_STEPS if step not in (*_ASSESSED, *_OUTLOOK)),
)
PAGE_JOBS = {
    job.name: job
    for job in (
        PageJob(
            "assessment_pages",
            ("data", "assessment", "diagnostics", "equilibrium", "recruitment", "collapse", "production"),
            follows=_ASSESSED,
            offers=_ASSESSED,
        ),
        PageJob(
            "outlook_pages",
            ("sensitivity", "forecast", "risk", "gears"),
            follows=("diagnostics", *_OUTLOOK),
            offers=_OUTLOOK,
        ),
        SHEET,
    )
}
REPORT = "report"  # one job for all stocks, which renders the site
DRAW = "pipeline.pages:draw_pages"  # for each job of pages, a study's too
RENDER = "pipeline.pages:render_site"
SITE_FILES = "report.publishing:site_files"

STEP_NAMES = (*STOCK_STEPS, *PAGE_JOBS, REPORT)


@dataclass(frozen=True)
class Graph:
    """The steps and the jobs of pages that one kind of stock has."""

    steps: dict[str, Step]
    page_jobs: dict[str, PageJob]

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.steps, *self.page_jobs, REPORT)

    @property
    def pages(self) -> list[str]:
        return [page for job in self.page_jobs.values() for page in job.pages]

    def follows(self, name: str) -> tuple[str, ...]:
        """The steps that must be done just before this one."""
        if name == REPORT:
            return tuple(self.page_jobs)
        return (self.steps.get(name) or self.page_jobs[name]).follows


_FEW_STEPS = {step.name: replace(step, kind="catch_and_effort") for step in _WITHOUT_AGES}
_FEW_PAGES = PageJob(
    SHEET.name, ("advice", "notes", "data", "production", "audit"), tuple(_FEW_STEPS), tuple(_FEW_STEPS)
)
GRAPHS: "dict[StockKind, Graph]" = {
    "catch_at_age": Graph(STOCK_STEPS, PAGE_JOBS),
    "catch_and_effort": Graph(_FEW_STEPS, {SHEET.name: _FEW_PAGES}),
}


@cache
def steps_until(name: str, kind: "StockKind" = "catch_at_age") -> tuple[str, ...]:
    """The step and all that it rests on, in order. There are none if a stock of that kind has no such step."""
    if name not in GRAPHS[kind].names:
        return ()
    needed = {name}
    for earlier in GRAPHS[kind].follows(name):
        needed.update(steps_until(earlier, kind))
    return tuple(step for step in STEP_NAMES if step in needed)


def modules_of(name: str) -> tuple[str, ...]:
    """Those that a step's job starts from. Its fingerprint covers them, and all that they import."""
    named: list[str | None] = [] if name in COMPUTING_STEPS else [DRAW]
    for steps in (STUDY_STEPS, *(graph.steps for graph in GRAPHS.values())):
        if step := steps.get(name):
            named += [step.function, step.result, step.reader, step.tally]
    modules = [reference.partition(":")[0] for reference in named if reference]
    return tuple(f"yearclass.{module}" for module in ("pipeline.job", *modules))


def result_type(name: str, kind: "StockKind" = "catch_at_age") -> Any:
    return code((GRAPHS[kind].steps | STUDY_STEPS)[name].result)


def code(reference: str) -> Any:
    """The function or class that the table names."""
    return resolve_name(f"yearclass.{reference}")

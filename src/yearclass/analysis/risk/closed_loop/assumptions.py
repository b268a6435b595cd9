"""What the closed loop assumed, and what makes its answer doubtful."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from yearclass.analysis.advice.typed_f import warn_of_guessed_ages
from yearclass.analysis.caveats import KIND_TEST, WEAK_TEST, recruitment_jump
from yearclass.analysis.risk.closed_loop.evaluation import Evaluation
from yearclass.analysis.risk.closed_loop.results import ClosedLoopTables, is_precautionary
from yearclass.analysis.risk.closed_loop.rules import uses_assessment
from yearclass.analysis.risk.closed_loop.simulator import Simulator
from yearclass.analysis.risk.closed_loop.surveys import years_between
from yearclass.analysis.risk.regimes import RECENT_YEARS, jump_in_recruitment
from yearclass.labels import CATCH_PARTS, CURVES
from yearclass.messages import Message
from yearclass.models.closed_loop.world import World
from yearclass.models.stock_recruit import Model
from yearclass.notes import Notes
from yearclass.settings.closed_loop import BASE, CLOSED, GRID_BEST
from yearclass.settings.risk import LongTerm

_MANY_FAILURES = 0.01
_OFTEN_CAPPED = 0.05
_ENOUGH_REPLICATES = 1000
_FEWEST_YEARS = 5  # of the long term


def note_the_set_up(simulator: Simulator, world: World, notes: Notes) -> None:
    settings, basis = simulator.settings, simulator.basis
    notes.include(simulator.notes)
    _note_recruitment(simulator, notes)
    biology = Message(
        "Each year of the true stock draws its weights, maturity and M from one of {years:spans}, and its selectivity "
        "from another. The assessment is given their means. Reference points stay as they are today.",
        years=basis.drawn_years,
    )
    notes.assume(biology, "closed_loop.biology_years")
    _note_fishing(simulator, notes)
    if settings.estimator == "full" or any(rule.index for rule in settings.rules.values()):
        _note_surveys(simulator, world, notes)
    if settings.estimator == "full":
        _note_assessments(simulator, notes)
    typed = [f"closed_loop.rules.{name}" for name, rule in settings.rules.items() if rule.target_f or rule.max_f]
    warn_of_guessed_ages(basis.stock, typed, notes)


def _note_recruitment(simulator: Simulator, notes: Notes) -> None:
    pairs = simulator.pairs(BASE)
    if not pairs.fits:
        constant = Message(
            "No stock-recruit curve can be fitted, so true recruitment never falls with SSB, and the risk is too low."
        )
        notes.warn(constant, "stock_recruit.years", severity="high", plain=KIND_TEST)
        return
    models = (simulator.stock_settings.long_term or LongTerm()).curves
    drawn_from: Sequence[Model] = models if pairs.settings.model == "auto" else [pairs.settings.model]
    if factor := jump_in_recruitment(pairs, drawn_from):
        jump = Message(
            "In these simulations, recruitment at today's SSB is {factor:rounded} times the mean of {recent:spans}. If "
            "recruitment has changed for good, their risks and catches are wrong.",
            factor=factor,
            recent=simulator.basis.stock.years[-RECENT_YEARS:],
        )
        plain = recruitment_jump(factor, simulator.basis.stock.years[-RECENT_YEARS:])
        notes.warn(jump, "stock_recruit.years", severity="high", plain=plain)
    fitted = Message(
        "True recruitment follows a {curves:or} curve, fitted to each replicate's own recruits of {years:spans}.",
        curves=[CURVES[model] for model in drawn_from],
        years=simulator.recruitment_years(BASE),
    )
    notes.assume(fitted, "stock_recruit")
    residuals = {
        "normal": Message("The residuals about it are normal and autocorrelated, and cut at 3 standard deviations."),
        "resampled": Message("The residuals about it are resampled, without autocorrelation."),
        "smoothed": Message("The residuals about it are resampled and smoothed, without autocorrelation."),
    }
    notes.assume(residuals[simulator.settings.recruitment_residuals], "closed_loop.recruitment_residuals")


def _note_fishing(simulator: Simulator, notes: Notes) -> None:
    settings, quota, year = simulator.settings, simulator.quota, simulator.headline.year - 1
    if simulator.basis.catch_lag:
        first = Message(
            "In {year} the true fishery is allowed {tonnes:whole} t of {part}.",
            year=year,
            tonnes=quota.tonnes,
            part=CATCH_PARTS[simulator.basis.part],
        )
        notes.assume(first, "advice.history")
    if simulator.headline.last_tac is None:
        no_tac = Message(
            "The TAC of {year} is not given, so the forecast's {tonnes:whole} t stand in for it.",
            year=year,
            tonnes=quota.tac,
        )
        notes.assume(no_tac, "advice.history")
    relative = [name for name, rule in settings.rules.items() if rule.kind in ("index_trend", "rb")]
    if relative and not quota.tac:
        never_opens = Message(
            "The TAC of {year} is 0, so the fishery never opens under {rules:and}, where each TAC is a multiple of the "
            "last. Use the kind chr.",
            year=year,
            rules=relative,
        )
        notes.warn(never_opens, "closed_loop.rules")
    error = settings.implementation
    if (error.bias, error.sd) == (1, 0):
        taken = Message("The fleet takes exactly its TAC, unless that needs an F above {f:g}.", f=settings.max_f)
    else:
        taken = Message(
            "The fleet takes on average {bias:g} times its TAC (s.d. of the log {sd:g}), unless that needs an F above "
            "{f:g}.",
            bias=error.bias,
            sd=error.sd,
            f=settings.max_f,
        )
    notes.assume(taken, "closed_loop.implementation")


def _note_surveys(simulator: Simulator, world: World, notes: Notes) -> None:
    for lag in sorted({survey.lag for survey in world.surveys.values()}):
        fleets = [name for name, survey in world.surveys.items() if survey.lag == lag]
        seen = Message("The index of {fleets:and} goes on, with a lag in years of {lag}.", fleets=fleets, lag=lag)
        notes.assume(seen, "closed_loop.lags")
    for fleet in simulator.basis.stock.fleets:
        if fleet.name in world.surveys and (years := years_between(fleet)) > 1:
            rhythm = Message(
                "{fleet} is run every {years} years, as it has been of late.", fleet=fleet.name, years=years
            )
            notes.assume(rhythm)
    if ended := [fleet.name for fleet in simulator.basis.stock.fleets if fleet.name not in world.surveys]:
        notes.assume(Message("There are no new values of {fleets:and}.", fleets=ended), "closed_loop.lags")


def _note_catch_error(simulator: Simulator, notes: Notes) -> None:
    key, catch_error = "closed_loop.catch_error", simulator.settings.catch_error
    if catch_error is not None:
        notes.assume(Message("The log of the observed catch at age has an s.d. of {sd:g}.", sd=catch_error), key)
    elif simulator.case.tuning.method == "sam":  # its true stocks come with their own
        return
    elif catch_cv := simulator.stock_settings.bootstrap.catch_cv:
        sampled = Message(
            "The observed catch at age has the bootstrap's sampling CV of {cv:commas}.", cv=np.atleast_1d(catch_cv)
        )
        notes.assume(sampled, "bootstrap.catch_cv")
    else:
        exact = Message(
            "The assessment does not estimate the error of the catch at age, so the simulated catches are exact. "
            "Real ones are not, and the risk may be too low. Give their error."
        )
        notes.warn(exact, key, plain=KIND_TEST)


def _note_assessments(simulator: Simulator, notes: Notes) -> None:
    _note_catch_error(simulator, notes)
    if simulator.stock_settings.forecast.stochastic:
        deterministic = Message(
            "Only the first advice in the loop is from the stochastic forecast. Later ones are from the deterministic "
            "one, which today advises {catch:whole} t, against {median:whole} t. Where it advises less, the risk is "
            "too low.",
            catch=simulator.headline.deterministic_catch,
            median=simulator.headline.catch,
        )
        notes.assume(deterministic, "forecast.stochastic")


def note_the_outcome(evaluation: Evaluation, tables: ClosedLoopTables, notes: Notes) -> None:
    facts = tables.facts
    judged = tables.performance.merge(tables.details, on=["scenario", "rule", "period"])
    judged = judged[(judged["scenario"] == BASE) & (judged["period"] == facts.period)].set_index("rule")
    _note_estimator(evaluation, tables, notes)
    _warn_of_unseen_scenarios(evaluation, notes)
    _warn_of_failures(tables.runs, notes)
    first_year, last_year = facts.periods[facts.period]
    if facts.period != "long":
        short = Message("The run ends before the long term, which starts in the 11th year of advice.")
        notes.warn(short, "closed_loop.years", plain=WEAK_TEST)
    elif len(judged_years := range(first_year, last_year + 1)) < _FEWEST_YEARS:
        brief = Message(
            "The long term is only {years:spans}, so a rule that makes the stock cycle may be judged at its best or "
            "its worst. Run 20 years.",
            years=judged_years,
        )
        notes.warn(brief, "closed_loop.years", plain=WEAK_TEST)
    if facts.replicates < _ENOUGH_REPLICATES:
        few = Message(
            "With only {count} replicates, Prob3 is too high on average, since it is the worst of several noisy years. "
            "Use {enough:whole} for advice.",
            count=facts.replicates,
            enough=_ENOUGH_REPLICATES,
        )
        notes.warn(few, "closed_loop.replicates", severity="low")

    in_doubt = [
        str(rule)
        for rule, row in judged.iterrows()
        if is_precautionary(row["prob3_low"]) and not is_precautionary(row["prob3_high"])
    ]
    if in_doubt:
        close = Message(
            "The risk under {rules:and} is too near 5% for this many replicates to tell on which side it lies.",
            rules=in_doubt,
        )
        notes.warn(close, "closed_loop.replicates", plain=WEAK_TEST if facts.rule in in_doubt else None)
    if not is_precautionary(float(judged["prob3"][CLOSED])):
        hopeless = Message(
            "Even a closed fishery has a risk of {risk:percent}%, so no rule can be precautionary. Check Blim and the "
            "true recruitment.",
            risk=judged["prob3"][CLOSED],
        )
        plain = Message(
            "In the simulation test, even a closed fishery has a risk of {risk:percent}%, so no rule can pass it.",
            risk=judged["prob3"][CLOSED],
        )
        notes.warn(hopeless, "reference_points.blim", severity="high", plain=plain)
    if capped := judged.index[judged["capped"] > _OFTEN_CAPPED].tolist():
        unmet = Message(
            "Under {rules:and} the fleet often cannot take its TAC, so the results depend on its highest F.",
            rules=capped,
        )
        notes.warn(unmet, "closed_loop.max_f", plain=WEAK_TEST if facts.rule in capped else None)
    if evaluation.settings.grid and facts.best_cell is None:
        notes.warn(Message("No cell of the grid is precautionary. Add lower target Fs."), "closed_loop.grid")
        if evaluation.settings.chosen == GRID_BEST and evaluation.settings.scenarios:
            untried = Message("The grid has no best rule, so only a closed fishery was tried on the other true stocks.")
            notes.warn(untried, "closed_loop.chosen")
    elif facts.best_cell and facts.best_cell.on_edge:
        edge = Message(
            "The best cell lies on the edge of the grid, so a better rule may lie beyond it. Widen the grid."
        )
        notes.warn(edge, "closed_loop.grid")


def _note_estimator(evaluation: Evaluation, tables: ClosedLoopTables, notes: Notes) -> None:
    if evaluation.settings.estimator != "full":
        unconfirmed = Message(
            "The assessment itself is not in the loop, so the risk may be much too low. Confirm the rule with `full`."
        )
        notes.warn(unconfirmed, "closed_loop.estimator", plain=KIND_TEST)
    if shortcut := tables.facts.shortcut:
        sources = {
            "settings": Message("the settings"),
            "full": Message("the errors of the full run"),
            "retrospective": Message("the retrospective"),
        }
        error = Message(
            "The shortcut's error in the log of numbers has a mean of {bias:.3f}, an s.d. of {sd:.3f} and an "
            "autocorrelation of {autocorrelation:.2f}, from {source}.",
            **shortcut.model_dump() | {"source": sources[shortcut.source]},
        )
        notes.assume(error, "closed_loop.shortcut")


def _warn_of_unseen_scenarios(evaluation: Evaluation, notes: Notes) -> None:
    """They do their harm by misleading the assessment, so without one a rule looks robust to them."""
    unseen = []
    for _, trial in evaluation.reported_trials():
        misleads = evaluation.simulator.scenario(trial.scenario).misleads_the_assessment
        if misleads and trial.estimator != "full" and uses_assessment(trial.rule) and trial.scenario not in unseen:
            unseen.append(trial.scenario)
    if unseen:
        untested = Message(
            "The results on {scenarios:and} do not show that a rule is robust. Those true stocks would mislead the "
            "assessment, which is not in the loop. Use `full`.",
            scenarios=unseen,
        )
        notes.warn(untested, "closed_loop.robustness")


def _warn_of_failures(runs: pd.DataFrame, notes: Notes) -> None:
    assessed = runs[runs["assessments"] > 0]
    shares = assessed["failed"] / assessed["assessments"]
    if not (shares > 0).any():
        return
    worst = assessed.iloc[int(shares.to_numpy().argmax())]
    failures = Message(
        "Up to {share:percent}% of the assessments in a run failed (rule {rule}, true stock {scenario}). Those "
        "replicates kept their last TAC, and none was dropped.",
        share=shares.max(),
        rule=worst["rule"],
        scenario=worst["scenario"],
    )
    if shares.max() > _MANY_FAILURES:
        notes.warn(failures, "tuning", plain=WEAK_TEST)
    else:
        notes.assume(failures, "tuning")

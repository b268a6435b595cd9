"""The step `simulation`: yield and risk at each F in the long term, and collapse under constant effort.

Its replicates are counted apart from its tables, so that several jobs can share them.
"""

import pandas as pd

from yearclass.analysis.assessment.results import Assessment, Bootstrap
from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.forecast.results import CurveParameters
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.collapse.assessed import set_up_trial
from yearclass.analysis.risk.collapse.counts import count_collapses
from yearclass.analysis.risk.collapse.tables import no_collapse_tables, tabulate_collapses
from yearclass.analysis.risk.collapse.trial import Trial
from yearclass.analysis.risk.long_term.counts import count_years
from yearclass.analysis.risk.long_term.experiment import Experiment, set_up_experiment
from yearclass.analysis.risk.long_term.outcome import LongTermOutcome, summarise
from yearclass.analysis.risk.long_term.realised import realised_f_table, trajectory_table
from yearclass.analysis.risk.reference_points import biomass_points, terminal_errors
from yearclass.analysis.risk.regimes import pair_to_start_from, warn_of_jump
from yearclass.analysis.risk.results import CollapseFacts, RecruitmentSpread, Simulation, SimulationFacts
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.tally import Blocks, Tally
from yearclass.notes import Notes, gathering
from yearclass.settings.schema import StockSettings
from yearclass.wording import rounded


def count_replicates(
    stock: Stock, assessment: Assessment, bootstrap: Bootstrap, settings: StockSettings, part: int, parts: int
) -> Tally:
    """One of `parts` shares of them, numbered from 0."""
    experiment, trial = _set_up(stock, assessment, bootstrap, settings, Notes())
    blocks = Blocks(settings.risk.replicates, settings.risk.seed, part, parts)
    tally: Tally = {}
    if isinstance(experiment, Experiment):
        tally |= count_years(experiment, blocks)
    if isinstance(trial, Trial):
        tally |= count_collapses(trial, blocks)
    return tally


def simulate_long_term(
    stock: Stock, assessment: Assessment, bootstrap: Bootstrap, settings: StockSettings, tally: Tally
) -> Simulation:
    """`tally` is the sum of every share of `count_replicates`."""
    blocks = Blocks(settings.risk.replicates, settings.risk.seed)
    with gathering() as notes:
        experiment, trial = _set_up(stock, assessment, bootstrap, settings, notes)
        if isinstance(experiment, Experiment):
            outcome = summarise(experiment, blocks.replicates, tally, notes)
            realised_f = realised_f_table(experiment, tally)
            trajectories = trajectory_table(experiment, blocks, outcome.points)
        else:
            outcome = LongTermOutcome.absent(reason=experiment)
            realised_f, trajectories = pd.DataFrame(), pd.DataFrame()
        collapse = tabulate_collapses(trial, blocks, tally) if isinstance(trial, Trial) else no_collapse_tables()
    return Simulation(
        facts=SimulationFacts(long_term=outcome.facts, collapse=_collapse_facts(trial)),
        long_term=outcome.by_f,
        realised_f=realised_f,
        trajectories=trajectories,
        reference_points=_point_table(outcome),
        collapse=collapse,
        curve_fits=trial.fit_tables() if isinstance(trial, Trial) else None,
        notes=notes,
        finding=_finding(outcome),
    )


def _set_up(
    stock: Stock, assessment: Assessment, bootstrap: Bootstrap, settings: StockSettings, notes: Notes
) -> tuple[Experiment | Message, Trial | str]:
    """Each of the two simulations, or the reason that it cannot be run."""
    population = assessment.population
    curves = PerRecruit(stock, population.f, settings.equilibrium, Notes())
    recruits = Recruits(stock, population, settings.stock_recruit)
    points = biomass_points(curves, recruits, terminal_errors(bootstrap), settings.reference_points)
    warn_of_jump(stock, recruits, settings, notes)
    experiment = set_up_experiment(stock, population.f, curves, recruits, points, settings.long_term, notes)
    last_pair = pair_to_start_from(recruits, settings.risk)
    trial = set_up_trial(stock, assessment, bootstrap, curves, recruits, last_pair, settings.collapse, notes)
    return experiment, trial


def _point_table(outcome: LongTermOutcome) -> pd.DataFrame:
    rows = [(name, value, outcome.errors[name] if value else None) for name, value in outcome.points.items()]
    return pd.DataFrame(rows, columns=["point", "value", "standard_error"])


def _collapse_facts(trial: Trial | str) -> CollapseFacts:
    if isinstance(trial, str):
        return CollapseFacts(reason=trial)
    return CollapseFacts(
        reason=None,
        curve=CurveParameters.of(trial.system.curve),
        spread=RecruitmentSpread(a=trial.spread.a, b=trial.spread.b),
        autocorrelation=trial.autocorrelation,
    )


def _finding(outcome: LongTermOutcome) -> str:
    if outcome.facts.reason:
        return str(outcome.facts.reason)
    points = outcome.points
    return f"Fmsy {rounded(points['fmsy'])}, Fp05 {rounded(points['fp05'])}, Flim {rounded(points['flim'])}"

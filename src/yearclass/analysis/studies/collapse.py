"""A collapse study: a stock that its settings describe, fished at constant effort under random variation."""

import numpy as np

from yearclass.analysis.risk.collapse.counts import count_collapses
from yearclass.analysis.risk.collapse.tables import tabulate_collapses
from yearclass.analysis.risk.collapse.trial import Trial, curve_of
from yearclass.analysis.studies.results import CollapseExperiments
from yearclass.errors import SettingError
from yearclass.models.arrays import Array
from yearclass.models.collapse import System
from yearclass.models.dynamics import Biology
from yearclass.models.noise import Spread
from yearclass.models.tally import Blocks, Tally
from yearclass.settings.studies import CollapseStudy, StudyStock
from yearclass.wording import counted, whole


def count_replicates(study: CollapseStudy, part: int, parts: int) -> Tally:
    """One of `parts` shares of them, numbered from 0."""
    return count_collapses(_trial(study), Blocks(study.replicates, study.seed, part, parts))


def study_collapse(study: CollapseStudy, tally: Tally) -> CollapseExperiments:
    """`tally` is the sum of every share of `count_replicates`."""
    cases = counted(len(study.cases), "case")
    efforts = counted(len(set(study.efforts)), "effort")
    return CollapseExperiments(
        collapse=tabulate_collapses(_trial(study), Blocks(study.replicates, study.seed), tally),
        finding=f"{cases} at {efforts}, {whole(study.replicates)} replicates each",
    )


def _trial(study: CollapseStudy) -> Trial:
    stock = study.stock
    system = System(
        biology=_biology(stock),
        catchability=_by_age(stock, stock.catchability),
        curve=curve_of(stock.curve),
        plus_group=stock.plus_group,
        lag=stock.first_age,
        lead_in=(0.0,) * study.unfished_years + (0.5,) * study.half_effort_years,
    )
    if not system.unfished_ssb > 0:
        raise SettingError("stock.curve", "gives too few recruits for even an unfished stock to last. Raise its a.")
    return Trial(system, Spread(stock.spread.a, stock.spread.b), np.unique(study.efforts), study)


def _biology(stock: StudyStock) -> Biology:
    """The fish spawn on 1 January and are fished all year, and all the catch is landed."""
    weights = _by_age(stock, stock.weights)
    catch_weights = _by_age(stock, stock.catch_weights or stock.weights)
    return Biology(
        natural_mortality=_by_age(stock, stock.m),
        maturity=_by_age(stock, stock.fecundity) / weights,
        stock_weights=weights,
        catch_weights=catch_weights,
        landed_share=_by_age(stock, 1),
        landings_weights=catch_weights,
        discards_weights=catch_weights,
        f_before_spawning=_by_age(stock, 0),
        m_before_spawning=_by_age(stock, 0),
        season_start=_by_age(stock, 0),
        season_end=_by_age(stock, 1),
    )


def _by_age(stock: StudyStock, values: float | list[float]) -> Array:
    return np.broadcast_to(np.array(values, dtype=float), len(stock.weights))

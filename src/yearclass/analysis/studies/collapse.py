"""A collapse study: a stock that its settings describe, fished at constant effort under random variation."""

import numpy as np

from yearclass.analysis.risk.collapse import Trial, count_collapses, curve_of, write_collapse
from yearclass.errors import SettingError
from yearclass.legacy.store import StockResults
from yearclass.models.arrays import Array
from yearclass.models.collapse import System
from yearclass.models.dynamics import Biology
from yearclass.models.noise import Spread
from yearclass.models.tally import Blocks, Tally
from yearclass.settings.studies import CollapseStudy
from yearclass.wording import counted, whole


def tally(results: StockResults, part: int, parts: int, study: CollapseStudy) -> Tally:
    return count_collapses(_trial(study), Blocks(study.replicates, study.seed, part, parts))


def run(results: StockResults, study: CollapseStudy, tally: Tally) -> str:
    write_collapse(results, "", _trial(study), Blocks(study.replicates, study.seed), tally)
    return (
        f"{counted(len(study.cases), 'case')} at {counted(len(set(study.efforts)), 'effort')}, "
        f"{whole(study.replicates)} replicates each"
    )


def _trial(study: CollapseStudy) -> Trial:
    stock = study.stock

    def by_age(values: float | list[float]) -> Array:
        return np.broadcast_to(np.array(values, dtype=float), len(stock.weights))

    weights = by_age(stock.weights)
    caught = by_age(stock.catch_weights or stock.weights)
    biology = Biology(
        natural_mortality=by_age(stock.m),
        maturity=by_age(stock.fecundity) / weights,
        stock_weights=weights,
        catch_weights=caught,
        landed_share=by_age(1),
        landings_weights=caught,
        discards_weights=caught,
        f_before_spawning=by_age(0),
        m_before_spawning=by_age(0),
        season_start=by_age(0),
        season_end=by_age(1),
    )
    lead_in = (0.0,) * study.unfished_years + (0.5,) * study.half_effort_years
    system = System(
        biology, by_age(stock.catchability), curve_of(stock.curve), stock.plus_group, stock.first_age, lead_in=lead_in
    )
    if not system.unfished_ssb > 0:
        raise SettingError("stock.curve", "gives too few recruits for even an unfished stock to last. Raise its a.")
    return Trial(system, Spread(stock.spread.a, stock.spread.b), np.unique(study.efforts), study)

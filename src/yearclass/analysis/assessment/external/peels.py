"""Another model's retrospective runs, as the refits that we cannot make."""

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.attempts import CONVERGED, NOT_APPLICABLE, NOT_CONVERGED, Attempt
from yearclass.analysis.assessment.refits import Course, Refit
from yearclass.analysis.result import as_array
from yearclass.errors import SettingError
from yearclass.inputs.supplements.external import ExternalResults
from yearclass.inputs.supplements.external_series import QUANTITIES
from yearclass.messages import Message
from yearclass.models.arrays import ratio
from yearclass.notes import Notes
from yearclass.wording import rounded

_SETTING = "tuning.external.retrospective"
_WRONG_UNIT = 5.0  # times


def supplied_peels(given: ExternalResults, assessed: Course, count: int, notes: Notes) -> list[Refit]:
    """The first `count`. Each is scaled from the model's own full run to `assessed`, which leaves rho as it is."""
    assert given.peels is not None
    ours = pd.DataFrame(vars(assessed)).set_index("year")
    theirs = _full_run(given, ours)
    to_ours = (ours / theirs).fillna(1.0)
    refits = []
    for peel, rows in given.peels[given.peels["peel"].between(1, count)].groupby("peel"):
        run = rows.set_index("year")
        last_year = int(run.index[-1])
        if not run["converged"].all():
            refits.append(Refit("retrospective", str(peel), Attempt(NOT_CONVERGED)))
        elif last_year not in ours.index:
            outside = Attempt(NOT_APPLICABLE, reason=f"it ends in {last_year}, outside the years of the catch")
            refits.append(Refit("retrospective", str(peel), outside))
        else:
            years = np.arange(max(run.index[0], ours.index[0]), last_year + 1)
            scaled = run[list(QUANTITIES)].reindex(years) * to_ours.loc[years]
            _check_scale(str(peel), scaled, ours.loc[years])
            course = Course(years, **{quantity: as_array(scaled[quantity]) for quantity in QUANTITIES})
            refits.append(Refit("retrospective", str(peel), Attempt(CONVERGED), course, last_year))
    if count and not refits:
        raise SettingError(_SETTING, f"has no peel from 1 to {count}. Number them by the years that they leave out.")
    notes.assume(Message("The retrospective runs are the other model's own."), _SETTING)
    if unused := sorted({peel for peel in given.peels["peel"] if peel > count}):
        notes.assume(Message("Mohn's rho does not use its peels {peels:spans}.", peels=unused), "diagnostics.peels")
    return refits


def _full_run(given: ExternalResults, ours: pd.DataFrame) -> pd.DataFrame:
    """Peel 0, or else the summary, or else our own sums."""
    assert given.peels is not None
    full = given.peels[given.peels["peel"] == 0].set_index("year").reindex_like(ours)
    if given.summary is not None:
        full = full.fillna(given.summary.reindex_like(ours))
    return full.fillna(ours).astype(float)


def _check_scale(peel: str, run: pd.DataFrame, assessed: pd.DataFrame) -> None:
    for quantity in QUANTITIES:
        factors = ratio(as_array(run[quantity]), as_array(assessed[quantity]))
        typical = np.median(factors[factors > 0]) if (factors > 0).any() else 1.0
        if not 1 / _WRONG_UNIT < typical < _WRONG_UNIT:
            raise SettingError(
                _SETTING,
                f"gives peel {peel} a {quantity} that is typically {rounded(typical)} times the assessment's. Give "
                "tonnes, and recruits in the unit of data.units; or add the full run as peel 0.",
            )

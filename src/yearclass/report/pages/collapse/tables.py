"""Tables of a trial of collapse."""

import pandas as pd

from yearclass.labels import CURVES
from yearclass.report.markdown import Markdown, blocks
from yearclass.report.pages.collapse.trial import METHODS, Trial, written_effort
from yearclass.report.tables import Column, number_column, table, text_column
from yearclass.wording import ABSENT, decimals, rounded, whole

_CASES_A_TABLE = 4


def _per_cent(share: float) -> str:
    return decimals(100 * share, 1)


def cases(trial: Trial) -> Markdown:
    critical = trial.tables.critical
    by_case = critical.drop_duplicates("case")
    return table(
        "cases",
        "The cases, and their efforts without noise: the highest that has an equilibrium, and the lowest that "
        "collapses the stock in a given time. A dash means that no F up to 10 does.",
        text_column("Case", by_case["case"]),
        text_column("What it adds", by_case["description"]),
        number_column("Critical effort", by_case["critical_effort"], written_effort),
        *(
            number_column(f"Collapse in {years!s} years", horizon["collapsing_effort"], written_effort)
            for years, horizon in critical.groupby("years", sort=False)
        ),
    )


def _spread(a: float, b: float) -> str:
    return f"{a:.2f} + {whole(b) if b >= 100 else rounded(b)} / SSB" if b else f"{a:.2f}"


def curve_fits(trial: Trial) -> Markdown:
    assert trial.curve_fits is not None
    fits = trial.curve_fits.fits
    methods = [METHODS[fit.method] + (" (used)" if fit.status == "used" else "") for _, fit in fits.iterrows()]
    spreads = map(_spread, fits["spread_a"], fits["spread_b"])
    return table(
        "curve-fits",
        "Each fit of the curve, and what follows from it without noise. The misfit is the negative log likelihood.",
        text_column("Fit", methods),
        text_column("Curve", [CURVES[model] for model in fits["model"]]),
        text_column("S.d. of log recruitment", spreads),
        number_column("Misfit", fits["negative_log_likelihood"], lambda misfit: decimals(misfit, 2)),
        number_column("Unfished SSB" + (" (t)" if trial.weight_units else ""), fits["unfished_ssb"], whole),
        number_column("Critical effort", fits["critical_effort"], written_effort),
    )


def probabilities(trial: Trial) -> Markdown:
    """One column a case, in as many tables as they need."""
    chances = trial.tables.collapse
    horizons = " / ".join(map(str, sorted(chances["years"].unique())))
    caption = f"Probability of collapse in per cent, after {horizons} years."
    efforts = number_column("Effort", chances["effort"].unique(), "{:g}".format)
    columns = [_by_effort(str(case), rows) for case, rows in chances.groupby("case", sort=False)]
    return blocks(
        table(f"collapse-{first + 1}", caption, efforts, *columns[first : first + _CASES_A_TABLE])
        for first in range(0, len(columns), _CASES_A_TABLE)
    )


def _by_effort(case: str, chances: pd.DataFrame) -> Column:
    by_effort = chances.groupby("effort", sort=False)["probability"]
    return number_column(case, [" / ".join(map(_per_cent, by_horizon)) for _, by_horizon in by_effort])


def recovery(trial: Trial) -> Markdown:
    outcomes, settings = trial.tables.recovery, trial.settings.recovery
    assert settings is not None

    def waited(years: int, depleted: float) -> str:
        if not depleted:
            return ABSENT
        return f"over {settings.years}" if pd.isna(years) else whole(years)

    return table(
        "recovery",
        f"Recovery within {settings.years} years, in the case {outcomes['case'].iloc[0]}.",
        number_column("Effort before the cut", outcomes["effort"], "{:g}".format),
        number_column("Depleted (%)", outcomes["depleted"], _per_cent),
        number_column("Of those, recovered (%)", outcomes["recovered"], _per_cent),
        number_column("Years for half", map(waited, outcomes["median_years"], outcomes["depleted"])),
        number_column("Years for 95%", map(waited, outcomes["high_years"], outcomes["depleted"])),
    )

"""Whether the fish of age 0 can come from their own year's spawning."""

import numpy as np

from yearclass.analysis.caveats import DOUBTFUL_RECRUITMENT
from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.settings.outlook import StockRecruit

_LATE = 0.5  # of the year


def spawning_time(stock: Stock) -> float:
    """As a share of the year: that of M which comes before the spawning of the mature fish, in the last year."""
    biology = stock.biology
    mature = biology.maturity[-1] > 0
    shares = biology.m_before_spawning[-1][mature & np.isfinite(biology.m_before_spawning[-1])]
    return float(shares.mean()) if shares.size else 0.0


def survey_before_spawning(stock: Stock) -> Fleet | None:
    """One that counts the recruits, at age 0, before that year's spawning. They were then spawned the year before."""
    if stock.ages[0] != 0:
        return None
    for fleet in stock.fleets:
        counts_age_0 = fleet.ages is not None and fleet.ages[0] == 0 and (fleet.catch[:, 0] > 0).any()
        if counts_age_0 and fleet.timed and fleet.end < spawning_time(stock):
            return fleet
    return None


def warn_of_lag(stock: Stock, lag: int, settings: StockRecruit, notes: Notes) -> None:
    if lag > 0 or stock.ages[0] != 0:
        return
    if survey := survey_before_spawning(stock):
        message = Message(
            "Recruits are paired with the SSB of their own year, but {fleet} counts them by {end:.2g} of the year, and "
            "spawning is at {spawning:.2g}. They come from the year before, so the lag should be 1. The stock-recruit "
            "curves, and any reference points from them, are wrong until it is.",
            fleet=survey.name,
            end=survey.end,
            spawning=spawning_time(stock),
        )
        notes.warn(message, "stock_recruit.lag", severity="high", plain=DOUBTFUL_RECRUITMENT)
    elif settings.lag == "auto" and spawning_time(stock) >= _LATE:
        message = Message(
            "Recruits are paired with the SSB of their own year, though spawning is late, at {spawning:.2g} of the "
            "year. Give a lag of 1 if fish of age 0 were spawned the year before, and 0 if not.",
            spawning=spawning_time(stock),
        )
        notes.warn(message, "stock_recruit.lag", plain=DOUBTFUL_RECRUITMENT)

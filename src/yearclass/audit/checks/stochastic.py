"""The checks of a stochastic forecast's advice."""

from collections.abc import Iterator
from statistics import median

from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.advice.stochastic_results import StochasticFiles
from yearclass.analysis.result import as_array
from yearclass.audit.by_hand import Biology, baranov
from yearclass.audit.checks.check import Check


def check_medians(stochastic: StochasticFiles, headline: Headline, blim: float) -> Iterator[Check]:
    replicates = stochastic.replicates
    quantities = ("fbar", "catch", "ssb_advice_year", "ssb")
    yield Check(
        "The advised F, catch and SSB are the medians of the replicates.",
        [median(replicates[quantity]) for quantity in quantities],
        [getattr(headline, quantity) for quantity in quantities],
        floor=1e-3,
    )
    middle, biology = stochastic.middle_replicate, Biology.of_the_catch(stochastic.middle_replicate)
    yield Check(
        "The middle replicate's catch follows from its N and F.",
        baranov(as_array(middle["numbers"]), as_array(middle["f"]), biology) @ biology.catch_weights,
        replicates["catch"].iloc[stochastic.facts.middle_replicate - 1],
    )
    below = replicates["ssb"] < blim * (1 - 1e-9)
    yield Check("The risk is the share of the replicates below Blim.", below.mean(), headline.probability_below_blim)

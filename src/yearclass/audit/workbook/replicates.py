"""The sheet of a stochastic forecast: each replicate under the advice, below their medians and the risk."""

from collections.abc import Iterator

from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.advice.stochastic_results import StochasticFiles
from yearclass.audit.workbook.sheets import Formula, Row

_FIRST_REPLICATE = 8  # its row


def replicate_rows(stochastic: StochasticFiles, advice: Headline, blim: float) -> Iterator[Row]:
    last = _FIRST_REPLICATE + stochastic.facts.replicates - 1
    fbar, catch, ssb, ssb_after = (f"{column}{_FIRST_REPLICATE}:{column}{last}" for column in "BCDE")
    year = advice.year
    yield ("Replicate", f"Mean F in {year}", f"Catch in {year} (t)", f"SSB in {year} (t)", f"SSB in {year + 1} (t)")
    yield ("Median", *(Formula(f"MEDIAN({cells})") for cells in (fbar, catch, ssb, ssb_after)))
    yield ("yearclass", advice.fbar, advice.catch, advice.ssb_advice_year, advice.ssb)
    yield ("Blim", "", "", "", blim)
    yield ("Share below", "", "", "", Formula(f"SUMPRODUCT(({ssb_after}<E4*(1-1E-9))*1)/COUNT({ssb_after})"))
    yield ("yearclass", "", "", "", advice.probability_below_blim)
    yield ()
    yield from stochastic.replicates.to_numpy().tolist()

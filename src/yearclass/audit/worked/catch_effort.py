"""The worked lines of a stock without ages."""

from collections.abc import Iterator

from yearclass.audit.arithmetic import written
from yearclass.audit.result import WorkedLine
from yearclass.audit.worked.cells import file_of
from yearclass.results.stock import StockResults


def work_data(results: StockResults) -> Iterator[WorkedLine]:
    data = results.catch_and_effort
    for row in data.indices[data.indices["effort"] > 0].tail(1).to_dict("records"):
        yield WorkedLine(
            text=f"The catch rate of {row['fleet']} in {row['year']}: its catch over its effort",
            expression=written("{catch} / {effort}", catch=row["value"] * row["effort"], effort=row["effort"]),
            value=row["value"],
            file=file_of(data, data.indices),
        )


def work_production(results: StockResults) -> Iterator[WorkedLine]:
    fit, summary = results.biomass.fit, results.biomass.summary
    last, end, file = summary.iloc[-2], summary.iloc[-1], file_of(results.production, summary)
    yield WorkedLine(
        text=f"F over Fmsy in {last['year']:.0f}: the catch over the mean biomass, over Fmsy",
        expression=written("{catch} / {mean} / {fmsy}", catch=last["catch"], mean=last["mean_biomass"], fmsy=fit.fmsy),
        value=last["relative_f"],
        file=file,
    )
    yield WorkedLine(
        text="The biomass at the end of that year over Bmsy, which is MSY over Fmsy",
        expression=written("{biomass} / ({msy} / {fmsy})", biomass=end["biomass"], msy=fit.msy, fmsy=fit.fmsy),
        value=end["relative_biomass"],
        file=file,
    )


def work_advice(results: StockResults) -> Iterator[WorkedLine]:
    fit, advice = results.biomass.fit, results.catch_effort_advice
    headline, file = advice.headline, file_of(advice, advice.headline)
    if headline.rule_f < fit.fmsy:
        yield WorkedLine(
            text="The rule's F: Fmsy times the biomass over half of Bmsy",
            expression=written("{f} * {b} / (0.5 * {msy} / {f})", f=fit.fmsy, b=headline.biomass, msy=fit.msy),
            value=headline.rule_f,
            file=file,
        )
    yield WorkedLine(
        text=f"The rule's catch in {headline.year}: its F times that year's mean biomass",
        expression=written("{f} * {mean}", f=headline.rule_f, mean=headline.rule_catch / headline.rule_f),
        value=headline.rule_catch,
        file=file,
    )

"""The stochastic forecast's model, without noise, against SAM's: every kind of target, from either base year."""

from dataclasses import replace

import numpy as np
import pytest
import sam_cases
from support import read_rows

from yearclass.models.dynamics import Biology, mean_f
from yearclass.models.forecast import Exploitation, Forecast
from yearclass.models.projection import Recruitment
from yearclass.models.state_space.fit import fit_model
from yearclass.models.stochastic import Departures, MedianForecast
from yearclass.models.stock_recruit import Curve

pytestmark = pytest.mark.shared
YEARS, REPLICATES = 5, 3


def as_in_sam(name, base_year, averaged, recruit_years, selectivity_years=None):
    """Each year has the data's biology where there is any, and else the mean of the `averaged` years."""
    case = sam_cases.load(name)
    model, years = case.model, case.labelled.years
    population = fit_model(model, standard_errors=False).population
    base = years.tolist().index(base_year)
    means = {name: np.nanmean(table[np.isin(years, averaged)], axis=0) for name, table in vars(model.biology).items()}
    by_year = {
        row - base: Biology(
            **{
                name: np.where(np.isnan(table[row]), means[name], table[row])
                for name, table in vars(model.biology).items()
            }
        )
        for row in range(base, len(years))
    }
    mean_recruits = population.numbers[np.isin(years, recruit_years), 0].mean()
    selection = population.f[np.isin(years, selectivity_years or base_year)].mean(axis=0)
    forecast = Forecast(
        numbers=population.numbers[base],
        recruitment=Recruitment(Curve("constant", mean_recruits), fixed={0: population.numbers[base, 0]}),
        now=Exploitation.of_one_gear(selection, model.fbar_ages),
        biology=Biology(**means),
        plus_group=True,
        interim_fbar=mean_f(population.f[base], model.fbar_ages),
        yearly_biology=by_year,
    )
    ones = np.ones((YEARS, REPLICATES, model.age_count))
    fishing = ones.copy()
    fishing[0] = population.f[base] / selection
    departures = Departures(
        numbers=ones[0],
        recruits=ones[..., 0],
        survival=ones,
        fishing=fishing,
        imposes_selection=bool(selectivity_years),
    )
    return MedianForecast.of(forecast, departures)


def largest_difference(name, forecast, outcomes):
    rows = [row for row in read_rows(sam_cases.folder_of(name) / "forecast.csv") if row["scenario"] == "deterministic"]
    ages, ours = forecast.now.fbar_ages, []
    for year, outcome in enumerate(outcomes):
        landed_fbar = mean_f(outcome.f * forecast.biology_in(year).landed_share, ages)
        figures = {"fbar": mean_f(outcome.f, ages), "recruitment": outcome.numbers[0], "fbar_landings": landed_fbar}
        ours.append(vars(outcome) | figures)
    first_year = int(rows[0]["year"])
    assert int(rows[-1]["year"]) == first_year + len(outcomes) - 1
    return max(abs(ours[int(row["year"]) - first_year][row["quantity"]] / float(row["median"]) - 1) for row in rows)


def test_blue_whiting_from_the_last_model_year():
    forecast = replace(as_in_sam("whb-2025", 2026, range(2022, 2027), range(2017, 2027)), interim_fbar=0.32)
    years = [forecast.interim]
    years.append(forecast.next_year(years, forecast.fbar_for_catch(800_000).fbar))
    # A target of SSB is that of the year after, so the forecast starts again a year on.
    later = replace(
        forecast,
        numbers=years[1].numbers,
        recruitment=replace(forecast.recruitment, fixed={}),
        yearly_biology={},
        interim_fbar=None,
        interim_catch=800_000,
    )
    fbar = later.fbar_for_ssb(4e6).fbar
    years.append(forecast.next_year(years, fbar))
    years.append(forecast.next_year(years, fbar / 2))
    exact = forecast.all_taking(years, 600_000)
    years.append(exact.next_year(years, exact.fbar_taking(years, 600_000).fbar))
    assert largest_difference("whb-2025", forecast, years) < 1e-4


def test_cod_from_the_year_before_with_an_imposed_selection():
    recent = [2018, 2019, 2020]
    forecast = as_in_sam("cod-ns-2021", 2020, recent, range(1998, 2021), recent)

    def difference(forecast):
        years = forecast.follow([forecast.fbar_for_catch(16_000, "landings").fbar, 0.2, 0.2])
        return largest_difference("cod-ns-2021", forecast, years)

    # SAM's survivors of 2020 meet the M of 2021. Only that year's M differs from the next one's.
    survival = forecast.departures.survival.copy()
    survival[1, :, 1:] = np.exp(forecast.biology_in(0).natural_mortality - forecast.biology_in(1).natural_mortality)[
        :-1
    ]
    assert difference(replace(forecast, departures=replace(forecast.departures, survival=survival))) < 1e-4
    assert 1e-3 < difference(forecast) < 5e-3

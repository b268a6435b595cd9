"""A state-space stock's future data at a given F, in plain NumPy, and the published cod case."""

import numpy as np
from support import shared

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.risk.closed_loop.refits.data import GrownData
from yearclass.analysis.risk.closed_loop.simulator import Simulator
from yearclass.analysis.risk.closed_loop.truth.state_space import true_stocks
from yearclass.library.work import Work, as_in_a_file
from yearclass.models.dynamics import Biology, fish, next_numbers
from yearclass.notes import Notes
from yearclass.results.stock import StockResults
from yearclass.settings.project import validate_stock_settings


def cod_settings():
    """The assessment of ICES WKNSMSE (2019)."""
    survey = {"catchability_groups": [], "sd_groups": ["2+"]}
    fleets = {"catch": {"sd_groups": ["3+"]}, "IBTS_Q1": survey, "IBTS_Q3": survey}
    return {
        "data": {"path": str(shared("reference", "closed-loop", "cod2018"))},
        "fbar_ages": [2, 4],
        "tuning": {"method": "sam", "sam": {"f_groups": [], "f_sd_groups": ["2+"], "fleets": fleets}},
    }


def simulator_for(settings):
    found = Work(StockResults("stock", None), {}).carried_to("advice", settings).results
    needs = (found.stock, found.cohort, found.assessment, found.bootstrap, found.forecast, found.risk, found.advice)
    return Simulator(*needs, validate_stock_settings(as_in_a_file(settings)))


class Assessed:
    def __init__(self, settings):
        results = Work(StockResults("stock", None), {}).carried_to("tuning", settings).results
        self.case = Case.to_refit(results.stock, results.cohort, results.assessment, validate_stock_settings(settings))
        self.notes = Notes()
        self.draw = true_stocks(self.case, results.assessment, None, self.notes)
        past = vars(results.assessed_stock.biology)
        self.biology = Biology(**{name: np.nanmean(table[-5:], axis=0) for name, table in past.items()})

    def future(self, count, f_multipliers, seed=1):
        """The data after each new year's catch, from none on, and the true SSB `(year, replicate)`.

        Fleets that had a value after the last real catch stay a year ahead, and those without one in its year end.
        """
        generator, stock, biology = np.random.default_rng(seed), self.case.stock, self.biology
        truth = self.draw(count, generator)
        recruits = np.exp(np.log(truth.past.numbers[:, -10:, 0]).mean(axis=1))
        usual_f = truth.past.f[:, -3:].mean(axis=1)
        last_z = truth.past.f[:, -1] + biology.natural_mortality
        numbers = truth.later_numbers
        if numbers is None:
            numbers = next_numbers(truth.past.numbers[:, -1], last_z, recruits, plus_group=stock.plus_group)

        def errors(root):
            return np.einsum("rij,rj->ri", root, generator.standard_normal(root.shape[:2]))

        catches, ssb, indices = [], [], {survey.name: [] for survey in truth.surveys}
        for multiplier in [*f_multipliers, 1.0]:
            year = fish(numbers, multiplier * usual_f, biology)
            ssb.append(year.ssb)
            catches.append(year.catch_numbers * np.exp(errors(truth.catch_error_root)))
            for survey in truth.surveys:
                catchability = np.exp(survey.log_q + errors(survey.error_root))
                indices[survey.name].append(catchability * survey.measure(year, biology) ** survey.power)
            born = recruits * generator.lognormal(0, 0.5, count)
            numbers = next_numbers(numbers, year.f + biology.natural_mortality, born, plus_group=stock.plus_group)
            numbers[:, 1:] *= generator.lognormal(0, truth.survival_sd[:, 1:])

        ahead = {fleet.name: min(int(fleet.years[-1] - stock.years[-1]), 1) for fleet in stock.fleets}
        data = []
        for years in range(len(catches)):
            seen = {name: np.stack(values, axis=1)[:, : years + ahead[name]] for name, values in indices.items()}
            going_on = {name: values for name, values in seen.items() if ahead[name] >= 0}
            data.append(GrownData(stock, biology, np.stack(catches, axis=1)[:, :years], going_on))
        return data, np.array(ssb)


def cod_loop_settings(rules, **closed_loop):
    """Its management strategy evaluation, for rules of kind A given as `(target F, trigger)`."""
    hockey_sticks = {f"{f}": {"target_f": f, "trigger": trigger, "below_blim": "ignore"} for f, trigger in rules}
    return {
        **cod_settings(),
        "stock_recruit": {"model": "segreg", "years": [1998, None], "accept_degenerate": True},
        "forecast": {
            "status_quo": "last_year",
            "biology_years": 5,
            "recruitment": {"method": "median", "years": [1998, None]},
        },
        "reference_points": {"blim": 107_000, "bpa": 150_000, "msy_btrigger": 150_000, "fmsy": 0.31},
        "advice": {"history": {2018: {"tac": 53_058}}},
        "risk": {"replicates": 200},
        "long_term": None,
        "collapse": None,
        "closed_loop": {"rules": hockey_sticks, "recruitment_residuals": "smoothed", **closed_loop},
    }

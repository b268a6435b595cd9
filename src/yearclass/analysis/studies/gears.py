"""A study of gears: a fishery that its settings describe, with catchability given or fitted to catches."""

from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

from yearclass.analysis.outlook.fleets.fishery import Fishery, Run, by_class, by_season, mean_fecundity
from yearclass.analysis.outlook.fleets.tables import describe, write_tables
from yearclass.analysis.studies.seasonal_stock import seasonal_stock
from yearclass.errors import SettingError, YearclassError
from yearclass.legacy.store import StockResults
from yearclass.models.arrays import Array, ratio
from yearclass.models.seasonal import Conditions, alone, dome, highest_effort, maximum_alone, unfished
from yearclass.settings.fleet_studies import Dome, PublishedFigure
from yearclass.settings.fleets import BASE
from yearclass.settings.studies import GearsStudy
from yearclass.wording import counted, listed, spans

# Standard deviations of the logs: a catch, a published figure, and the priors of a dome's level, peak (in years) and
# widths.
_CATCH_SD = 0.3
_FIGURE_SD = 0.1
_PRIOR_SD = np.array([3.0, 1.0, 0.7, 0.7])
_USUAL_F, _STEP = 0.3, 1e-7
_DOME = ("level", "peak_age", "rise", "fall")
_PUBLISHED = ("quantity", "part", "scenario", "year", "basis", "published", "value", "change", "status", "reason")


def run(results: StockResults, study: GearsStudy) -> str:
    fishery, domes = _fitted(_fishery(study), study)
    runs = write_tables(results, "", fishery)
    results.write_rows("domes.csv", ("gear", *_DOME), domes)
    unbounded = [row["gear"] for row in results.rows("maxima.csv") if row["status"] != "maximum"]
    rows = [
        {
            "quantity": figure.quantity,
            "part": figure.of,
            "scenario": figure.scenario,
            "year": None if "maximum" in figure.quantity else figure.year or fishery.years[fishery.past - 1],
            "basis": "equilibrium" if figure.equilibrium or "maximum" in figure.quantity else "simulated",
            "published": figure.value,
            "value": value,
            "change": 100 * (value / figure.value - 1),
            "status": "fitted" if figure.fit and domes else "check",
            "reason": "no maximum" * ("maximum" in figure.quantity and figure.of in unbounded),
        }
        for figure, value in zip(study.published, _figures(fishery, runs, study.published), strict=True)
    ]
    results.write_rows("published.csv", _PUBLISHED, rows)
    results.write_json("gears.json", {"reason": None, **describe(fishery), "errors": _errors(runs, study)})
    return f"{counted(len(fishery.gears), 'gear')}, {counted(len(fishery.scenarios), 'scenario')}"


def _fishery(study: GearsStudy) -> Fishery:
    """A gear whose catchability is to be fitted has only its multipliers by season so far."""
    stock, ages = seasonal_stock(study.stock)
    seasons = stock.seasons
    count = len(study.stock.weights)
    past = len(next(iter(study.gears.values())).effort)
    q, effort, observed = [], [], []
    for name, gear in study.gears.items():
        for key, values in (("effort", gear.effort), ("catch", gear.catch or gear.effort)):
            if len(values) != past:
                raise SettingError(f"gears.{name}.{key}", f"needs {past} values, as many as the first gear's effort.")
        given = 1.0 if isinstance(gear.catchability, Dome) else gear.catchability
        by_age = by_class(given, count, seasons, f"gears.{name}.catchability")
        q.append(by_season(gear.availability, seasons, f"gears.{name}.availability")[:, None] * by_age)
        shares = by_season(gear.effort_shares, seasons, f"gears.{name}.effort_shares")
        effort.append(np.outer([*gear.effort, *gear.effort[-1:] * study.years], shares / shares.sum()))
        observed.append(np.array(gear.catch or [None] * past, dtype=float))
        if (idle := (observed[-1] > 0) & (np.array(gear.effort) == 0)).any():
            raise SettingError(
                f"gears.{name}.catch",
                f"has a catch without effort in {spans(study.first_year + np.flatnonzero(idle))}. Correct one of them.",
            )
    years = study.first_year + np.arange(past + study.years)
    if outside := [year for year in study.recruits if year not in years[:-1]]:
        raise SettingError("recruits", f"names {spans(outside)}, which is outside {spans(years[:-1])}.")
    conditions = [
        Conditions(stock, np.array(q), own, study.recruits.get(year, study.stock.recruits))
        for year, own in zip(years.tolist(), np.stack(effort, axis=1), strict=True)
    ]
    start = unfished(conditions[-1]).numbers[0]
    if study.start != "unfished":
        within = ratio(start, np.repeat(start.reshape(count, seasons).sum(axis=1), seasons), 0.0)
        start = by_class(study.start, count, 1, "start").repeat(seasons) * within
        if stock.recruit_shares[0] == 1 and study.first_year not in study.recruits:
            conditions[0] = replace(conditions[0], recruits=start[0])
    indices = {
        name: mean_fecundity(by_class(values, count, seasons, f"fecundity.{name}"))
        for name, values in study.fecundity.items()
    }
    return Fishery(list(study.gears), years, past, ages, start, conditions, np.array(observed).T, indices, study)


def _fitted(fishery: Fishery, study: GearsStudy) -> tuple[Fishery, list[dict[str, object]]]:
    """Least squares of the log catches, the figures marked `fit`, and weak priors."""
    guesses = {
        name: gear.catchability.peak_age for name, gear in study.gears.items() if isinstance(gear.catchability, Dome)
    }
    if not guesses:
        return fishery, []
    used = [figure for figure in study.published if figure.fit]
    seen = fishery.observed > 0
    for name in guesses:
        if not any(study.gears[name].effort) or not (
            seen[:, fishery.gears.index(name)].any()
            or any(one.of == name and "maximum" not in one.quantity for one in used)
        ):
            raise SettingError(
                f"gears.{name}.catchability", "has nothing to be fitted to. Give the gear's effort and catch."
            )
    chosen = fishery.among(guesses, "gears")
    width = np.log(len(study.stock.weights) / 8)
    prior = np.array(
        [[np.log(_USUAL_F / max(study.gears[name].effort)), peak, width, width] for name, peak in guesses.items()]
    )

    def with_domes(values: Array) -> Fishery:
        level, peak, rise, fall = np.moveaxis(values.reshape(*values.shape[:-1], -1, len(_DOME)), -1, 0)
        domes = np.ones((*values.shape[:-1], len(chosen), len(fishery.ages)))
        domes[..., chosen, :] = dome(
            fishery.ages + 0.5 / study.stock.seasons, np.exp(level), peak, np.exp(rise), np.exp(fall)
        )
        q = fishery.today.catchability * domes[..., None, :]
        return fishery.changed(lambda year: replace(year, catchability=q))

    def residuals(values: Array, best: Array | None = None) -> Array:
        trial = with_domes(values)
        runs = {name: Run(trial, name) for name in {BASE, *(one.scenario for one in used)} & trial.scenarios.keys()}
        catches = np.stack([year.catch for year in runs[BASE].years[: fishery.past]], axis=-2)[..., seen]
        figures = zip(_figures(trial, runs, used, best), used, strict=True)
        return np.concatenate(
            [
                np.log(np.maximum(catches, 1e-30) / fishery.observed[seen]) / _CATCH_SD,
                *(np.log(np.fmax(value, 1e-30) / figure.value)[..., None] / _FIGURE_SD for value, figure in figures),
                (values - prior.ravel()) / np.tile(_PRIOR_SD, len(prior)),
            ],
            axis=-1,
        )

    def slopes(values: Array) -> Array:
        # A maximum moves as the catch at its effort does, so one search serves every step. That effort is held as a
        # share of its limit, since it may be at the limit.
        steps = _STEP * np.eye(len(values) + 1, len(values), -1)
        today = with_domes(values).today
        best = ratio(maximum_alone(today)[1], highest_effort(today), 0.0)
        found = residuals(values + steps, best)
        return (found[1:] - found[0]).T / _STEP

    fit = least_squares(residuals, prior.ravel(), slopes, max_nfev=300)
    if not fit.success:
        raise YearclassError(
            "The fit of catchability did not converge. Try other peak ages, or check the catches' units."
        )
    found = [
        (np.exp(level), peak, np.exp(rise), np.exp(fall)) for level, peak, rise, fall in fit.x.reshape(prior.shape)
    ]
    rows = [{"gear": name, **dict(zip(_DOME, own, strict=True))} for name, own in zip(guesses, found, strict=True)]
    return with_domes(fit.x), rows


def _figures(
    fishery: Fishery, runs: dict[str, Run], figures: list[PublishedFigure], best: Array | None = None
) -> list[Array]:
    """Our value for each. `best` are the maxima's shares of the highest effort, if they are known."""
    today = fishery.today
    efforts = maximum_alone(today)[1] if best is None else best * highest_effort(today)
    peaks = alone(today, efforts[..., None]).catch[..., 0, 0], efforts

    def value(figure: PublishedFigure) -> Array:
        names = [*fishery.gears, *fishery.groups] if figure.quantity == "catch" else fishery.gears
        for name, known in (
            (figure.scenario, fishery.scenarios),
            (figure.of, fishery.indices if figure.quantity == "fecundity" else names),
        ):
            if name not in known:
                raise SettingError(
                    "published", f"names {name} for a {figure.quantity}. Choose from {listed(known, 'or')}."
                )
        members = fishery.groups.get(figure.of, np.array(fishery.gears) == figure.of)
        if "maximum" in figure.quantity:
            return peaks[figure.quantity == "effort_at_maximum"] @ members
        at = fishery.past - 1 if figure.year is None else fishery.position(figure.year, "published")
        year = runs[figure.scenario].year(at, steady=figure.equilibrium)
        if figure.quantity == "fecundity":
            return runs[figure.scenario].fecundity(figure.of, year, at)[1]
        return (
            ratio(year.catch @ members, year.effort.sum(axis=-1) @ members)
            if figure.quantity == "catch_rate"
            else year.catch @ members
        )

    return [value(figure) for figure in figures]


def _errors(runs: dict[str, Run], study: GearsStudy) -> dict[str, dict[str, object]]:
    """Each scenario's mean absolute error in per cent, for the first group whose catch was observed."""
    fishery, (first, last) = runs[BASE].fishery, study.error_years
    years = fishery.years[: fishery.past]
    for group, members in fishery.groups.items():
        observed = fishery.observed[:, members].sum(axis=1)
        if (used := (observed > 0) & (years >= (first or years[0])) & (years <= (last or years[-1]))).any():
            found = {}
            for name, own in runs.items():
                catches = np.array([year.catch @ members for year in own.years[: fishery.past]])
                error = 100 * np.abs(catches[used] / observed[used] - 1).mean()
                found[name] = {"group": group, "years": years[used], "error": error}
            return {name: one for name, one in found.items() if name == BASE or one["error"] != found[BASE]["error"]}
    return {}

"""From one advice to the next, changing one thing at a time. Each stage's share depends on this order."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from yearclass.analysis.advice.change import carry_over
from yearclass.analysis.advice.change.edition import Edition, OldFs, Trial
from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.assessment.case import Tuned
from yearclass.errors import YearclassError
from yearclass.inputs.stock import Stock

_SAME = 1e-7  # relative
_ONLY_IF_THEY_MATTER = ("software", "fleets", "tac", "advice_rule")
_FORECAST_SECTIONS = ("forecast", "gears", "growth", "stock_recruit")


@dataclass(frozen=True)
class Stage:
    """`reason` says why a stage could not be calculated. Its change is then counted in the next."""

    stage: str
    catch: float
    change: float
    reason: str = ""


def stages(old: Edition, new: Edition) -> list[Stage]:
    """Their changes add up to the change in the advice."""
    done = []
    catch = _deterministic_catch(old.headline)
    adviser = _Adviser()
    for name, make_trial in _Trials(old, new).in_order().items():
        stage = _try_stage(name, make_trial, adviser, catch)
        if name == "new_year" and stage.change and old.headline.year == new.headline.year:
            stage = replace(stage, stage="new_data")
        if stage.change or stage.reason or name not in _ONLY_IF_THEY_MATTER:
            done.append(stage)
        catch = stage.catch
    advised = _deterministic_catch(new.headline)
    if not np.isclose(advised, catch, rtol=10 * _SAME, atol=0):
        done.append(Stage("unexplained", advised, advised - catch))
    return _with_simulation(done, old.headline, new.headline)


def _deterministic_catch(headline: Headline) -> float:
    return headline.catch if headline.deterministic_catch is None else headline.deterministic_catch


def _with_simulation(done: list[Stage], old: Headline, new: Headline) -> list[Stage]:
    """The trials are deterministic. What a stochastic forecast's median adds to them changes in a last stage."""
    if old.deterministic_catch is None and new.deterministic_catch is None:
        return done
    added_before, added_now = (headline.catch - _deterministic_catch(headline) for headline in (old, new))
    done = [replace(stage, catch=stage.catch + added_before) for stage in done]
    return [*done, Stage("simulation", new.catch, added_now - added_before)]


class _Adviser:
    """It keeps the last fit, since the later stages change only what follows the assessment."""

    def __init__(self) -> None:
        self._last: tuple[Trial, Tuned] | None = None

    def catch(self, trial: Trial) -> float:
        if self._last is None or not trial.is_assessed_as(self._last[0]):
            self._last = (trial, trial.assess())
        return trial.catch(self._last[1])


def _try_stage(name: str, make_trial: Callable[[], Trial], adviser: _Adviser, catch_before: float) -> Stage:
    try:
        catch = adviser.catch(make_trial())
    except YearclassError as error:
        # The whole problem: the `reason` of a method that is unsuited would not name the method.
        return Stage(name, catch_before, 0.0, error.problems[0].replace("`", ""))
    if np.isclose(catch, catch_before, rtol=_SAME, atol=0):
        return Stage(name, catch_before, 0.0)
    return Stage(name, catch, catch - catch_before)


class _Trials:
    """Each is the one before, with one more thing taken from the new edition. Making one may fail."""

    def __init__(self, old: Edition, new: Edition) -> None:
        self.old = old
        self.new = new
        self.same_year = (old.headline.year, old.stock.years[-1]) == (new.headline.year, new.stock.years[-1])
        self.new_names = carry_over.renamed_fleets(old.stock, new.stock)
        self.old_settings = carry_over.with_fleets_renamed(old.settings, self.new_names)
        self.carried_settings = carry_over.brought_up_to_date(self.old_settings, new.settings, same_year=self.same_year)
        self.tac = old.headline.last_tac if new.headline.last_tac is None else new.headline.last_tac
        # A new year comes with its TAC.
        self.tac_with_the_data = old.headline.last_tac if self.same_year else self.tac

    def in_order(self) -> dict[str, Callable[[], Trial]]:
        trials: dict[str, Callable[[], Trial]] = {
            "software": lambda: self.old.trial,
            "revised_data": self.revised_data,
            "new_year": lambda: self.new_year,
            "fleets": lambda: self.with_new_fleets,
            "tac": lambda: replace(self.with_new_fleets, tac=self.tac),
            "assessment_settings": self.with_new_settings,
            "forecast_assumptions": lambda: self.with_new_settings(*_FORECAST_SECTIONS),
            "reference_points": self.with_new_points,
            "advice_rule": lambda: self.new.trial,
        }
        # One that changes nothing would only repeat a failure of the stage before it.
        if carry_over.with_the_old_fleets(self.new.stock, self.old.stock, self.new_names) is self.new.stock:
            del trials["fleets"]
        if self.tac == self.tac_with_the_data:
            del trials["tac"]
        return trials

    def revised_data(self) -> Trial:
        """The new files, as far as the old ones went."""
        old = self.old
        if self.new_year.stock.years[-1] < old.stock.years[-1]:
            raise YearclassError("The new data end before the old.")
        stock = carry_over.as_far_as(self.new_year.stock, old.stock, self.new_names)
        sam = carry_over.old_model_for(stock, old.sam, self.new_names)
        if self.same_year:
            return replace(self.new_year, stock=stock, sam=sam)
        stock = carry_over.with_old_terminal_f(stock, old.stock)
        return replace(old.trial, stock=stock, settings=self.old_settings, sam=sam)

    @cached_property
    def new_stock(self) -> Stock:
        """The whole of the new files, under the old choices."""
        new = self.new
        data = carry_over.new_files_with_old_choices(self.old_settings.data, new.settings.data)
        if data == new.settings.data and self.old_settings.fbar_ages == new.settings.fbar_ages:
            return new.stock
        return new.read.stock(self.old_settings.model_copy(update={"data": data}))

    @cached_property
    def new_year(self) -> Trial:
        """All the years of the new files, for the old fleets."""
        return self._with_data(carry_over.with_the_old_fleets(self.new_stock, self.old.stock, self.new_names))

    @cached_property
    def with_new_fleets(self) -> Trial:
        trial = self._with_data(self.new_stock)
        settings = carry_over.without_lost_fleets(trial.settings, trial.stock)
        return replace(trial, settings=settings, sam=carry_over.with_new_fleets(trial.sam, self.new.sam))

    def _with_data(self, stock: Stock) -> Trial:
        sam = carry_over.with_later_weights(carry_over.old_model_for(stock, self.old.sam, self.new_names), self.new.sam)
        trial = Trial(stock, self.carried_settings, self.old.points, self.tac_with_the_data, self.new.read, sam)
        return self._with_old_weights(trial)

    def _with_old_weights(self, trial: Trial) -> Trial:
        """Within a year, other weights are a change of the forecast's assumptions. A new year comes with its own."""
        if not self.same_year:
            return trial
        return replace(trial, old_files=lambda: self.old.read.forecast(trial.stock, trial.settings))

    def with_new_settings(self, *sections: str) -> Trial:
        """The new stock, with the new settings of the assessment and of these `sections`."""
        taken = {key: value for key, value in self.new.settings if key in ("cohort", "tuning", *sections)}
        settings = carry_over.without_lost_fleets(self.carried_settings, self.new.stock).model_copy(update=taken)
        still_old = frozenset({"points", "forecast", "advice"} - set(sections))
        old_fs = OldFs(self.old.stock.fbar_ages, still_old)
        trial = Trial(self.new.stock, settings, self.old.points, self.tac, self.new.read, self.new.sam, old_fs)
        return trial if "forecast" in sections else self._with_old_weights(trial)

    def with_new_points(self) -> Trial:
        old_fs = OldFs(self.old.stock.fbar_ages, frozenset({"advice"}))
        return replace(self.with_new_settings(*_FORECAST_SECTIONS), points=self.new.points, old_fs=old_fs)

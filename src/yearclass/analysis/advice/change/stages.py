"""From one advice to the next, changing one thing at a time. Each stage's share depends on this order."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from yearclass.analysis.advice.change import carry_over
from yearclass.analysis.advice.change.edition import Edition, Trial
from yearclass.analysis.assessment.case import Tuned
from yearclass.errors import YearclassError

_SAME = 1e-7  # relative
_ONLY_IF_THEY_MATTER = ("software", "advice_rule")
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
    catch = old.headline.catch
    adviser = _Adviser()
    for name, make_trial in _Trials(old, new).in_order().items():
        stage = _try_stage(name, make_trial, adviser, catch)
        if stage.change or stage.reason or name not in _ONLY_IF_THEY_MATTER:
            done.append(stage)
        catch = stage.catch
    advised = new.headline.catch
    if not np.isclose(advised, catch, rtol=10 * _SAME, atol=0):
        done.append(Stage("unexplained", advised, advised - catch))
    return done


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
        self.same_year = old.headline.year == new.headline.year
        self.new_names = carry_over.renamed_fleets(old.stock, new.stock)
        self.old_settings = carry_over.with_fleets_renamed(old.settings, self.new_names)
        self.carried_settings = carry_over.brought_up_to_date(self.old_settings, new.settings, same_year=self.same_year)
        self.tac = old.headline.last_tac if new.headline.last_tac is None else new.headline.last_tac

    def in_order(self) -> dict[str, Callable[[], Trial]]:
        return {
            "software": lambda: self.old.trial,
            "revised_data": self.revised_data,
            "new_year": lambda: self.new_year,
            "assessment_settings": self.with_new_settings,
            "forecast_assumptions": lambda: self.with_new_settings(*_FORECAST_SECTIONS),
            "reference_points": lambda: replace(self.with_new_settings(*_FORECAST_SECTIONS), points=self.new.points),
            "advice_rule": lambda: self.new.trial,
        }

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
    def new_year(self) -> Trial:
        """The whole of the new files, under the old choices."""
        new = self.new
        data = carry_over.new_files_with_old_choices(self.old_settings.data, new.settings.data)
        if data == new.settings.data and self.old_settings.fbar_ages == new.settings.fbar_ages:
            stock = new.stock
        else:
            stock = new.read.stock(self.old_settings.model_copy(update={"data": data}))
        sam = carry_over.with_later_weights(carry_over.old_model_for(stock, self.old.sam, self.new_names), new.sam)
        return Trial(stock, self.carried_settings, self.old.points, self.tac, new.read, sam)

    def with_new_settings(self, *sections: str) -> Trial:
        """The new stock, with the new settings of the assessment and of these `sections`."""
        taken = {key: value for key, value in self.new.settings if key in ("cohort", "tuning", *sections)}
        settings = self.carried_settings.model_copy(update=taken)
        return Trial(self.new.stock, settings, self.old.points, self.tac, self.new.read, self.new.sam)

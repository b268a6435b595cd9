"""SAM's default configuration for a stock."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from yearclass.errors import SettingError
from yearclass.inputs.fleets.follows import followed_ages, in_words
from yearclass.inputs.records import Fleet, Follows
from yearclass.inputs.sam.observations import observations
from yearclass.inputs.sam.set_up import FleetSetUp, Keys, SamSetUp
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Mask
from yearclass.models.state_space.model import UNUSED, Measure
from yearclass.settings.sam import CATCH

BIOMASS_MEASURES: dict[str, Measure] = {"ssb": "ssb", "tsb": "total_biomass", "exploitable": "fishable_biomass"}
_OF_ALL_AGES: dict[str, Measure] = {"ssb": "ssb", "biomass": "total_biomass", "numbers": "total_numbers"}


def default_set_up(
    stock: Stock, exclude_fleets: Collection[str] = (), biomass_indices: Mapping[str, str] | None = None
) -> SamSetUp:
    """For any stock. Surveys are cut to its ages and years, and one with nothing left is left out.

    `exclude_fleets` and `biomass_indices` are the settings of those names under `tuning`.
    """
    surveys = []
    for fleet in stock.fleets:
        survey = plain_survey(stock, fleet)
        if fleet.name in exclude_fleets or not has_observations(stock, survey):
            continue
        if fleet.ages is None:
            survey = survey.changed(measures=measure_of(stock, fleet, biomass_indices or {}))
        surveys.append(survey)
    return with_default_keys(stock, surveys)


def stated_measure(stock: Stock, follows: Follows) -> Measure | None:
    """None for an index of only some ages, which the model does not have."""
    return _OF_ALL_AGES[follows.measure] if followed_ages(stock, follows).all() else None


def measure_of(stock: Stock, fleet: Fleet, biomass_indices: Mapping[str, str]) -> Measure:
    """What an index without ages follows: by `tuning.biomass_indices`, or else by the data, or else SSB."""
    if fleet.name in biomass_indices or fleet.follows is None:
        return BIOMASS_MEASURES[biomass_indices.get(fleet.name, "ssb")]
    measure = stated_measure(stock, fleet.follows)
    if measure is None:
        raise SettingError(
            "tuning.method",
            f"is sam, which has no index of {in_words(fleet.follows)}, as {fleet.name} is. Use adapt; or name it in "
            f"tuning.exclude_fleets; or choose the nearest that sam has, in tuning.sam.fleets.{fleet.name}.measures.",
        )
    return measure


def plain_survey(stock: Stock, fleet: Fleet, limits: tuple[int, int] | None = None) -> FleetSetUp:
    """On those of its ages that the stock has and that lie within `limits`, and as yet without keys."""
    if fleet.ages is None:
        return _without_keys(fleet.name, "ssb", (), plus_group=False)
    ages = np.intersect1d(fleet.ages, stock.ages)
    if limits:
        ages = ages[(ages >= limits[0]) & (ages <= limits[1])]
    is_marked = fleet.plus_group and fleet.ages[-1] in ages
    plus_group = stock.plus_group if stock.ages[-1] in ages else is_marked
    return _without_keys(fleet.name, "numbers_at_age", ages.tolist(), plus_group=bool(plus_group))


def has_observations(stock: Stock, survey: FleetSetUp) -> bool:
    if survey.measures == "numbers_at_age" and not survey.ages:
        return False
    return bool(observations(stock, survey).known.any())


def with_default_keys(stock: Stock, surveys: Sequence[FleetSetUp]) -> SamSetUp:
    age_count = len(stock.ages)
    catch = _without_keys(CATCH, "catch_at_age", stock.ages.tolist(), plus_group=stock.plus_group)
    fleets = [catch.changed(sd_keys=[0] * age_count)]
    first_catchability = 0
    for number, survey in enumerate(surveys, start=1):
        observed: Mask = np.ones(len(survey.sd_keys), dtype=bool)
        if has_observations(stock, survey):
            observed = np.asarray(observations(stock, survey).known.any(axis=0))
        catchability = [first_catchability + max(key, 0) for key in _own_but_two_oldest(observed)]
        fleets.append(survey.changed(sd_keys=[number] * len(observed), catchability_keys=catchability))
        first_catchability = max(catchability) + 1
    caught = np.asarray((stock.catch_numbers > 0).any(axis=0))
    return SamSetUp(
        fleets=tuple(fleets),
        f_keys=tuple(np.where(caught, _own_but_two_oldest(caught), UNUSED).tolist()),
        f_sd_keys=(0,) * age_count,
        numbers_sd_keys=(0,) + (1,) * (age_count - 1),
    )


def _own_but_two_oldest(observed: Mask) -> Keys:
    """An age that is never observed could not tell a parameter of its own, so it takes the key of the age before."""
    keys = np.cumsum(observed) - 1
    return tuple(np.minimum(keys, max(keys[-1] - 1, 0)).tolist())


def _without_keys(name: str, measures: Measure, ages: Sequence[int], *, plus_group: bool) -> FleetSetUp:
    unused = (UNUSED,) * max(len(ages), 1)
    return FleetSetUp(
        name=name,
        measures=measures,
        ages=tuple(ages),
        plus_group=plus_group,
        sd_keys=unused,
        catchability_keys=unused,
        power_keys=unused,
        variance_link_keys=unused,
    )

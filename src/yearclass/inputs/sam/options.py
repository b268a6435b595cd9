"""The options that the settings give by fleet name and age, as SAM's keys. They win over `model.cfg`."""

from collections.abc import Sequence

from yearclass.errors import SettingError
from yearclass.inputs.sam.defaults import BIOMASS_MEASURES
from yearclass.inputs.sam.set_up import FleetSetUp, Keys, ProcessSetUp, SamSetUp
from yearclass.inputs.stock import Stock
from yearclass.models.state_space.model import UNUSED, Modelled
from yearclass.models.state_space.parameters import MEASURES_WITH_A_POWER, TOTALS_OF_THE_CATCH
from yearclass.settings.assessment import Tuning
from yearclass.settings.sam import CATCH, Groups, Sam, SamFleet, span_limits
from yearclass.wording import named

_STRUCTURES = {"independent": "ID", "ar": "AR", "unstructured": "US"}
_OF_SURVEYS = ("ages", "years", "plus_group", "catchability_groups", "power_groups", "measures")
_OF_AGES = ("ages", "plus_group", "catchability_groups", "sd_groups", "correlation", "correlation_groups")
_COUPLED_ACROSS_FLEETS = ("sd_keys", "catchability_keys", "power_keys", "correlation_keys")
_NEW = 1_000_000  # above any key of a configuration; the keys are numbered afresh at the end


def check_fleet_options(stock: Stock, settings: Sam) -> None:
    fleets = {fleet.name: fleet for fleet in stock.fleets}
    if CATCH in fleets:
        raise SettingError("tuning.method", f"is sam, where `{CATCH}` names the catch. Rename the survey of that name.")
    for name, options in settings.fleets.items():
        setting = f"tuning.sam.fleets.{name}"
        if name != CATCH and name not in fleets:
            raise SettingError(setting, f"is no fleet. The fleets are: {'; '.join([CATCH, *fleets])}.")
        unsuited: tuple[str, ...]
        if name == CATCH:
            unsuited, kind = _OF_SURVEYS, "the catch"
        elif fleets[name].ages is None:
            unsuited, kind = _OF_AGES, "an index without ages"
        else:
            unsuited, kind = ("measures",), "a survey by age"
        for key in unsuited:
            if getattr(options, key) != getattr(SamFleet(), key):
                raise SettingError(f"{setting}.{key}", f"does not apply to {kind}. Remove it.")


def with_options(set_up: SamSetUp, stock: Stock, tuning: Tuning) -> SamSetUp:
    settings = tuning.sam
    set_up = _with_fishing(set_up, settings)
    set_up = _with_numbers(set_up, settings, stock)
    if settings.scaled_catch_years is not None:
        set_up = set_up.changed(scale_keys=_scale_keys(settings.scaled_catch_years, stock))
    if settings.modelled is not None:
        processes = {name: set_up.processes.get(name) or _process(name, len(stock.ages)) for name in settings.modelled}
        set_up = set_up.changed(processes=processes)

    fleets = []
    for number, fleet in enumerate(set_up.fleets, start=1):
        options = settings.fleets.get(fleet.name, SamFleet())
        if fleet.name in tuning.biomass_indices and not fleet.ages and options.measures is None:
            options = options.model_copy(update={"measures": BIOMASS_MEASURES[tuning.biomass_indices[fleet.name]]})
        fleets.append(_with_fleet_options(fleet, options, stock, number * _NEW))
    for field in _COUPLED_ACROSS_FLEETS:
        if any(key >= _NEW for fleet in fleets for key in getattr(fleet, field)):
            renumbered = _renumbered([getattr(fleet, field) for fleet in fleets])
            fleets = [fleet.changed(**{field: keys}) for fleet, keys in zip(fleets, renumbered, strict=True)]
    set_up = set_up.changed(fleets=fleets)
    _check_fished_ages_have_keys(set_up)
    _check_correlated_ages_are_neighbours(set_up)
    return set_up


def _check_correlated_ages_are_neighbours(set_up: SamSetUp) -> None:
    catch = set_up.fleets[0]
    fished = [age for age, state in zip(catch.ages, set_up.f_keys, strict=True) if state != UNUSED]
    between = [age for age in range(fished[0], fished[-1]) if age not in fished]
    if between and catch.correlation == "AR":
        raise SettingError(
            "tuning.sam.fleets.catch.correlation",
            f"is AR here or in the configuration, which cannot reach across the unfished {named('age', between)}. Set "
            "it to independent, or give every age between the fished ones an F.",
        )


def _check_fished_ages_have_keys(set_up: SamSetUp) -> None:
    """An option can give an F of its own to an age for which `model.cfg` had no need of a key."""
    catch = set_up.fleets[0]
    for position, (age, state) in enumerate(zip(catch.ages, set_up.f_keys, strict=True)):
        if state == UNUSED:
            continue
        has_own_steps = state not in set_up.f_keys[:position] and set_up.f_correlation != "separable"
        has_older_neighbour = catch.correlation == "AR" and max(set_up.f_keys[position + 1 :], default=UNUSED) != UNUSED
        if has_own_steps and set_up.f_sd_keys[position] == UNUSED:
            lacking = "f_sd_groups"
        elif catch.sd_keys[position] == UNUSED and not (catch.weights_are_variances or catch.proportions_and_total):
            lacking = "fleets.catch.sd_groups"
        elif has_older_neighbour and catch.correlation_keys[position] == UNUSED:
            lacking = "fleets.catch.correlation_groups"
        else:
            continue
        raise SettingError(
            f"tuning.sam.{lacking}", f"is needed, since the configuration has no such key for age {age}. Give it too."
        )


def _members(groups: Groups, values: Sequence[int], setting: str, noun: str = "age") -> list[list[int]]:
    """The ages or years of each group."""
    members = []
    for group in groups:
        first, last = span_limits(group)
        if first not in values or (last is not None and last not in values):
            raise SettingError(setting, f"has {group}, but there are only {named(noun, values)}. Choose among those.")
        members.append([value for value in values if first <= value <= (values[-1] if last is None else last)])
    return members


def _group_keys(groups: Groups, values: Sequence[int], setting: str, noun: str = "age") -> dict[int, int]:
    """Each grouped age or year, with the number of its group."""
    keys: dict[int, int] = {}
    for key, members in enumerate(_members(groups, values, setting, noun)):
        if twice := [value for value in members if value in keys]:
            raise SettingError(setting, f"has {named(noun, twice)} in two groups. Put each {noun} in one at most.")
        keys |= dict.fromkeys(members, key)
    return keys


def _shared_or_own(groups: Groups, ages: Sequence[int], setting: str, first_key: int = 0) -> Keys:
    grouped = _group_keys(groups, ages, setting)
    (keys,) = _renumbered([tuple(grouped.get(age, len(groups) + age) for age in ages)])
    return tuple(first_key + key for key in keys)


def _renumbered(rows: Sequence[Keys]) -> list[Keys]:
    """From 0, in the order in which they first appear."""
    numbers = {UNUSED: UNUSED}
    for row in rows:
        for key in row:
            numbers.setdefault(key, len(numbers) - 1)
    return [tuple(numbers[key] for key in row) for row in rows]


def _with_fishing(set_up: SamSetUp, settings: Sam) -> SamSetUp:
    ages = set_up.fleets[0].ages
    if settings.f_groups is not None or settings.unfished_ages is not None:
        unfished = [age for age, key in zip(ages, set_up.f_keys, strict=True) if key == UNUSED]
        if settings.unfished_ages is not None:
            unfished = list(_group_keys(settings.unfished_ages, ages, "tuning.sam.unfished_ages"))
        if len(unfished) == len(ages):
            raise SettingError("tuning.sam.unfished_ages", "leaves no age fished. Name fewer.")
        keys = tuple(_NEW + age if key == UNUSED else key for age, key in zip(ages, set_up.f_keys, strict=True))
        if settings.f_groups is not None:
            keys = _shared_or_own(settings.f_groups, ages, "tuning.sam.f_groups")
        keys = tuple(UNUSED if age in unfished else key for age, key in zip(ages, keys, strict=True))
        set_up = set_up.changed(f_keys=_renumbered([keys])[0])
    if settings.f_sd_groups is not None:
        set_up = set_up.changed(f_sd_keys=_shared_or_own(settings.f_sd_groups, ages, "tuning.sam.f_sd_groups"))
    if settings.f_correlation is not None:
        set_up = set_up.changed(f_correlation=settings.f_correlation)
    return set_up


def _with_numbers(set_up: SamSetUp, settings: Sam, stock: Stock) -> SamSetUp:
    if settings.numbers_sd_groups is not None:
        keys = _shared_or_own(settings.numbers_sd_groups, stock.ages.tolist(), "tuning.sam.numbers_sd_groups")
        set_up = set_up.changed(numbers_sd_keys=keys)
    if settings.recruitment is not None:
        set_up = set_up.changed(recruitment=settings.recruitment)
    if settings.recruitment_breaks is not None:
        setting = "tuning.sam.recruitment_breaks"
        possible = stock.model_years[2:]
        if settings.recruitment_breaks and set_up.recruitment != "constant":
            raise SettingError(setting, "applies only to `recruitment: constant`. Set that, or remove this.")
        if outside := [year for year in settings.recruitment_breaks if year not in possible]:
            raise SettingError(setting, f"has {outside[0]}. Choose among {named('year', possible)}.")
        set_up = set_up.changed(recruitment_breaks=[year - 1 for year in sorted(set(settings.recruitment_breaks))])
    return set_up


def _scale_keys(groups: Groups, stock: Stock) -> list[tuple[int, Keys]]:
    keys = _group_keys(groups, stock.years.tolist(), "tuning.sam.scaled_catch_years", "year")
    if len(keys) == len(stock.years):
        raise SettingError(
            "tuning.sam.scaled_catch_years", "has every year, so nothing tells the size of the stock. Leave some out."
        )
    return [(year, (key,) * len(stock.ages)) for year, key in sorted(keys.items())]


def _process(name: Modelled, age_count: int) -> ProcessSetUp:
    """A mean for each age, and one SD of the observations."""
    return ProcessSetUp(mean_keys=tuple(range(age_count)), sd_keys=None if name == "maturity" else (0,) * age_count)


def _with_fleet_options(fleet: FleetSetUp, options: SamFleet, stock: Stock, new_key: int) -> FleetSetUp:
    setting = f"tuning.sam.fleets.{fleet.name}"
    if options.measures is not None:
        fleet = _measuring(fleet, options.measures, new_key)
    if options.plus_group is not None:
        if fleet.ages[-1] == stock.ages[-1] and options.plus_group != stock.plus_group:
            raise SettingError(
                f"{setting}.plus_group",
                f"differs from the catch, though both reach age {fleet.ages[-1]}. Remove it, or end the survey's "
                "`ages` earlier.",
            )
        fleet = fleet.changed(plus_group=options.plus_group)
    if options.catchability_groups is not None:
        keys = _shared_or_own(options.catchability_groups, fleet.ages, f"{setting}.catchability_groups", new_key)
        fleet = fleet.changed(catchability_keys=keys)
    if options.sd_groups is not None:
        fleet = fleet.changed(sd_keys=_shared_or_own(options.sd_groups, fleet.ages, f"{setting}.sd_groups", new_key))
    if options.power_groups is not None:
        fleet = fleet.changed(power_keys=_power_keys(fleet, options.power_groups, stock, new_key))
    return _with_correlation(fleet, options, new_key)


def _measuring(fleet: FleetSetUp, measures: str, new_key: int) -> FleetSetUp:
    """A total of the catch has neither a catchability nor an SD of its own."""
    if measures in TOTALS_OF_THE_CATCH:
        return fleet.changed(measures=measures, catchability_keys=[UNUSED], sd_keys=[UNUSED])
    if fleet.measures in TOTALS_OF_THE_CATCH:
        fleet = fleet.changed(catchability_keys=[new_key], sd_keys=[new_key])
    return fleet.changed(measures=measures)


def _power_keys(fleet: FleetSetUp, groups: Groups, stock: Stock, new_key: int) -> Keys:
    """An index without ages covers them all, so any group gives it a power."""
    setting = f"tuning.sam.fleets.{fleet.name}.power_groups"
    if groups and fleet.measures not in MEASURES_WITH_A_POWER:
        raise SettingError(setting, f"does not apply to an index of {fleet.measures}. Remove it.")
    keys = _group_keys(groups, fleet.ages or stock.ages.tolist(), setting)
    if not fleet.ages:
        return (new_key if keys else UNUSED,)
    return tuple(new_key + keys[age] if age in keys else UNUSED for age in fleet.ages)


def _with_correlation(fleet: FleetSetUp, options: SamFleet, new_key: int) -> FleetSetUp:
    if options.correlation is None and options.correlation_groups is None:
        return fleet
    setting = f"tuning.sam.fleets.{fleet.name}"
    structure = _STRUCTURES[options.correlation] if options.correlation else fleet.correlation
    if structure != "ID" and len(fleet.ages) < 2:
        raise SettingError(f"{setting}.correlation", "needs two ages at least. Remove it.")
    if structure != "AR":
        if options.correlation_groups is not None:
            raise SettingError(f"{setting}.correlation_groups", "applies only to `correlation: ar`. Set that too.")
        return fleet.changed(correlation=structure, correlation_keys=())
    if options.correlation_groups is None:
        keys = fleet.correlation_keys if fleet.correlation == "AR" else (new_key,) * (len(fleet.ages) - 1)
        return fleet.changed(correlation=structure, correlation_keys=keys)

    # A key joins an age to the next, so a group's last age takes none from it.
    setting += ".correlation_groups"
    groups = _members(options.correlation_groups, fleet.ages, setting)
    if any(len(group) < 2 for group in groups):
        raise SettingError(setting, "has a group of one age. Give spans of neighbours, as in [1-2, 2+].")
    younger_ages = tuple(f"{group[0]}-{group[-2]}" for group in groups)
    keys = _shared_or_own(younger_ages, fleet.ages[:-1], setting, new_key)
    return fleet.changed(correlation=structure, correlation_keys=keys)

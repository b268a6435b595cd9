"""Which surveys the model takes, and at which ages and years."""

from dataclasses import replace

from yearclass.errors import SettingError
from yearclass.inputs.caveats import UNUSED_INDEX
from yearclass.inputs.fleets.follows import in_words
from yearclass.inputs.places import on_line
from yearclass.inputs.records import Fleet, Follows
from yearclass.inputs.sam.cfg import Cfg
from yearclass.inputs.sam.cfg_names import refuse_fleets_without_keys
from yearclass.inputs.sam.configuration import fleet_count
from yearclass.inputs.sam.defaults import has_observations, measure_of, plain_survey, stated_measure
from yearclass.inputs.sam.set_up import FleetSetUp, SamSetUp
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, named_ages
from yearclass.notes import Notes
from yearclass.settings.assessment import Tuning
from yearclass.settings.sam import CATCH, SamFleet
from yearclass.wording import counted, named


def chosen_surveys(stock: Stock, tuning: Tuning, cfg: Cfg | None, notes: Notes) -> list[FleetSetUp]:
    """Without keys as yet. An excluded survey is among them if the configuration has a row for it."""
    counted_in_cfg = fleet_count(cfg) if cfg else None
    fleets = [fleet for fleet in stock.fleets if fleet.name not in tuning.exclude_fleets]
    if cfg and counted_in_cfg:
        count, entry = counted_in_cfg
        if count == 1 + len(stock.fleets):
            fleets = list(stock.fleets)
        elif count != 1 + len(fleets):
            refuse_fleets_without_keys(cfg, 1 + len(fleets))
            remedy = "Add the surveys that are missing, or remove their rows."
            if count < 1 + len(fleets):
                remedy = "Add the rows, or name the surveys that it does not use in tuning.exclude_fleets."
            names = "; ".join([CATCH, *(fleet.name for fleet in fleets)])
            raise entry.error(
                f"is for {counted(count, 'fleet')}, but the data have {1 + len(fleets)}: {names}. {remedy}"
            )

    surveys = []
    for row, fleet in enumerate(fleets, start=1):
        options = tuning.sam.fleets.get(fleet.name, SamFleet())
        survey = _survey(stock, fleet, options, _keyed_ages(cfg, row, stock, fleet, options, notes))
        is_settled_later = _is_told_what_it_measures(fleet.name, tuning, cfg) or fleet.name in tuning.exclude_fleets
        if fleet.ages is None:
            as_stated = replace(fleet, follows=None) if is_settled_later else fleet
            survey = survey.changed(measures=measure_of(stock, as_stated, tuning.biomass_indices))
        if has_observations(stock, survey):
            surveys.append(survey)
        elif counted_in_cfg or fleet.name in tuning.sam.fleets:
            raise SettingError(
                f"tuning.sam.fleets.{fleet.name}" if fleet.name in tuning.sam.fleets else "tuning.sam.config",
                f"sets up {fleet.name}, which has no value in the years and ages that are used. Widen them, or remove "
                "what is given for it and name it in tuning.exclude_fleets.",
            )
        else:
            notes.warn(
                Message("{fleet} has no value in the model's years and ages, and is not used.", fleet=fleet.name),
                plain=UNUSED_INDEX,
            )
    return surveys


def _survey(stock: Stock, fleet: Fleet, options: SamFleet, keyed_ages: tuple[int, int] | None) -> FleetSetUp:
    if options.ages and (fleet.ages is None or not set(options.ages) <= set(fleet.ages) & set(stock.ages)):
        has = "no ages" if fleet.ages is None else named("age", fleet.ages)
        raise SettingError(
            f"tuning.sam.fleets.{fleet.name}.ages",
            f"is {options.ages[0]} to {options.ages[1]}, but the survey has {has} and the stock "
            f"{named('age', stock.ages)}. Choose ages that both have.",
        )
    return plain_survey(stock, fleet, options.ages or keyed_ages).changed(years=options.years)


def _keyed_ages(
    cfg: Cfg | None, row: int, stock: Stock, fleet: Fleet, options: SamFleet, notes: Notes
) -> tuple[int, int] | None:
    """A group's script often trims a survey before the fit, and then only the keys show its ages."""
    if cfg is None or fleet.ages is None or options.ages:
        return None
    keyed = set()
    for name in ("keyLogFpar", "keyVarObs"):
        entry = cfg.given(name)
        if entry is None or row >= len(entry.rows) or len(entry.rows[row]) != len(stock.ages):
            return None
        keyed |= {int(age) for age, word in zip(stock.ages, entry.rows[row], strict=True) if word.number >= 0}
    available = set(fleet.ages.tolist()) & set(stock.ages.tolist())
    keyed &= available
    if not keyed:
        return None
    if unused := [age for age in available if not min(keyed) <= age <= max(keyed)]:
        notes.warn(
            Message(
                "{place} has no keys for {fleet} at {ages}, so the survey is taken to have been cut to the other ages.",
                place=on_line(cfg.source, cfg.entries["keyLogFpar"].rows[row][0].line),
                fleet=fleet.name,
                ages=named_ages(unused),
            ),
            f"tuning.sam.fleets.{fleet.name}.ages",
        )
    return min(keyed), max(keyed)


def note_surveys(set_up: SamSetUp, stock: Stock, tuning: Tuning, cfg: Cfg | None, notes: Notes) -> None:
    fleets = {fleet.name: fleet for fleet in stock.fleets}
    for survey in set_up.fleets[1:]:
        if survey.name in tuning.exclude_fleets:
            continue
        fleet = fleets[survey.name]
        setting = f"tuning.sam.fleets.{survey.name}"
        if fleet.ages is not None:
            _note_ages(survey, fleet.ages.tolist(), setting, notes)
            _warn_of_lost_plus_group(survey, fleet, tuning, notes)
        elif fleet.follows is not None:
            _note_stated_measure(stock, survey, fleet.follows, notes)
        elif not _is_told_what_it_measures(survey.name, tuning, cfg):
            notes.warn(
                Message("{fleet} has no ages, and is taken to follow SSB.", fleet=fleet.name), f"{setting}.measures"
            )
        first, last = survey.years
        if cut := [year for year in fleet.years.tolist() if not (first or year) <= year <= (last or year)]:
            notes.assume(
                Message("{fleet} is not used in {years:spans}.", fleet=fleet.name, years=cut), f"{setting}.years"
            )


def _note_stated_measure(stock: Stock, survey: FleetSetUp, follows: Follows, notes: Notes) -> None:
    what = in_words(follows)
    if survey.measures == stated_measure(stock, follows):
        message = Message("{fleet} has no ages, and is taken to follow {what}.", fleet=survey.name, what=what)
        notes.assume(message, f"data.fleets.{survey.name}.follows")
    else:
        message = Message(
            "{fleet} is taken to follow {what}, though the data say that it follows {stated}.",
            fleet=survey.name,
            what=f"`{survey.measures}`",
            stated=what,
        )
        notes.warn(message, f"tuning.sam.fleets.{survey.name}.measures")


def _warn_of_lost_plus_group(survey: FleetSetUp, fleet: Fleet, tuning: Tuning, notes: Notes) -> None:
    assert fleet.ages is not None
    is_chosen = tuning.sam.fleets.get(fleet.name, SamFleet()).plus_group is not None
    if fleet.plus_group and survey.ages[-1] == fleet.ages[-1] and not (survey.plus_group or is_chosen):
        message = Message(
            "Age {age} of {fleet} is a plus group in the data, but the model takes it as a single age.",
            age=fleet.ages[-1],
            fleet=fleet.name,
        )
        notes.warn(message, f"tuning.sam.fleets.{fleet.name}.plus_group")


def _is_told_what_it_measures(name: str, tuning: Tuning, cfg: Cfg | None) -> bool:
    in_cfg = cfg is not None and cfg.given("keyBiomassTreat") is not None
    return in_cfg or name in tuning.biomass_indices or tuning.sam.fleets.get(name, SamFleet()).measures is not None


def _note_ages(survey: FleetSetUp, in_file: list[int], setting: str, notes: Notes) -> None:
    last = survey.ages[-1]
    unused = [age for age in in_file if age not in survey.ages and not (survey.plus_group and age > last)]
    if unused:
        notes.assume(
            Message("{fleet} is not used at {ages}.", fleet=survey.name, ages=named_ages(unused)), f"{setting}.ages"
        )
    if survey.plus_group and in_file[-1] > last:
        message = Message(
            "The values of {fleet} at {ages} are summed into a plus group.",
            fleet=survey.name,
            ages=named_ages(age for age in in_file if age >= last),
        )
        notes.assume(message, f"{setting}.plus_group")
    elif survey.plus_group:
        notes.assume(
            Message("Age {age} of {fleet} is a plus group.", age=last, fleet=survey.name), f"{setting}.plus_group"
        )

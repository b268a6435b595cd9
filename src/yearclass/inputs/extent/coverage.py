"""The years and ages that a stock is read on, which depend on the settings and on the method."""

from dataclasses import dataclass
from pathlib import Path

from yearclass.errors import Problems
from yearclass.inputs.assembly.alignment import overrides
from yearclass.inputs.assembly.catches import at_most_all_landed
from yearclass.inputs.extent.changing_plus_group import warn_of_swollen_years, with_older_ages
from yearclass.inputs.extent.choices import choose_years
from yearclass.inputs.extent.external_years import external_years
from yearclass.inputs.extent.first_age import from_first_age
from yearclass.inputs.reading import Contents
from yearclass.inputs.records import Cells, Fleet, Matrix
from yearclass.inputs.sam import extent as sam
from yearclass.inputs.sam.cfg import Cfg, read_cfg
from yearclass.messages import Message
from yearclass.models.arrays import IntArray
from yearclass.notes import Notes
from yearclass.settings.data import Data


@dataclass(frozen=True)
class Coverage:
    """`ages` are from before any plus group is formed. `other_years` have a survey, but no catch."""

    years: IntArray
    ages: IntArray
    other_years: IntArray
    cfg: Cfg | None


def counted_catch(matrices: dict[str, Matrix]) -> Cells:
    """The catch numbers, or else the landings', on their own years and ages."""
    counted = matrices.get("catch_numbers") or matrices["landings_numbers"]
    assert counted.years is not None
    assert counted.ages is not None
    return counted.on(counted.years, counted.ages)


def choose_coverage(contents: Contents, fleets: list[Fleet], data: Data, notes: Notes, problems: Problems) -> Coverage:
    """It also brings the matrices of `contents` to those ages. After a problem, it is that of the catch's file."""
    catch = counted_catch(contents.matrices)
    years, ages, other_years, cfg = catch.years, catch.ages, catch.years[:0], None
    with problems.gather():
        contents.matrices = from_first_age(contents.matrices, catch, data, notes)
        catch = counted_catch(contents.matrices)
        ages, plus = catch.ages, data.plus_group
        if data.for_sam:
            cfg = read_cfg(Path(data.for_sam)) if isinstance(data.for_sam, str) else None
            ages = sam.model_ages(catch, fleets, contents.matrices, cfg, data.first_age, notes)
            plus = sam.plus_group_of(cfg, ages, plus)
        if isinstance(plus, int):
            contents.matrices = with_older_ages(contents.matrices, catch, plus, notes)
            catch = counted_catch(contents.matrices)

        if data.for_sam:
            contents.matrices = sam.from_age(contents.matrices, int(ages[0]))
            if "landed_share" in contents.matrices:
                contents.matrices["landed_share"] = at_most_all_landed(contents.matrices["landed_share"], notes)
            years = sam.catch_years(catch, data.years, notes)
            other_years = sam.survey_years(fleets, contents.matrices, catch, years, data.years, notes)
        elif data.for_external:
            years = external_years(catch, contents.matrices | overrides(data, ages, Notes(), Problems()), data, notes)
        else:
            years = choose_years(catch, data.years, notes, fill=fills_catches(data))
        warn_of_swollen_years(catch, years, notes)
        if data.missing_catches == "fill" and not fills_catches(data):
            notes.assume(
                Message("No catch is filled in, since this method bridges gaps itself."), "data.missing_catches"
            )
    return Coverage(years, ages, other_years, cfg)


def fills_catches(data: Data) -> bool:
    return data.missing_catches == "fill" and not (data.for_sam or data.for_external)

"""What a search has found, before and after the settings have their say."""

from dataclasses import dataclass, field
from pathlib import Path

from yearclass.errors import Problems
from yearclass.inputs.formats.bundle import Bundle
from yearclass.inputs.sheets import Sheet
from yearclass.inputs.source import Match, Source
from yearclass.notes import Notes

CATCHES = frozenset({"catch_numbers", "landings_numbers", "gear_catch"})
CATCH_WEIGHTS = frozenset({"catch_weights", "landings_weights"})


@dataclass
class Sources:
    """`found` lists each quantity's sources; only fleets can have several.

    `broken` quantities have a source that is unusable. Unless `complete`, some file of unknown content could
    not be opened. `paths` is every file that belongs to the stock, and `left_out` says why a file is not read.
    `borrowed` quantities come from another folder than the catches. `entry` is the file that stands for the whole
    stock, if the user named one.
    """

    folder: Path
    entry: Path | None = None
    index: Sheet | None = None
    found: dict[str, list[Source]] = field(default_factory=dict)
    broken: set[str] = field(default_factory=set)
    borrowed: set[str] = field(default_factory=set)
    paths: set[Path] = field(default_factory=set)
    left_out: dict[Path, str] = field(default_factory=dict)
    complete: bool = True
    has_tables: bool = False

    @property
    def catches(self) -> Source | None:
        return next((found[0] for name, found in self.found.items() if name in CATCHES), None)

    @property
    def bundle(self) -> Bundle | None:
        """Of the file that gives the catches, if that is another program's."""
        return self.catches.sheet.bundle if self.catches else None


@dataclass
class Offer:
    """What one folder or file holds. `programs` are other programs' files, which are not opened unless needed.

    What is `passed_over` could be read, but something else takes its place. If the offer `is_closed`, further files
    are `held_back`.
    """

    sources: Sources
    matches: list[Match] = field(default_factory=list)
    passed_over: list[Match] = field(default_factory=list)
    held_back: list[Match] = field(default_factory=list)
    is_closed: bool = False
    renamed: set[Path] = field(default_factory=set)  # known only without a prefix or suffix that the catches have too
    programs: list[Path] = field(default_factory=list)
    notes: Notes = field(default_factory=Notes)
    problems: Problems = field(default_factory=Problems)

    @property
    def quantities(self) -> set[str]:
        return {match.quantity for match in self.matches if match.quantity}

    @property
    def has_catches(self) -> bool:
        return bool(self.quantities & CATCHES)

    def fail(self, *problems: str) -> None:
        self.problems.add(*problems)
        self.sources.complete &= not problems


def essentials_lacking(quantities: set[str]) -> list[str]:
    """Those besides the catch numbers that no assessment can do without."""
    lacking = [name for name in ("natural_mortality", "maturity") if name not in quantities]
    if not quantities & CATCH_WEIGHTS:
        lacking += sorted(CATCH_WEIGHTS)
    return lacking

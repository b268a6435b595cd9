"""Files whose names share a prefix or a suffix, as `SOLE_cn.dat` and `SOLE_cw.dat` do, or `caa_pma.csv`."""

import re
from dataclasses import dataclass
from pathlib import Path

from yearclass.inputs.quantities import BY_SAM_NAME, quantity_named, words_of
from yearclass.inputs.sheets import Sheet

_WORD = re.compile(r"[^\W_]+")
_MOST_WORDS = 3  # of a quantity's name, as in `catch at age`
# Alone these also start the names of weights and totals.
_TOO_GENERAL = frozenset({"catch", "catches", "captures", "landings", "debarquements"})
_NOT_OBSERVED = frozenset(
    {"cv", "se", "sd", "var", "weight", "weights", "wt", "resid", "residuals", "fit", "fitted", "pred", "predicted"}
    | {"prop", "proportion", "proportions", "length", "len", "est", "estimated", "discards"}
)


@dataclass(frozen=True)
class Family:
    """`names` gives each sheet's name without what they share."""

    catches: Sheet
    names: dict[Sheet, str]

    @property
    def paths(self) -> set[Path]:
        return {sheet.path for sheet in self.names}

    @property
    def needs_sams_names(self) -> bool:
        """A Lowestoft suite may have the same endings, but then its type codes tell the files apart."""
        if self.names[self.catches] != "cn" or self.catches.heading is None:
            return False
        named = {name: sheet for sheet, name in self.names.items() if f"{name}.dat" in BY_SAM_NAME}
        codes = [sheet.heading.code if sheet.heading else 0 for sheet in named.values()]
        return "lf" in named or len(set(codes)) < len(codes)


def families_among(sheets: list[Sheet]) -> list[Family]:
    """One for each text file of catch numbers that has more to its name. The largest come first."""
    texts = [sheet for sheet in sheets if sheet.rows is None]
    families = []
    for catches in texts:
        if affixes := _affixes(catches.name.casefold()):
            names = {sheet: _between(sheet.name.casefold(), *affixes) for sheet in texts}
            families.append(Family(catches, {sheet: name for sheet, name in names.items() if name}))
    return sorted(families, key=lambda family: -len(family.names))


def _affixes(name: str) -> tuple[str, str] | None:
    """What stands before and after a name of catch numbers."""
    if name == "cn":  # SAM's names, with another extension
        return "", ""
    if quantity_named(name, has_ages=True) or _NOT_OBSERVED & set(words_of(name)):
        return None
    words = list(_WORD.finditer(name))
    for count in range(_MOST_WORDS, 0, -1):
        for first, last in zip(words, words[count - 1 :], strict=False):
            core = name[first.start() : last.end()]
            quantity = quantity_named(core, has_ages=True)
            if quantity in ("catch_numbers", "landings_numbers") and core not in _TOO_GENERAL:
                return name[: first.start()], name[last.end() :]
    for core in ("cn", "caa"):
        if name.endswith(core):  # with nothing between, as in `SOLEcn`
            return name.removesuffix(core), ""
    return None


def _between(name: str, prefix: str, suffix: str) -> str:
    if name.startswith(prefix) and name.endswith(suffix):
        return name.removeprefix(prefix).removesuffix(suffix)
    return ""

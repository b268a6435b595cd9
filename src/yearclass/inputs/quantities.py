"""The quantities that a stock's files may hold, and the codes and names by which each is recognised."""

import re
from dataclasses import dataclass
from typing import Literal

from yearclass.inputs.formats.tables.labels import folded, squeezed, without_unit
from yearclass.inputs.units.words import without_unit_words
from yearclass.messages import Message, in_context


@dataclass(frozen=True)
class Quantity:
    """`names` are those of ICES TAF, ICES working groups, FLR and French users, besides our own key."""

    label: Message
    kind: Literal["numbers", "weights", "totals", "share", "rate", "terminal", "fleets", "seasons"]
    code: int | None
    sam_name: str | None
    names: str


QUANTITIES = {
    "catch_numbers": Quantity(
        in_context("input", "catch numbers"),
        "numbers",
        25,
        "cn.dat",
        "catage canum catch.n caa catch_at_age captures_aux_ages captures_en_nombre",
    ),
    "catch_weights": Quantity(
        in_context("input", "catch weights"),
        "weights",
        26,
        "cw.dat",
        "wcatch weca catch.wt waa.catch catch_waa poids_captures",
    ),
    "catch_totals": Quantity(
        in_context("input", "total catch"), "totals", 24, None, "caton total_catch captures_totales"
    ),
    "landings_numbers": Quantity(
        in_context("input", "landings numbers"),
        "numbers",
        2,
        None,
        "latage lanum landings.n landings_at_age debarquements_aux_ages",
    ),
    "landings_weights": Quantity(
        in_context("input", "landings weights"),
        "weights",
        3,
        "lw.dat",
        "wlandings wland wela weland landings.wt poids_debarquements",
    ),
    "landings_totals": Quantity(
        in_context("input", "total landings"), "totals", 1, None, "laton total_landings debarquements_totaux"
    ),
    "discards_numbers": Quantity(
        in_context("input", "discard numbers"),
        "numbers",
        22,
        None,
        "datage disnum dinum discards.n discard_numbers discards_at_age rejets_aux_ages",
    ),
    "discards_weights": Quantity(
        in_context("input", "discard weights"),
        "weights",
        23,
        "dw.dat",
        "wdiscards wdisc wedis wedi discards.wt discard_weights poids_rejets",
    ),
    "discards_totals": Quantity(
        in_context("input", "total discards"), "totals", 21, None, "diston total_discards rejets_totaux"
    ),
    "landed_share": Quantity(in_context("input", "landed share"), "share", None, "lf.dat", "landfrac part_debarquee"),
    "stock_weights": Quantity(
        in_context("input", "stock weights"), "weights", 4, "sw.dat", "wstock west stock.wt waa poids_stock"
    ),
    "natural_mortality": Quantity(
        in_context("input", "natural mortality"), "rate", 5, "nm.dat", "natmort natmor m mortalite_naturelle"
    ),
    "maturity": Quantity(in_context("input", "maturity"), "share", 6, "mo.dat", "matprop propmat mat maa maturite"),
    "f_before_spawning": Quantity(
        in_context("input", "share of F before spawning"),
        "share",
        7,
        "pf.dat",
        "propf fprop harvest.spwn f_avant_ponte",
    ),
    "m_before_spawning": Quantity(
        in_context("input", "share of M before spawning"), "share", 8, "pm.dat", "propm mprop m.spwn m_avant_ponte"
    ),
    "oldest_f": Quantity(in_context("input", "F at the oldest age"), "terminal", 9, None, "fo"),
    "last_year_f": Quantity(in_context("input", "F in the last year"), "terminal", 10, None, "fn"),
    "tuning": Quantity(in_context("input", "tuning fleets"), "fleets", None, "survey.dat", ""),
    "survey_times": Quantity(in_context("input", "seasons of the surveys"), "seasons", None, None, "survey_timing"),
    "effort": Quantity(
        in_context("input", "effort by gear"), "fleets", None, None, "efforts effort_by_gear effort_par_engin"
    ),
    "gear_catch": Quantity(
        in_context("input", "catch at age by gear"),
        "fleets",
        None,
        None,
        "catch_by_gear catch_by_fleet catage_by_gear captures_par_engin",
    ),
}

BY_CODE = {quantity.code: name for name, quantity in QUANTITIES.items() if quantity.code}
BY_SAM_NAME = {quantity.sam_name: name for name, quantity in QUANTITIES.items() if quantity.sam_name}
# Another assessment's estimates of F and N, by code and by name.
RESULT_CODES = frozenset({12, 13, 27, 28})
RESULT_NAMES = frozenset({"stock", "stockn", "harvest", "natage", "fatage", "terminalf"})
# frasyr's names. Elsewhere `maa` is M at age and `waa` the catch weights, so they yield to any other name.
AMBIGUOUS_NAMES = frozenset({"maa", "waa"})


def _by_alias() -> dict[str, str]:
    quantity_of = {}
    for name, quantity in QUANTITIES.items():
        sam_stem = (quantity.sam_name or name).removesuffix(".dat")
        for alias in (name, name.removesuffix("s"), sam_stem, *quantity.names.split()):
            quantity_of[squeezed(alias)] = name
    return quantity_of


_BY_NAME = _by_alias()
_PARTS = {"catch": "catch", "catches": "catch", "captures": "catch", "landings": "landings"}
_PARTS |= {"debarquements": "landings", "discards": "discards", "rejets": "discards"}
_FLEET_WORD = re.compile(r"(surveys?|index|indices?|tuning|fleets?|cpue|lpue|campagnes?|ibts|bts|sns)[0-9]*")
_NOT_AN_INDEX = {"cv", "se", "sd", "var", "cov", "weight", "weights", "wt", "poids", "time", "timing", "maturity"}
_FILLER = frozenset({"de", "des", "du", "le", "dans", "moyen", "moyens"})
_SHORTEST_SUFFIX = 5  # letters; `west` or `m` at the end of a longer name proves nothing


def words_of(name: str) -> list[str]:
    return [word for word in re.split(r"[\W_]+", folded(without_unit(name))) if word and word not in _FILLER]


def quantity_named(name: str, *, has_ages: bool) -> str | None:
    """The quantity of a file, sheet, slot or column with exactly this name."""
    key = "".join(words_of(without_unit_words(name)))
    if key in _PARTS:
        return f"{_PARTS[key]}_{'numbers' if has_ages else 'totals'}"
    return _BY_NAME.get(key)


def quantity_suggested(name: str) -> str | None:
    """The quantity of a name with more to it, as in `survey_q1` or `sole_catage`."""
    words = words_of(without_unit_words(name))
    if "waa" in words and "catch" in words:
        return "catch_weights"
    if any(map(_FLEET_WORD.fullmatch, words)):
        if _NOT_AN_INDEX & set(words):
            return None
        return "effort" if {"effort", "efforts"} & set(words) else "tuning"
    for start in range(1, len(words)):
        ending = "".join(words[start:])
        is_telling = len(ending) >= _SHORTEST_SUFFIX or ending in ("waa", "maa", "weca")
        if is_telling and (quantity := _BY_NAME.get(ending)):
            part = next((_PARTS[word] for word in words[:start] if word in _PARTS), "catch")
            return quantity.replace("catch_", f"{part}_")
    return None

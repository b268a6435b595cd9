"""The quantities that a stock's files may hold, and the ways in which each is recognised."""

from dataclasses import dataclass
from typing import Literal

TUNING = "tuning"


@dataclass(frozen=True)
class Quantity:
    label: str
    kind: Literal["numbers", "weights", "totals", "share", "rate"]
    code: int | None = None
    sam_name: str | None = None


QUANTITIES = {
    "catch_numbers": Quantity("catch numbers", "numbers", 25, "cn.dat"),
    "catch_weights": Quantity("catch weights", "weights", 26, "cw.dat"),
    "catch_totals": Quantity("total catch", "totals", 24),
    "landings_numbers": Quantity("landings numbers", "numbers", 2),
    "landings_weights": Quantity("landings weights", "weights", 3, "lw.dat"),
    "landings_totals": Quantity("total landings", "totals", 1),
    "discards_numbers": Quantity("discard numbers", "numbers", 22),
    "discards_weights": Quantity("discard weights", "weights", 23, "dw.dat"),
    "discards_totals": Quantity("total discards", "totals", 21),
    "landed_share": Quantity("landed share", "share", None, "lf.dat"),
    "stock_weights": Quantity("stock weights", "weights", 4, "sw.dat"),
    "natural_mortality": Quantity("natural mortality", "rate", 5, "nm.dat"),
    "maturity": Quantity("maturity", "share", 6, "mo.dat"),
    "f_before_spawning": Quantity("share of F before spawning", "share", 7, "pf.dat"),
    "m_before_spawning": Quantity("share of M before spawning", "share", 8, "pm.dat"),
}

BY_CODE = {quantity.code: name for name, quantity in QUANTITIES.items() if quantity.code}
BY_SAM_NAME = {quantity.sam_name: name for name, quantity in QUANTITIES.items() if quantity.sam_name} | {
    "survey.dat": TUNING
}
# Starting values for F, and another assessment's estimates of F and N.
RESULT_CODES = frozenset({9, 10, 12, 13, 27, 28})

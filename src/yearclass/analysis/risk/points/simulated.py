"""What the long-term simulation offers the reference points."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np
import pandas as pd

from yearclass.analysis.result import as_array
from yearclass.analysis.risk.results import Simulation
from yearclass.messages import Message
from yearclass.models.long_term import lowest_f_near_yield


@dataclass(frozen=True)
class Simulated:
    """The points that the long-term simulation supports, and the `reason` if Fmsy is not among them.

    `by_f` is its table of yield and risk. A search for the points alone has none, and no `standard_errors`.
    """

    points: dict[str, float]
    reason: Message | None
    by_f: pd.DataFrame | None = None
    standard_errors: dict[str, float] = field(default_factory=dict)

    @classmethod
    def of(cls, simulation: Simulation) -> Self:
        facts = simulation.facts.long_term
        supported = {name: value for name, value in simulation.points.items() if name in facts.supported}
        return cls(supported, facts.reason, simulation.long_term, simulation.standard_errors)

    def lower_end_of_range(self, fmsy: float) -> float:
        """For an `fmsy` that a limit holds below the peak of yield."""
        if self.by_f is None:
            return min(self.points["fmsy_lower"], fmsy)
        return lowest_f_near_yield(as_array(self.by_f["fbar"]), as_array(self.by_f["yield_median"]), fmsy)

    def risk_without_rule(self, f: float) -> float | None:
        """The share of years below Blim if `f` is held at any SSB, with advice error."""
        if self.by_f is None:
            return None
        return float(np.interp(f, self.by_f["fbar"], self.by_f["no_rule_below_blim"]))

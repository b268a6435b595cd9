"""The settings of prices and costs."""

from typing import Self

from pydantic import field_validator, model_validator

from yearclass.settings.data import ByAge
from yearclass.settings.types import NotNegative, Positive, Section, Text


class Economics(Section):
    prices: ByAge
    """The price of a kg of landings: one number, or one an age."""
    currency: Text = "EUR"
    """That of the prices and the costs. It is only a label."""
    costs: dict[Text, NotNegative] = {}
    """The cost of a unit of effort by gear, as in `{Trawl: 900}`. `all` stands for the whole fishery."""
    effort: dict[Text, Positive] = {}
    """Each of those gears' yearly effort at a multiplier of 1. By default its mean in the data, over the years that
    give F at age."""
    recruits: Positive | None = None
    """The constant recruitment of the long term, in thousands. By default the geometric mean of the last 10 years."""

    @field_validator("costs", "effort", mode="before")
    @classmethod
    def _one_number_is_for_all_gears(cls, value: object) -> object:
        return {"all": value} if isinstance(value, int | float) else value

    @model_validator(mode="after")
    def _effort_goes_with_costs(self) -> Self:
        if "all" in self.costs and len(self.costs) > 1:
            raise ValueError("has costs for both `all` and single gears. Keep one or the other")
        if without_cost := [name for name in self.effort if name not in self.costs]:
            raise ValueError(f"has an effort for {without_cost[0]}, but no cost. Add it to `costs`, or remove it")
        return self

"""The settings of the reference points and the advice."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from yearclass.settings.types import (
    NOT_BOOLEAN,
    ORDERED,
    FileName,
    FishingMortality,
    NotNegative,
    Positive,
    Section,
    Text,
    Whole,
)

Percent: TypeAlias = Annotated[float, Field(ge=1, le=100), NOT_BOOLEAN]  # under 1 is a share given by mistake


class ReferencePoints(Section):
    blim: Positive | Literal["auto", "lowest", "breakpoint", "large_year_class"] | None = None
    """Limit SSB in tonnes; or `lowest`, `breakpoint` or `large_year_class` to [derive it](reference-points.md).
    `auto`, which `init` writes, takes the breakpoint if the data clearly show one, and otherwise the lowest SSB.
    By default `lowest`. Both `auto` and the default warn that Blim is provisional."""
    bpa: Positive | None = None
    """Precautionary SSB in tonnes."""
    msy_btrigger: Positive | None = None
    """SSB in tonnes below which the advised F falls."""
    fmsy: (
        FishingMortality | Literal["simulation", "f0.1", "fmax", "spr.20", "spr.30", "spr.35", "spr.40", "curve"] | None
    ) = None
    """Target Fbar; or `simulation`, `f0.1`, `fmax`, `spr.20`, `spr.30`, `spr.35`, `spr.40` or `curve` to derive it.
    By default `simulation`, or `f0.1` with a warning if the data do not support that."""
    fmsy_lower: FishingMortality | None = None
    """Lower end of its range."""
    fmsy_upper: FishingMortality | None = None
    """Upper end of its range."""
    fpa: FishingMortality | Literal["fp05"] | None = None
    """Precautionary Fbar; or `fp05`, which `init` writes, for the simulation's Fp05 as in ICES. By default it is Fp05
    too, but at most the estimated Flim."""
    flim: FishingMortality | None = None
    """Limit Fbar. The advice sheet shows Flim only if it is given here."""


class Plan(Section):
    name: Text = "management plan"
    """Its name, as in "Under the management plan"."""
    target_f: FishingMortality
    """Mean F while SSB is at or above the trigger."""
    f_range: Annotated[tuple[FishingMortality, FishingMortality], ORDERED] | Literal["fmsy"] | None = None
    """The lowest and highest F that it allows, as in `[0.2, 0.4]`, or `fmsy` for the range of Fmsy. The headline is
    then a [range of catches](advice.md#a-range-of-catches)."""
    trigger: Positive | None = None
    """SSB in tonnes below which F falls in proportion. By default MSY Btrigger."""
    max_change: Percent | None = None
    """Limit on the change in TAC, in per cent, as in `15`. It needs the interim year's TAC in `advice.history`."""
    limit_below_trigger: bool = False
    """Keeps that limit when SSB is below the trigger."""


class GearChange(Section):
    multiplier: Annotated[float, Field(ge=0, le=10), NOT_BOOLEAN] = 1.0
    """Factor on the gear's F from the advice year on."""
    mesh: Positive | None = None
    """Its new mesh size, in mm."""
    minimum_size: NotNegative | None = None
    """Its new [minimum landing size](mesh.md#mesh-and-discards), in cm. 0 abolishes it."""


class Scenario(Section):
    """A catch scenario"""

    f: Annotated[float, Field(ge=0, le=5), NOT_BOOLEAN] | None = None
    """Mean F in the advice year. Give one of these keys."""
    catch: NotNegative | None = None
    """Catch in the advice year, in tonnes."""
    ssb: Positive | None = None
    """SSB in the year of `forecast.ssb_target_year`, in tonnes."""
    tac_change: Annotated[float, Field(ge=-100), NOT_BOOLEAN] | None = None
    """Change from the interim year's TAC, in per cent."""
    advice_change: Annotated[float, Field(ge=-100), NOT_BOOLEAN] | None = None
    """Change from the advice for the interim year, in per cent."""
    catch_change: Annotated[float, Field(ge=-100), NOT_BOOLEAN] | None = None
    """Change from the interim year's catch, in per cent."""
    ssb_change: Annotated[float, Field(gt=-100), NOT_BOOLEAN] | None = None
    """Change in SSB from the advice year to the year after, in per cent. 0 keeps it unchanged."""
    gears: dict[Text, GearChange] = {}
    """[Changes to gears](mesh.md#a-scenario-with-other-gears) for this scenario alone, as in `forecast.gears`.
    Without one of the keys above, it is fished at status quo effort."""

    @model_validator(mode="after")
    def _one_target(self) -> Self:
        targets = [key for key, value in self if key != "gears" and value is not None]
        if len(targets) > 1 or not (targets or self.gears):
            raise ValueError(
                "needs exactly one of f, catch, ssb and tac_change in each scenario, or one of advice_change, "
                "catch_change and ssb_change. One that changes `gears` may have none"
            )
        return self


class PastYear(Section):
    advice: NotNegative | None = None
    """The catch that was advised, in tonnes."""
    tac: NotNegative | None = None
    """The agreed TAC."""
    catch: NotNegative | None = None
    """The official catch."""


class Criteria(Section):
    ssb: Positive | None = None
    """The SSB to keep, in tonnes, under Mesnil's second criterion. By default Bpa."""
    tsb: Positive | None = None
    """The total biomass to keep, under his third. By default that at the start of the advice year."""


class Advice(Section):
    rule: Literal["msy", "precautionary", "plan"] = "msy"
    """The [rule](advice.md) behind the headline. The others appear as scenarios."""
    plan: Plan | None = None
    """A management plan of your own."""
    below_blim: Literal["rebuild", "ignore"] = "rebuild"
    """If a rule leaves SSB under Blim after the advice year, `rebuild` lowers F until it does not,
    and advises zero catch if no F is low enough."""
    history: FileName | dict[Whole, PastYear] | None = None
    """Past advice, TAC and official catch: a table with those columns and `year`, or entries such as
    `{2026: {advice: 30000, tac: 32000}}`."""
    tac_applies_to: Literal["catch", "landings"] = "catch"
    """What a TAC limits."""
    tac_change: Percent = 20
    """The scenarios include a TAC this many per cent higher, and lower."""
    scenarios: Annotated[tuple[Scenario, ...], Field(max_length=30)] = ()
    """More [scenarios](#a-catch-scenario), as in `[{f: 0.25}, {ssb: 90000}]`."""
    criteria: Criteria = Criteria()

    @model_validator(mode="after")
    def _plan_is_given(self) -> Self:
        if self.rule == "plan" and self.plan is None:
            raise ValueError("needs a `plan`, with at least its target_f, for `rule: plan`")
        return self

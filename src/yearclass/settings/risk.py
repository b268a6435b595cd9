"""The settings of the simulations of risk."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from yearclass.settings.types import (
    MAX_REPLICATES,
    NOT_BOOLEAN,
    Count,
    FishingMortality,
    Fraction,
    NotNegative,
    Positive,
    Section,
    Seed,
    Text,
)

Replicates: TypeAlias = Annotated[int, Field(ge=100, le=MAX_REPLICATES), NOT_BOOLEAN]
Correlation: TypeAlias = Annotated[float, Field(gt=-1, lt=1), NOT_BOOLEAN]
LogSd: TypeAlias = Annotated[float, Field(ge=0, le=2), NOT_BOOLEAN]
Efforts: TypeAlias = Annotated[tuple[NotNegative, ...], Field(min_length=1, max_length=60)]


class Risk(Section):
    replicates: Replicates = 1000
    """Number of random futures in each simulation."""
    seed: Seed = 1
    """The same seed gives the same results, on any number of cores or jobs."""
    first_residual: Literal["random", "last_observed"] = "random"
    """Where the autocorrelated noise in recruitment starts, in the medium term and the trial of collapse. `init` writes
    `last_observed`, so that a spell of poor or good recruitment fades and does not end at once."""


class LongTerm(Section):
    years: Annotated[int, Field(ge=20, le=1000), NOT_BOOLEAN] = 200
    """Years simulated at each F. The last quarter of them are kept."""
    biology_years: Count = 10
    """Each year draws its biology, and its selectivity, from this many last years."""
    curves: Annotated[tuple[Literal["segreg", "ricker", "bevholt"], ...], Field(min_length=1)] = (
        "segreg",
        "ricker",
        "bevholt",
    )
    """The stock-recruit curves among which each resample chooses."""
    advice_cv: LogSd = 0.212
    """Standard deviation of each year's new error in the log of F (EqSim's `Fcv`)."""
    advice_autocorrelation: Correlation = 0.423
    """Its autocorrelation (`Fphi`)."""
    highest_f: FishingMortality | Literal["auto"] = "auto"
    """The top of the 41 Fs that are tried. `auto` is twice the F that holds SSB at Blim without noise."""


class Strategy(Section):
    f: Annotated[float, Field(ge=0, le=5), NOT_BOOLEAN] | None = None
    catch: NotNegative | None = None

    @model_validator(mode="after")
    def _one_target(self) -> Self:
        if (self.f is None) == (self.catch is None):
            raise ValueError("needs either f or catch in each entry")
        return self


class Strategies(Section):
    years: Annotated[int, Field(ge=2, le=50), NOT_BOOLEAN] = 10
    """Years to simulate after the interim year."""
    fixed: Annotated[tuple[Strategy, ...], Field(max_length=6)] | Literal["auto"] = "auto"
    """Fixed Fs or catches to set beside the advice rule, as in `[{f: 0.3}, {catch: 20000}]`. `auto` takes the interim
    year's F, and the advised catch."""


class Spread(Section):
    a: LogSd
    """The standard deviation of log recruitment is a + b / SSB."""
    b: NotNegative = 0.0
    """In the unit of SSB."""


class CurveValues(Section):
    model: Literal["ricker", "bevholt", "segreg", "depensatory", "constant"]
    """A [stock-recruit curve](stock-recruit.md), which here gives the mean recruitment."""
    a: Positive
    """Its parameters."""
    b: Positive | None = None
    """For all but `constant`."""
    c: Positive | None = None
    """For `depensatory`."""

    @model_validator(mode="after")
    def _own_parameters(self) -> Self:
        wanted = {"constant": "a", "depensatory": "abc"}.get(self.model, "ab")
        if "".join(name for name in "abc" if getattr(self, name)) != wanted:
            raise ValueError(f"needs exactly {', '.join(wanted)} for the model {self.model}")
        return self


class CollapseCase(Section):
    """A case of collapse"""

    text: Text | None = None
    """What it is, for the report. By default, what it varies."""
    recruitment: bool = False
    """Makes recruitment random."""
    catchability_sd: LogSd = 0.0
    """Standard deviation of log catchability."""
    catchability_sd_power: Annotated[float, Field(ge=0, le=2), NOT_BOOLEAN] = 0.0
    """That standard deviation is multiplied by (unfished biomass / biomass) to this power, and stops at 2."""
    alpha_sd: LogSd = 0.0
    """Draws the curve's alpha, its recruits per spawner at low SSB, each year. This is the standard deviation of its
    log."""
    beta_sd: LogSd = 0.0
    """Likewise its beta, the strength of its density dependence."""
    autocorrelation: Correlation | Literal["estimated"] = 0.0
    """Of the noise in recruitment. An assessed stock may take the `estimated` one."""
    correlation: Annotated[float, Field(ge=-1, le=1), NOT_BOOLEAN] = 0.0
    """Between a year's noise in recruitment and in catchability."""
    density_dependence: Fraction = 0.0
    """Catchability is multiplied by (unfished biomass / biomass) to this power."""
    curve: CurveValues | None = None
    """Another stock-recruit curve, for this case."""

    @model_validator(mode="after")
    def _noise_to_correlate(self) -> Self:
        if (self.autocorrelation and not self.recruitment) or (
            self.correlation and not (self.recruitment and self.catchability_sd)
        ):
            raise ValueError(
                "needs `recruitment: true` for an autocorrelation, and a catchability_sd too for a correlation"
            )
        if self.catchability_sd_power and not self.catchability_sd:
            raise ValueError("needs a catchability_sd, which its catchability_sd_power widens")
        return self


class Recovery(Section):
    case: Text | None = None
    """The case in which to cut effort. By default the first."""
    after: Annotated[int, Field(ge=1, le=200), NOT_BOOLEAN] = 20
    """Years of full effort before the cut."""
    effort: Fraction = 0.0
    """The share of the effort that goes on."""
    level: Annotated[float, Field(gt=0, le=1), NOT_BOOLEAN] = 0.5
    """The stock has recovered once its SSB reaches this share of unfished."""
    years: Annotated[int, Field(ge=1, le=200), NOT_BOOLEAN] = 30
    """Years to wait for that."""


class CollapseTrial(Section):
    horizons: Annotated[
        tuple[Annotated[int, Field(ge=1, le=200), NOT_BOOLEAN], ...], Field(min_length=1, max_length=4)
    ] = (20, 50)
    """Years of full effort after which collapse is counted."""
    threshold: Annotated[float, Field(gt=0, lt=1), NOT_BOOLEAN] = 0.02
    """The stock has collapsed if its SSB is under this share of unfished."""
    cases: Annotated[dict[Text, CollapseCase], Field(min_length=1, max_length=12)] = {
        "recruitment": CollapseCase(recruitment=True),
        "catchability": CollapseCase(catchability_sd=0.2),
        "both": CollapseCase(recruitment=True, catchability_sd=0.2),
    }
    """The [cases](#a-case-of-collapse) by name. By default `recruitment`, `catchability` (s.d. 0.2) and `both`."""
    recovery: Recovery | None = Recovery()
    """`null` leaves out the time to recover."""
    curve_fit: Literal["least_squares", "likelihood"] = "least_squares"
    """How the curve is [fitted to the stock-recruit pairs](collapse.md#fit-the-curve-under-its-own-error). `likelihood`
    fits it together with the noise's a + b / SSB. A study needs `stock.pairs` for that."""

    @model_validator(mode="after")
    def _recovery_has_its_case(self) -> Self:
        if self.recovery and self.recovery.case not in (None, *self.cases):
            raise ValueError(f"has no case `{self.recovery.case}`, which its recovery names. Add it to `cases`")
        return self


class Collapse(CollapseTrial):
    efforts: Efforts | Literal["auto"] = "auto"
    """Multipliers of recent F. `auto` runs to 1.5 times the critical one."""
    spread: Spread | None = None
    """The noise in recruitment. By default it is estimated."""

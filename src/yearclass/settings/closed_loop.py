"""The settings of the closed loop."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, field_validator, model_validator

from yearclass.settings.advice import Percent
from yearclass.settings.outlook import Span
from yearclass.settings.risk import Correlation, LogSd
from yearclass.settings.types import NOT_BOOLEAN, Count, FishingMortality, NotNegative, Positive, Section, Text
from yearclass.wording import listed

Estimator: TypeAlias = Literal["full", "shortcut", "perfect"]
Kind: TypeAlias = Literal["advice", "hockey_stick", "constant_catch", "escapement", "index_trend", "rb", "chr"]
Factor: TypeAlias = Annotated[float, Field(ge=0.1, le=10), NOT_BOOLEAN]

CLOSED, GRID_BEST, BASE = "closed", "grid_best", "base"

_LIMITS = {"max_cut", "max_rise"}
_SAFEGUARD = {"index_trigger", "multiplier", "limit_below_trigger"}
# The keys that each kind of rule needs, and the others that it takes.
_KEYS: dict[Kind, tuple[set[str], set[str]]] = {
    "advice": (set(), set()),
    "hockey_stick": ({"target_f"}, {"trigger", "below_blim", "limit_below_trigger", *_LIMITS}),
    "constant_catch": ({"catch"}, set()),
    "escapement": ({"escapement", "max_f"}, _LIMITS),
    "index_trend": ({"index"}, _LIMITS),
    "rb": ({"index"}, _SAFEGUARD | _LIMITS),
    "chr": ({"index", "harvest_rate"}, _SAFEGUARD | _LIMITS),
}
_OF_ANY_RULE = {"kind", "every", "banking"}


class Rule(Section):
    """A rule of the closed loop"""

    kind: Kind | None = None
    """One of the [kinds of rule](closed-loop.md#rules). By default `target_f` makes it a `hockey_stick`, `catch` a
    `constant_catch`, `escapement` an `escapement`, and none of those the stock's own `advice` rule."""
    target_f: FishingMortality | None = None
    """Mean F while SSB is at or above the trigger."""
    trigger: NotNegative | None = None
    """SSB in tonnes below which F falls in proportion. Without it, F is constant."""
    below_blim: Literal["rebuild", "ignore", "quarter", "at_least_quarter"] | None = None
    """By default that of `advice`. `quarter` fishes at a quarter of the target F while SSB is below Blim, and
    `at_least_quarter` at no less than that."""
    catch: NotNegative | None = None
    """A constant TAC in tonnes."""
    escapement: Positive | None = None
    """The SSB in tonnes to leave after the advice year."""
    max_f: FishingMortality | None = None
    """The highest mean F that an escapement rule allows (Fcap)."""
    index: Text | None = None
    """The fleet whose biomass `index_trend`, `rb` and `chr` follow."""
    index_trigger: Positive | None = None
    """The index below which `rb` and `chr` lower the TAC. By default 1.4 times the lowest in the data."""
    harvest_rate: Positive | None = None
    """For `chr`: tonnes for each unit of the index."""
    multiplier: Annotated[float, Field(gt=0, le=2), NOT_BOOLEAN] | None = None
    """The precautionary multiplier of `rb` and `chr`. By default 0.5."""
    max_cut: Percent | None = None
    """Limit on a fall in the TAC, in per cent. By default 20 for `index_trend`, 30 for `rb` and `chr`, and otherwise
    none."""
    max_rise: Annotated[float, Field(ge=1, le=1000), NOT_BOOLEAN] | None = None
    """Limit on a rise. By default 20 for those three."""
    limit_below_trigger: bool = False
    """Keeps those limits when the stock is below the trigger."""
    banking: Annotated[float, Field(ge=1, le=50), NOT_BOOLEAN] | None = None
    """Per cent of the TAC that is banked in one year and borrowed in the next, as a hard test."""
    every: Annotated[int, Field(ge=1, le=10), NOT_BOOLEAN] = 1
    """Years between two assessments. The TAC is held in between."""

    @property
    def settled_kind(self) -> Kind:
        if self.kind:
            return self.kind
        if self.catch is not None:
            return "constant_catch"
        if self.escapement or self.max_f:
            return "escapement"
        return "hockey_stick" if self._given else "advice"

    @property
    def _given(self) -> set[str]:
        return {key for key, value in self if value is not None and value is not False} - _OF_ANY_RULE

    @model_validator(mode="after")
    def _keys_suit_the_kind(self) -> Self:
        if self.index and not self.kind:
            raise ValueError("follows an index, so it needs a `kind`: index_trend, rb or chr")
        kind = self.settled_kind
        needed, optional = _KEYS[kind]
        if lacking := sorted(needed - self._given):
            raise ValueError(f"needs {listed(lacking)} for a rule of the kind {kind}")
        if surplus := sorted(self._given - needed - optional):
            raise ValueError(f"has {listed(surplus)}, which a rule of the kind {kind} does not use. Remove that")
        return self


class Grid(Section):
    target_f: Annotated[tuple[FishingMortality, ...], Field(min_length=1, max_length=100)]
    """The target Fs to try."""
    trigger: Annotated[tuple[NotNegative, ...], Field(min_length=1, max_length=30)]
    """The triggers to try with each, in tonnes. 0 keeps F constant."""
    rule: Text | None = None
    """The rule whose other keys every cell takes. By default the first with a target F, or else the advice's."""

    @field_validator("target_f", "trigger")
    @classmethod
    def _rising(cls, values: tuple[float, ...]) -> tuple[float, ...]:
        return tuple(sorted(set(values)))


class Shortcut(Section):
    sd: LogSd | None = None
    """Standard deviation of the log of estimated over true numbers. By default that of a `full` run, if there is one,
    and otherwise that of the retrospective."""
    autocorrelation: Correlation | None = None
    """Of that error from year to year. By default from the same source, or 0 if `sd` is given."""
    bias: Annotated[float, Field(ge=-1, le=1), NOT_BOOLEAN] | None = None
    """Its mean. By default that of a `full` run that gave the `sd`, and otherwise 0."""


class Implementation(Section):
    bias: Factor = 1.0
    """Tonnes taken over the TAC, on average."""
    sd: LogSd = 0.0
    """Standard deviation of the log of that ratio."""


class RecruitmentFailure(Section):
    years: Count = 5
    """How many years it lasts, from the first year of advice."""
    factor: Annotated[float, Field(gt=0, le=1), NOT_BOOLEAN] = 0.2
    """Recruitment in those years, as a share of the usual."""


class Scenario(Section):
    """A true stock of the closed loop"""

    recruitment_years: Span | None = None
    """The years to fit the true stock-recruit curve to, in place of `stock_recruit.years`."""
    recruitment_failure: RecruitmentFailure | None = None
    """A spell of poor recruitment. `{}` takes the defaults."""
    natural_mortality: Factor = 1.0
    """True M from now on, as a multiple of what the assessment assumes."""
    catchability_trend: Annotated[float, Field(ge=-20, le=20), NOT_BOOLEAN] = 0.0
    """Per cent by which every fleet's catchability rises each year."""
    unreported_catch: Annotated[float, Field(ge=0, le=500), NOT_BOOLEAN] = 0.0
    """Catch that is taken on top of the TAC and never reported, in per cent of the reported catch."""
    survey_year_sd: LogSd = 0.0
    """Standard deviation of a yearly error in the log of a fleet's index, which all its ages share."""
    blim: Positive | None = None
    """The true Blim, by which risk is judged. The rule keeps the stock's own."""

    @property
    def misleads_the_assessment(self) -> bool:
        return self.natural_mortality != 1 or any((self.catchability_trend, self.unreported_catch, self.survey_year_sd))


STANDARD_SCENARIOS = {
    "recruitment_failure": Scenario(recruitment_failure=RecruitmentFailure()),
    "higher_m": Scenario(natural_mortality=1.2),
    "lower_m": Scenario(natural_mortality=0.8),
    "rising_catchability": Scenario(catchability_trend=2.0),
    "unreported_catch": Scenario(unreported_catch=20.0),
    "survey_year_effects": Scenario(survey_year_sd=0.3),
}


class ClosedLoop(Section):
    estimator: Estimator = "full"
    """`full` refits the stock's own method every year. `shortcut` sees the true numbers with an error, and `perfect`
    without one."""
    replicates: Annotated[int, Field(ge=10, le=20_000), NOT_BOOLEAN] = 1000
    """Number of true stocks, each with its own future. Their seed is `risk.seed`."""
    years: Annotated[int, Field(ge=1, le=200), NOT_BOOLEAN] = 20
    """Years of advice."""
    rules: Annotated[dict[Text, Rule], Field(min_length=1, max_length=12)] = {"advice": Rule()}
    """The [rules](#a-rule-of-the-closed-loop) by name. By default the stock's advice rule. The advice sheet reports
    that one, or else the first. A closed fishery, `closed`, is always added."""
    grid: Grid | None = None
    """A [grid](closed-loop.md#the-grid) of target F by trigger, in which to find the best precautionary rule."""
    robustness: Annotated[dict[Text, Scenario], Field(max_length=12)] | Literal["standard"] = {}
    """[Other true stocks](#a-true-stock-of-the-closed-loop) by name, or the six `standard` ones."""
    chosen: Text | None = None
    """The one rule to try on them, which may be `grid_best`. By default all are."""
    recruitment_residuals: Literal["normal", "resampled", "smoothed"] = "normal"
    """About each replicate's curve: `normal` and autocorrelated, or `resampled` from its own. `smoothed` adds a little
    noise to resampled ones."""
    biology_years: Count = 5
    """Each year draws its biology, and its selectivity, from this many last years."""
    catch_error: LogSd | None = None
    """Standard deviation of the log of the observed catch at age. By default SAM's estimate, or for other methods
    that of `bootstrap.catch_cv`. Without either the catches are exact, with a warning."""
    lags: dict[Text, Annotated[int, Field(ge=0, le=5), NOT_BOOLEAN]] = {}
    """Years until the assessment sees a fleet's index, by name. By default as in the data, where a fleet has ended
    if it lacks a value that was due by the last year of the catch."""
    implementation: Implementation = Implementation()
    max_f: FishingMortality = 2.0
    """The highest mean F that the fleet can reach in taking its TAC."""
    shortcut: Shortcut = Shortcut()

    @property
    def scenarios(self) -> dict[str, Scenario]:
        return STANDARD_SCENARIOS if self.robustness == "standard" else self.robustness

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        if reserved := sorted(self.rules.keys() & {CLOSED, GRID_BEST}):
            raise ValueError(f"has a rule called {listed(reserved)}, a name that the closed loop gives. Rename it")
        if BASE in self.scenarios:
            raise ValueError(f"has a scenario called {BASE}, which is the name of the usual true stock. Rename it")
        choices = [*self.rules, GRID_BEST] if self.grid else list(self.rules)
        if self.chosen not in (None, *choices):
            raise ValueError(f"has no rule `{self.chosen}`, which `chosen` names. Choose {listed(choices, 'or')}")
        if self.grid and self.grid.rule:
            rule = self.rules.get(self.grid.rule)
            if rule is None or rule.settled_kind not in ("advice", "hockey_stick"):
                raise ValueError(f"has no rule `{self.grid.rule}` with a target F, which its grid names. Name one")
        return self

"""The advice itself. A run with nothing to do prints it, so it stands apart from the tables, which need pandas."""

from yearclass.analysis.document import Document, Worded

HEADLINE_FILE = "advice.json"


class Headline(Document):
    year: int
    """The advice year."""
    basis: Worded
    """The rule's name."""
    rule: str
    """`msy`, `precautionary` or `plan`."""
    clause: str
    """The part of the rule that decided."""
    fbar: float
    """This and the keys down to `capped` are those of the first row of `scenarios.csv`."""
    catch: float
    landings: float
    discards: float
    ssb: float
    f_landings: float
    f_discards: float
    ssb_advice_year: float
    by_catch: float
    f_by_catch: float
    tsb: float
    multiplier: float
    ssb_change: float | None
    tac_change: float | None
    advice_change: float | None
    probability_below_blim: float
    capped: int
    recruitment: float
    """Recruits in the advice year, in thousands."""
    largest_catch: float | None
    """The largest with a risk of at most 5%."""
    last_tac: float | None
    """The TAC of the interim year."""
    last_advice: float | None
    """The advice for that year."""
    converged: bool
    """Whether the assessment converged."""
    sentence: Worded
    """The advice in words."""
    reasoning: Worded
    """How the rule leads to it."""
    status: Worded
    """The stock against its reference points."""
    caution: Worded | None
    """What must be said first, if the assessment did not converge."""
    deterministic_catch: float | None = None
    """If the forecast is stochastic, the catch that a deterministic one would advise."""
    catch_lower: float | None = None
    """Under a plan with a range of F, the catch at its lower end. `catch` is that of the plan's target."""
    catch_upper: float | None = None
    """And at its upper end."""
    value: float | None = None
    """With `economics`, the value of the advised landings."""
    cost: float | None = None
    """The cost of the effort, if costs are given."""
    profit: float | None = None
    """The one less the other."""

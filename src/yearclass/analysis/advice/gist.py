"""The advice in brief, for any kind of stock. Like `headline`, it needs no pandas."""

from yearclass.analysis.document import Document, Worded


class Gist(Document):
    """What the advice for any kind of stock has."""

    year: int
    """The advice year."""
    catch: float
    """In tonnes."""
    sentence: Worded
    """The advice in words."""
    status: Worded
    """The stock against its reference points."""
    caution: Worded | None
    """What must be said first."""


class CatchEffortHeadline(Gist):
    clause: str
    """What decided: `fmsy`, `reduced_f`, or the limit `msy` or `recent_catch`."""
    reasoning: Worded
    """How the rule leads to it."""
    rule_f: float
    """The rule's F."""
    rule_catch: float
    """Its catch, before any limit."""
    rule_catch_low: float
    """Lower end of its interval."""
    rule_catch_high: float
    """Upper end."""
    biomass: float
    """On 1 January of the advice year, in tonnes."""
    interim_catch: float | None
    """That of the year before, unless it is the last of the data."""

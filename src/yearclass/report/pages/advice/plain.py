"""A manager's words for those phrases of the results that are written for an analyst."""

from yearclass.messages import Message
from yearclass.models.advice import precautionary_margin

# By the analyst's phrase, which the result files and the technical report keep.
PLAIN = {
    "Given in the settings": Message("Adopted value, not estimated in this assessment"),
    "the settings": Message("the analyst"),
    "Breakpoint of the segmented regression": Message("SSB below which recruitment has been poorer"),
    "F that leaves SSB below Blim in 5% of the simulated years, with advice error and the MSY rule's trigger": Message(
        "F that leaves SSB below Blim in 5% of the simulated years, if it is cut below MSY Btrigger and the advice "
        "has its usual errors"
    ),
    "F0.1": Message("F0.1 (the F beyond which more fishing adds little yield)"),
    "Fmax": Message("Fmax (the F of the greatest yield from each recruit)"),
}


def in_plain_words(phrase: Message) -> Message:
    """With the phrases inside it."""
    values = phrase.values
    if phrase.template in PLAIN:
        return PLAIN[phrase.template]
    if "log_sd" in values:
        return _margin(phrase)
    if phrase.template == "F{share}%SPR":
        return Message("the F that leaves {share}% of the unfished SSB per recruit", share=values["share"])
    inner = {name: in_plain_words(value) for name, value in values.items() if isinstance(value, Message)}
    return Message.build(phrase.template, values | inner, phrase.plural_template, phrase.context)


def _margin(basis: Message) -> Message:
    """Bpa's above Blim, or Fpa's below a limit of F."""
    factor = float(precautionary_margin(basis.values.get("least", basis.values["log_sd"])))
    if "limit" in basis.values:
        return Message(
            "{limit:capital} divided by {factor:.2f}, a margin for the uncertainty of F",
            limit=basis.values["limit"],
            factor=factor,
        )
    return Message("Blim \N{MULTIPLICATION SIGN} {factor:.2f}, a margin for the uncertainty of SSB", factor=factor)

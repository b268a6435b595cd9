"""Files that a whole stock can do without. Release 0.1 did not read them, so they need `data.further_files: use`."""

from yearclass.inputs.finding.offer import CATCHES, Offer, essentials_lacking
from yearclass.inputs.finding.search import settled_quantities
from yearclass.inputs.quantities import AMBIGUOUS_NAMES, QUANTITIES, words_of
from yearclass.inputs.source import Match
from yearclass.inputs.units.words import without_unit_words
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.settings.data import Data


def close_if_whole(offer: Offer, data: Data) -> None:
    """Holds back the further files, if the others make a whole stock."""
    further = [match for match in offer.matches if _is_further(match, offer)]
    rest = [match for match in offer.matches if match not in further]
    supplied = {match.quantity for match in rest if match.quantity} | settled_quantities(data)
    if data.further_files == "name" and supplied & CATCHES and not essentials_lacking(supplied):
        offer.matches, offer.held_back, offer.is_closed = rest, further, True


def _is_further(match: Match, offer: Offer) -> bool:
    source = match.source
    if match.quantity in (None, "tuning") or source.is_lowestoft:
        return False
    name = source.choice.column or source.choice.slot or source.sheet.name
    return (
        match.quantity == "survey_times"
        or source.sheet.path in offer.renamed
        or bool(AMBIGUOUS_NAMES.intersection(words_of(name)))
        or without_unit_words(name) != name
    )


def note_held_back(match: Match, supplied: set[str], notes: Notes) -> None:
    """A second file of a quantity that is `supplied` is no loss, but more tuning fleets would be."""
    assert match.quantity
    message = Message(
        "{file} could give the {quantity}, but is not read. To read it, set data.further_files to `use`.",
        file=match.source.place,
        quantity=QUANTITIES[match.quantity].label,
    )
    if match.quantity == "tuning" or match.quantity not in supplied:
        notes.warn(message, "data.further_files")
    else:
        message = Message("Not read, since other files give the stock: {files:and}.", files=[match.source.place])
        notes.assume(message)

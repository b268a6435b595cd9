import pytest

from yearclass.errors import InputError
from yearclass.messages import verbatim
from yearclass.notes import Notes, gathering


def test_notes_keep_their_order_and_rank_the_worst_first():
    notes = Notes()
    notes.repair(verbatim("repair"))
    notes.warn(verbatim("slip"), severity="low")
    notes.assume(verbatim("choice"), "data.units")
    notes.warn(verbatim("bias"), severity="high", plain=verbatim("It is biased."))
    notes.repair(verbatim("repair"))
    assert [str(note) for note in notes] == ["repair", "slip", "choice (Setting: data.units.)", "bias"]
    assert [note.text for note in notes.ranked()] == ["bias", "slip", "choice", "repair"]


def test_an_error_takes_the_notes_before_it():
    def fail():
        with gathering() as outer:
            outer.warn(verbatim("first"))
            with gathering() as inner:
                inner.warn(verbatim("second"))
                raise InputError("bad")

    with pytest.raises(InputError) as raised:
        fail()
    assert [note.text for note in raised.value.notes] == ["first", "second"]

"""Messages: their English, their French, and how they are stored."""

import copy
import json
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from yearclass import messages
from yearclass.messages import Language, Message, capital, in_context, joined, named_ages, plural, sentences, verbatim
from yearclass.notes import Note
from yearclass.results.records import RecordedNote, as_stored, from_stored

CATALOGUE = """
msgid ""
msgstr ""
"Plural-Forms: nplurals=2; plural=(n > 1);\\n"
"Content-Type: text/plain; charset=utf-8\\n"

msgid "and"
msgstr "et"

msgid "age {ages:spans}"
msgid_plural "ages {ages:spans}"
msgstr[0] "l'âge {ages:spans}"
msgstr[1] "les âges {ages:spans}"

msgid "At {where}, F is {f:rounded}: {share:percent}% more."
msgstr "À {where}, F vaut {f:rounded} : {share:percent} % de plus."

msgid "{where} is fished."
msgstr "{where} : pêche."

msgid "F, {ages}"
msgstr "F, {ages:bare}"

msgid "Catch"
msgstr "Captures"

msgctxt "verb"
msgid "Catch"
msgstr "Pêcher"

msgid "Not done."
msgstr ""

#, fuzzy
msgid "Reworded."
msgstr "Ancien."
"""


@pytest.fixture
def french(tmp_path, monkeypatch):
    (tmp_path / "fr.po").write_text(CATALOGUE, encoding="utf-8")
    monkeypatch.setattr(messages, "LANGUAGES", tmp_path)
    monkeypatch.setattr(messages, "_catalogue", messages._catalogue.__wrapped__)
    return Language("fr")


def plain(text):
    return text.replace("\N{NO-BREAK SPACE}", "~").replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")


def higher_f(where):
    return Message(
        "At {where}, F is {f:rounded}: {share:percent}% more.", where=where, f=np.float64(0.256), share=0.125
    )


def test_a_message_reads_as_its_english():
    assert higher_f(named_ages(np.array([5, 1, 2]))) == "At ages 1-2 and 5, F is 0.26: 12.5% more."
    assert plain(Message("{ssb:whole} t in {year}", ssb=41_250.5, year=np.int64(2025))) == "41~251 t in 2025"
    assert [plural("{count} fleet", "{count} fleets", count=count) for count in (0, 1, 2)] == [
        "0 fleets",
        "1 fleet",
        "2 fleets",
    ]
    assert joined(["a", 0.5, named_ages([3])], "or") == "a, 0.5 or age 3"
    assert sentences(verbatim("One."), None, verbatim("Two.")) == "One. Two."


def test_french_has_its_grammar_and_its_decimal_commas(french):
    assert plain(french(higher_f(named_ages([1])))) == "À l'âge 1, F vaut 0,26~: 12,5~% de plus."
    assert plain(french(higher_f(named_ages([1, 2, 5])))).startswith("Aux âges 1-2 et 5, F")
    assert french(Message("F, {ages}", ages=named_ages([3, 4]))) == "F, âges 3-4"
    assert plain(french(Message("{where} is fished.", where=capital(named_ages([2]))))) == "L'âge 2~: pêche."
    assert (french(Message("Catch")), french(in_context("verb", "Catch"))) == ("Captures", "Pêcher")
    assert french.missed == []


@pytest.mark.parametrize("name", ["Catch", "1.5", "age 3", "les Sables", "{0} {} {f}", "l'île : 5 %"])
def test_a_users_name_stays_as_it_is(french, name):
    assert french(higher_f(name)).startswith(f"À {name}, F vaut")
    assert french(Message("{where} is fished.", where=name)).startswith(name)
    assert french(name) == french(verbatim(name)) == name


@pytest.mark.parametrize("template", ["Unknown.", "Not done.", "Reworded."])
def test_a_sentence_that_cannot_be_wholly_translated_stays_in_english(french, template):
    inner = higher_f(Message(template))
    assert french(sentences(Message("Catch"), inner)) == f"Captures {inner}"
    assert french.missed == [inner]


@given(st.floats(-1e12, 1e12) | st.just(float("nan")), st.text(), st.lists(st.integers(0, 40), min_size=1))
def test_a_message_survives_json_and_copying(value, name, ages):
    message = sentences(Message("{name}: {value:whole} at {ages}.", name=name, value=value, ages=named_ages(ages)))
    stored = json.loads(json.dumps(as_stored(message), allow_nan=False))
    for again in (from_stored(stored), pickle.loads(pickle.dumps(message)), copy.deepcopy(message)):
        assert again == message
        assert as_stored(again) == stored


def test_a_recorded_note_is_translated_only_while_its_message_gives_its_text(french):
    note = Note("warning", higher_f("Sole"), "tuning", "high", "manager")
    recorded = RecordedNote.of(note)
    assert recorded.note == note
    assert french(recorded.note.message).startswith("À Sole")
    for change in ({"text": "Other words."}, {"message": {"template": "{lost}"}}, {"message": None}):
        edited = recorded.model_copy(update=change)
        assert french(edited.note.message) == edited.text

"""Each catalogue against the messages in the source. `make messages` brings them up to date."""

import ast
import re
from string import Formatter
from typing import get_args

import jinja2
import pytest
from babel.messages.pofile import read_po

from yearclass.bundled import PACKAGE, TEMPLATES
from yearclass.grammar import GRAMMARS
from yearclass.messages import LANGUAGES
from yearclass.report import catalogue
from yearclass.report.markdown import TEMPLATE_COMMENT
from yearclass.settings.schema import Report

CATALOGUES = sorted(LANGUAGES.glob("*.po"))

# They differ by language, and say nothing of a value's size or precision.
FORMATS_OF_GRAMMAR = {"bare", "capital", "and", "or", "commas", "semicolons"}


def entries(messages):
    return {(entry.context, entry.id): entry for entry in messages if entry.id}


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def blanks(template):
    parts = Formatter().parse(template)
    return {(name, "" if form in FORMATS_OF_GRAMMAR else form) for _, name, form, _ in parts if name}


def numbers(template):
    """A translation may write a lone 1 as a word."""
    words = " ".join(words for words, *_ in Formatter().parse(template))
    return sorted(number.replace(",", ".") for number in re.findall(r"\d+(?:[.,]\d+)?", words) if number != "1")


@pytest.fixture(scope="module")
def in_source():
    return entries(catalogue.source_messages())


@pytest.fixture(scope="module", params=CATALOGUES, ids=lambda path: path.stem)
def path(request):
    return request.param


@pytest.fixture(scope="module")
def translations(path):
    with path.open("rb") as file:
        return entries(read_po(file))


def test_each_language_of_the_settings_has_a_catalogue_and_a_grammar():
    offered = set(get_args(Report.model_fields["language"].annotation))
    assert offered == set(GRAMMARS) == {"en", *(path.stem for path in CATALOGUES)}


def test_every_message_has_its_translation(in_source, translations):
    translated = {key for key, entry in translations.items() if all(forms(entry.string)) and not entry.fuzzy}
    assert [key for key in in_source if key not in translated] == []


def test_the_catalogue_holds_nothing_else(in_source, translations, path):
    assert [key for key in translations if key not in in_source] == []
    assert "\n#~" not in path.read_text(encoding="utf-8")


def test_each_entry_keeps_what_the_user_must_type(translations):
    typed = re.compile(r"`[a-z][^`]*`|\b[a-z]+(?:[._][a-z]+)+\b")
    for entry in translations.values():
        for english, translation in zip(forms(entry.id), forms(entry.string), strict=True):
            codes = set(typed.findall(re.sub(r"\{.*?\}|s\.d\.", "", english)))
            assert [code for code in codes if code not in translation] == [], english


def test_each_entry_keeps_its_blanks_and_its_numbers(translations):
    for entry in translations.values():
        for english, translation in zip(forms(entry.id), forms(entry.string), strict=True):
            is_singular = entry.pluralizable and english == entry.id[0]
            in_words = {("count", "")} if is_singular else set()
            assert blanks(translation) - in_words == blanks(english) - in_words, english
            assert numbers(translation) == numbers(english), english


def test_no_template_is_built_at_run_time_in_the_package():
    built = []
    for file in sorted(PACKAGE.rglob("*.py")):
        for line, _, literals in catalogue.message_calls(file.read_bytes()):
            if None in literals or not literals:
                built.append(f"{file.relative_to(PACKAGE)}:{line}")
    assert built == []


def test_only_the_machinery_of_messages_builds_one_from_a_variable():
    callers = set()
    for file in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Attribute) and node.attr == "build" and ast.unparse(node.value) == "Message":
                callers.add(file.relative_to(PACKAGE).as_posix())
    machinery = {"messages.py", "results/records.py", "report/markdown.py"}
    # A note may quote an error, which has no translation, and the sheet rebuilds a phrase around plainer ones.
    assert callers <= machinery | {"inputs/places.py", "report/pages/advice/plain.py"}


def test_no_template_is_built_at_run_time_in_a_page():
    environment = jinja2.Environment(comment_start_string=TEMPLATE_COMMENT)
    for file in sorted(TEMPLATES.rglob("*.j2")):
        for call in environment.parse(file.read_text(encoding="utf-8")).find_all(jinja2.nodes.Call):
            if isinstance(call.node, jinja2.nodes.Name) and call.node.name in (*catalogue.CALLS, "gettext"):
                assert all(isinstance(argument, jinja2.nodes.Const) for argument in call.args), (file.name, call.lineno)


def test_a_message_is_found_among_the_values_of_another_and_in_an_f_string():
    source = b"""
Message("{parts:and}.", parts=[in_context("unit", "tonnes"), plural("a fish", "fish", count=2)])
f"{language(Message('Data:'))}"
"""
    assert list(catalogue.message_calls(source)) == [
        (2, "Message", ("{parts:and}.",)),
        (2, "in_context", ("unit", "tonnes")),
        (2, "plural", ("a fish", "fish")),
        (3, "Message", ("Data:",)),
    ]


def test_an_update_keeps_the_translations_and_marks_a_reworded_one(tmp_path, monkeypatch):
    package = tmp_path / "package"
    package.mkdir()
    (package / "notes.py").write_text('Message("Catch")\nMessage("The analyst has noted nothing.")')
    monkeypatch.setattr(catalogue, "PACKAGE", package)
    monkeypatch.setattr(catalogue, "TEMPLATES", package)
    path = tmp_path / "fr.po"
    path.write_text(
        'msgid "Catch"\nmsgstr "Captures"\n\nmsgid "The analyst has noted none."\nmsgstr "Aucun."\n\n'
        'msgid "Gone"\nmsgstr "Parti"\n'
    )
    catalogue.update(path)
    with path.open("rb") as file:
        updated = {entry.id: (entry.string, entry.fuzzy) for entry in entries(read_po(file)).values()}
    assert updated == {"Catch": ("Captures", False), "The analyst has noted nothing.": ("Aucun.", True)}

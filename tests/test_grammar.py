"""The rules that Spanish and French apply as a sentence's blanks are filled."""

import pytest

from yearclass.messages import Language, Message, in_context, joined, named_ages, plural


def spanish(message):
    language = Language("es")
    worded = language(message)
    assert language.missed == []
    return worded.replace("\N{NO-BREAK SPACE}", "~")


def filled(template, **values):
    return Language("es").fill(template, values).replace("\0", "").replace("\N{NO-BREAK SPACE}", "~")


def test_spanish_has_decimal_commas_and_spaced_thousands():
    assert filled("{catch:whole} t, F = {f:rounded}", catch=1_234_567.4, f=0.256) == "1~234~567 t, F = 0,26"
    assert spanish(Message("The TAC changes by at most {limit:g}%.", limit=12.5)).endswith("un 12,5~%.")


@pytest.mark.parametrize(("count", "words"), [(0, "0 iteraciones"), (1, "1 iteración"), (2, "2 iteraciones")])
def test_only_one_is_singular_in_spanish(count, words):
    assert spanish(plural("{count} iteration", "{count} iterations", count=count)) == words


def test_a_and_de_merge_with_el_and_with_no_other_article():
    recruitment = in_context("in a sentence", "recruitment")
    assert filled("De {x} a {x}, en {x}", x=recruitment) == "Del reclutamiento al reclutamiento, en el reclutamiento"
    assert filled("de {one} a {many}", one=named_ages([1]), many=named_ages([3, 4])) == "de la edad 1 a las edades 3-4"
    assert filled("{x:bare}, {ages:bare}", x=recruitment, ages=named_ages([3, 4])) == "reclutamiento, edades 3-4"


@pytest.mark.parametrize("name", ["el Cachucho", "El Hierro", "la Palma"])
def test_the_article_of_a_users_name_is_left_alone(name):
    assert filled("de {name}, {name:bare}", name=name) == f"de {name}, {name}"


@pytest.mark.parametrize(
    ("items", "conjunction", "words"),
    [
        (["ARSA", "Porcupine", "IBTS"], "and", "ARSA, Porcupine e IBTS"),
        (["capturas", "índices"], "and", "capturas e índices"),
        (["padres", "hijos"], "and", "padres e hijos"),
        (["agua", "hielo"], "and", "agua y hielo"),
        (["IBTS", "OTB"], "and", "IBTS y OTB"),
        (["GNS", "OTB"], "or", "GNS u OTB"),
        (["días", "horas"], "or", "días u horas"),
        ([7, 8], "or", "7 u 8"),
        ([10, 11], "or", "10 u 11"),
        ([100, 110], "or", "100 o 110"),
    ],
)
def test_y_and_o_change_before_their_own_sound(items, conjunction, words):
    assert spanish(joined(items, conjunction)) == words


def test_a_conjunction_in_the_template_changes_too():
    assert filled("{first} y {second}", first="BTS", second="IBTS") == "BTS e IBTS"


@pytest.mark.parametrize(
    ("code", "words"), [("en", "0.5, 1 and 1.25"), ("es", "0,5; 1 y 1,25"), ("fr", "0,5\N{NO-BREAK SPACE}; 1 et 1,25")]
)
def test_commas_do_not_part_numbers_with_decimal_commas(code, words):
    assert Language(code)(joined([0.5, 1, 1.25], "and")) == words
    assert Language(code)(joined([1990, 1995], "commas")) == "1990, 1995"

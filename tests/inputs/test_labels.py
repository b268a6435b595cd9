"""Labels that are no ages, though they hold a number: names of series, ranges of ages, lengths, and the corner."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yearclass as yc
from yearclass.cli.inspect import inspect_file
from yearclass.errors import InputError
from yearclass.inputs.records import Follows
from yearclass.inputs.source import Source
from yearclass.notes import Notes
from yearclass.settings.data import Choice


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("labels")

    def source(text, name="survey", **choice):
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
        return Source.open(folder / f"{name}.csv", Choice(**choice))

    return source


def across(labels, corner="year"):
    rows = [
        ",".join([str(2018 + row), *(str(10 * column + row + 0.5) for column in range(len(labels)))]) for row in (0, 1)
    ]
    return "\n".join([",".join([corner, *labels]), *rows])


def down(labels, corner=""):
    rows = [f"{label},{10 * column + 0.5},{10 * column + 1.5}" for column, label in enumerate(labels)]
    return "\n".join([f"{corner},2018,2019", *rows])


def read(source):
    notes = Notes()
    return source.fleets(notes), [note.text for note in notes.of("warning")]


@pytest.mark.parametrize("layout", [across, down])
@pytest.mark.parametrize(
    "names",
    [
        ["LL1", "LL2"],
        ["I1"],
        ["GSA17", "GSA18"],
        ["Skagerrak1", "Skagerrak2"],
        ["Voyage 1", "Voyage 2"],
        ["4X", "5Z"],
        ["3NO", "3Ps"],
        ["JPN_LL1", "north"],
        ["GSA 17-18", "GSA 19-20"],
    ],
)
def test_a_name_that_holds_a_number_is_a_series(source, layout, names):
    fleets, warnings = read(source(layout(names)))
    assert [(fleet.name, fleet.ages, fleet.follows) for fleet in fleets] == [(name, None, None) for name in names]
    assert fleets[-1].catch[:, 0].tolist() == [10 * len(names) - 9.5, 10 * len(names) - 8.5]
    assert warnings == []


@pytest.mark.parametrize("layout", [across, down])
@pytest.mark.parametrize(
    "form", ["Age {}", "X{}", "AAge{}", "age_{}", "Edad {}", "{} años", "{}歳", "{} wr", "Alter {}"]
)
def test_a_word_for_age_needs_no_warning(source, layout, form):
    (fleet,), warnings = read(source(layout([form.format(age) for age in (1, 2, 3)])))
    assert (fleet.ages.tolist(), fleet.catch[0].tolist(), warnings) == ([1, 2, 3], [0.5, 10.5, 20.5], [])


@pytest.mark.parametrize(
    ("text", "quoted"),
    [
        (down(["1"]), "`1`"),
        (down(["1", "2"], "Year"), "`1`, `2`"),
        (across(["1"]), "`1`"),
        (across(["N1", "N2"]), "`N1`, `N2`"),
        (down(["A1", "A2"]), "`A1`, `A2`"),
        (across(["LL1", "LL2", "LL3"]), "`LL1`, `LL2`, `LL3`"),
        ("fleet,year,LL1,LL2\nA,2018,0.5,10.5\nA,2019,1.5,11.5", "`LL1`, `LL2`"),
    ],
)
def test_a_label_in_doubt_is_quoted_until_the_settings_decide(source, text, quoted):
    (warning,) = read(source(text))[1]
    assert quoted in warning
    count = quoted.count(",") + 1
    series, warnings = read(source(text, labels="names"))
    assert ([one.ages for one in series], series[0].catch.tolist(), warnings) == ([None] * count, [[0.5], [1.5]], [])
    (fleet,), warnings = read(source(text, labels="ages"))
    assert (fleet.ages.tolist(), warnings) == (list(range(1, count + 1)), [])


@pytest.mark.parametrize("text", [down(["1"], "age"), down(["0", "1"]), across(["1", "2"]), "At age\n" + down(["1"])])
def test_bare_numbers_that_are_plainly_ages(source, text):
    (fleet,), warnings = read(source(text))
    assert (1 in fleet.ages, warnings) == (True, [])


def test_the_row_numbers_of_r_beside_names_are_no_ages(source):
    fleets, _ = read(source('"","name","2018","2019"\n"1","LL1",1,2\n"2","Trap",3,4'))
    assert [(fleet.name, fleet.ages) for fleet in fleets] == [("LL1", None), ("Trap", None)]


def test_a_table_that_needs_ages_keeps_those_with_a_prefix(source):
    assert source(across(["W1", "W2"]), "weca").matrix(Notes()).ages.tolist() == [1, 2]


@pytest.mark.parametrize("layout", [across, down, lambda labels: down(labels, "age")])
@pytest.mark.parametrize(
    ("labels", "follows"),
    [
        (["Age 4+"], [Follows("biomass", (4, None), guessed=True)]),
        (["Ages 3-6"], [Follows("biomass", (3, 6), guessed=True)]),
        (["3-6"], [Follows("biomass", (3, 6), guessed=True)]),
        (["Biomass 4+"], [Follows("biomass", (4, None))]),
        (["Numbers (ages 2 to 3)"], [Follows("numbers", (2, 3))]),
        (["N2-3", "B4+"], [Follows("numbers", (2, 3)), Follows("biomass", (4, None))]),
        (["Edad 2+", "Edad 4+"], [Follows("biomass", (age, None), guessed=True) for age in (2, 4)]),
    ],
)
def test_an_index_of_a_range_of_ages(source, layout, labels, follows):
    fleets, _ = read(source(layout(labels)))
    assert [(fleet.ages, fleet.follows) for fleet in fleets] == [(None, one) for one in follows]
    assert fleets[0].catch.tolist() == [[0.5], [1.5]]


def test_ranges_beside_other_series(source):
    fleets, _ = read(source(across(["LL1", "Net", "Age 4+"])))
    assert [(one.name, one.follows and one.follows.ages) for one in fleets] == [
        ("LL1", None),
        ("Net", None),
        ("Age 4+", (4, None)),
    ]
    assert read(source(across(["N1", "N2", "N3+"])))[0][0].ages.tolist() == [1, 2, 3]


def test_single_ages_among_ranges_need_the_setting(source):
    text = across(["Age 1", "Age 2-3", "Age 4+"])
    with pytest.raises(InputError, match="labels: names"):
        read(source(text))
    assert [one.follows.ages for one in read(source(text, labels="names"))[0]] == [(1, 1), (2, 3), (4, None)]


def test_ranges_and_ages_in_one_long_table(source):
    text = "fleet,year,age,value\nA,2018,1,5\nA,2018,2+,6\nB,2018,3-6,7\nB,2019,3-6,8\nC,2018,4+,9"
    by_age, ranged, plus = read(source(text))[0]
    assert (by_age.ages.tolist(), by_age.plus_group, by_age.follows) == ([1, 2], True, None)
    assert (ranged.name, ranged.follows.ages, ranged.catch.tolist()) == ("B", (3, 6), [[7], [8]])
    assert (plus.name, plus.ages, plus.follows.ages) == ("C", None, (4, None))


@pytest.mark.parametrize("layout", [across, down])
@pytest.mark.parametrize("corner", ["1000", "1", "1e6", "'000", "10^3", "0.001"])
def test_the_corner_does_not_count(source, layout, corner):
    matrix = source(layout(["1", "2", "3"], corner)).matrix(Notes())
    assert (matrix.years.tolist(), matrix.ages.tolist(), matrix.values.sum()) == ([2018, 2019], [1, 2, 3], 66)


@pytest.mark.parametrize("years", [("1999/00", "2000/01"), ("1999-2000", "2000-2001"), ("X1999.00", "X2000.01")])
@pytest.mark.parametrize("text", ["age,{},{}\n1,1,3\n2,2,4", "season,1,2\n{},1,2\n{},3,4"])
def test_a_fishing_year_goes_by_its_start(source, years, text):
    notes = Notes()
    matrix = source(text.format(*years)).matrix(notes)
    assert (matrix.years.tolist(), matrix.values.tolist()) == ([1999, 2000], [[1, 2], [3, 4]])
    assert "a fishing year goes by the year in which it starts" in notes[0].text


LONG = "\n2018;1;150,5\n2018;2;920\n2019;1;160\n2019;2;900"


@pytest.mark.parametrize(
    "header", ["Año;Edad;Valor", "ANO;IDADE;N", "Anno;Età;Valore", "Jahr;Alter;Anzahl", "År;Alder;Antall", "年;年齢;値"]
)
def test_headings_in_other_languages(source, header):
    assert source(header + LONG).matrix(Notes()).values.tolist() == [[150.5, 920], [160, 900]]


def test_full_width_digits(source):
    wide = {ord(sign): ord(sign) + 0xFEE0 for sign in "0123456789.+"}
    matrix = source(down(["1歳", "2+"], "年齢").translate(wide)).matrix(Notes())
    assert (matrix.ages.tolist(), matrix.plus_group, matrix.values.tolist()) == (
        [1, 2],
        True,
        [[0.5, 10.5], [1.5, 11.5]],
    )


def test_an_unknown_heading_is_named_and_no_row_is_blamed(source):
    with pytest.raises(InputError, match=r"line 1: .* differ in the column `Umur`.* head it `age`"):
        source("Tahun;Umur;Nilai" + LONG).fleets(Notes())
    assert source("Tahun;age;Nilai" + LONG).matrix(Notes()).values.sum() == 2130.5


@pytest.mark.parametrize(
    ("text", "label"),
    [
        *((down(["5", "6"], word), word) for word in ("length", "Talla (cm)", "Longueur", "LngtClass", "Länge", "FL")),
        (across(["5", "6"], "Year / length"), "Year / length"),
        *((layout(labels), labels[0]) for layout in (across, down) for labels in (
            ["20cm", "21cm"], ["L20", "L22"], ["20-25", "25-30"], ["len_5", "len_6"], ["12.5 cm", "13 cm"],
            ["lengthclass0", "lengthclass1"],
        )),
        ("year,length,value\n2018,5,1\n2018,6,2", "length"),
        ("length,weight,maturity\n5,0.1,0\n6,0.2,0.5", "length"),
        ("length,1,2\n20,0.9,0.1\n21,0.8,0.2", "length"),
        ("Catch at length\n" + across(["20", "21"]), "Catch at length"),
        ("Catch by length\n1 2\n2018 2019\n20 21\n1\n1 2\n3 4", "Catch by length"),
    ],
)  # fmt: skip
def test_lengths_are_refused_by_name(source, text, label):
    for reader in (Source.matrix, Source.fleets)[: 1 if "\n1 2\n" in text else 2]:
        with pytest.raises(InputError, match="marks a table by length") as error:
            reader(source(text), Notes())
        assert f"`{label}`" in str(error.value)


@pytest.mark.parametrize(
    "text",
    [
        "age,length,weight\n1,20,0.1\n2,30,0.3",
        "year,1,2,length\n2018,1,2,30\n2019,3,4,31",
        "From length frequencies\n" + across(["1", "2"]),
        across(["L1", "L2"]),
    ],
)
def test_ages_beside_lengths_are_read(source, text):
    assert source(text).table(Notes()).has_ages


def test_ages_that_start_late_may_be_lengths(source):
    assert "though they start at 20" in read(source(down(["20", "21"])))[1][0]


def test_lengths_are_refused_by_inspect_and_the_library(tmp_path):
    (tmp_path / "catch_numbers.csv").write_text(down(["5", "6"], "length"))
    with pytest.raises(InputError, match="line 1: `length` marks a table by length"):
        inspect_file(tmp_path / "catch_numbers.csv", Choice(), csv=False)
    with pytest.raises(InputError, match="line 1: `length` marks a table by length"):
        yc.read_stock(tmp_path)


@settings(max_examples=40)
@given(
    text=st.text("BCDFGHJKMNPQRSTVWZ_ ", min_size=1, max_size=4).filter(lambda text: text[0].isalpha()),
    first=st.integers(0, 30),
    count=st.integers(1, 4),
    layout=st.sampled_from([across, down]),
)
def test_no_text_but_a_word_for_age_makes_an_age_in_silence(source, text, first, count, layout):
    labels = [" ".join(f"Z{text}Z{first + number}".split()) for number in range(count)]
    fleets, _ = read(source(layout(labels)))
    assert [(fleet.name, fleet.ages) for fleet in fleets] == [(label, None) for label in labels]


PIECES = ["", "year", "age", "fleet", "length", "units", "1", "2", "4+", "3-6", "LL1", "2018", "2019", "2018/19", "g"]


@settings(max_examples=150)
@given(
    rows=st.integers(1, 4).flatmap(
        lambda width: st.lists(st.lists(st.sampled_from(PIECES), min_size=width, max_size=width), max_size=4)
    ),
    labels=st.sampled_from([None, "ages", "names"]),
)
def test_any_mixture_of_labels_is_read_or_refused(source, rows, labels):
    try:
        fleets = source("\n".join(map(",".join, rows)), labels=labels).fleets(Notes())
    except InputError as error:
        assert all("survey.csv" in problem for problem in error.problems)  # noqa: PT017
    else:
        assert all(fleet.catch.shape == (len(fleet.years), np.size(fleet.ages)) for fleet in fleets)

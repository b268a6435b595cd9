"""Tables as people save and type them: each gives the clean file's result, or a message naming the cause."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from yearclass.errors import InputError
from yearclass.inputs.source import Source
from yearclass.notes import Notes
from yearclass.settings.data import Choice

CLEAN = [[1200.5, 30, 0], [2001, 0.25, np.nan]]


@pytest.fixture
def source(tmp_path):
    def source(text, **choice):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return Source.open(tmp_path / "t.csv", Choice(**choice))

    return source


WAYS = {
    "clean": "Year,1,2,3\n1990,1200.5,30,0\n1991,2001,0.25,",
    "tabs": "YEAR\t1\t2\t3\n1990\t1200.5\t30\t0\n1991\t2001\t.25\tNA",
    "spaces": '"1" "2" "3"\n"1990" 1200.5 30 0\n"1991" 2001 0.25 -99',
    "french": "Année;Âge 1;Âge 2;Âge 3+\n1990;1 200,5;30;0\n1991;2\u202f001;0,25;ND",
    "ans": "AN;1 an;2 ans;3 ans et plus\n1990;1\u00a0200,5;30;0\n1991;2001;2,5E-1;-1",
    "grouped": 'Year,1,2,3\n1990,"1,200.5",30,0\n1991,"2,001",0.25,',
    "german": "Jahr;1;2;3\n1990;1.200,5;30;0\n1991;2.001;0,25;",
    "title": "sep=,\nCatch of 1990; thousands,,,\nArea 4,Fleet 2,,\n\n,Age,,\n"
    "Year,1,2,3\n1990,1200.5,30,0\n,,,\n1991,2001,0.25,\nSource: a ship",
    "two_row_header": "Year,Age,,\n,1,2,3\n1990,1200.5,30,0\n1991,2001,0.25,",
    "units_row": "Year,1,2,3\n,(000),(000),(000)\n1990,1200.5,30,0\n1991,2001,0.25,",
    "totals": "Year,1,2,3,Total\n1990,1200.5,30,0,1230.5\n1991,2001,0.25,,2001.25\nTOTAL,3201.5,30.25,0,3231.75",
    "plus_gp": "Year,1,2,+gp\n1990,1200.5,30,0\n1991*,2001,0.25,",
    "unsorted_plus_gp": "Age,1990,1991\n2,30,0.25\n1,1200.5,2001\n+gp,0,\nMoyenne 1-3,410,667",
    "season": "Campagne;1;2;3\n1990;1200,5;30;0\n1991;2001;0,25;",
    "unsorted": "Year,3,1,2\n1991,,2001,0.25\n1990,0,1200.5,30",
    "row_numbers": '"","Year","X1","X2","X3."\n"1",1990,1200.5,30,0\n"2",1991,2001,0.25,NA',
    "margins": ",,,,,\n,year,1,2,3,\n,1990,1200.5,30,0,\n,1991,2001,0.25,,",
    "comments": '# "a note, 1990\nYear,1,2,3\n1990,1200.5,30,0\n# 1991,9,9,9\n1991,2001,0.25,',
    "transposed": "Age,X1990,X1991\n1,1200.5,2001\n2,30,0.25\n3+,0,",
    "transposed_from_r": '"1990","1991"\n"1",1200.5,2001\n"2",30,0.25\n"3",0,NA',
    "transposed_numbered": ",age,1990,1991\n1,2,30,0.25\n2,1,1200.5,2001\n3,3,0,\n4,Total,1230.5,2001.25",
    "wrong_corner": "Age,1,2,3\n1990,1200.5,30,0\n1991,2001,0.25,",
    "long": "Valeur;ÂGE;année\n0,25;2;1991\n1200,5;1;1990\n30;2;1990\n0;3;1990\n2001;1;1991\n;3;1991",
    "long_grouped": "Cell,,Values\nyear,age,n\n1990,1,1200.5\n1990,2,30\n1990,3,0\n1991,1,2001\n1991,2,0.25\n1991,3,",
    "long_named": "year,age,Catch (000)\n1990,1,1200.5\n1990,2,30\n1990,3+,0\n1991,1,2001\n1991,2,0.25\n1991,3+,NA",
    "flr": "age,year,unit,season,area,iter,data\n"
    + "".join(f"{age + 1},{1990 + year},unique,all,unique,1,{value}\n" for (year, age), value in np.ndenumerate(CLEAN)),
}


@pytest.mark.parametrize("way", WAYS)
def test_ways_to_write_one_table(source, way):
    notes = Notes()
    matrix = source(WAYS[way]).matrix(notes)
    assert_array_equal(matrix.values, CLEAN)
    assert (matrix.years.tolist(), matrix.ages.tolist()) == ([1990, 1991], [1, 2, 3])
    assert matrix.plus_group == (
        way in ("french", "ans", "plus_gp", "unsorted_plus_gp", "row_numbers", "transposed", "long_named")
    )
    assert notes.of("warning") == []


def test_an_unlabelled_row_of_sums_is_a_totals_row(source):
    assert source("Year,1,2\n1990,1,2\n1991,3,4\n,4,6").matrix(Notes()).values.tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize("text", ["age,M\n1,0.4\n2,0.3\n3,0.2", "1,2,3\n0.4,0.3,0.2", "Age,1,2,3\nM,40%,30%,20%"])
def test_one_vector_for_all_years(source, text):
    matrix = source(text).matrix(Notes())
    assert (matrix.years, matrix.ages.tolist(), matrix.values.tolist()) == (None, [1, 2, 3], [[0.4, 0.3, 0.2]])


def test_a_table_with_gaps_is_not_taken_for_a_lowestoft_file(source):
    assert source("age,1990,1991\n0,1,\n1,1,1\n2,2,\n3,,\n4,1,").matrix(Notes()).years.tolist() == [1990, 1991]


def test_a_table_of_small_whole_numbers_is_not_taken_for_a_lowestoft_file(source):
    assert source("age,maturity\n1,0\n2,1\n3,1\n4,1\n5,1").matrix(Notes()).values.tolist() == [[0, 1, 1, 1, 1]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Year,1,2\n1990,1,2\n1992,3,4", "nothing for 1991"),
        ("Year,1,2\n1990,1\n1991,3,4", "line 2: fewer cells than the header"),
        ("Year,1,2,Hauls\n1990,1,2,40\n1991,3,4,41", "not read as data: the column Hauls"),
        ("year,age,value\n1990,1,5\n1990,2,6\n1991,1,7", "lacks age 2"),
    ],
)
def test_what_is_missing_or_ignored_is_named(source, text, message):
    notes = Notes()
    source(text).matrix(notes)
    assert message in notes.of("warning")[0].text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Year;1;2\n1990;1,234;5\n1991;3;4", "line 2: `1,234` could be 1234 or 1.234"),
        ("Year;1;2\n1990;1.234;567\n1991;3;4", "line 2: `1.234` could be 1.234 or 1234"),
        ("Year,1,2\n1990,1,2\n1991,3,5,4", "line 3: 4 cells, but the header has 3"),
        ("Year,1,2\n1990,1,5,2\n1991,3,5,4", "line 2: 4 cells, but the header has 3"),
        ("Year,1,2\n1990,1,2\n1991,3,4O", "line 3: `4O` is not a number"),
        ("Year,1,2\n1990,1,2\n1991,3,1 2", "line 3: `1 2` is not a number"),
        ("Year,1,2\n1990,1,2\n1991,#REF!,=1+1", "line 3: `#REF!` is not a number"),
        ("Year,1,2\n199O,1,2\n1991,3,4", "line 2: `199O` is not a year"),
        ("Year,1,2\n90,1,2\n91,3,4", "line 2: `90` is not a year"),
        ("Year,1,2\n1990,1,2\n1991,1,2\n,3,9", "line 4: an empty cell is not a year"),
        ("Year,1,2\n1990,1,2\n1990,3,4", "line 3: 1990 at age 1 is on line 2 too. Keep only one"),
        ("Year,1,1\n1990,1,2\n1991,3,4", "line 2: 1990 at age 1 is twice on this line"),
        ("Year,1,2\n1990,1,2\n\nYear,1,2\n1991,3,4", "line 4: `Year` is not a year"),
        ("Year,1,2,3-5\n1990,1,2,3\n1991,3,4,5", "line 1: column 4 holds numbers, but its heading `3-5`"),
        ("Year,,2,3\n1990,1,2,3\n1991,3,4,5", "line 1: column 2 holds numbers"),
        ("Year,1,2\n,1,2\n,3,4", "line 2: an empty cell is not a year"),
        ("Year;1;2\n1990;0,125;0,9\n1991;0,125;1.050", "line 3: `1.050` could be 1.05 or 1050"),
        ("fleet,year,1,2\nA,1990,1,2\nA,1991,1,2\nA;1992;1;2", "line 4: this row is not separated like the header"),
        ("Year,Age 1,Age 2,Age 3-9\n1990,1,2,3", "its heading `Age 3-9`"),
        ("Year,1,2\n1990/1992,1,2\n1993/1995,3,4", "line 2: `1990/1992` is not a year"),
        ("Age,1990,19911\n1,1,2\n2,3,4", "line 1: "),
        ("Age,1990,1991\n1,1,2\n2.5,3,4", "line 3: `2.5` is not an age"),
        ("Year,1,2+,3\n1990,1,2,3", "line 2: age 2 is marked as a plus group"),
        ("Year,N1,N2,W1,W2\n1990,1,2,3,4", "several blocks of ages. Choose one with `column_prefix`. It has N and W"),
        ("Year,Fleet 1,Fleet 2\n1990,1,2", "several series"),
        ("cohort,1,2\n1990,1,2\n1991,3,4", "no header was found"),
        ("1990,1,2\n1991,3,4\n1992,5,6", "no header was found"),
        ('Year,1,2\n1990,"1,2\n1991,3,4\n1992,5,6', "line 2: a quotation mark"),
        ("Year,1,2\n", "line 1: the table has a header but no rows"),
        ("", "line 1: no header was found"),
    ],
)
def test_doubtful_tables_are_refused(source, text, message):
    with pytest.raises(InputError, match=message):
        source(text).matrix(Notes())


@pytest.mark.parametrize(("decimal", "value"), [("point", 1234), ("comma", 1.234)])
def test_the_decimal_mark_can_be_stated(source, decimal, value):
    assert source("Year;1;2\n1990;1,234;5", decimal=decimal).matrix(Notes()).values[0, 0] == value


@pytest.mark.parametrize(
    "text",
    [
        "fleet,year,start,end,effort,1,2\nA,1990,0.5,0.6,2,10,20\nA,1991,0.5,0.6,4,30,40\nB 2,1991,0,1,1,5,6",
        "Flottille;Année;Âge;Valeur;Effort;Début;Fin\nA;1990;1;10;2;0,5;0,6\nA;1990;2;20;;;\nA;1991;1;30;4;;\nA;1991;2;40;4;;\n"
        "B 2;1991;1;5;1;0;1\nB 2;1991;2;6;1;0;1",
    ],
)
def test_fleets_with_effort_and_season(source, text):
    first, second = source(text).fleets(Notes())
    assert (first.name, first.start, first.end, first.index.tolist()) == ("A", 0.5, 0.6, [[5, 10], [7.5, 10]])
    assert (second.name, second.years.tolist()) == ("B 2", [1991])


@pytest.mark.parametrize(
    "text",
    [
        "Year,Trawl 1,Trawl 2,Total\n1990,5,7,12\n1991,6,8,14",
        "Gear,1990,1991\nTrawl 1,5,6\nTrawl 2,7,8",
        ",1990,1991\nTrawl 1,5,6\nTrawl 2,7,8",
        "year,gear,effort\n1990,Trawl 1,5\n1990,Trawl 2,7\n1991,Trawl 1,6\n1991,Trawl 2,8",
    ],
)
def test_effort_by_gear_and_year(source, text):
    series = source(text).fleets(Notes(), ages_expected=False)
    assert {one.name: one.catch[:, 0].tolist() for one in series} == {"Trawl 1": [5, 6], "Trawl 2": [7, 8]}


def test_two_efforts_for_one_year_are_refused(source):
    with pytest.raises(InputError, match="line 3: the effort of t differs between ages"):
        source("year,age,value,effort\n1990,1,5,2\n1990,2,6,3").fleets(Notes())


@pytest.mark.parametrize(("second_effort", "index"), [("100", [0.1, 0.2]), ("NA", [np.nan, np.nan])])
def test_summed_quarters_sum_their_effort(source, second_effort, index):
    text = f"year,quarter,effort,1,2\n2018,1,100,10,20\n2018,2,{second_effort},10,20"
    assert_array_equal(source(text, combine="sum").fleets(Notes())[0].index, [index])


def test_a_total_is_never_merged_with_its_parts(source):
    with pytest.raises(InputError, match="line 4: the row labelled Total"):
        source("year,age,value,season\n2018,1,1,1\n2018,1,2,2\n2018,1,3,Total", combine="sum").matrix(Notes())


def test_a_catch_rate_is_not_divided_by_effort_again_and_its_error_is_no_fleet(source):
    (fleet,) = source("Année,Effort,CPUE,CV\n2018,100,10,0.2\n2019,400,5,0.3").fleets(Notes())
    assert fleet.index.tolist() == [[10], [5]]


def test_an_effort_like_1_234_is_judged_with_the_rest_of_its_table(source):
    with pytest.raises(InputError, match="could be 1234 or"):
        source("year;effort;1;2\n2018;1,234;10;20").fleets(Notes())


def test_a_repeated_row_is_not_merged_however_far_from_its_twin(source):
    rows = "".join(f"2018,1,5,{area}\n" for area in [*range(60), 1])
    with pytest.raises(InputError, match="line 62: 2018 at age 1 is on line 3 too"):
        source("year,age,value,area\n" + rows, combine="sum").matrix(Notes())

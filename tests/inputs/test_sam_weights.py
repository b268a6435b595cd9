"""Weights and CVs on observations, in the forms that groups keep them."""

import numpy as np
import pytest
from sam_cases import read_here, told

from yearclass.errors import InputError

YEARS, AGES = range(2000, 2027), range(2, 9)
CVS = np.array([[0.1 + 0.01 * (year - 2000) + 0.02 * age for age in AGES] for year in YEARS]).round(2)
ROWS = [" ".join(map(str, row)) for row in CVS]
CELLS = [(year, age, CVS[year - 2000, age - 2]) for year in YEARS for age in AGES]
FORMS = {
    "long": ["fleet,year,age,cv", *(f"Acoustic survey,{year},{age},{cv}" for year, age, cv in CELLS)],
    "semicolons": ["Year;Age;CV", *(f"{year};{age};{cv}".replace(".", ",") for year, age, cv in CELLS)],
    "beside the index": ["year,age,index,cv", *(f"{year},{age},1000,{cv}" for year, age, cv in CELLS)],
    "write.table": [" ".join(f'"{age}"' for age in AGES), *map('"{}" {}'.format, YEARS, ROWS)],
    "bare": ROWS,
    "lowestoft": ["CVs", "1 2", "2000 2026", "2 8", "1", *ROWS],
    "survey.dat": ["CVs", "101", "Acoustic.survey", "2000 2026", "1 1 0.2 0.3", "2 8", *(f"1 {row}" for row in ROWS)],
}


def write(folder, *lines):
    (folder.parent / "w.txt").write_text("\n".join(lines) + "\n")
    return "w.txt"


@pytest.mark.parametrize("form", FORMS)
def test_a_fleets_cvs_become_weights(pelagic, form):
    case = read_here({"fleets": {"Acoustic survey": {"cvs": write(pelagic, *FORMS[form])}}})
    np.testing.assert_allclose(case.model.fleets[1].weights, 1 / CVS**2)
    assert case.model.fleets[0].weights is None


@pytest.mark.parametrize("form", ["long", "survey.dat"])
def test_cvs_can_be_the_variances(pelagic, form):
    case = read_here(
        {"cvs": write(pelagic, *FORMS[form]), "fleets": {"Acoustic survey": {"weights_are_variances": True}}}
    )
    np.testing.assert_allclose(case.model.fleets[1].weights, np.log(1 + CVS**2))


def test_weights_land_on_their_cells(pelagic):
    file = write(pelagic, "fleet,year,age,weight", "catch,1990,2,4", "Egg survey,1993,,0.5", "Egg survey,1995,-1,2")
    case = read_here({"weights": file})
    catch, acoustic, _, eggs = (fleet.weights for fleet in case.model.fleets)
    assert (catch[2, 1], np.isfinite(catch).sum(), acoustic) == (4, 1, None)
    np.testing.assert_array_equal(eggs[:5, 0], [np.nan, np.nan, 0.5, np.nan, 2])
    assert "has no value for Egg survey for 1991, 1997" in told(case, "warning")


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("Acustic,2001,2,1", "there is no fleet Acustic"),
        ("catch,2001,3,0", "a weight of 0"),
        ("catch,2001,3,-2", "is negative"),
        ("catch,2001,3,heavy", "is not a number"),
        ("catch,2001,2,3", "is on line 2 too"),
        ("catch,2001,,3", "has no age"),
        ("catch,2001,12,3", "catch has no age 12"),
        ("Egg survey,2001,2,3\nEgg survey,2001,3,3", "has no ages"),
        ("Young fish survey,1950,1,3", "none of these values"),
    ],
)
def test_a_bad_row_is_refused_with_its_line(pelagic, row, problem):
    with pytest.raises(InputError, match=f"w.txt, line 3: .*{problem}"):
        read_here({"weights": write(pelagic, "fleet,year,age,weight", "catch,2001,2,1", row)})


def test_cvs_are_not_taken_for_weights(pelagic):
    with pytest.raises(InputError, match="Give it as `cvs`"):
        read_here({"weights": write(pelagic, *FORMS["long"])})


def test_bare_numbers_need_the_fleets_shape(pelagic):
    with pytest.raises(InputError, match=r"26 rows of 7 values .* has 27 years"):
        read_here({"fleets": {"Acoustic survey": {"cvs": write(pelagic, *ROWS[1:])}}})


def test_a_fleet_has_one_set_of_weights(pelagic):
    file = write(pelagic, *FORMS["long"])
    with pytest.raises(InputError, match="Keep one set"):
        read_here({"cvs": file, "fleets": {"Acoustic survey": {"cvs": file}}})


@pytest.mark.parametrize("no_age", ["", "NA"])
def test_an_index_without_ages_may_come_first(pelagic, no_age):
    of_eggs = [f"Egg survey,{year},{no_age},0.5" for year in (1993, 1995, 1997)]
    case = read_here({"weights": write(pelagic, "fleet,year,age,weight", *of_eggs, "catch,1990,2,4", "catch,1990,3,5")})
    catch, *_, eggs = (fleet.weights for fleet in case.model.fleets)
    assert (catch[2, 1:3].tolist(), np.nansum(eggs)) == ([4, 5], 1.5)
    alone = read_here({"weights": write(pelagic, "fleet,year,age,weight", *of_eggs)})
    assert np.nansum(alone.model.fleets[-1].weights) == 1.5

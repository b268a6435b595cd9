"""One stock in every format and folder layout gives the same results."""

import shutil

import numpy as np
import pytest
import writers
from support import EXAMPLE, QUICK, all_notes, example_project, run_steps, write_settings

from yearclass.errors import InputError

pytestmark = pytest.mark.slow

YEARS, AGES = list(range(1991, 2026)), list(range(1, 11))
# The example's file, and the quantity's name in our settings, in ICES TAF, in FLR and in French.
NAMES = [
    ("lanum", "landings_numbers", "latage", "landings.n", "Débarquements aux âges"),
    ("disnum", "discards_numbers", "datage", "discards.n", "Rejets"),
    ("wela", "landings_weights", "wlandings", "landings.wt", "Poids des débarquements"),
    ("wedis", "discards_weights", "wdiscards", "discards.wt", "Poids des rejets"),
    ("west", "stock_weights", "wstock", "stock.wt", "Poids moyens du stock"),
    ("natmor", "natural_mortality", "natmort", "m", "Mortalité naturelle"),
    ("matprop", "maturity", "maturity", "mat", "MATURITÉ"),
]
OURS, TAF, FLR, FRENCH = 1, 2, 3, 4


def raw(name):
    return np.broadcast_to(np.loadtxt(EXAMPLE / f"{name}.txt", skiprows=5), (35, 10))


def tables(layout, naming):
    return {names[naming]: layout(YEARS, AGES, raw(names[0])) for names in NAMES}


def fleets():
    """Name, season, years, ages, and a row a year of effort and catches."""
    lines = (EXAMPLE / "fleet.txt").read_text().splitlines()[2:]
    while lines:
        (first, last), (*_, start, end), (youngest, oldest) = (
            [float(word) for word in line.split()] for line in lines[1:4]
        )
        years = list(range(int(first), int(last) + 1))
        yield (
            lines[0],
            (start, end),
            years,
            list(range(int(youngest), int(oldest) + 1)),
            np.loadtxt(lines[4 : 4 + len(years)]),
        )
        lines = lines[4 + len(years) :]


def tuning_table():
    rows = [["fleet", "year", "start", "end", "effort", "age", "value"]]
    for name, season, years, ages, values in fleets():
        rows += [
            [name, years[i], *season, float(values[i, 0]), ages[j], float(value)]
            for (i, j), value in np.ndenumerate(values[:, 1:])
        ]
    return {"tuning": rows}


def as_files(folder, named_tables, delimiter=","):
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in named_tables.items():
        writers.write_csv(folder / f"{name}.csv", rows, delimiter)


def assessed(folder, **data):
    write_settings(
        folder, {"data": {"path": "data", **data}, "fbar_ages": [3, 6], "bootstrap": {"replicates": 0}, **QUICK}
    )
    return run_steps(folder)


def outcome(results):
    return [
        (results.folder / name).read_text()
        for name in ("tuning/numbers.csv", "tuning/summary.csv", "advice/scenarios.csv")
    ]


@pytest.fixture(scope="module")
def from_lowestoft(tmp_path_factory):
    return outcome(run_steps(example_project(tmp_path_factory.mktemp("lowestoft")), reuse=True))


@pytest.mark.parametrize(
    ("layout", "naming", "delimiter"),
    [(writers.years_as_rows, OURS, ","), (writers.ages_as_rows, FRENCH, ";"), (writers.long, FLR, "\t")],
)
def test_a_folder_of_tables(tmp_path, from_lowestoft, layout, naming, delimiter):
    as_files(tmp_path / "data", tables(layout, naming) | tuning_table(), delimiter)
    assert outcome(assessed(tmp_path)) == from_lowestoft


@pytest.mark.parametrize("suffix", writers.WORKBOOKS)
def test_a_workbook(tmp_path, from_lowestoft, suffix):
    sheets = {"Lisez-moi": [["Notes on the stock"]]} | tables(writers.years_as_rows, FRENCH) | tuning_table()
    writers.WORKBOOKS[suffix](tmp_path / f"stock.{suffix}", sheets)
    assert outcome(assessed(tmp_path, path=f"stock.{suffix}")) == from_lowestoft


def test_one_long_table_of_flr_slots(tmp_path, from_lowestoft):
    slots = tables(writers.long, FLR) | {
        "harvest": writers.long(YEARS, AGES, raw("natmor")),
        "catch.n": writers.long(YEARS, AGES, np.full((35, 10), np.nan)),
    }
    rows = [
        ["slot", "year", "age", "data", "iter"],
        *([slot, *row, 1] for slot, table in slots.items() for row in table[1:]),
    ]
    writers.write_csv(tmp_path / "flstock.csv", rows)
    assert (
        outcome(assessed(tmp_path, path="flstock.csv", files={"tuning": str(EXAMPLE / "fleet.txt")})) == from_lowestoft
    )


def test_a_taf_repository_with_gears_and_effort(tmp_path, from_lowestoft):
    gears, surveys = list(fleets())[:2], list(fleets())[2:]
    by_gear = [["Gear", "Year", *gears[0][3]]]
    for name, _, years, _, values in gears:
        by_gear += [[name, year, *row[1:]] for year, row in zip(years, values.tolist(), strict=True)]
    effort = writers.years_as_rows(
        YEARS, [gear[0] for gear in gears], np.column_stack([gear[4][:, 0] for gear in gears])
    )
    indices = {
        f"survey_{i}": writers.years_as_rows(years, ages, values[:, 1:])
        for i, (_, _, years, ages, values) in enumerate(surveys)
    }
    as_files(
        tmp_path / "taf/data",
        tables(writers.years_as_rows, TAF) | indices | {"catch_by_gear": by_gear, "effort": effort},
    )
    (tmp_path / "taf/data.R").write_text("stop('never run')")
    results = assessed(
        tmp_path, path="taf", seasons={f"survey_{i}": list(survey[1]) for i, survey in enumerate(surveys)}
    )
    # The fleets come in another order, so sums differ in their last bits.
    expected = np.loadtxt(from_lowestoft[0].splitlines()[1:], delimiter=",")[:, 2]
    assert results.assessment.numbers.to_numpy().ravel() == pytest.approx(expected, rel=1e-10)
    assert set(results.data.gears["fleet"]) == {"Trawl", "Gillnet"}


def test_sams_folder(tmp_path):
    catch = raw("lanum") + raw("disnum")
    files = {
        "cn": catch,
        "cw": raw("wela"),
        "lf": raw("lanum") / catch,
        "sw": raw("west"),
        "nm": raw("natmor"),
        "mo": raw("matprop"),
    }
    (tmp_path / "sam/data").mkdir(parents=True)
    for name, values in files.items():
        writers.write_csv(tmp_path / f"sam/data/{name}.dat", writers.lowestoft(YEARS, AGES, values), " ")
    shutil.copy(EXAMPLE / "fleet.txt", tmp_path / "sam/data/survey.dat")
    results = assessed(tmp_path, path="sam")
    assert np.array_equal(results.data.catch_numbers, catch)
    assert np.array_equal(results.data.maturity, raw("matprop"))


def test_settings_name_sheets_and_columns_and_override(tmp_path, from_lowestoft):
    sheets = {f"S{i}": rows for i, rows in enumerate(tables(writers.years_as_rows, OURS).values())}
    sheets["S5"] = [["age", "old", "new"], *([age, 9, float(m)] for age, m in zip(AGES, raw("natmor")[0], strict=True))]
    del sheets["S6"]
    writers.write_xlsx(tmp_path / "book.xlsx", sheets)
    files = {names[OURS]: {"sheet": f"S{i}"} for i, names in enumerate(NAMES[:5])}
    files |= {"natural_mortality": {"sheet": "s5", "column": "NEW"}, "tuning": [str(EXAMPLE / "fleet.txt")]}
    results = assessed(
        tmp_path,
        path="book.xlsx",
        files=files,
        overrides={"maturity": raw("matprop")[0].tolist(), "f_before_spawning": 0},
    )
    assert outcome(results) == from_lowestoft
    assert "The settings give the maturity of every year" in all_notes(results)
    assert "Not read" not in all_notes(results)


@pytest.mark.parametrize("total", [{}, {"Tous engins": 1}, {"Pooled": 1}])
def test_the_catch_may_come_by_gear_alone(tmp_path, total):
    shares = {"Trawl": 0.25, "Somme": 0.75, **total}
    rows = [
        ["gear", "year", "age", "value"],
        *(
            [gear, *row]
            for gear, share in shares.items()
            for row in writers.long(YEARS, AGES, share * raw("lanum"))[1:]
        ),
    ]
    named = {"catage": rows, "wcatch": writers.years_as_rows(YEARS, AGES, raw("wela"))}
    as_files(tmp_path / "data", named | tuning_table())
    results = assessed(tmp_path, overrides={"natural_mortality": 0.2, "maturity": 1})
    assert results.data.catch_numbers.to_numpy() == pytest.approx(raw("lanum"))
    assert "The catch is the sum of Trawl and Somme" in all_notes(results)


def test_a_table_that_is_not_recognised_is_named_and_two_rivals_are_refused(tmp_path):
    named = tables(writers.years_as_rows, TAF) | tuning_table()
    named["thrown_back"] = named.pop("datage")
    as_files(tmp_path / "data", named)
    assert "does not say what it holds: data/thrown_back.csv" in all_notes(assessed(tmp_path), "warning")
    shutil.copy(tmp_path / "data/natmort.csv", tmp_path / "data/m.csv")
    with pytest.raises(InputError, match=r"data/m.csv and data/natmort.csv: each says that it holds natural mortality"):
        assessed(tmp_path)


def test_fo_and_fn_files_give_the_terminal_f(tmp_path):
    example_project(tmp_path, tuning={"method": "none"})
    (tmp_path / "data/index.txt").unlink()
    oldest, last_year = np.linspace(0.3, 0.6, 35), np.linspace(0.05, 0.5, 10)
    writers.write_csv(tmp_path / "data/a.dat", [["FO"], [1, 9], [1991, 2025], [1, 10], [5], *oldest[:, None].tolist()])
    writers.write_csv(tmp_path / "data/b.dat", [["FN"], [1, 10], [1991, 2025], [1, 10], [2], last_year.tolist()])
    f = run_steps(tmp_path, "tuning").assessment.fishing_mortality.to_numpy()
    assert np.array_equal(f[-1], last_year)
    assert np.array_equal(f[:-1, -2:], np.column_stack([oldest, oldest])[:-1])

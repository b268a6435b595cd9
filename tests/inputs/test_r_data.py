"""FLR's objects and SAM's fits, in files that `r_files` writes. The values are simulated."""

import bz2
import contextlib
import gzip
import lzma
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from r_files import NULL, Coded, R, coded, compact_sequence, flr, header, ints, labels, pairs, quant, save, save_rds
from support import SHARED

import yearclass as yc
from yearclass.cli.main import main
from yearclass.errors import InputError
from yearclass.inputs.formats.r_data.reader import R_DATA
from yearclass.inputs.records import Follows
from yearclass.inputs.sam.cfg import parse_cfg
from yearclass.inputs.sheets import open_sheets

YEARS, AGES = range(2001, 2009), range(1, 5)
CATCH = np.outer(np.linspace(1, 1.7, 8), [900.0, 700, 300, 100])
WEIGHTS = np.tile([0.2, 0.5, 0.9, 1.4], (8, 1))
NONE = np.full((8, 4), np.nan)


def at_age(values, units="NA"):
    return quant(values, YEARS, AGES, units)


def stock(slots=None, **limits):
    usual = {
        "catch.n": at_age(CATCH, "thousands"),
        "catch.wt": at_age(WEIGHTS, "kg"),
        "landings.n": at_age(NONE),
        "stock.wt": at_age(WEIGHTS, "kg"),
        "m": at_age(np.full((8, 4), 0.2), "m"),
        "mat": at_age(np.tile([0, 0.5, 1, 1], (8, 1))),
        "harvest": at_age(np.full((8, 4), 0.4), "f"),
    }
    limits = {"min": 1, "max": 4, "plusgroup": 4, "minfbar": 2, "maxfbar": 3} | limits
    return flr("FLStock", usual | (slots or {}), limits, "Simulated dab")


def index(name="Survey", slots=None, kind="FLIndex", **limits):
    usual = {"index": at_age(CATCH / 7), "catch.n": at_age(NONE), "effort": quant(NONE[:, :1], YEARS, ["all"])}
    return flr(kind, usual | (slots or {}), {"startf": 0.5, "endf": 0.75} | limits, name)


def indices(*members):
    return R(list(members), {"class": "FLIndices"})


def warnings_of(read):
    return "\n".join(map(str, read.notes.of("warning")))


def fleets_of(tmp_path, value):
    (sheet,) = open_sheets(save_rds(tmp_path / "tun.rds", value))
    return sheet.part.contents, "\n".join(map(str, sheet.part.notes))


@pytest.mark.shared
def test_plaice_is_the_stock_of_its_lowestoft_files():
    read = yc.read_stock(SHARED / "inputs/r-data")
    expected = yc.read_stock(SHARED / "stocks/ple4", fbar_ages=(2, 6))
    assert (read.years, read.ages, read.plus_group, read.fbar_ages) == (expected.years, expected.ages, True, (2, 6))
    for name, table in vars(expected).items():
        if isinstance(table, pd.DataFrame):
            pd.testing.assert_frame_equal(getattr(read, name), table, rtol=1e-9, atol=0)
    assert read._work.results.data.fleets.round(9).equals(expected._work.results.data.fleets.round(9))


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress, bytes])
def test_a_stock_and_its_indices(tmp_path, compress):
    objects = {"stk": stock(), "tun": indices(index("Q1"), index("Q3")), "scratch": 3.0}
    read = yc.read_stock(save(tmp_path / "dab.RData", objects, compress))
    assert (read.years, read.ages, read.plus_group, read.fbar_ages) == (tuple(YEARS), tuple(AGES), True, (2, 3))
    np.testing.assert_array_equal(read.catch_numbers, CATCH)
    np.testing.assert_array_equal(read.indices.query("fleet == 'Q3'")["index"], CATCH.ravel() / 7)
    said = "\n".join(map(str, read.notes))
    assert all(unused in said for unused in ("scratch", "harvest", "landings.n"))


@pytest.mark.parametrize(
    ("numbers", "per_thousand", "weights", "per_kg"),
    [("1", 1e3, "g", 1e3), ("10^6", 1e-3, "kg", 1), ("1e+03", 1, "NA", 1), ("thousands + thousands", 1, "kg", 1)],
)
def test_the_units_slots_are_honoured(tmp_path, numbers, per_thousand, weights, per_kg):
    slots = {"catch.n": at_age(CATCH * per_thousand, numbers), "catch.wt": at_age(WEIGHTS * per_kg, weights)}
    read = yc.read_stock(save_rds(tmp_path / "dab.rds", stock(slots)))
    np.testing.assert_allclose(read.catch_numbers, CATCH)
    np.testing.assert_allclose(read.catch_weights, WEIGHTS)


@pytest.mark.parametrize(
    ("changed", "warning"),
    [
        (stock({"catch.n": at_age(CATCH, "baskets")}), "“baskets”"),
        (stock(plusgroup=np.nan), "gives no plus group"),
        (stock(plusgroup=3), "plus group as 3"),
        (stock(minfbar=1, maxfbar=4), "over all ages"),
        (stock(maxfbar=9), "which it does not have"),
        (stock(maxyear=2006), "data for 2007-2008"),
    ],
)
def test_doubtful_slots_are_warned_of(tmp_path, changed, warning):
    assert warning in warnings_of(yc.read_stock(save_rds(tmp_path / "dab.rds", changed)))
    assert warning not in warnings_of(yc.read_stock(save_rds(tmp_path / "dab.rds", stock())))


@pytest.mark.parametrize(("axis", "name"), list(enumerate(["units", "seasons", "areas", "iterations"], start=2)))
def test_further_dimensions_are_never_collapsed(tmp_path, axis, name):
    catch = CATCH.reshape(8, 4, 1, 1, 1, 1)
    both = at_age(np.concatenate([catch, 2 * catch], axis=axis))
    with pytest.raises(InputError, match=rf"dab@catch.n has 2 {name} \(1, 2\)"):
        yc.read_stock(save_rds(tmp_path / "dab.rds", stock({"catch.n": both})))
    fleets, said = fleets_of(tmp_path, [index("Q1"), index("Q3", {"index": both})])
    assert [fleet.name for fleet in fleets] == ["Q1"]
    assert f"tun$Q3 has 2 {name}" in said


def test_an_unreadable_index_does_not_hold_up_the_stock(tmp_path):
    by_length = index(slots={"index": quant(CATCH, YEARS, AGES, first="len")})
    path = save(tmp_path / "dab.RData", {"stk": stock(), "tun": by_length})
    assert "tun is by length" in warnings_of(yc.read_stock(path))
    with pytest.raises(InputError, match="tun is by length"):
        yc.read_stock(path, objects=["tun"])


def test_equal_iterations_are_one(tmp_path):
    repeated = at_age(np.repeat(CATCH.reshape(8, 4, 1, 1, 1, 1), 3, axis=5))
    read = yc.read_stock(save_rds(tmp_path / "dab.rds", stock({"catch.n": repeated})))
    np.testing.assert_array_equal(read.catch_numbers, CATCH)


def test_an_empty_cell_is_missing_and_has_no_line(tmp_path):
    weights = np.where(CATCH == 700, np.nan, WEIGHTS)
    with pytest.raises(InputError, match=r"dab@catch\.wt: the weight .* is missing for age 2 in 2001"):
        yc.read_stock(save_rds(tmp_path / "dab.rds", stock({"catch.wt": at_age(weights)})))


def test_lengths_are_not_ages(tmp_path):
    with pytest.raises(InputError, match="is by length"):
        yc.read_stock(save_rds(tmp_path / "dab.rds", stock({"catch.n": quant(CATCH, YEARS, AGES, first="len")})))


def test_what_an_index_follows(tmp_path):
    lumped = {"index": quant(CATCH[:, :1], YEARS, ["all"])}
    members = [
        index("a", lumped, "FLIndexBiomass", min=2, max=3),
        index("b", lumped, "FLIndexBiomass", min=np.nan, max=np.nan),
        index("c", lumped | {"type": "numbers"}, min=1, max=2),
        index("d", {"index": quant(CATCH[:, :1], YEARS, [1]), "type": "biomass"}),
    ]
    fleets, _ = fleets_of(tmp_path, indices(*members))
    assert all(fleet.ages is None for fleet in fleets)
    expected = [Follows("biomass", (2, 3)), Follows("biomass"), Follows("numbers", (1, 2)), None]
    assert [fleet.follows for fleet in fleets] == expected


def test_effort_is_kept_only_if_it_gives_the_index(tmp_path):
    effort = np.arange(1.0, 9)[:, None]
    counted = {"catch.n": at_age(CATCH), "effort": quant(effort, YEARS, ["all"])}
    members = [index("a", counted | {"index": at_age(rates)}) for rates in (CATCH / effort, NONE, CATCH / 7)]
    fleets, _ = fleets_of(tmp_path, members)
    assert [fleet.has_effort for fleet in fleets] == [True, True, False]
    np.testing.assert_allclose([fleet.index for fleet in fleets], [CATCH / effort, CATCH / effort, CATCH / 7])


def test_the_season_of_an_index(tmp_path):
    members = {"a": index(), "b": index(startf=np.nan, endf=np.nan), "c": index(startf=6, endf=9)}
    fleets, said = fleets_of(tmp_path, members)
    assert [(fleet.name, fleet.timed) for fleet in fleets] == [("a", True), ("b", False), ("c", False)]
    assert (fleets[0].start, fleets[0].end) == (0.5, 0.75)
    assert "6 and 9" in said


@pytest.fixture
def workspace(tmp_path):
    runs = R({"low": stock(), "high": stock({"catch.n": at_age(2 * CATCH)})}, {"class": "FLStocks"})
    return save(tmp_path / "all.RData", {"runs": runs, "old": indices(index("Q1")), "new": indices(index("Q3"))})


def test_several_objects_are_listed_and_chosen(workspace):
    with pytest.raises(InputError) as error:
        yc.read_stock(workspace)
    assert "runs$low (FLStock, 2001-2008, ages 1-4+); runs$high" in str(error.value)
    assert "old (FLIndices: Q1); new (FLIndices: Q3)" in str(error.value)
    read = yc.read_stock(workspace, objects=["runs$high", "new"])
    np.testing.assert_array_equal(read.catch_numbers, 2 * CATCH)
    assert set(read.indices["fleet"]) == {"Q3"}
    assert set(yc.read_stock(workspace, objects=["runs$low", "old", "new"]).indices["fleet"]) == {"Q1", "Q3"}
    with pytest.raises(InputError, match=r"no R object `nope`.*runs\$low"):
        yc.read_stock(workspace, objects=["nope"])


@pytest.mark.long
def test_the_commands_choose_objects(workspace, tmp_path, capsys):
    assert main(["inspect", str(workspace)]) == 0
    assert "runs$high" in capsys.readouterr().out
    project = tmp_path / "project"
    assert main(["init", str(project), "--from", str(workspace)]) == 2
    assert "--object 'runs$low'" in capsys.readouterr().err
    assert main(["init", str(project), "--from", str(workspace), "--object", "runs$low", "--object", "old"]) == 0
    assert main(["check", str(project)]) == 0


def test_one_name_in_two_files(tmp_path):
    save(tmp_path / "a.RData", {"stk": stock()})
    save(tmp_path / "b.RData", {"stk": stock({"catch.n": at_age(2 * CATCH)})})
    with pytest.raises(InputError, match=r"a\.RData:stk .*b\.RData:stk"):
        yc.read_stock(tmp_path)
    np.testing.assert_array_equal(yc.read_stock(tmp_path, objects=["b.RData:stk"]).catch_numbers, 2 * CATCH)


def test_tables_win_over_an_r_file_beside_them(tmp_path):
    tables = {
        "catage": 3 * CATCH,
        "wcatch": WEIGHTS,
        "wstock": WEIGHTS,
        "natmort": WEIGHTS / 4,
        "maturity": WEIGHTS / 2,
    }
    (tmp_path / "data").mkdir()
    for name, values in tables.items():
        pd.DataFrame(values, pd.Index(YEARS, name="Year"), AGES).to_csv(tmp_path / f"data/{name}.csv")
    for folder in (tmp_path / "data", tmp_path):
        save(folder / "flr.RData", {"stk": stock(), "tun": indices(index())})
        read = yc.read_stock(tmp_path)
        np.testing.assert_allclose(read.catch_numbers, 3 * CATCH)
        assert read.indices.empty
        assert "flr.RData" in warnings_of(read)


@pytest.mark.parametrize(("code_page", "encoding"), [("CP932", None), (None, "cp932")])
def test_names_in_the_code_page_that_r_ran_in(tmp_path, code_page, encoding):
    path = save_rds(tmp_path / "tun.rds", index("調査船".encode("cp932")), code_page)
    assert open_sheets(path, encoding)[0].part.contents[0].name == "調査船"


def test_code_is_stepped_over(tmp_path):
    call = ints(6, 1, 9, 4) + b"stop" + NULL
    constants = ints(3) + ints(244, 0, 6) + NULL + ints(0) + coded(1.0) + ints(0) + NULL + ints(243, 0)
    constants += ints(3) + ints(3 | 1 << 10, 253) + NULL + call  # a function among the constants
    compiled = Coded(ints(3 | 1 << 10, 253) + NULL + ints(21, 1) + coded(np.array([12, 1])) + constants)
    others = {"f": compiled, "promise": Coded(ints(5, 252) + call), "raw": Coded(ints(24, 3) + b"abc")}
    many = {f"x{number}": 1.0 for number in range(2000)}
    read = yc.read_stock(save(tmp_path / "dab.RData", others | many | {"stk": stock()}))
    np.testing.assert_array_equal(read.catch_numbers, CATCH)


@pytest.mark.parametrize(
    ("body", "problem"),
    [
        (compact_sequence(2e9).content, "limit of 2000000 numbers"),
        (coded([compact_sequence(1.5e6)] * 2), "limit of 2000000 numbers"),
        (ints(19, 1) * 5000 + NULL, "inside one another"),
        (ints(14, 2**31 - 1), "is damaged"),
        (ints(19, 2**31 - 1), "is damaged"),
        (ints(21, 2**31 - 1), "is damaged"),
        (coded([index(slots={"index": quant(np.ones((2, 2)), [1600, 2099], [0, 200])})] * 20), "2000000 cells"),
        (coded(1.0), "holds no FLStock"),
    ],
    ids=["sequence", "sequences", "nesting", "numbers", "list", "code", "gaps", "other"],
)
def test_limits(body, problem):
    with pytest.raises(InputError, match=rf"x\.rds .*{problem}"):
        R_DATA.read(header() + body, Path("x.rds"))


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_the_limit_of_size_holds_unpacked(compress, monkeypatch):
    monkeypatch.setattr("yearclass.inputs.formats.r_data.unpacking.MAX_UNPACKED_BYTES", 100_000)
    with pytest.raises(InputError, match=r"limit of 0\.1 MB when unpacked"):
        R_DATA.read(compress(header() + coded(np.zeros(20_000))), Path("x.rds"))
    with pytest.raises(InputError, match="is damaged"):
        R_DATA.read(compress(header() + coded(stock()))[:-60], Path("x.rds"))


@pytest.mark.long
def test_rdata_is_imported_only_for_an_r_file():
    code = "import sys, yearclass.inputs.sheets; sys.exit('rdata' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def sam_fit(types=(0, 2, 3), **more):
    rows = [(year, 1, age, CATCH[year - 2001, age - 1], np.nan) for year in YEARS for age in AGES]
    rows += [(year, 2, age, CATCH[year - 2001, age - 1] / 7, age) for year in YEARS for age in (1, 2)]
    rows += [(year, 3, -1, year - 1990, np.nan) for year in YEARS]
    rows = np.array(rows)
    names = {"dimnames": [labels(YEARS), labels(AGES)]}
    data = {
        "fleetTypes": np.array(types),
        "sampleTimes": np.array([0, 0.25, 0.5]),
        "aux": rows[:, :3].astype(int),
        "logobs": np.log(rows[:, 3]),
        "weight": rows[:, 4],
        "catchMeanWeight": R(WEIGHTS[:, :, None], {"dimnames": [*names["dimnames"], "Residual catch"]}),
        "stockMeanWeight": R(WEIGHTS, names),
        "natMor": R(WEIGHTS / 4, names),
        "propMat": R(WEIGHTS / 2, names),
    }
    conf = {
        "maxAgePlusGroup": np.array([1, 0, 0]),
        "keyLogFpar": np.array([[-1, -1, -1, -1], [0, 1, -1, -1], [2, -1, -1, -1]]),
        "obsCorStruct": R(np.array([1, 1, 1]), {"levels": ("ID", "AR", "US"), "class": "factor"}),
        "fbarRange": np.array([2.0, 3]),
        "keyBiomassTreat": np.array([-1, -1, 5]),
    }
    fit = {"data": R(data, {"fleetNames": ("Residual catch", "Trawl, Q1", "Eggs")}), "conf": conf}
    return R(fit | more, {"class": "sam"})


def test_a_sam_fit_gives_its_data_and_configuration(tmp_path):
    path = save(tmp_path / "model.RData", {"fit": sam_fit()})
    read = yc.read_stock(path)
    np.testing.assert_allclose(read.catch_numbers, CATCH, rtol=1e-12)
    np.testing.assert_array_equal(read.natural_mortality, WEIGHTS / 4)
    assert read.indices.query("fleet == 'Eggs'")["index"].tolist() == list(range(11, 19))
    files = open_sheets(path)[0].bundle.sam_files
    cfg = parse_cfg(files["model.cfg"], "model.cfg")
    assert [word.text for word in cfg.entries["keyLogFpar"].rows[1]] == ["0", "1", "-1", "-1"]
    assert [word.text for word in cfg.entries["obsCorStruct"].words] == ['"ID"'] * 3
    assert files["observation_weights.csv"].split("\n")[2] == '"Trawl, Q1",2001,2,2.0'


def test_init_takes_the_model_of_a_sam_fit(tmp_path):
    path = save(tmp_path / "model.RData", {"fit": sam_fit()})
    assert main(["init", str(tmp_path / "project"), "--from", str(path), "--stock", "dab"]) == 0
    settings = (tmp_path / "project/config/stocks/dab.yaml").read_text()
    assert all(text in settings for text in ("method: sam", "model.cfg", "observation_weights.csv"))
    assert main(["check", str(tmp_path / "project")]) == 0


def test_parameters_that_a_sam_fit_held_are_warned_of(tmp_path):
    frame = pairs({"map": {"rec_pars": np.array([1]), "logFScaleMSY": np.array([1])}})
    environment = Coded(ints(4, 0, 253) + frame + NULL + NULL)
    read = yc.read_stock(save(tmp_path / "model.RData", {"fit": sam_fit(obj={"env": environment})}))
    assert "fitted with rec_pars fixed" in warnings_of(read)


@pytest.mark.parametrize(
    ("fit", "problem"), [(sam_fit((0, 2, 5)), "types 0, 2, 5"), (sam_fit(data={"obs": 1.0}), r"write\.data\.files")]
)
def test_a_sam_fit_that_cannot_be_read_is_named(tmp_path, fit, problem):
    with pytest.raises(InputError, match=f"fit is a fit by SAM.*{problem}"):
        yc.read_stock(save(tmp_path / "model.RData", {"fit": fit}))


@settings(max_examples=25)
@given(
    arrays(float, st.tuples(st.integers(1, 6), st.integers(1, 5)), elements=st.floats(0.5, 1e12) | st.just(np.nan)),
    st.integers(1900, 2050),
    st.integers(0, 9),
    st.integers(1, 3),
)
def test_any_index_comes_back(values, first_year, first_age, step):
    values[0, 0] = 1.0
    years = first_year + step * np.arange(len(values))
    ages = first_age + np.arange(values.shape[1])
    content = header() + coded(index(slots={"index": quant(values, years, ages)}))
    (fleet,) = R_DATA.read(content, Path("x.rds")).objects[0].parts[0].contents
    assert fleet.years[::step].tolist() == years.tolist()
    assert fleet.ages.tolist() == ages.tolist()
    np.testing.assert_array_equal(fleet.index[::step], values)
    assert np.isfinite(fleet.index).sum() == np.isfinite(values).sum()


WHOLE = [header() + coded(value) for value in (stock(), indices(index()), sam_fit())]


@given(st.sampled_from(WHOLE), st.lists(st.tuples(st.floats(0, 1, exclude_max=True), st.integers(0, 255)), max_size=6))
def test_damage_gives_no_traceback(whole, changes):
    content = bytearray(whole)
    for share, byte in changes:
        content[int(share * len(content))] = byte
    with contextlib.suppress(InputError):
        assert R_DATA.read(bytes(content), Path("x.rds")).objects
    with pytest.raises(InputError, match="is damaged"):
        R_DATA.read(whole[: -1 - len(changes) * 100], Path("x.rds"))

"""From the working groups' files to the results of `tuning` and `diagnostics`, against SAM's own."""

import json

import numpy as np
import pandas as pd
import pytest
import sam_cases
from support import all_notes, run_steps, write_settings

from yearclass.errors import YearclassError

pytestmark = pytest.mark.shared

QUANTITIES = ["recruitment", "ssb", "fbar"]
long = pytest.mark.long


def run(folder, name, until="diagnostics", **diagnostics):
    write_settings(
        folder, sam_cases.settings_of(name) | {"diagnostics": {"jitters": 0, "self_tests": 0, **diagnostics}}
    )
    return run_steps(folder, until)


def reference(name, file, index):
    return pd.read_csv(sam_cases.folder_of(name) / file).set_index(index)


def assert_same_logs(ours, theirs):
    assert np.log(ours.loc[theirs.index, theirs.columns].to_numpy()) == pytest.approx(
        np.log(theirs.to_numpy()), abs=1e-3
    )


@pytest.mark.parametrize(
    "name",
    ["whb-2025", "tur-ns-2018", pytest.param("her-wbss-2026", marks=long), pytest.param("cod-ns-2021", marks=long)],
)
def test_the_fit_and_its_refits_are_sams(tmp_path, name):
    results = run(tmp_path, name)
    assessment, diagnostics = results.assessment, results.diagnostics
    nll = json.loads((sam_cases.folder_of(name) / "fit.json").read_text())["nll"]
    assert assessment.fit.negative_log_likelihood == pytest.approx(nll, abs=1e-4)

    summary = reference(name, "summary.csv", "year")
    assert_same_logs(assessment.summary.set_index("year"), summary.loc[assessment.summary["year"], QUANTITIES])
    for quantity, bands in assessment.state_space.bands.groupby("quantity"):
        theirs = summary[[quantity, f"{quantity}_low", f"{quantity}_high"]].dropna()
        assert_same_logs(bands.set_index("year")[["value", "low", "high"]].set_axis(theirs.columns, axis=1), theirs)
    theirs = reference(name, "parameters.csv", ["name", "index"]).query("sd < 2")
    ours = assessment.state_space.parameters.set_index(["name", "index"]).loc[theirs.index]
    assert ours["value"].to_numpy() == pytest.approx(theirs["value"].to_numpy(), abs=1e-3)
    assert ours["sd"].to_numpy() == pytest.approx(theirs["sd"].to_numpy(), rel=0.01)

    rho = reference(name, "mohn_rho.csv", "quantity")
    assert diagnostics.mohn_rho.set_index("quantity").loc[rho.index].to_numpy() == pytest.approx(
        rho.to_numpy(), abs=1e-3
    )
    peels = reference(name, "retro.csv", ["peel", "year"])[QUANTITIES]
    assert_same_logs(diagnostics.retrospective.set_index(["peel", "year"]), peels)

    numbers = {fleet: number for number, fleet in enumerate(["catch", *assessment.fit.fleets])}
    if name == "tur-ns-2018":
        ours = diagnostics.leave_one_out.assign(fleet=diagnostics.leave_one_out["fleet"].map(numbers))
        theirs = reference(name, "leaveout.csv", ["without_fleet", "year"])[QUANTITIES]
        assert_same_logs(ours.set_index(["fleet", "year"]), theirs)

    # The Kalman form is not SAM's exact one, so this shows only that each residual has the right labels.
    ours = diagnostics.state_space.one_step_residuals
    ours = ours.assign(fleet=ours["fleet"].map(numbers), age=ours["age"].fillna(-1)).set_index(["fleet", "year", "age"])
    theirs = reference(name, "osa_residuals.csv", ["fleet", "year", "age"])["residual"].dropna()
    assert np.corrcoef(ours.loc[theirs.index, "value"], theirs)[0, 1] > 0.97


@pytest.mark.slow
def test_a_harmless_bound_is_named_and_does_not_stop_the_run(tmp_path):
    results = run(tmp_path, "cod-ns-2021", "tuning")
    assert (results.assessment.fit.converged, results.assessment.fit.at_bound) == (True, ["transfIRARdist[0]"])
    (note,) = (note for note in results.assessment.notes if "transfIRARdist[0]" in note.text)
    assert "Correlation of errors with those at the next age: IBTS_Q1_gam, age 1" in note.text
    assert note.severity == "low"
    assert "M, maturity or stock weights are missing in 1963-1977" in all_notes(results)


@pytest.mark.slow
def test_plaice_has_no_catch_error_and_gives_no_result(tmp_path):
    with pytest.raises(YearclassError, match=r"no error in the catches.*logSdLogObs\[0\].*No advice is given"):
        run(tmp_path, "ple4", "tuning")
    assert not (tmp_path / "results/fish/tuning/fit.json").exists()


@long
@pytest.mark.parametrize("name", sam_cases.OPTIONS)
def test_every_option_passes_through_the_steps(tmp_path, name):
    results = run(tmp_path, name, peels=1, jitters=1, self_tests=1)
    summary = results.assessment.summary.set_index("year")
    assert_same_logs(summary, reference(name, "summary.csv", "year").loc[summary.index, QUANTITIES])
    assert np.isfinite(results.diagnostics.mohn_rho["rho"]).all()

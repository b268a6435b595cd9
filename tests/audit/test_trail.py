"""Records, and the chain of steps that they show."""

import hashlib
import shutil

import numpy as np
import pytest
from auditing import edit_json
from support import all_notes, example_project, run_steps

from yearclass.audit.trail import METHODS, chain, drew_on
from yearclass.pipeline.steps import STOCK_STEPS, steps_until
from yearclass.results.stock import StockResults


def test_a_record_has_the_hashes_of_what_its_step_read_and_wrote(seasonal):
    project = seasonal.folder.parents[1]
    for step in STOCK_STEPS:
        record = seasonal.record(step)
        folder = seasonal.folder / step
        assert {project / name for name in record.outputs} == set(folder.iterdir()) - {folder / "step.json"}
        for name, recorded in (record.inputs | record.outputs).items():
            assert hashlib.sha256((project / name).read_bytes()).hexdigest() == recorded
    record = seasonal.record("bootstrap")
    assert (record.seed, record.versions["numpy"]) == (1, np.__version__)
    assert "bootstrap.seed" in record.defaults
    assert "bootstrap.replicates" not in record.defaults
    assert "data/lanum.txt" in seasonal.record("data").inputs


def test_a_step_draws_only_on_those_that_it_rests_on(seasonal):
    assert chain(seasonal, "advice") == list(reversed(steps_until("advice")))
    for step in STOCK_STEPS:
        assert drew_on(seasonal, step) < set(steps_until(step))
    assert METHODS.keys() <= STOCK_STEPS.keys()


def test_a_step_without_a_method_takes_its_place_from_the_records(seasonal, tmp_path):
    folder = shutil.copytree(seasonal.folder, tmp_path / "fish")
    shutil.copytree(folder / "cohort", folder / "ageing")
    edit_json(folder / "tuning/step.json", lambda record: record["inputs"].update({"results/fish/ageing/x.csv": ""}))
    assert chain(StockResults("fish", tmp_path), "tuning") == ["tuning", "ageing", "cohort", "data"]


@pytest.mark.slow
@pytest.mark.parametrize("section", ["data", "stock_recruit", "production"])
def test_a_pinned_range_that_leaves_out_new_data_is_flagged(tmp_path, section):
    results = run_steps(example_project(tmp_path, **{section: {"years": [1991, 2024]}}), "production")
    (note,) = [line for line in all_notes(results, "warning").splitlines() if "out" in line]
    assert "2025" in note

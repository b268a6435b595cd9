"""The table of steps agrees with the rules and with the code that it names."""

import json
import re
import subprocess
import sys
from typing import get_type_hints

import pytest
from support import ROOT

from yearclass.inputs.stock import Stock
from yearclass.pipeline.code import source_files
from yearclass.pipeline.steps import STEP_NAMES, STOCK_STEPS, STUDY_PAGE, STUDY_STEPS, code, modules_of
from yearclass.settings.schema import StockSettings

ALL_STEPS = (*STEP_NAMES, *STUDY_STEPS, STUDY_PAGE)


def test_each_step_has_one_rule_which_takes_its_own_files():
    text = "\n".join(file.read_text(encoding="utf-8") for file in (ROOT / "workflow/rules").glob("*.smk"))
    rules = re.findall(r"^rule (\w+):\n((?:    .*\n)+)", text, re.MULTILINE)
    simulating = [step.name for step in (*STOCK_STEPS.values(), *STUDY_STEPS.values()) if step.tally]
    assert sorted(name for name, _ in rules) == sorted([*ALL_STEPS, *(f"{name}_part" for name in simulating)])
    for name, body in rules:
        assert set(re.findall(r'files\.\w+\("(\w+)"\)', body)) == {name.removesuffix("_part")}


@pytest.mark.parametrize("step", STOCK_STEPS.values(), ids=STOCK_STEPS)
def test_a_steps_function_takes_what_its_entry_passes(step):
    """The table names code by text, which mypy cannot follow."""
    assert set(step.follows) <= set(STEP_NAMES[: STEP_NAMES.index(step.name)]), "list it after the steps that it needs"
    assert set(step.settings) <= StockSettings.model_fields.keys()
    assert (step.files is None) == (step.reader is None) or step.reviews, "a reader's files must be listed"
    *arguments, returned = get_type_hints(code(step.function)).values()
    assert returned is code(step.result)
    assert returned.folder == step.name
    if not step.reviews:
        passed = [Stock if name == "data" else code(STOCK_STEPS[name].result) for name in step.needs]
        if step.reader:
            passed.append(get_type_hints(code(step.reader))["return"])
        assert arguments[: len(passed) + 1] == [*passed, StockSettings]


def test_a_step_cannot_read_a_setting_that_its_entry_leaves_out():
    settings = StockSettings.model_validate({"data": {"path": "d"}, "risk": {"seed": 7}})
    assert settings.only(["risk"]).risk.seed == 7
    with pytest.raises(AttributeError, match="forecast"):
        _ = settings.only(["risk"]).forecast
    assert settings.forecast.average_years == 3


@pytest.mark.slow
def test_a_steps_hash_covers_all_that_it_imports():
    script = """
import importlib, json, sys
for modules in json.loads(sys.argv[1]):
    for name in [name for name in sys.modules if name.startswith("yearclass")]:
        del sys.modules[name]
    for module in modules:
        importlib.import_module(module)
    if "yearclass.inputs.formats.r_data.reader" in sys.modules:  # which loads its parser only for a file of R's
        importlib.import_module("yearclass.inputs.formats.r_data.parser")
    print(json.dumps([module.__file__ for name, module in sys.modules.items() if name.startswith("yearclass")]))
"""
    starts = list(dict.fromkeys(map(modules_of, ALL_STEPS)))
    printed = subprocess.check_output([sys.executable, "-c", script, json.dumps(starts)], text=True)
    for modules, imported in zip(starts, printed.splitlines(), strict=True):
        assert set(json.loads(imported)) == set(map(str, source_files(*modules)))


def test_no_analysis_reruns_for_a_change_to_the_report():
    for step in (*STOCK_STEPS, *STUDY_STEPS):
        assert [file for file in source_files(*modules_of(step)) if "report" in file.parts[-3:-1]] == []


@pytest.mark.parametrize(
    "program",
    [
        "import yearclass",
        "from yearclass.cli.main import main; main(['--help'])",
        "import yearclass.pipeline.launch, yearclass.inputs.named_files",  # all that a run with nothing to do needs
    ],
)
def test_starting_needs_no_slow_library(program):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-c", program], capture_output=True, text=True, check=True
    )
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "yearclass" in imported
    assert not imported & {"numpy", "pandas", "scipy", "matplotlib"}

"""Every name, argument, command, flag, step and settings key of the first release still exists."""

import inspect
from pathlib import Path
from pkgutil import resolve_name

import pytest

from yearclass.cli.main import main
from yearclass.pipeline.steps import STEP_NAMES, STUDY_PAGE, STUDY_STEPS
from yearclass.settings.project import keys_of
from yearclass.settings.schema import ProjectSettings, StockSettings
from yearclass.settings.studies import STUDY_KINDS


def released(kind):
    lines = Path(__file__).with_name("interface.txt").read_text(encoding="utf-8").splitlines()
    entries = [line.removeprefix(f"{kind} ") for line in lines if line.startswith(f"{kind} ")]
    assert entries
    return entries


def test_every_call_of_the_models_still_binds():
    for entry in released("name"):
        name, bracket, arguments = entry.removesuffix(")").partition("(")
        target = resolve_name(f"yearclass.{name}")
        arguments = arguments.split(", ") if arguments else []
        if not bracket or any(argument in ("args", "kwargs") for argument in arguments):
            continue
        signature = inspect.signature(target)
        by_position = [argument.rstrip("=") for argument in arguments if not argument.startswith("*")]
        assert list(signature.parameters)[: len(by_position)] == by_position, entry
        signature.bind(**{argument.strip("*="): None for argument in arguments})
        signature.bind(**{argument.strip("*"): None for argument in arguments if not argument.endswith("=")})


@pytest.mark.parametrize("entry", released("command"))
def test_every_command_keeps_its_flags(capsys, entry):
    command, *flags = entry.split()
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    assert set(flags) <= set(capsys.readouterr().out.replace(",", " ").split())


def test_every_step_keeps_its_name():
    assert set(released("step")) <= {*STEP_NAMES, *STUDY_STEPS, STUDY_PAGE}


def test_every_settings_key_remains():
    files = {"stock": StockSettings, "project": ProjectSettings, **STUDY_KINDS}
    assert set(released("key")) <= {f"{name} {key}" for name, model in files.items() for key in keys_of(model)}

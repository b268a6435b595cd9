"""docs/architecture.md's examples, added to a copy of the checkout as it says."""

import os
import re

import pytest
from support import ROOT, copy_checkout, example_project, read_rows, yearclass

pytestmark = pytest.mark.slow

SMALL = {"sensitivity": {"natural_mortality": [], "recent_catch": []}, "production": {"fleets": []}}


def replace(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert text.count(old) == 1
    path.write_text(text.replace(old, new), encoding="utf-8")


def follow_the_page(checkout):
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    for name, code in re.findall(r"^```\w+\n# (\S+)\n(.*?)^```", page, re.DOTALL | re.MULTILINE):
        file = checkout / name
        if file.name == "steps.py":
            replace(file, "    # A new step goes here", f"{code}    # A new step goes here")
        elif file.name == "registry.py":
            replace(file, '    "external": ', f'{code}    "external": ')
            replace(file, "import effort, external,", "import effort, external, f_equals_m,")
        else:
            with file.open("a", encoding="utf-8") as source:
                source.write(code)
    replace(checkout / "src/yearclass/settings/assessment.py", '"sam", "external"', '"sam", "external", "f_equals_m"')


def test_a_new_step_and_a_new_method_reach_the_site_and_verify(tmp_path):
    copy_checkout(tmp_path)
    follow_the_page(tmp_path)
    project = example_project(tmp_path / "project", tuning={"method": "f_equals_m"}, **SMALL)
    (project / "config/config.yaml").write_text("report: {engine: embedded}")
    for command in ("run", "verify"):
        done = yearclass(command, project, env=os.environ | {"PYTHONPATH": str(tmp_path / "src")})
        assert done.returncode == 0, done.stderr

    last = read_rows(project / "results/fish/tuning/summary.csv")[-1]
    rates = read_rows(project / "results/site/fish/files/harvest/rates.csv")
    assert rates[-1] == {"year": "2025", "rate": repr(float(last["catch"]) / float(last["tsb"]))}
    pages = {page.stem: " ".join(page.read_text("utf-8").split()) for page in project.glob("results/site/fish/*.html")}
    assert "catch by its biomass" in pages["audit"]
    for note in ("The harvest rate of 1991-2025", "Terminal F is taken to equal M"):
        assert note in pages["notes"]
    assert "rests on an untested assumption" in pages["advice"]
    assert "another model" not in pages["assessment"]

"""The docs' commands, run from an installed copy outside the checkout.

YEARCLASS_PROGRAM names the command of a new environment, such as tests/install.py makes. Without it, a wheel is only
unpacked, and uses this environment's libraries.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import zipfile

import yaml
from pypdf import PdfReader
from support import ROOT

from yearclass.wording import whole

FEW = {
    "bootstrap": {"replicates": 100},
    "risk": {"replicates": 100},
    "sensitivity": {"terminal_f": [], "natural_mortality": [1.5], "catch": [], "recent_catch": [], "xsa": None},
}
PAGES = [ROOT / "docs/tutorial.md", ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def install(folder):
    """The command, and its environment."""
    if program := os.environ.get("YEARCLASS_PROGRAM"):
        return [program], {name: own for name, own in os.environ.items() if not name.startswith("PYTHON")}
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True)
    zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(folder / "unpacked")
    return [sys.executable, "-m", "yearclass"], os.environ | {"PYTHONPATH": str(folder / "unpacked")}


def test_every_command_in_the_docs(tmp_path):
    (program, environment), printed = install(tmp_path), {}
    shutil.copytree(ROOT / "data", tmp_path / "data")
    for page in dict.fromkeys(PAGES):
        for language, text in blocks(page):
            if language == "yaml" and page.name == "tutorial.md":
                settings = tmp_path / "my-project/config/stocks/example.yaml"
                settings.write_text(
                    yaml.safe_dump(yaml.safe_load(settings.read_text("utf-8")) | yaml.safe_load(text) | FEW)
                )
            for line in re.findall(r"^\S*yearclass (.+)", text, re.MULTILINE) if language == "sh" else ():
                words = tuple(shlex.split(line, comments=True))
                if "slurm" not in words and (
                    page.name == "tutorial.md" or words not in printed
                ):  # `make slurm` runs those
                    done = subprocess.run(
                        [*program, *words],
                        cwd=tmp_path,
                        env=environment,
                        capture_output=True,
                        encoding="utf-8",
                        check=False,
                    )
                    assert done.returncode == 0, (words, done.stderr)
                    printed[words] = done.stdout
    assert {words[0] for words in printed} == {
        "init",
        "inspect",
        "check",
        "run",
        "explain",
        "verify",
        "archive",
        "diff",
    }
    results = tmp_path / "my-project/results"
    tonnes = whole(json.loads((results / "example/advice/advice.json").read_text("utf-8"))["catch"])
    pdf = "".join(page.extract_text() for page in PdfReader(results / "site/example/advice.pdf").pages)
    for text in (printed["run", "my-project"], (results / "site/example/advice.html").read_text("utf-8"), pdf):
        assert "".join(f"should not exceed {tonnes} tonnes".split()) in "".join(text.split())
    assert "Why the advice changed" in pdf
    assert yaml.safe_load((tmp_path / "my-project/.github/workflows/publish.yml").read_text())["jobs"]


def test_the_librarys_session_prints_what_it_says(capsys, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    code = "".join(text for language, text in blocks(ROOT / "docs/reference/library.md") if language == "python")
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^print.*  # (.+)", code, re.MULTILINE)


def test_each_method_of_the_papers_names_a_test_that_exists():
    named = re.findall(
        r"\[`(test_\w+)`\]\(\.\./\.\./(tests/\S+)\)", (ROOT / "docs/methods/papers.md").read_text(encoding="utf-8")
    )
    assert len(named) > 20
    assert [test for test, file in named if f"def {test}(" not in (ROOT / file).read_text(encoding="utf-8")] == []

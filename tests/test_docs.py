"""The docs' commands, run from an installed copy outside the checkout.

YEARCLASS_INSTALL=wheel or git installs into a new environment, which needs the package index. Otherwise the wheel is
only unpacked, and uses this environment's libraries.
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

PAGES = [ROOT / "docs/tutorial.md", ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def install(folder):
    """The command, and its environment."""
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True)
    wheel, way = next(folder.glob("*.whl")), os.environ.get("YEARCLASS_INSTALL")
    if way is None:
        zipfile.ZipFile(wheel).extractall(folder / "unpacked")
        return [sys.executable, "-m", "yearclass"], os.environ | {"PYTHONPATH": str(folder / "unpacked")}
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    scripts = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    (folder / "versions.txt").write_text(
        "\n".join(re.findall(r"^\w[^\\\n]*", (ROOT / "requirements.lock").read_text(), re.MULTILINE))
    )
    source = wheel if way == "wheel" else f"git+{ROOT.as_uri()}"
    subprocess.run(
        [scripts / "pip", "install", "--quiet", "--no-compile", "--constraint", folder / "versions.txt", source],
        check=True,
    )
    return [scripts / "yearclass"], {
        name: own for name, own in os.environ.items() if name not in ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE")
    }


def test_every_command_in_the_docs(tmp_path):
    (program, environment), printed = install(tmp_path), {}
    shutil.copytree(ROOT / "data", tmp_path / "data")
    for page in dict.fromkeys(PAGES):
        for language, text in blocks(page):
            if language == "yaml" and page.name == "tutorial.md":
                settings = tmp_path / "my-project/config/stocks/example.yaml"
                settings.write_text(yaml.safe_dump(yaml.safe_load(settings.read_text("utf-8")) | yaml.safe_load(text)))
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


def test_the_librarys_examples_print_what_they_say(capsys):
    code = "".join(text for language, text in blocks(ROOT / "docs/library.md") if language == "python")
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^print.*  # (.+)", code, re.MULTILINE)

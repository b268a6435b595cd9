"""Every command and Python block in the docs, run from an installed copy outside the checkout.

YEARCLASS_PROGRAM names the command of a new environment, such as tests/install.py makes. Without it, a wheel is only
unpacked, and uses this environment's libraries.

A block whose first line is a comment that names a file is an edit of that file. A `text` block that follows a command
is what the command prints, with `...` for lines left out. A comment after `print` is what that line prints.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from itertools import pairwise
from pathlib import Path
from subprocess import PIPE

import numpy as np
import program_files
import pytest
import r_files
import yaml
from manual import DOCS, all_pages, blocks, prose, sidebar
from pypdf import PdfReader
from support import ROOT, merged

from yearclass.settings.schema import StockSettings
from yearclass.wording import whole

NOT_RUN = {
    r"make( |$)": "these build and test the checkout; .ci/run calls them, and this test is a part of `make test`",
    r"(\S*python\S* -m |py -\S+ -m |uv )?(pip|venv|tool) ": "these need the network; CI runs tests/install.py",
    r".* --profile slurm": "it needs a Slurm cluster; `make slurm` starts one, and runs this",
}
PAGES_NOT_RUN = {
    "architecture.md": "its Python is edits to the source, which test_architecture.py makes and runs",
}
OTHER_LANGUAGES = {
    "bat": "the Windows form of installing",
    "powershell": "likewise",
    "r": "it needs R and the package stockassessment",
    **dict.fromkeys(("text", "yaml", "markdown", "csv", "json", "math", "mermaid"), "not commands"),
}
# Smaller simulations, which change nothing that the pages show.
FEW = {
    "bootstrap": {"replicates": 100},
    "risk": {"replicates": 100},
    "collapse": None,
    "long_term": None,
    "diagnostics": {"peels": 2},
    "hindcast": {"years": 2},
    "production": {"shapes": ["schaefer"]},
    "sensitivity": {"terminal_f": [], "natural_mortality": [1.5], "catch": [], "recent_catch": [], "xsa": None},
}
TUTORIAL = DOCS / "tutorial.md"
PAGES = [page for page in dict.fromkeys([TUTORIAL, *sidebar(), *all_pages()]) if page.name not in PAGES_NOT_RUN]
RUN = ("yearclass", "run", "my-project")
# Importing the libraries takes longer than most commands, so all but `run` share one installed Python.
INTERPRETER = """
import contextlib, io, json, sys
for line in sys.stdin:
    with contextlib.chdir("."), contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(json.loads(line), {})
    print(json.dumps(printed.getvalue()), flush=True)
"""


def commands(block):
    for line in block.text.splitlines() if block.language == "sh" else ():
        words = shlex.split(line, comments=True)
        if words and not any(re.match(pattern, " ".join(words)) for pattern in NOT_RUN):
            yield (Path(words[0]).name, *words[1:])


def edited_file(block):
    named = re.match(r"(?:#|<!--) (my-project/\S+)", block.text)
    return named[1] if named else None


class Reader:
    """Follows the docs in a folder. A command that several pages give is run once."""

    def __init__(self, folder):
        self.folder, self.printed = folder, {}
        if program := os.environ.get("YEARCLASS_PROGRAM"):
            python = shutil.which("python", path=Path(program).parent)
            self.program = [program]
            self.environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
        else:
            build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
            subprocess.run(build, cwd=ROOT, check=True)
            zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(folder / "unpacked")
            python = sys.executable
            self.program = [sys.executable, "-m", "yearclass"]
            self.environment = os.environ | {"PYTHONPATH": str(folder / "unpacked")}
        self.interpreter = subprocess.Popen(
            [python, "-c", INTERPRETER], stdin=PIPE, stdout=PIPE, cwd=folder, env=self.environment, encoding="utf-8"
        )

    def execute(self, code):
        print(json.dumps(code), file=self.interpreter.stdin, flush=True)
        answer = self.interpreter.stdout.readline()
        assert answer, f"this failed, with its error on stderr:\n{code}"
        return json.loads(answer)

    def type(self, words):
        if words in self.printed:
            return
        program, *arguments = words
        assert program in ("cp", "yearclass"), f"run `{shlex.join(words)}` here, or give NOT_RUN the reason"
        if program == "cp":
            source, copy = (self.folder / name for name in arguments)
            copy.parent.mkdir(exist_ok=True)
            shutil.copy(source, copy)
            self.printed[words] = ""
        elif arguments[0] == "run":
            done = subprocess.run(
                self.program + arguments, cwd=self.folder, env=self.environment, capture_output=True, encoding="utf-8"
            )
            assert done.returncode == 0, (words, done.stdout, done.stderr)
            self.printed[words] = done.stdout
        else:
            self.printed[words] = self.execute(f"from yearclass.cli.main import main; assert main({arguments}) == 0")

    def change_settings(self, name, changes):
        path = self.folder / name
        settings = merged(yaml.safe_load(path.read_text(encoding="utf-8")), changes)
        path.write_text(yaml.safe_dump(settings), encoding="utf-8")

    def edit(self, block):
        if block.language == "yaml":
            self.change_settings(edited_file(block), yaml.safe_load(block.text))
        else:
            (self.folder / edited_file(block)).write_text(block.text, encoding="utf-8")


def write_the_readers_own_files(folder):
    """Simulated stand-ins for the files that the pages suppose the reader to have."""
    shutil.copytree(ROOT / "data", folder / "data")
    stock = program_files.simulated(n_years=12)
    (folder / "cod").mkdir()
    (folder / "cod/COD_ASAP.dat").write_text(program_files.asap(stock), encoding="utf-8")
    ages = np.arange(1, stock.n_ages + 1)
    matrices = {
        "catch.n": stock.catch,
        "catch.wt": stock.catch_weights,
        "stock.wt": stock.stock_weights,
        "m": np.full(stock.catch.shape, 0.2),
        "mat": np.ones(stock.catch.shape),
    }
    slots = {name: r_files.quant(values, stock.years, ages) for name, values in matrices.items()}
    limits = {"min": 1, "max": 4, "plusgroup": 4, "minfbar": 2, "maxfbar": 3}
    survey = {"index": r_files.quant(stock.survey, stock.years, ages[:-1])}
    objects = {
        "stock": r_files.flr("FLStock", slots, limits, "Simulated stock"),
        "survey": r_files.flr("FLIndex", survey, {"startf": 0.5, "endf": 0.75}, "Survey"),
    }
    r_files.save(folder / "assessment.RData", objects)


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    """The guides go on from the tutorial's project. All their edits are made before its run, so one run serves all."""
    reader = Reader(tmp_path_factory.mktemp("docs"))
    write_the_readers_own_files(reader.folder)
    every_block = [block for page in PAGES for block in blocks(page)]
    first, *later = [words for block in every_block for words in commands(block)]
    with reader.interpreter:
        reader.type(first)
        for block in filter(edited_file, every_block):
            reader.edit(block)
        reader.change_settings("my-project/config/stocks/example.yaml", FEW)
        for words in sorted(later, key=lambda words: words[0] != "cp"):
            reader.type(words)
        yield reader


def plain(line):
    """Without a step's number, which depends on the order in which the steps end, and with ordinary spaces."""
    return " ".join(re.sub(r"^\[\d+/\d+\]", "", line).split())


def test_the_docs_show_every_command(reader):
    shown = {words[1] for words in reader.printed if words[0] == "yearclass"}
    assert shown >= {"init", "inspect", "check", "run", "explain", "verify", "archive", "diff"}


def test_the_commands_print_what_the_docs_show(reader):
    compared, wrong = 0, []
    for page in PAGES:
        for block, shown in pairwise(blocks(page)):
            if shown.language == "text" and "..." in shown.text and (given := list(commands(block))):
                printed = {plain(line) for line in reader.printed[given[-1]].splitlines()}
                lines = [line for line in map(plain, shown.text.splitlines()) if line not in ("", "...")]
                wrong += [(page.name, line) for line in lines if line not in printed]
                compared += 1
    assert compared >= 10
    assert wrong == []


def test_the_python_blocks_run_and_print_what_they_say(reader):
    compared = 0
    for page in PAGES:
        code = "".join(block.text for block in blocks(page) if block.language == "python")
        printed = reader.execute(code).splitlines()
        if said := re.findall(r"^print.*  # (.+)", code, re.MULTILINE):
            assert printed == said, page.name
            compared += len(said)
    assert compared >= 20


def test_the_guides_reach_the_published_documents(reader):
    site = reader.folder / "my-project/results/site/example"
    advice = json.loads((site.parents[1] / "example/advice/advice.json").read_text("utf-8"))
    pdf = "".join(page.extract_text() for page in PdfReader(site / "advice.pdf").pages)
    word = re.sub("<[^>]+>", "", zipfile.ZipFile(site / "advice.docx").read("word/document.xml").decode())
    for text in (pdf, word, (site / "advice.html").read_text("utf-8")):
        for phrase in (f"not exceed {whole(advice['catch'])} tonnes", "Why the advice changed", "three weeks late"):
            assert "".join(phrase.split()) in "".join(text.split())
    assert "ple.27.420" in (site / "standard_graphs.xml").read_text("utf-8")
    assert "standard_graphs.stock_code" not in reader.printed[RUN]
    assert yaml.safe_load((reader.folder / "my-project/.github/workflows/publish.yml").read_text())["jobs"]


def test_no_code_block_escapes_these_tests():
    """An indented block, or one with no language, would not be run."""
    for page in PAGES:
        assert re.findall(r"\n\n {4}(?!```)\S.*", prose(page)) == [], page.name
        for block in blocks(page):
            assert block.language in {"sh", "python", *OTHER_LANGUAGES}, (page.name, block.text)


def test_the_guides_settings_are_valid():
    for page in [TUTORIAL, *sorted((DOCS / "how-to").glob("*.md"))]:
        for block in blocks(page):
            settings = yaml.safe_load(block.text) if block.language == "yaml" else {}
            if settings and not settings.keys() <= {"report", "simulation_jobs"}:
                StockSettings.model_validate({"data": {"path": "data"}} | settings)


def test_each_method_of_the_papers_names_a_test_that_exists():
    named = re.findall(
        r"\[`(test_\w+)`\]\(\.\./\.\./(tests/\S+)\)", (ROOT / "docs/methods/papers.md").read_text(encoding="utf-8")
    )
    assert len(named) > 20
    assert [test for test, file in named if f"def {test}(" not in (ROOT / file).read_text(encoding="utf-8")] == []

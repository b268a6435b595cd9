"""Renders the web pages and PDFs with Quarto itself."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from yearclass.bundled import quarto_version
from yearclass.errors import YearclassError
from yearclass.files import write_text
from yearclass.messages import Message
from yearclass.report.engines.programs import FIXED_DATE, font_folders

_OLDEST = (1, 9)
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
# Quarto names each page as it starts on it, and Typst names its file above an excerpt.
_PAGE = re.compile(r"(?:^\[\s*\d+/\d+\]|\N{BOX DRAWINGS LIGHT HORIZONTAL}) (\S+)\.(?:qmd|typ)")
_WARNING = re.compile(r"(?:^\[WARNING\]|^WARN(?:ING)?\b:?|^\(W\)|(?:^|\.\.\.)warning:)\s*(.*)")


class QuartoFailed(YearclassError):
    def __init__(self, cause: Message) -> None:
        super().__init__(f"{cause} Mend that, or set `report.engine` to auto or embedded in config/config.yaml.")
        self.cause = cause


def render_project(program: str, project: Path, site: Path) -> list[tuple[str, str]]:
    """Adds its pages to the `site`, and returns each warning after the name of its page."""
    _check_version()
    # Quarto reads brackets and braces in a project's path as a pattern, and then finds no page.
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch).resolve() / "site"
        if re.search(r"[\[\]{}]", str(copy)):
            raise QuartoFailed(Message("Quarto cannot work in the temporary folder, whose path has brackets."))
        shutil.copytree(project, copy, ignore=shutil.ignore_patterns(".*", site.name))
        fonts = {"TYPST_FONT_PATHS": os.pathsep.join(font_folders(copy)), "TYPST_IGNORE_SYSTEM_FONTS": "true"}
        done = subprocess.run(
            [program, "render"],
            cwd=copy,
            env=os.environ | FIXED_DATE | fonts,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            check=False,
        )
        said = _COLOUR.sub("", done.stdout.decode(errors="replace")).replace(str(copy), project.as_posix())
        if done.returncode or not (copy / site.name / "index.html").is_file():
            raise QuartoFailed(Message("Quarto could not render the site. It said: {said}", said=_first_error(said)))
        for page in (copy / site.name).rglob("*.html"):
            write_text(page, _for_a_file(page.read_text(encoding="utf-8")))
        shutil.copytree(copy / site.name, site, dirs_exist_ok=True, copy_function=shutil.copyfile)
    return _warnings(said)


def _check_version() -> None:
    version = quarto_version()
    if version is None or version == "unknown":
        raise QuartoFailed(Message("Quarto does not start: `quarto --version` gives no version."))
    if tuple(map(int, version.split("."))) < _OLDEST:
        oldest = ".".join(map(str, _OLDEST))
        raise QuartoFailed(
            Message("Quarto is version {version}, but {oldest} or later is needed.", version=version, oldest=oldest)
        )


def _first_error(said: str) -> str:
    """From its first error, or else its last lines, without the stack trace."""
    lines = [line.strip() for line in said.partition("Stack trace:")[0].splitlines() if line.strip()]
    errors = [number for number, line in enumerate(lines) if "error" in line.lower()]
    return " ".join(lines[errors[0] :][:8] if errors else lines[-8:])


def _warnings(said: str) -> list[tuple[str, str]]:
    """Quarto's own, and those of its Pandoc and Typst. The lines that are indented under one belong to it."""
    page, warnings = "_quarto.yml", []
    for entry in re.split(r"\n(?![ \t])", said.replace("\r", "\n")):
        if named := _PAGE.search(entry):
            page = named[1].replace("\\", "/")
        without_excerpt = entry.partition("\N{BOX DRAWINGS LIGHT DOWN AND RIGHT}")[0]
        if warning := _WARNING.search(" ".join(without_excerpt.split())):
            warnings.append((page, warning[1]))
    return warnings


def _for_a_file(html: str) -> str:
    """Opened from a file, a page may load no script module, and a link to a folder shows only its listing."""
    html = re.sub(r'<script src="[^"]*" type="module"></script>\n', "", html)
    return re.sub(r'(<a href="(?:\.\.?/)+)"', r'\1index.html"', html)

"""Renders the project with Quarto itself."""

import re
import subprocess
from pathlib import Path

from yearclass.errors import YearclassError
from yearclass.files import write_text

_SHOWN_LINES = 20


def render_project(program: str, project: Path, site: Path) -> None:
    done = subprocess.run([program, "render"], cwd=project, capture_output=True, check=False)
    if done.returncode:
        raise YearclassError(
            f"Quarto could not render {project.as_posix()}. Use Quarto 1.10 or later, or set report.engine to "
            "embedded. It said:",
            *done.stderr.decode(errors="replace").splitlines()[-_SHOWN_LINES:],
        )
    for page in site.rglob("*.html"):
        write_text(page, _for_a_file(page.read_text(encoding="utf-8")))


def _for_a_file(html: str) -> str:
    """Opened from a file, a page may load no script module, and a link to a folder shows only its listing."""
    html = re.sub(r'<script src="[^"]*" type="module"></script>\n', "", html)
    return re.sub(r'(<a href="(?:\.\.?/)+)"', r'\1index.html"', html)

"""Renders the project with Quarto itself."""

import subprocess
from pathlib import Path

from yearclass.errors import YearclassError

_SHOWN_LINES = 20


def render_project(program: str, project: Path) -> None:
    done = subprocess.run([program, "render"], cwd=project, capture_output=True, check=False)
    if done.returncode:
        raise YearclassError(
            f"Quarto could not render {project.as_posix()}. Use Quarto 1.10 or later, or set report.engine to "
            "embedded. It said:",
            *done.stderr.decode(errors="replace").splitlines()[-_SHOWN_LINES:],
        )

"""Where the workflow, the report's templates, the example, Pandoc and Quarto are installed."""

import re
import shutil
import subprocess
import sys
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent

# A wheel carries them inside the package; a checkout has them at its top.
ROOT = PACKAGE / "_bundled" if (PACKAGE / "_bundled").is_dir() else PACKAGE.parents[1]
TEMPLATES = ROOT / "reports"
RULES = str(ROOT / "workflow" / "rules.smk")  # every project's Snakefile includes it by this name


def find_quarto() -> str | None:
    """On the PATH, or beside this Python, where the `quarto` extra puts it."""
    return shutil.which("quarto") or shutil.which("quarto", path=Path(sys.executable).parent)


def quarto_version() -> str | None:
    """None if there is no Quarto, and `unknown` for one that does not tell."""
    program = find_quarto()
    return _version_of(program) if program else None


@cache
def _version_of(program: str) -> str:
    try:
        done = subprocess.run(
            [program, "--version"], stdin=subprocess.DEVNULL, capture_output=True, check=True, timeout=60
        )
    except (OSError, subprocess.SubprocessError):
        return "unknown"
    version = re.search(r"^\d+(\.\d+)+", done.stdout.decode(errors="replace"), re.MULTILINE)
    return version[0] if version else "unknown"


@cache
def find_pandoc() -> str:
    """The wheel's own, since another version on the machine would give other bytes."""
    folder = distribution("pypandoc-binary").locate_file("pypandoc/files")
    return str(folder / ("pandoc.exe" if sys.platform == "win32" else "pandoc"))

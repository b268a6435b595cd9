"""Where the workflow, the report's templates, the example and Quarto are installed."""

import shutil
import sys
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent

# A wheel carries them inside the package; a checkout has them at its top.
ROOT = PACKAGE / "_bundled" if (PACKAGE / "_bundled").is_dir() else PACKAGE.parents[1]
TEMPLATES = ROOT / "reports"


def find_quarto() -> str | None:
    """On the PATH, or beside this Python, where the `quarto` extra puts it."""
    return shutil.which("quarto") or shutil.which("quarto", path=Path(sys.executable).parent)

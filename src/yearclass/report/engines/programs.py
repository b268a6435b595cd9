"""Runs the Pandoc and Typst that come as wheels, and gathers their warnings."""

import json
import os
import re
import subprocess
import sys
import tempfile
from datetime import UTC, datetime
from pathlib import Path

import matplotlib

from yearclass.bundled import TEMPLATES, find_pandoc
from yearclass.errors import YearclassError
from yearclass.report.engines.cache import Rendered
from yearclass.report.engines.source import Source

EMBEDDED = TEMPLATES / "embedded"
FONTS = "_fonts"  # the folder of the project that holds the user's own font
NO_DATE = datetime(2000, 1, 1, tzinfo=UTC)  # each document would otherwise bear the clock's time
_NO_TIME = int(NO_DATE.timestamp())
FIXED_DATE = {"SOURCE_DATE_EPOCH": str(_NO_TIME)}
_TYPESETTER = Path(__file__).with_name("typesetter.py")


def font_folders(project: Path) -> list[str]:
    """Typst embeds no sans-serif font, so it borrows Matplotlib's. If the user names one, `FONTS` holds all."""
    folder = project / FONTS if any(project.glob(f"{FONTS}/*")) else Path(matplotlib.get_data_path(), "fonts", "ttf")
    return [os.fspath(folder.resolve())]


def pandoc(source: Source, to: str, *options: str, folder: Path | None = None) -> Rendered:
    """Pandoc looks for pictures, and for the files that the `options` name, in `folder`."""
    command = [find_pandoc(), "--from=markdown", f"--to={to}", "--output=-", "--wrap=none", "--eol=lf"]
    command += [f"--lua-filter={EMBEDDED / 'quarto.lua'}", *options]
    done = subprocess.run(
        command, input=source.text.encode(), cwd=folder, env=os.environ | FIXED_DATE, capture_output=True, check=False
    )
    said = done.stderr.decode(errors="replace")
    if done.returncode:
        raise YearclassError(f"Pandoc could not render {(source.project / source.page).as_posix()}:", said)
    warnings = [" ".join(warning.split()) for warning in re.split(r"(?m)^\[WARNING\]", said)]
    return Rendered(done.stdout, tuple(warning for warning in warnings if warning))


def typst_pdf(source: Source, code: bytes) -> Rendered:
    return _typst(source, code.decode(), format="pdf", timestamp=_NO_TIME)[0]


def typst_pngs(source: Source, svgs: list[str], pixels: int) -> list[Rendered]:
    """Each is so many `pixels` wide. One run draws them all, as a page each."""
    pages = [f'#image("{svg}", width: 7in)' for svg in svgs]
    code = "#set page(width: auto, height: auto, margin: 0pt)\n" + "\n#pagebreak()\n".join(pages)
    return _typst(source, code, format="png", ppi=pixels / 7)


def _typst(source: Source, code: str, **options: object) -> list[Rendered]:
    page = (source.project / source.page).as_posix()
    with tempfile.TemporaryDirectory() as scratch:
        job = {"code": code, "options": options, "folder": scratch}
        job |= {"root": os.fspath(source.folder), "fonts": font_folders(source.project)}
        command = [sys.executable, "-P", os.fspath(_TYPESETTER)]
        done = subprocess.run(command, input=json.dumps(job).encode(), capture_output=True, check=False)
        if done.returncode:
            raise YearclassError(
                f"Typst stopped on {page}, with status {done.returncode}. Check the free memory and disk space.",
                *done.stderr.decode(errors="replace").splitlines()[-1:],
            )
        said = json.loads(done.stdout)
        if "error" in said:
            raise YearclassError(
                f"Typst could not typeset {page}: {said['error']}. Check your own text and pictures in reports/."
            )
        return [Rendered(file.read_bytes(), tuple(said["warnings"])) for file in sorted(Path(scratch).iterdir())]

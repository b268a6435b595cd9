"""Runs the Pandoc and Typst that come as wheels, and gathers their warnings."""

import os
import re
import subprocess
from datetime import UTC, datetime
from pathlib import Path

import matplotlib
import typst

from yearclass.bundled import TEMPLATES, find_pandoc
from yearclass.errors import YearclassError
from yearclass.report.engines.cache import Rendered
from yearclass.report.engines.source import Source

EMBEDDED = TEMPLATES / "embedded"
FONTS = "_fonts"  # the folder of the project that holds the user's own font
NO_DATE = datetime(2000, 1, 1, tzinfo=UTC)  # each document would otherwise bear the clock's time
FIXED_DATE = {"SOURCE_DATE_EPOCH": str(int(NO_DATE.timestamp()))}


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
    try:
        pdf, warnings = _compiler(source).compile_with_warnings(code, format="pdf", timestamp=NO_DATE)
    except typst.TypstError as error:
        raise _failure(source, error) from None
    assert isinstance(pdf, bytes)
    return Rendered(pdf, tuple(warning.message for warning in warnings))


def typst_pngs(source: Source, svgs: list[str], pixels: int) -> list[Rendered]:
    """Each is so many `pixels` wide. One run draws them all, as a page each."""
    pages = [f'#image("{svg}", width: 7in)' for svg in svgs]
    code = "#set page(width: auto, height: auto, margin: 0pt)\n" + "\n#pagebreak()\n".join(pages)
    try:
        pngs, warnings = _compiler(source).compile_with_warnings(code.encode(), format="png", ppi=pixels / 7)
    except typst.TypstError as error:
        raise _failure(source, error) from None
    assert pngs is not None
    said = tuple(warning.message for warning in warnings)
    return [Rendered(png, said) for png in ([pngs] if isinstance(pngs, bytes) else pngs)]


def _compiler(source: Source) -> typst.Compiler:
    return typst.Compiler(root=source.folder, font_paths=[*font_folders(source.project)], ignore_system_fonts=True)


def _failure(source: Source, error: typst.TypstError) -> YearclassError:
    page = (source.project / source.page).as_posix()
    return YearclassError(f"Typst could not typeset {page}: {error}. Check your own text and pictures in reports/.")

"""One job's part of a folder of the Quarto project: its pages, their figures, and the result files to download."""

import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Generic, TypeVar

from matplotlib.figure import Figure

from yearclass.files import write_bytes
from yearclass.messages import ENGLISH, Language, Message
from yearclass.notes import Notes
from yearclass.report.drawing_warnings import draw_svg
from yearclass.report.markdown import Markdown, escape
from yearclass.results.folder import Results

Subject = TypeVar("Subject")

_DOWNLOADS = "files"
_CSV_LIMIT = Message(
    "The CSV files hold names as they were typed. A spreadsheet takes a name such as =1+1 for a formula, and 007 for a "
    "number, unless you import its column as text."
)


@dataclass(frozen=True)
class Drawing(Generic[Subject]):
    """How a figure is drawn, and the result files that hold its numbers."""

    draw: Callable[[Subject], Figure]
    files: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.draw.__name__.replace("_", "-")


def shows(*files: str) -> Callable[[Callable[[Subject], Figure]], Drawing[Subject]]:
    """Marks a function that draws a figure. Name each file with `file_of`."""
    return lambda draw: Drawing(draw, files)


class PageFolder:
    """Starts with no figures of its `job`, and a fresh copy of the results of each step that it `offers`."""

    def __init__(
        self, path: Path, results: Results, job: str, offers: Sequence[str], notes: Notes | None = None
    ) -> None:
        self.path = path
        self.results = results
        self.notes = Notes() if notes is None else notes
        self.written: list[Path] = []
        self._figures = f"figures/{job}"
        for earlier in (path / self._figures, *(path / _DOWNLOADS / step for step in offers)):
            if earlier.exists():
                shutil.rmtree(earlier)
        for step in offers:
            for file in results.files(step):
                self.write(_download(step, file.name), results.read(file))

    def write(self, name: str, content: str | bytes) -> None:
        write_bytes(self.path / name, content.encode() if isinstance(content, str) else content)
        self.written.append(self.path / name)

    def figure(
        self,
        subject: Subject,
        drawing: Drawing[Subject],
        caption: str,
        alternative: str,
        *,
        name: str | None = None,
        step: str = "",
        language: Language = ENGLISH,
    ) -> Markdown:
        """A figure that `@fig-<name>` refers to, by default by its function's name with hyphens.

        It is drawn once, however often shown. `step` holds its files, if they belong to a group that has no folder.
        """
        name = name or drawing.name
        svg = f"{self._figures}/{name}-{language.code}.svg"
        if not (self.path / svg).exists():
            self.write(svg, draw_svg(partial(drawing.draw, subject), f"{self.path.name}/{svg}", self.notes))
        files = [Path(step, file).as_posix() for file in drawing.files]
        links = ", ".join(f"[{escape(file)}]({_download(file)})" for file in files)
        return Markdown(
            f'![{escape(caption)}]({svg}){{#fig-{name} fig-alt="{alternative}" width=100%}}\n\n'
            f'::: {{.content-visible when-format="html"}}\n[{language(Message("Data:"))} {links}]{{.figure-data}}\n:::'
        )

    def picture(self, name: str, content: bytes) -> str:
        """One of the analyst's. Returns its address from the page."""
        address = f"{self._figures}/{name}"
        if not (self.path / address).exists():
            self.write(address, content)
        return address

    def downloads(self, *steps: str, language: Language = ENGLISH, links_only: bool = False) -> Markdown:
        """Without `steps`, a study's files."""
        links = "\n".join(f"- **{step}:** {self._links(step)}" for step in steps) if steps else self._links("")
        if links_only:
            return Markdown(links)
        return Markdown(f"{links}\n\n::: {{.small-print}}\n{escape(language(_CSV_LIMIT))}\n:::")

    def _links(self, step: str) -> str:
        return ", ".join(f"[{escape(file.name)}]({_download(step, file.name)})" for file in self.results.files(step))


def _download(*parts: str) -> str:
    return Path(_DOWNLOADS, *parts).as_posix()

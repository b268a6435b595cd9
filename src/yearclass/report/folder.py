"""One job's part of a folder of the Quarto project: its figures, and the result files to download."""

import shutil
from collections.abc import Callable, Sequence
from pathlib import Path

from matplotlib.figure import Figure

from yearclass.files import write_bytes
from yearclass.legacy.store import StockResults
from yearclass.report.figures import style
from yearclass.report.language import ENGLISH, Language
from yearclass.report.markdown import Markdown, escape

_DOWNLOADS = "files"


class PageFolder:
    """Starts with no figures under `part`, and a fresh copy of the results of each of `steps`."""

    def __init__(self, path: Path, results: StockResults, part: str, steps: Sequence[str]) -> None:
        self.path = path
        self.results = results
        self._figures = f"figures/{part}"
        for own in (self._figures, *(f"{_DOWNLOADS}/{step}" for step in steps)):
            if (path / own).exists():
                shutil.rmtree(path / own)
        for step in steps:
            for file in results.files(step):
                self.write(f"{_DOWNLOADS}/{step}/{file.name}", results.read(Path(step, file.name).as_posix()))

    def write(self, name: str, content: str | bytes) -> None:
        write_bytes(self.path / name, content.encode() if isinstance(content, str) else content)
        self.results.written.append(self.path / name)

    @classmethod
    def of_study(cls, path: Path, results: StockResults) -> "PageFolder":
        return cls(path, results, "study", [""])

    def figure(
        self,
        name: str,
        draw: Callable[[], Figure],
        caption: str,
        alternative: str,
        data: Sequence[str],
        language: Language = ENGLISH,
    ) -> Markdown:
        """A figure that `@fig-<name>` refers to, with links to its `data`. It is drawn once, however often shown."""
        if not (self.path / (file := f"{self._figures}/{name}-{language.code}.svg")).exists():
            self.write(file, style.as_svg(draw, language))
        links = ", ".join(f"[{escape(one)}]({_DOWNLOADS}/{one})" for one in data)
        return Markdown(
            f'![{escape(language(caption))}]({file}){{#fig-{name} fig-alt="{language(alternative)}" width=100%}}\n\n'
            f'::: {{.content-visible when-format="html"}}\n[{language("Data:")} {links}]{{.figure-data}}\n:::'
        )

    def downloads(self, *steps: str) -> Markdown:
        """Without `steps`, a study's files."""

        def links(step: str) -> str:
            names = (file.name for file in self.results.files(step))
            return ", ".join(f"[{escape(name)}]({Path(_DOWNLOADS, step, name).as_posix()})" for name in names)

        return Markdown("\n".join(f"- **{step}:** {links(step)}" for step in steps) or links(""))

"""A folder of the Quarto project, with its figures and the result files to download."""

import shutil
from collections.abc import Callable, Mapping
from pathlib import Path

from matplotlib.figure import Figure

from yearclass.report.figures import style
from yearclass.report.markdown import Markdown, escape

_DOWNLOADS = "files"


class PageFolder:
    """Starts empty, but for a copy of each of the `results` folders under its name."""

    def __init__(self, path: Path, results: Mapping[str, Path]) -> None:
        self.path = path
        if path.exists():
            shutil.rmtree(path)
        for name, folder in results.items():
            shutil.copytree(folder, path / _DOWNLOADS / name, ignore=shutil.ignore_patterns(".*"))

    def figure(self, name: str, draw: Callable[[], Figure], caption: str, alternative: str) -> Markdown:
        """A figure that `@fig-<name>` refers to. It is drawn once, however many pages show it."""
        if not (file := self.path / "figures" / f"{name}.svg").exists():
            style.save(draw, file)
        return Markdown(f'![{escape(caption)}](figures/{name}.svg){{#fig-{name} fig-alt="{alternative}" width=100%}}')

    def downloads(self, *names: str) -> Markdown:
        def links(name: str) -> str:
            files = sorted((self.path / _DOWNLOADS / name).iterdir())
            return ", ".join(f"[{escape(file.name)}]({_DOWNLOADS}/{name}/{file.name})" for file in files)

        return Markdown("\n".join(f"- **{name}:** {links(name)}" for name in names))

"""A page of the Quarto project, as the engines need to know it."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml


@dataclass(frozen=True)
class Source:
    """`page` is its path within the `project`."""

    project: Path
    page: Path
    text: str
    front_matter: dict[str, Any]

    @classmethod
    def read(cls, project: Path, page: Path) -> "Source":
        text = (project / page).read_text(encoding="utf-8")
        return cls(project, page, text, yaml.safe_load(text.partition("\n---\n")[0]))

    @property
    def folder(self) -> Path:
        return self.project / self.page.parent

    @property
    def is_web_page(self) -> bool:
        return "html" in self.front_matter.get("format", ["html"])

    @property
    def is_document(self) -> bool:
        """Whether it becomes a PDF and a Word document."""
        return "typst" in self.front_matter.get("format", [])

    def plain(self, key: str) -> str:
        """An entry of its front matter, without Markdown's escapes."""
        return re.sub(r"\\(.)", r"\1", self.front_matter.get(key, ""))

    def pictures(self) -> dict[str, bytes]:
        """Those that it shows, by the name that it gives them."""
        pictures = {}
        for file in sorted((self.folder / "figures").rglob("*")):
            name = file.relative_to(self.folder).as_posix()
            if file.is_file() and name in self.text:
                pictures[name] = file.read_bytes()
        return pictures

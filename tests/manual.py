"""The pages of the docs, and their code blocks."""

import re
from dataclasses import dataclass
from pathlib import Path

import yaml
from support import ROOT

DOCS = ROOT / "docs"
FENCE = re.compile(r"^( *)```(\w*)\n(.*?)^\1```", re.DOTALL | re.MULTILINE)


@dataclass(frozen=True)
class Block:
    page: Path
    language: str
    text: str


def sidebar():
    """The site's pages in their order, which is also the order in which their commands can be run."""
    front, *parts = yaml.safe_load((DOCS / "_quarto.yml").read_text(encoding="utf-8"))["website"]["sidebar"]["contents"]
    return [DOCS / front, *(DOCS / page for part in parts for page in part["contents"])]


def manual_pages():
    return sorted(page for page in DOCS.rglob("*.md") if not page.relative_to(DOCS).parts[0].startswith(("_", ".")))


def all_pages():
    return [*manual_pages(), *sorted(ROOT.glob("*.md"))]


def blocks(page):
    found = FENCE.findall(page.read_text(encoding="utf-8"))
    return [Block(page, language, re.sub(f"(?m)^{indent}", "", text)) for indent, language, text in found]


def prose(page):
    return FENCE.sub("```", page.read_text(encoding="utf-8"))


def links(page):
    """Each link into the repository, as a file and an anchor."""
    text = re.sub(r"`[^`\n]+`|\$\$.*?\$\$|\$[^$\n]+\$", "code", prose(page), flags=re.DOTALL)
    for target in re.findall(r"\]\(([^):]+)\)", text):
        name, _, anchor = target.partition("#")
        yield (page.parent / name).resolve() if name else page, anchor


def anchors(page):
    """As GitHub makes them from the headings."""
    found = []
    for heading in re.findall(r"^#+ (.+)", prose(page), re.MULTILINE):
        words = re.sub(r"\]\([^)]*\)", "", heading).lower()
        anchor = re.sub(r"[^\w -]", "", words).replace(" ", "-")
        repeats = sum(bool(re.fullmatch(rf"{anchor}(-\d+)?", earlier)) for earlier in found)
        found.append(f"{anchor}-{repeats}" if anchor in found else anchor)
    return found

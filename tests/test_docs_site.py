"""The manual as a Quarto site, as `make docs-site` builds it."""

import html
import json
import shutil
import subprocess
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest
from manual import DOCS, all_pages, anchors, links, manual_pages, prose
from support import ROOT

from yearclass.bundled import find_quarto

pytestmark = [pytest.mark.quarto, pytest.mark.long]


class Page(HTMLParser):
    def __init__(self, file):
        super().__init__()
        self.ids, self.links, self.loaded, self.tags = {""}, [], [], set()
        self.feed(file.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.tags.add(tag)
        self.ids.add(attributes.get("id"))
        if address := attributes.get("href") or attributes.get("src"):
            (self.links if tag == "a" else self.loaded).append(urlsplit(address))


def address_of(page):
    return page.relative_to(DOCS).with_suffix(".html").as_posix()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    copy = tmp_path_factory.mktemp("manual")
    shutil.copytree(DOCS, copy / "docs", ignore=shutil.ignore_patterns("_site", ".quarto"))
    for file in {file for page in all_pages() for file, _ in links(page) if file.is_file()}:
        (copy / file.relative_to(ROOT)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, copy / file.relative_to(ROOT))
    done = subprocess.run([find_quarto(), "render", "docs"], cwd=copy, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    assert "WARN" not in done.stderr, done.stderr
    return copy / "docs/_site"


def test_the_search_finds_each_page_by_its_title(site):
    entries = json.loads((site / "search.json").read_text(encoding="utf-8"))
    titles = {entry["href"].partition("#")[0]: entry["title"] for entry in entries}
    assert titles == {address_of(page): prose(page).splitlines()[0].removeprefix("# ") for page in manual_pages()}


def test_no_link_is_broken_and_nothing_is_loaded_from_the_network(site):
    pages = {file: Page(file) for file in site.rglob("*.html")}
    assert site / "index.html" in pages
    broken = []
    for file, page in pages.items():
        broken += [(file.name, address.geturl()) for address in page.loaded if address.netloc]
        for address in page.links + page.loaded:
            if address.scheme or address.netloc:
                continue
            target = (file.parent / unquote(address.path)).resolve() if address.path else file
            if target.is_dir():
                target /= "index.html"
            has_anchor = target not in pages or unquote(address.fragment) in pages[target].ids
            if not (target.is_file() and target.is_relative_to(site) and has_anchor) or target.suffix == ".md":
                broken.append((file.name, address.geturl()))
    assert broken == []


def test_titles_anchors_and_equations_are_those_of_github(site):
    for page in manual_pages():
        built = Page(site / address_of(page))
        assert set(anchors(page)[1:]) <= built.ids, page.name
        title = prose(page).splitlines()[0].removeprefix("# ")
        assert f"<title>{title}" in html.unescape((site / address_of(page)).read_text(encoding="utf-8"))
        assert "math" in built.tags or "\n$$" not in prose(page), page.name

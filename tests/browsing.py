"""A site, opened from its files in Chromium."""

import contextlib
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from playwright.sync_api import sync_playwright
from support import needs


@contextlib.contextmanager
def browser(width, scripts=True):
    with sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=needs("chromium"))
        yield chromium.new_page(viewport={"width": width, "height": 800}, offline=True, java_script_enabled=scripts)
        chromium.close()


def faults(site, width):
    """Broken links and images, script errors, outside requests and sideways scrolling, on every page."""
    found, anchors, links = [], {}, set()
    with browser(width) as page:
        page.on("pageerror", lambda error: found.append(("script", page.url, str(error))))
        page.on(
            "console", lambda message: message.type == "error" and found.append(("console", page.url, message.text))
        )
        page.on(
            "request",
            lambda request: request.url.startswith(("file:", "data:")) or found.append(("outside", request.url)),
        )
        for file in sorted(site.rglob("*.html")):
            page.goto(file.as_uri())
            if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
                found.append(("scrolls", page.url))
            if not page.evaluate("[...document.images].every(image => image.naturalWidth)"):
                found.append(("image", page.url))
            anchors[file] = {"", *page.evaluate("[...document.querySelectorAll('[id]')].map(one => one.id)")}
            links |= set(page.evaluate("[...document.links].map(link => link.href)"))
    for link in map(urlsplit, sorted(links)):
        file = Path(url2pathname(link.path))
        if link.scheme != "file" or not file.is_file() or link.fragment not in anchors.get(file, {""}):
            found.append(("link", link.geturl()))
    return found

"""The advice alone, read without pandas, for a run's closing lines."""

from pathlib import Path

from yearclass.analysis.advice.gist import Gist
from yearclass.analysis.advice.headline import HEADLINE_FILE, Headline
from yearclass.results.documents import parse_document


def read_gist(advice_folder: Path) -> Gist:
    """Of any kind of stock."""
    path = advice_folder / HEADLINE_FILE
    return parse_document(path.read_bytes(), path, Gist, {})


def read_headline(advice_folder: Path) -> Headline:
    path = advice_folder / HEADLINE_FILE
    return parse_document(path.read_bytes(), path, Headline, {})

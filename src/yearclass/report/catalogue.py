"""`python -m yearclass.report.catalogue` brings each language's catalogue up to date with the source's messages."""

from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from yearclass.bundled import PACKAGE, TEMPLATES
from yearclass.messages import LANGUAGES
from yearclass.report.markdown import TEMPLATE_COMMENT

# The calls that make a message, and which of their arguments are its context and its templates.
_CALLS = {"Message": (1,), "plural": (1, 2), "in_context": ((1, "c"), 2), "_": (1,), "gettext": (1,)}
_JINJA = {"comment_start_string": TEMPLATE_COMMENT, "silent": "false"}


def source_messages() -> Catalog:
    """Every message of the package and of the report's templates, with the files that hold it."""
    messages = Catalog()
    for folder, pattern, method in ((PACKAGE, "**.py", "python"), (TEMPLATES, "**.j2", "jinja2.ext:babel_extract")):
        found = extract_from_dir(folder, [(pattern, method)], {"**.j2": _JINJA}, _CALLS)  # type: ignore[arg-type]
        for file, _, template, _, context in found:
            messages.add(template, locations=[(Path(file).as_posix(), 0)], context=context)
    return messages


def update(path: Path) -> None:
    """A reworded message keeps its old translation, marked as fuzzy. That is not used until it has been checked."""
    with path.open("rb") as source:
        catalogue = read_po(source)
    catalogue.update(source_messages(), update_creation_date=False)
    with path.open("wb") as target:
        write_po(target, catalogue, width=120, ignore_obsolete=True, include_lineno=False, sort_by_file=True)


if __name__ == "__main__":
    for language in sorted(LANGUAGES.glob("*.po")):
        update(language)

"""The analyst's files for one stock, from reading them to their place on the sheet."""

from yearclass.errors import Problems
from yearclass.layout import analyst_files
from yearclass.messages import Message
from yearclass.report import fonts
from yearclass.report.analyst.cleaning import Cleaner
from yearclass.report.analyst.labels import Labels
from yearclass.report.analyst.losses import warn_of_lost_words
from yearclass.report.analyst.source import Source
from yearclass.report.analyst.tree import Node, Unreadable, node, nodes, parse
from yearclass.report.analyst.writing import as_markdown, as_typed
from yearclass.report.folder import PageFolder
from yearclass.report.markdown import Markdown

# Pandoc's Markdown, without what only some outputs show or what speaks for the whole document.
_DIALECT = (
    "markdown-raw_html-raw_tex-raw_attribute-native_divs-native_spans-markdown_in_html_blocks"
    "-yaml_metadata_block-pandoc_title_block-latex_macros-example_lists"
)


class AnalystText:
    """A template places each of `marks`, and `fill` then puts the text there.

    The text comes last, since what it may refer to depends on the rest of the page.
    """

    def __init__(self, stock: str, folder: PageFolder) -> None:
        self._folder = folder
        self._sources: dict[str, Source] = {}
        self.marks: dict[str, Markdown] = {}
        for section, path in analyst_files(stock).items():
            self.marks[section] = Markdown("")
            if path.exists() and (source := Source(path, folder.notes)).text.strip():
                self._sources[section] = source
                self.marks[section] = Markdown(f"<!-- The analyst's text: {section} -->")

    def fill(self, page: str) -> str:
        if not self._sources:
            return page
        labels, problems = Labels(page), Problems()
        trees = {section: _parsed(source) for section, source in self._sources.items()}
        for section, blocks in trees.items():
            labels.add(self._sources[section], blocks or [])
        cleaned = {}
        for section, blocks in trees.items():
            cleaned[section] = blocks and Cleaner(self._sources[section], labels, self._folder, problems).clean(blocks)
        problems.raise_any()
        for section, source in self._sources.items():
            assert self.marks[section] in page, f"the sheet has no place for {source.path}"
            _warn_of_boxes(source)
            page = page.replace(self.marks[section], f"\n{_written(source, cleaned[section], section)}\n", 1)
        return page


def _parsed(source: Source) -> list[Node] | None:
    try:
        document, log = parse(source.text, _DIALECT)
    except Unreadable:
        return None
    for entry in log:
        if entry["type"] == "UnclosedDiv":
            source.warn(
                Message(
                    "{place}: a block is never closed, so it runs to the end of the file. End it with a line `:::`.",
                    place=source.place(entry["openpos"]["line"] - 1),
                )
            )
        elif entry["type"] != "NoteDefinedButNotUsed":  # whose words are named below
            place = source.place(entry.get("line", 1) - 1)
            source.warn(Message("{place}: Pandoc warns: {warning}", place=place, warning=entry["pretty"]))
    warn_of_lost_words(source, document["blocks"])
    return _with_figures_apart(document["blocks"])


def _with_figures_apart(blocks: list[Node]) -> list[Node]:
    """A picture on a line of its own is a figure, even with no blank line around it."""
    apart = []
    for block in blocks:
        if block["t"] != "Para" or not any(nodes(block, "Image")):
            apart.append(block)
            continue
        lines: list[list[Node]] = [[]]
        for inline in block["c"]:
            if inline["t"] == "SoftBreak":
                lines.append([])
            else:
                lines[-1].append(inline)
        paragraph: list[Node] = []
        for line in lines:
            if len(line) == 1 and line[0]["t"] == "Image" and line[0]["c"][1]:
                label = line[0]["c"][0][0]
                apart.append(node("Figure", [[label, [], []], [None, []], [node("Plain", line)]]))
                paragraph = []
            elif paragraph:
                paragraph += [{"t": "SoftBreak"}, *line]
            else:
                paragraph = line
                apart.append(node("Para", paragraph))
    return apart


def _written(source: Source, blocks: list[Node] | None, section: str) -> str:
    try:
        if blocks is not None:
            return as_markdown(blocks, section)
    except Unreadable:
        pass
    source.warn(
        Message(
            "{file} could not be set as Markdown, so all of it is shown as typed. Simplify any markup that is nested.",
            file=source.path.as_posix(),
        )
    )
    return as_typed(source.lines)


def _warn_of_boxes(source: Source) -> None:
    for index, line in enumerate(source.lines):
        if unprintable := fonts.unprintable(line):
            message = Message("{place}: {problem}", place=source.place(index), problem=fonts.lacking(unprintable[0]))
            source.notes.warn(message, fonts.SETTING, severity="low")
            return

"""Every word of the analyst's text is in the page, the PDF and Word, or a warning gives its file and line."""

import io
import re
import subprocess
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from pypdf import PdfReader
from sheets import fill, publish, text_of

from yearclass.bundled import find_pandoc
from yearclass.errors import InputError
from yearclass.files import file_hash

SVG = """<svg xmlns="http://www.w3.org/2000/svg" width="200" height="60">{}</svg>"""
LABELLED = '<rect width="200" height="60" fill="#ade"/><text x="9" y="30" font-family="Arial">Dogger Bank</text>'

QUALITY = r"""
---
title: Late survey
---

In 2019 SSB<Blim and F>Flim, so catches were cut. Files are in C:\wg\cod now.[^1]
Take 0.5*Fmsy and 0.8*Blim, at US$5/kg to NZ$ 7. Write to ann@sea.org or @ann. F<sub>MSY</sub> is $F = Z - M$.
See @tbl-scenarios, [@tbl-mine], @fig-map and [the gaps](#gaps), but not @tbl-online. [Alpha][site] is \textbf{bold}.

# Gaps

2019. No survey.

2021. Half a survey.

::: {.callout-note}
## Mind the gap
It is **wide**.
:::

::: {.callout-caution title="SSB < Blim"}
Stop fishing.
:::

[^1]: The first footnote.

[site]: https://example.org/alpha

::: {.content-visible when-format="html"}
Never closed. <!-- todo
"""
ISSUES = """
| Gear | Share |
|------|------:|
| Beam trawl | 40%<br>or more |

: My gears {#tbl-mine}

| Bare | Table |
|---|---|
| without | caption |

The map follows.[^1] [Beta][site] too.
![The *survey* area](survey area.png){#fig-map width=40%}

![A photograph](../shared/photo.jpg)

![A drawing](figs/plan.svg)

A flag ![in a line](survey%20area.png){width=1cm} of text.

```{r}
stop("never run")
:::
{{< include gone.qmd >}}
```

{{< meta title >}} and `{r} 1 + 1` and $\\nonsense{x}$

```{=typst}
#pagebreak()
```

[^1]: The second footnote.

[site]: https://example.org/beta

```
An open fence
"""
SHOWN = [
    "title: Late survey",
    r"In 2019 SSB<Blim and F>Flim, so catches were cut. Files are in C:\wg\cod now.",
    "Take 0.5*Fmsy and 0.8*Blim, at US$5/kg to NZ$ 7. Write to ann@sea.org or @ann. FMSY is",
    r"and the gaps, but not @tbl-online. Alpha is \textbf{bold}.",
    "Figure 1 and",
    "2019. No survey. 2021. Half a survey.",
    "Mind the gap",
    "It is wide.",
    "SSB < Blim",
    "Stop fishing.",
    "Never closed.",
    "todo",
    "The first footnote.",
    "The second footnote.",
    "Beam trawl",
    "or more",
    "My gears",
    "without caption",
    "Figure 1: The survey area",
    "Figure 2: A photograph",
    "Figure 3: A drawing",
    "in a line of text.",
    'stop("never run") ::: {{< include gone.qmd >}}',
    r"{{< meta title >}} and {r} 1 + 1 and $\nonsense{x}$",
    "#pagebreak()",
    "An open fence",
    "Protégé habitat. A second line.",
    "A paper",
    "The reference points are provisional.",
    "The sheet ends here.",
]


def picture(kind, **options):
    content = io.BytesIO()
    Image.new("RGB", (120, 60), "teal").save(content, kind, **options)
    return content.getvalue()


def put(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)


def places(folder):
    return sorted(re.match(r"reports/fish/(\w+)\.md, line (\d+):", note.text).groups() for note in folder.notes)


@pytest.fixture(scope="module")
def sheet(tmp_path_factory):
    project = tmp_path_factory.mktemp("sheet")
    put(project / "reports/fish/survey area.png", picture("PNG"))
    put(project / "reports/shared/photo.jpg", picture("JPEG"))
    put(project / "reports/fish/figs/plan.svg", SVG.format(LABELLED))
    conservation = "<!-- secret -->Protégé habitat.\r\n\r\nA second line.\r\n".encode("utf-16")
    references = "\N{ZERO WIDTH NO-BREAK SPACE}% A paper -->"
    return project, *fill(project, quality=QUALITY, issues=ISSUES, conservation=conservation, references=references)


@pytest.fixture(scope="module", params=["embedded", pytest.param("quarto", marks=pytest.mark.quarto)])
def published(request, sheet):
    project, body, _ = sheet
    site, warnings = publish(project, body, request.param)
    assert [note.text for note in warnings] == []
    return site


@pytest.mark.parametrize("suffix", ["html", "pdf", "docx"])
def test_every_word_is_shown(published, suffix):
    text = text_of(published / f"advice.{suffix}")
    assert [words for words in SHOWN if "".join(words.split()) not in text] == []
    assert "secret" not in text
    numbers = re.search(r"SeeTable(\d),Table(\d),", text)
    assert f"Table{numbers[1]}:Catchscenarios" in text
    assert f"Table{numbers[2]}:Mygears" in text


def test_nothing_reaches_outside_its_file(published):
    page = (published / "advice.html").read_text(encoding="utf-8")
    assert re.search(r"<h1[^>]*>Cod</h1>", page)
    assert re.search(r"<h3[^>]*>Gaps</h3>", page)
    assert re.findall(r'href="https://example.org/(\w+)"[^>]*>(\w+)', page) == [("alpha", "Alpha"), ("beta", "Beta")]


def test_pictures_are_in_every_output(published):
    sources = re.findall(r'<img[^>]* src="([^"]+)"', (published / "advice.html").read_text(encoding="utf-8"))
    assert [(published / source).suffix for source in sources] == [".png", ".jpg", ".svg", ".png"]
    assert all((published / source).is_file() for source in sources)
    assert sum(len(page.images) for page in PdfReader(published / "advice.pdf").pages) >= 2
    assert "DoggerBank" in text_of(published / "advice.pdf")
    with zipfile.ZipFile(published / "advice.docx") as docx:
        assert docx.read("word/document.xml").count(b"<pic:pic") == 4


def test_what_is_not_shown_as_meant_is_told_by_line(sheet):
    lines = {"quality": [8, 29, 29, 30], "issues": [21, 27, 27, 29]}
    assert places(sheet[2]) == sorted((section, str(line)) for section in lines for line in lines[section])


def test_pictures_are_inputs_of_the_page(sheet):
    project, _, folder = sheet
    names = ("reports/fish/survey area.png", "reports/shared/photo.jpg", "reports/fish/figs/plan.svg")
    assert folder.results.inputs == {name: file_hash(project / name) for name in names}


def test_words_that_markdown_drops_are_named(tmp_path):
    text = """<!-- two
lines -->
The survey was fine, and the [stock](provisional) too.

| Year | Catch |
|---|---|
| 2019 | 5 | spare cell |

: Mine {#tbl-scenarios}

[^x]: Unused footnote.

[note]: the survey was late

3. Third
5. Fifth
"""
    _, folder = fill(tmp_path, issues=text, quality="Fine.\n\nCaf\xe9.".encode("cp1252"))
    told = {
        (place, *re.findall("`(.*?)`", note.text)[:1]) for note in folder.notes for place in [note.text.split(":")[0]]
    }
    assert told == {
        ("reports/fish/quality.md, line 3",),
        ("reports/fish/issues.md, line 3", "provisional"),
        ("reports/fish/issues.md, line 7", "spare cell"),
        ("reports/fish/issues.md, line 9", "tbl-scenarios"),
        ("reports/fish/issues.md, line 11", "Unused footnote"),
        ("reports/fish/issues.md, line 13", "the survey was late"),
        ("reports/fish/issues.md, line 16", "5"),
    }


def test_each_picture_that_cannot_be_shown_is_refused_by_line(tmp_path):
    project = tmp_path / "project"
    put(tmp_path / "outside.png", picture("PNG"))
    put(project / "reports/fish/cut.png", picture("PNG")[:60])
    put(project / "reports/fish/cut.svg", SVG[:30])
    put(project / "reports/fish/linked.svg", SVG.format('<image href="photo.png"/>'))
    faults = {
        "gone.png": "is missing",
        "cut.png": "is damaged",
        "cut.svg": "is damaged",
        "linked.svg": "takes a part from `photo.png`",
        "https://example.invalid/map.png": "is on the web",
        "../../../outside.png": "is outside the project",
        "C:/wg/map.png": "has a full path",
    }
    with pytest.raises(InputError) as error:
        fill(project, issues="\n\n".join(f"![Map]({name})" for name in faults))
    assert len(error.value.problems) == len(faults)
    for index, (name, fault) in enumerate(faults.items()):
        start = f"reports/fish/issues.md, line {2 * index + 1}: the picture `{name}` {fault}"
        assert error.value.problems[index].startswith(start)


def test_a_camera_s_picture_is_turned_upright(tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6
    put(tmp_path / "reports/fish/deck.jpg", picture("JPEG", exif=exif))
    _, folder = fill(tmp_path, issues="![On deck](deck.jpg)")
    with Image.open(folder.written[0]) as upright:
        assert upright.size == (60, 120)


MARKS = [
    *"<>\\$@*_`~^[](){}|&#!:%",
    *("$$", "**", "<!--", "-->", "{{<", ">}}", "[^1]", "[^1]:", "<b>", "</b>", r"\begin{x}"),
    *(" ", " ", "\n", "\n\n", "\n\n---\n", "\n---\n", "\n```\n", "\n::: x\n", "\n:::\n", "\n# ", "\n- ", "\n    "),
    *("\n|-|-|\n", "\n> ", "\n: ", '"', "'", " @tbl-scenarios "),
]


def check_words_survive(project, marks):
    """A word of its own follows each run of marks. Pandoc's plain text of the whole sheet is the judge."""
    words = [f"w{letter}x" for letter in "abcdefghijklmnopqrstuvwxyz"[: len(marks)]]
    text = "".join("".join(run) + word for run, word in zip(marks, words, strict=True))
    body, folder = fill(project, quality=text)
    command = [find_pandoc(), "--to=html", "--mathml", "--fail-if-warnings"]
    page = subprocess.run(command, input=body, capture_output=True, encoding="utf-8", check=True).stdout
    shown = re.sub(r"<[^>]*>", "", page)
    told = " ".join(note.text for note in folder.notes)
    meant = re.sub(r"(?s)<!--.*?-->|\{#[^}]*\}|\]\[[^\]]*\]|\[\^[^\]\s]+\]|(?m:^:::.*$)", "", text)
    assert [word for word in words if word in meant and word not in shown + told] == []
    assert "<li>The reference points are provisional.</li>" in page
    assert '<h2 id="issues">Issues</h2>' in page
    return told


RUNS_OF_MARKS = st.lists(st.lists(st.sampled_from(MARKS), min_size=1, max_size=3), min_size=8, max_size=26)


@settings(max_examples=12)
@given(RUNS_OF_MARKS)
def test_words_survive_any_marks(tmp_path_factory, marks):
    check_words_survive(tmp_path_factory.mktemp("marks"), marks)


@pytest.mark.long
@settings(max_examples=150)
@given(RUNS_OF_MARKS)
def test_words_survive_many_more_marks(tmp_path_factory, marks):
    check_words_survive(tmp_path_factory.mktemp("marks"), marks)

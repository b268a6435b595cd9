"""The advice sheet in French."""

import ast
import re
from dataclasses import replace
from itertools import product
from typing import get_args

import pytest
import yaml
from pypdf import PdfReader
from support import EXAMPLE, QUICK, ROOT, example_project, run_steps, shared, write_settings

from yearclass.analysis.advice import sentences
from yearclass.analysis.advice.rules import Rules
from yearclass.layout import SIDE_STEPS
from yearclass.legacy.stored_forecast import read_forecast
from yearclass.models.advice import Advice, Clause
from yearclass.report.language import BLANK, PLACE, Language, catalogue
from yearclass.report.view import StockView
from yearclass.settings import advice as settings
from yearclass.wording import whole

ENTRIES = [(english, own) for phrases in catalogue("fr").values() for english, own in phrases.items()]
# These quote an error message, which has no translation.
LEFT_IN_ENGLISH = ("Not read", "could not be set apart, and is counted in the next step")


def plain(text):
    return " ".join(text.replace("\N{RIGHT SINGLE QUOTATION MARK}", "'").split())


def french(text, *names):
    language = Language("fr", names)
    translated = language(text)
    assert language.missed == []
    return plain(translated)


def numbers(text):
    """French may write a lone 1 as a word."""
    return sorted(found.replace(",", ".") for found in re.findall(r"\d+(?:[.,]\d+)?", text) if found != "1")


def assert_translated(language, texts):
    for text in texts:
        assert numbers(language(text)) == numbers(text)
    assert language.missed == []


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = example_project(
        tmp_path_factory.mktemp("french"),
        simulated=True,
        previous=str(EXAMPLE / "previous.zip"),
        bootstrap={"replicates": 100},
        advice={"history": {2026: {"advice": 34_273, "tac": 34_000}}},
    )
    (folder / "config/config.yaml").write_text("report: {language: fr, engine: embedded}")
    return run_steps(folder, "report")


@pytest.fixture
def site(results):
    return results.folder.parent / "site/fish"


def test_the_sheet_is_wholly_french(site):
    page = (site / "advice.html").read_text(encoding="utf-8")
    assert "Pourquoi l\N{RIGHT SINGLE QUOTATION MARK}avis a changé" in page
    assert french("Sentences that have no translation are left in English.") not in page


def test_every_output_gives_the_same_advice(results, site):
    words = f"ne devraient pas dépasser {whole(results.json('advice/advice.json')['catch'])} tonnes"
    assert plain(words) in plain((site / "advice.html").read_text(encoding="utf-8"))
    assert "".join(words.split()) in "".join(PdfReader(site / "advice.pdf").pages[0].extract_text().split())


def test_tables_and_figures_have_decimal_commas(site):
    page = (site / "advice.html").read_text(encoding="utf-8")
    figures = re.findall(r'<img src="([^"]+)"', page)
    assert len(figures) == 4
    # Matplotlib leaves each text as a comment beside its outlines.
    texts = [re.findall(r"<!-- (.*?) -->", (site / file).read_text(encoding="utf-8")) for file in figures]
    for own in map(" | ".join, [re.findall(r"<td[^>]*>(.*?)</td>", page), *texts]):
        assert re.search(r"\d,\d", own)
        assert not re.search(r"(?<![F\d])\d+\.\d", own)  # F0.1 is a symbol


@pytest.mark.parametrize(
    ("rule", "name"),
    [("msy", "x"), ("precautionary", "x"), ("plan", "management plan"), ("plan", "the long-term plan, v. 1.5")],
)
def test_every_clause_of_the_advice(results, rule, name):
    forecast, points = read_forecast(results), results.points("risk/reference_points.csv")
    early = replace(forecast.biology, f_before_spawning=forecast.biology.f_before_spawning + 0.5)
    for clause, by_catch, tac, biology in product(get_args(Clause), (0, 1234), (0, 30_000), (forecast.biology, early)):
        plan = settings.Plan(name=name, target_f=0.25, max_change=12.5, limit_below_trigger=bool(by_catch))
        rules = Rules(replace(forecast, biology=biology), points, settings.Advice(rule=rule, plan=plan), 2027, tac)
        advice, row = Advice(0.21, clause), results.json("advice/advice.json") | {"by_catch": by_catch}
        texts = [
            sentences.headline(rules, advice, row),
            sentences.reasoning(rules, advice, row),
            sentences.status(rules, points["fmsy"] if tac else 2.0),
            rules.basis(rule, advice),
            f"The advice follows the {rules.name(rule)}.",
        ]
        assert_translated(Language("fr", [rules.name("plan")]), texts)


@pytest.mark.parametrize("stock", ["adriatic-sole", "nscod", "nsher", "nssole", "ple4", "shake"])
def test_the_notes_of_a_real_stock(tmp_path, stock):
    write_settings(tmp_path, {"data": {"path": str(shared("stocks", stock))}, "bootstrap": {"replicates": 0}, **QUICK})
    view = StockView(run_steps(tmp_path), None, False, "fr")
    steps = [step.name for step in view.results.folder.iterdir() if step.name not in SIDE_STEPS]
    assert_translated(view.translate, [*map(str, view.results.notes(*steps)), view.fit["description"]])


def test_each_entry_keeps_its_blanks_and_its_numbers():
    for english, own in ENTRIES:
        places = [int(number or turn) for turn, (number, _) in enumerate(PLACE.findall(own))]
        assert sorted(places) == list(range(len(BLANK.findall(english)))), english
        assert set(BLANK.findall(english)) <= {*catalogue("fr"), "name", "path", "text"}, english
        assert numbers(PLACE.sub("", own)) == numbers(english), english


def test_no_phrase_is_listed_twice():
    root = yaml.compose((ROOT / "reports/languages/fr.yaml").read_text(encoding="utf-8"))
    for mapping in (root, *(value for _, value in root.value if isinstance(value, yaml.MappingNode))):
        keys = [key.value for key, _ in mapping.value]
        assert [key for key in keys if keys.count(key) > 1] == []


def written_notes():
    """The fixed words of each note in the source, in runs that lie within one sentence."""
    package = ROOT / "src/yearclass"
    for path in (*package.glob("inputs/**/*.py"), *package.glob("steps/**/*.py")):
        if path.parent.name in SIDE_STEPS:
            continue
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(call, ast.Call) and re.search(r"notes\.(warn|assume|repair)$|^tell$", ast.unparse(call.func)):
                for node in ast.walk(call.args[0]):
                    if isinstance(node, ast.Constant) and isinstance(node.value, str):
                        yield from (run.strip(" ,:;.") for run in re.split(r"[.?] ", node.value))


def test_a_note_that_is_added_or_reworded_needs_its_translation():
    known = "\n".join([*(english for english, _ in ENTRIES), *LEFT_IN_ENGLISH])
    assert [run for run in written_notes() if len(run.split()) > 3 and run not in known] == []


@pytest.mark.parametrize("name", ["Catch", "1.5", "age 3", "les Sables", "Cod and Co. Ltd", "{0} {}", "l'île : 5 %"])
def test_a_users_name_stays_as_it_is(name):
    assert french(f"The effort of {name} stands for that of the whole fishery.", name).startswith(
        f"L'effort de {name} représente"
    )
    assert french(f"{name} has no ages, and is taken to follow SSB.", name).startswith(f"L'indice {name} n'est")
    assert french(f"{name} is a biomass index, which XSA cannot use.", name).startswith(f"{name} est")
    assert Language("fr", [name, "B"])(f"The tuning leaves out {name} and B.") == f"La calibration exclut {name} et B."
    assert french(f"Under the {name}, the catch in 2027 should not exceed 1.5 tonnes.", name) == (
        f"Selon le plan « {name} », les captures en 2027 ne devraient pas dépasser 1,5 tonnes."
    )
    assert french("Catch = catch(2026) +1.5%", name) == "Captures = captures(2026) +1,5 %"


@pytest.mark.parametrize(
    ("english", "own"),
    [
        ("At age 1 it depends on abundance.", "À l'âge 1, elle dépend de l'abondance."),
        ("At ages 1-2 and 5 it depends on abundance.", "Aux âges 1-2 et 5, elle dépend de l'abondance."),
        ("F0.1 and Fmax refer to the landings.", "F0.1 et Fmax se rapportent aux débarquements."),
        ("F, ages 3-6 (2026)", "F, âges 3-6 (2026)"),
        (
            "The settings give the natural mortality of every year: 0.3, 0.2. (Setting: data.overrides.)",
            "La configuration fixe la mortalité naturelle pour toutes les années : 0,3 ; 0,2. "
            "(Paramètre : data.overrides.)",
        ),
        (
            "my data/v1.5.xlsx, sheet Catch, lines 3-4: rows without an age were not read.",
            "my data/v1.5.xlsx, feuille Catch, lignes 3-4 : les lignes sans âge n'ont pas été lues.",
        ),
    ],
)
def test_phrases_agree_with_their_sentence(english, own):
    assert french(english) == own


@pytest.mark.parametrize(
    "unknown", ["The moon was full at ages 1-2 in 0.5 of the hauls.", "The tuning leaves out the last 2.5 years."]
)
def test_an_unknown_sentence_stays_wholly_english(unknown):
    language = Language("fr")
    assert language(f"Check the units. {unknown} Check the names.") == (
        f"Vérifier les unités. {unknown} Vérifier les noms."
    )
    assert language.missed == [unknown]

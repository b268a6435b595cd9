"""The Standard Graphs XML, against ICES's rules and the result files."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import reported
from support import column, read_rows, shared

from yearclass.errors import InputError
from yearclass.notes import Notes
from yearclass.report.pages.advice import summary as summary_table
from yearclass.report.standard_graphs import write_standard_graphs
from yearclass.report.view import StockView
from yearclass.results.stock import StockResults
from yearclass.settings.project import validate_stock_settings
from yearclass.settings.report import StandardGraphs
from yearclass.wording import rounded, whole

RETRO = "Assessment_retro-bias"
SERIES = {"Recruitment": "recruitment", "TBiomass": "tsb", "StockSize": "ssb", "FishingPressure": "fbar"}
EVERY_KIND = pytest.mark.parametrize("kind", reported.KINDS)
WITH_AGES = pytest.mark.parametrize("kind", ["xsa", "sam", "external", "untuned"])


@pytest.fixture
def notes():
    return Notes()


@pytest.fixture
def written(tmp_path, notes):
    def written(stock, project_contact=None, **settings):
        view = reported.view(stock, 95) if isinstance(stock, str) else stock
        file = write_standard_graphs(view, StandardGraphs(**settings), project_contact, tmp_path, notes)
        return ElementTree.parse(file).getroot()

    return written


def series(root, tag):
    return np.array([float(year.findtext(tag, "nan")) for year in root.iter("Fish_Data")])


def changed(kind, result):
    results = StockResults("fish", reported.project(kind) / "results")
    results.keep(result)
    return StockView(results, None, False, ())


@pytest.mark.shared
@EVERY_KIND
def test_its_elements_are_the_templates_in_their_order(written, kind):
    root = written(kind, stock_code="ple.27.420", contact="assessor@example.org")
    fields = read_rows(shared("cases/outside/sag_2026_fields.csv"))
    tags = {element.tag for element in root.iter()}
    conditions = {
        "always": True,
        "with any catch": bool(tags & {"Catches", "Landings", "Discards"}),
        "with any Low_ or High_": any(tag.startswith(("Low_", "High_")) for tag in tags),
        **{f"with {tag}": tag in tags for tag in SERIES},
        "": False,
    }
    for parent in (root, *root.iter("Fish_Data"), *root.iter(RETRO)):
        allowed = [field for field in fields if field["parent"] == parent.tag]
        found = [element.tag for element in parent if len(element) == 0]
        assert found == [field["element"] for field in allowed if field["element"] in found]
        for field in allowed:
            assert parent.findtext(field["element"]) or not conditions[field["needed"]], field
    assert re.fullmatch("(Fish_Data)+(Assessment_retro-bias)?", "".join(part.tag for part in root if len(part)))
    assert len(root[-1]) > 0


@pytest.mark.shared
def test_its_root_and_its_codes_are_the_samples(written):
    root, sample = written("sam"), ElementTree.parse(shared("cases/outside/sag_2026_sample.xml")).getroot()
    assert (root.tag, root.attrib) == (sample.tag, sample.attrib)
    own = ("StockCode", "AssessmentYear", "Fage", "RecruitmentAge", "NameSystemProducedFile", "ContactPerson")
    for element in sample:
        if len(element) == 0 and element.text and element.tag not in own:
            assert root.findtext(element.tag) == element.text


@WITH_AGES
def test_its_years_are_those_of_the_results(written, kind):
    root, view = written(kind), reported.view(kind, 95)
    summary, next_year = view.results.folder / "tuning/summary.csv", view.results.forecast.assumptions.first_year
    for tag, name in (SERIES | {"Year": "year", "Catches": "catch", "Landings": "landings"}).items():
        np.testing.assert_array_equal(series(root, tag), [*column(summary, name), getattr(next_year, name, np.nan)])
    assessed = view.intervals[view.intervals["year"] <= view.last_year]
    for tag, name in SERIES.items():
        np.testing.assert_array_equal(series(root, f"Low_{tag}")[:-1], assessed[f"{name}_low"])
        np.testing.assert_array_equal(series(root, f"High_{tag}")[:-1], assessed[f"{name}_high"])
    assert int(root.findtext("AssessmentYear")) == view.last_year + 1


def test_the_next_year_has_limits_only_where_the_model_estimated_it(written):
    assert [element.tag for element in written("xsa").findall("Fish_Data")[-1]] == [
        *("Year", "Recruitment", "TBiomass", "StockSize")
    ]
    root, bands = written("sam"), reported.results("sam").assessment.state_space.bands
    recruits, ssb = (bands[bands["quantity"] == name].iloc[-1] for name in ("recruitment", "ssb"))
    assert series(root, "Year")[-1] == recruits["year"]
    assert series(root, "Low_Recruitment")[-1] == recruits["low"]
    assert series(root, "High_StockSize")[-1] == ssb["high"]
    assert np.isnan([series(root, tag)[-1] for tag in ("FishingPressure", "Low_FishingPressure")]).all()

    forecast = reported.results("sam").forecast
    assumed = forecast.assumptions.model_copy(update={"recruits": [1e6, 1e6, 1e6]})
    next_year = written(changed("sam", replace(forecast, assumptions=assumed))).findall("Fish_Data")[-1]
    assert [next_year.findtext(tag) for tag in ("Recruitment", "Low_Recruitment")] == ["1000000", None]


@WITH_AGES
def test_its_years_are_those_of_the_sheet(written, kind):
    root, lines = written(kind), summary_table.by_year(reported.view(kind, 95)).splitlines()
    headings, _, *rows = [line.strip("| ").split(" | ") for line in lines if line.startswith("|")]
    for heading, tag, write in (
        ("Recruits", "Recruitment", whole),
        ("SSB", "StockSize", whole),
        ("F", "FishingPressure", rounded),
    ):
        first = headings.index(heading)
        tags = [tag, f"Low_{tag}", f"High_{tag}"] if headings[first + 1 : first + 2] == ["Low"] else [tag]
        for position, each in enumerate(tags, first):
            assert [row[position] for row in rows] == [write(value) for value in series(root, each)]


def test_discards_are_given_only_if_there_are_any(written):
    assessment = reported.results("untuned").assessment
    assert written("untuned").find("Fish_Data/Discards") is None
    catch = assessment.summary["catch"]
    summary = assessment.summary.assign(landings=0.75 * catch, discards=0.25 * catch)
    root = written(changed("untuned", replace(assessment, summary=summary)))
    assert series(root, "Discards")[:-1].tolist() == (0.25 * catch).tolist()
    assert series(root, "Landings")[:-1].tolist() == (0.75 * catch).tolist()


def test_no_number_has_an_exponent(written):
    assessment = reported.results("untuned").assessment
    summary = assessment.summary.assign(fbar=1e-5, recruitment=2e17, tsb=np.inf)
    year = written(changed("untuned", replace(assessment, summary=summary))).find("Fish_Data")
    assert [year.findtext(tag) for tag in ("FishingPressure", "Recruitment", "TBiomass")] == [
        *("0.00001", "200000000000000000", None)
    ]


def test_the_reference_points_have_the_range_of_fmsy_and_no_flim(written):
    root, points = written("xsa"), reported.results("xsa").risk.points
    given = {"FMGT_lower": "0.2", "FMGT": "0.3", "FMGT_upper": "0.4", "FMSY": "0.3", "Blim": "40000", "Flim": None}
    assert {tag: root.findtext(tag) for tag in given} == given
    for tag, name in {"Bpa": "bpa", "MSYBtrigger": "msy_btrigger", "Fpa": "fpa"}.items():
        assert float(root.findtext(tag)) == points[name]


@pytest.mark.parametrize(
    ("kind", "codes"),
    [
        ("xsa", ["1", "A", "XSA", "95%"]),
        ("sam", ["1", "A", "SAM", "95%"]),
        ("external", ["1", "A", "SS3", "80%"]),
        ("untuned", ["1", "A", "Other", None]),
        ("effort", ["3", "B", "Other", "90%"]),  # as its steps ran
    ],
)
def test_the_category_the_model_and_the_level(written, kind, codes):
    root = written(kind)
    tags = ("StockCategory", "ModelType", "ModelName", "ConfidenceIntervalDefinition")
    assert [root.findtext(tag) for tag in tags] == codes
    assert root.findtext("NameSystemProducedFile").startswith("yearclass ")


def test_rho_is_a_fraction_in_the_last_year_of_the_catch(written):
    retro, results = written("xsa").find(RETRO), reported.results("xsa")
    today = results.assessment.summary.set_index("year")
    peels = results.diagnostics.retrospective.query("peel > 0").groupby("peel").last().set_index("year")
    for tag, name in {"SSBrho": "ssb", "Fbarrho": "fbar", "Recruitmentrho": "recruitment"}.items():
        assert float(retro.findtext(tag)) == pytest.approx((peels[name] / today[name] - 1).mean())
    tags = ("TerminalYear", "RetroAssessment", "SSBrhoYear", "RecruitmentrhoYear")
    assert [retro.findtext(tag) for tag in tags] == ["2025", "2", "N", "N"]


def test_with_a_later_survey_sams_rho_says_its_year(written):
    retro, results = written("sam").find(RETRO), reported.results("sam")
    runs = results.diagnostics.retrospective.set_index(["peel", "year"])
    errors = runs.loc[1] / runs.loc[0] - 1
    assert float(retro.findtext("Fbarrho")) == pytest.approx(errors["fbar"][2024])
    assert float(retro.findtext("SSBrho")) == pytest.approx(errors["ssb"][2025])
    assert [retro.findtext(tag) for tag in ("TerminalYear", "SSBrhoYear", "RecruitmentrhoYear")] == ["2025", "Y", "Y"]


@pytest.mark.parametrize(("kind", "category"), [("external", None), ("untuned", None), ("effort", 2)])
def test_categories_1_and_2_say_that_there_is_no_retrospective(written, kind, category):
    retro = written(kind, category=category).find(RETRO)
    assert [element.tag for element in retro] == ["TerminalYear", "RetroAssessment", "Comments"]
    assert retro.findtext("RetroAssessment") == "0"
    assert written(kind, category=3).find(RETRO) is None


def test_a_stock_without_ages_is_given_relative_to_msy(written):
    root, summary = written("effort"), reported.results("effort").folder / "production/summary.csv"
    np.testing.assert_array_equal(series(root, "Catches"), column(summary, "catch"))
    for tag, name in {"StockSize": "relative_biomass", "FishingPressure": "relative_f"}.items():
        for prefix, suffix in (("", ""), ("Low_", "_low"), ("High_", "_high")):
            np.testing.assert_array_equal(series(root, prefix + tag), column(summary, name + suffix))
    assert [root.findtext(tag) for tag in ("FMSY", "MSYBtrigger", "RecruitmentUnits")] == ["1", "0.5", None]


def test_the_settings_reach_it_and_nothing_is_then_lacking(written, notes):
    settings = {"stock_code": "cod.27.47d20", "contact": "a@example.org", "model_name": "ASAP", "purpose": "Bench"}
    root = written("untuned", "b@example.org", category=2, model_type="AL", **settings)
    tags = ("StockCode", "ContactPerson", "ModelName", "Purpose", "StockCategory", "ModelType")
    assert [root.findtext(tag) for tag in tags] == [*settings.values(), "2", "AL"]
    assert not notes


@pytest.mark.parametrize(
    ("kind", "contact", "lacking"),
    [
        ("xsa", "The stock's assessor", ["stock_code", "contact"]),
        ("effort", "assessor@example.org", ["stock_code", "model_name"]),
    ],
)
def test_the_analyst_is_told_what_is_lacking(written, notes, kind, contact, lacking):
    assert written(kind, contact).findtext("ContactPerson") == (contact or "")
    (note,) = notes
    assert (note.audience, re.findall(r"`standard_graphs\.(\w+)`", note.text)) == ("analyst", lacking)


def test_only_the_file_says_what_is_lacking_until_one_of_its_settings_is_given(written, notes, tmp_path):
    written("xsa")
    assert not notes
    assert "<!-- Before you send" in (tmp_path / "standard_graphs.xml").read_text(encoding="utf-8")
    written("xsa", stock_code="ple.27.420")
    assert "`standard_graphs.contact`" in notes[0].text


def test_simulated_data_are_labelled(written, tmp_path):
    written(reported.view("effort", simulated=True))
    assert "<!-- Simulated data." in (tmp_path / "standard_graphs.xml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("key", "value", "remedy"),
    [
        ("stock_code", "North Sea plaice", "as in ple.27.420"),
        ("contact", "The assessor <a@example.org>", "one email address"),
        ("model_name", "yearclass xsa", "such as XSA"),
        ("model_type", "age based", "such as A"),
        ("purpose", "Benchmark", "'Bench'"),
        ("category", 7, "6"),
    ],
)
def test_a_bad_value_is_refused(key, value, remedy):
    with pytest.raises(InputError, match=f"`standard_graphs.{key}` should .*{remedy}"):
        validate_stock_settings({"data": {"path": "."}, "standard_graphs": {key: value}})

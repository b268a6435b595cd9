import pytest

from yearclass.errors import InputError
from yearclass.settings.project import load_project


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "config/stocks").mkdir(parents=True)

    def load(text, file="stocks/fish.yaml"):
        (tmp_path / "config" / file).write_text(text, encoding="utf-8")
        return load_project().stocks["fish"]

    return load


PATH = "data:\n  path: d\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PATH + "  plus_grup: 9", r"fish.yaml, line 3: `data.plus_grup` is not a setting. Did you mean `plus_group`"),
        (PATH + "blim: 9", r"line 3: .* Did you mean `reference_points.blim`"),
        (PATH + "report: {engine: auto}", r"line 3: .* belongs in config/config.yaml"),
        (PATH + "  path: e", r"line 3: `path` is already set on line 2"),
        (PATH + "  plus_group: ten", r"line 3: `data.plus_group` should be a whole number or 'auto'"),
        (PATH + "  plus_group: true", r"line 3: .*not true or false"),
        (PATH + "fbar_ages: [6, 2]", r"line 3: `fbar_ages` should give the smaller number first"),
        (PATH + "fbar_ages: [2]", r"line 3: `fbar_ages` should be a list of two values"),
        (PATH + "fbar_ages:\n  - 2\n  - x", r"line 5: `fbar_ages` should be a whole number. It is now `x`"),
        (PATH + "reference_points:\n  blim: 196 000", r"line 4: `reference_points.blim` should be a number"),
        (PATH + "reference_points:\n  blim: -1", r"line 4: .*greater than 0"),
        (PATH + "reference_points:\n  blim: nan", r"line 4: .*finite"),
        (PATH + "cohort:\n  terminal_f: 0", r"line 4: .*greater than 0"),
        (PATH + "forecast:\n  interim: {value: 5}", r"line 4: `forecast.interim` needs both"),
        (PATH + "tuning:\n  xsa: {population_shrinkage: true}", r"line 4: .*needs power_model_to_age"),
        (PATH + "risk: {replicates: 1000000000}", r"line 3: .*less than or equal to 100000"),
        (PATH + "format_version: 2", r"line 3: format version 2 is newer"),
        (PATH + "name: [a", r"line \d: this is not valid YAML"),
        (PATH + "name: !!python/object/apply:print [x]", r"line 3: YAML tags are not used"),
        (PATH + "name: " + "[" * 500 + "]" * 500, r"line 3: nested deeper"),
        (PATH + "name: &a [*a]", r"expands past the limit"),
        ("a0: &a0 [x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(12)), "expands past"),
        ("name: x", r"`data` is required"),
        ("data:\n  years: [1, 2]", r"line 1: `data.path` is required"),
        ("", r"`data` is required"),
        ("- a", r"the file should hold `key: value` lines"),
    ],
)
def test_bad_settings_are_located_and_explained(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_all_problems_are_reported_at_once(load):
    with pytest.raises(InputError) as error:
        load(PATH + "  plus_grup: 9\nrisk: {seed: -1}\nforcast: {}")
    assert len(error.value.problems) == 3


def test_scalars_mean_what_they_say(load):
    settings = load(
        PATH + "  plus_group: 010\ntuning: {exclude_fleets: [NO, 2]}\nreference_points: {blim: 2e5}\nforecast:"
    )
    assert settings.data.plus_group == 10
    assert settings.tuning.exclude_fleets == ("NO", "2")
    assert settings.reference_points.blim == 200_000


@pytest.mark.parametrize(
    ("file", "message"),
    [("stocks/a.yml", "Rename it"), ("stocks/site.yaml", "own folders"), ("stocks/a b.yaml", "cannot identify")],
)
def test_no_stock_is_passed_over(load, file, message):
    load(PATH)
    with pytest.raises(InputError, match=message):
        load(PATH, file)

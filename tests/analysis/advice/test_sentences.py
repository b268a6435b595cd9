"""The advice in words, in English and in French."""

import re
from dataclasses import replace
from itertools import product
from typing import get_args

import pytest

from yearclass.analysis.advice import sentences
from yearclass.analysis.advice.rules import Rules
from yearclass.analysis.advice.scenarios import rule_basis
from yearclass.messages import Language
from yearclass.models.advice import Advice, Clause
from yearclass.settings import advice as settings


def numbers(text):
    """French may write a lone 1 as a word."""
    return sorted(number.replace(",", ".") for number in re.findall(r"\d+(?:[.,]\d+)?", text) if number != "1")


def french(message):
    language = Language("fr")
    translated = language(message)
    assert language.missed == []
    return " ".join(translated.split())


def outcome(results, clause, by_catch=0.0):
    headline = results.advice.headline
    return sentences.Advised(clause, 0.21, headline.catch, by_catch, headline.ssb_advice_year, headline.ssb)


@pytest.mark.parametrize(
    ("rule", "name"),
    [("msy", "x"), ("precautionary", "x"), ("plan", "management plan"), ("plan", "the long-term plan, v. 1.5")],
)
def test_every_clause_of_the_advice(with_tac, rule, name):
    forecast, points = with_tac.forecast.future, with_tac.risk.points
    early = replace(forecast.biology, f_before_spawning=forecast.biology.f_before_spawning + 0.5)
    for clause, by_catch, tac, biology in product(get_args(Clause), (0, 1234), (0, 30_000), (forecast.biology, early)):
        if clause.startswith("limited") and rule != "plan":
            continue  # only a plan limits the change in TAC
        plan = settings.Plan(name=name, target_f=0.25, max_change=12.5, limit_below_trigger=bool(by_catch))
        rules = Rules(replace(forecast, biology=biology), points, settings.Advice(rule=rule, plan=plan), 2027, tac)
        advised = outcome(with_tac, clause, by_catch)
        for message in (
            sentences.headline(rules, advised),
            sentences.reasoning(rules, advised),
            sentences.status(rules, points["fmsy"] if tac else 2.0, points, {"blim"} if by_catch else set()),
            sentences.rule_name(rules, rule),
            rule_basis(rules, rule, Advice(0.21, clause)),
        ):
            assert numbers(french(message)) == numbers(message)


@pytest.mark.parametrize(
    ("name", "opening", "basis"),
    [
        ("management plan", "Selon le plan de gestion, ", "Plan de gestion : F = 0,25"),
        ("The long-term plan", "Selon le plan « long-term plan », ", "Long-term plan : F = 0,25"),
        ("MSY approach", "Selon le plan « MSY approach », ", "MSY approach : F = 0,25"),
        ("les Sables {0} 1.5", "Selon le plan « les Sables {0} 1.5 », ", "Les Sables {0} 1.5 : F = 0,25"),
    ],
)
def test_only_the_default_name_of_a_plan_is_translated(with_tac, name, opening, basis):
    advice = settings.Advice(rule="plan", plan=settings.Plan(name=name, target_f=0.25))
    rules = Rules(with_tac.forecast.future, with_tac.risk.points, advice, 2027, None)
    assert french(sentences.headline(rules, outcome(with_tac, "target"))).startswith(opening)
    assert french(rule_basis(rules, "plan", Advice(0.25, "target"))) == basis


def test_the_status_groups_the_points_by_side(with_tac):
    points = with_tac.risk.points | {"fmsy": 0.2, "fpa": 0.4, "flim": 0.6}
    rules = Rules(with_tac.forecast.future, points, settings.Advice(), 2027, None)
    assert "2025 (0.30) was above Fmsy, but below Fpa and Flim." in sentences.status(rules, 0.3, points, set())
    assert "was above Fmsy, but at Fpa, but below Flim." in sentences.status(rules, 0.4, points, set())

import random
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from flpdesigner import InputError, Rect, Rule, Zone, check, load
from flpdesigner.model.edits import remove_departments, rename_departments, switch_mode, with_zones
from flpdesigner.model.floor import shrink_to_layout
from tests.model.ruled_plants import any_rule_on_a_grid

FOUNDRY = load(Path(__file__).parents[1] / "data" / "version-2-rules.flp.json")


def broken(**rects):
    report = check(FOUNDRY, FOUNDRY.layout.with_rects(rects))
    return [v.rule.kind for v in report.violations if v.rule]


def test_each_kind_breaks_just_beyond_its_limit():
    assert broken() == []
    assert broken(Foundry=Rect(1, 0.9, 4, 4)) == ["within", "touch"]
    assert broken(Foundry=Rect(0.9, 2, 4, 4)) == ["touch"]
    assert broken(Foundry=Rect(1.1, 2, 4, 4)) == ["near"]
    assert broken(Fettling=Rect(5, 1.5, 3, 4)) == []
    assert broken(Fettling=Rect(5, 1.4, 3, 4)) == ["on_wall"]


def test_an_independent_checker_agrees_on_every_kind(judge):
    rng, seen = random.Random(0), Counter()
    for _ in range(500):
        project = any_rule_on_a_grid(rng)
        holds = not any(v.rule for v in check(project).violations)
        assert holds == (not any("broken rule" in fault for fault in judge(project)[1])), project
        seen[project.rules[0].kind, holds] += 1
    assert len(seen) == 14


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (Rule("within", "Foundry", zone="crane"), "unknown zone 'crane' .did you mean 'Crane'"),
        (Rule("touch", "Foundry", "Gate", length=1), "unknown department 'Gate': that is an entr"),
        (Rule("near", "Gate", "Foundry", 1), "unknown department 'Gate'"),
        (Rule("near", "Foundry", "Door", 1), "unknown department or entrance 'Door'"),
    ],
)
def test_a_rule_must_name_what_exists(rule, message):
    with pytest.raises(InputError, match=message):
        replace(FOUNDRY, rules=[rule])


def test_zones_need_names_of_their_own():
    with pytest.raises(InputError, match="zone 2 is called 'Crane'"):
        replace(FOUNDRY, zones=FOUNDRY.zones * 2)


def test_rules_follow_their_zone_and_their_entrance():
    renamed = with_zones(FOUNDRY, [Zone("Hoist", 0, 0, 9, 9)], {"Crane": "Hoist"})
    assert renamed.rules[0].zone == "Hoist"
    assert with_zones(FOUNDRY, []).rules == FOUNDRY.rules[1:]
    assert rename_departments(FOUNDRY, {"Gate": "Dock"}).rules[2].b == "Dock"
    assert len(remove_departments(FOUNDRY, ["Gate"]).rules) == 3


def test_zones_are_parked_with_the_mode_and_move_with_the_walls():
    assert switch_mode(FOUNDRY).zones == ()
    assert switch_mode(switch_mode(FOUNDRY)).zones == FOUNDRY.zones
    assert shrink_to_layout(FOUNDRY).zones == (Zone("Crane", -1, -1, 6, 6),)

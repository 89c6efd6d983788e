import pytest

from flpdesigner import Entrance, Facility, InputError, Layout, Rect, Rule, Zone, check, solve
from flpdesigner.solvers.dragging import start_drag
from tests.solvers.rows.problems import machines

SITE = {
    "facility": Facility(20, 3),
    "zones": [Zone("Crane", 3, 0.5, 4, 1.7), Zone("Nook", 0, 0, 1, 3), Zone("Ledge", 0, 0.5, 9, 1)],
    "entrances": [Entrance("Gate", 20, 0)],
}


def line(*rules, flows=(("AB", 1),)):
    return machines([2, 4], flows, rows=3, rules=rules, **SITE)


def test_zones_and_nearness_to_an_entrance_are_honoured():
    result = solve(
        line(Rule("within", "A", zone="Crane"), Rule("near", "B", "Gate", 2)), iterations=5
    )
    assert (result.layout["A"], result.layout["B"]) == (Rect(5, 1, 2, 1), Rect(14, 1, 4, 1))


@pytest.mark.parametrize("zone", ["Nook", "Ledge"])
def test_a_zone_without_room_is_explained(zone):
    conflict = solve(line(Rule("within", "A", zone=zone)), iterations=1).conflict
    assert f"A within {zone}" in conflict.message
    assert conflict.remedy.project.rules == ()


@pytest.mark.parametrize(
    "rule",
    [
        Rule("touch", "A", "B", length=1),
        Rule("near", "A", "B", 1),
        Rule("apart", "A", "Gate", 9),
        Rule("on_wall", "A", wall="any"),
    ],
    ids=str,
)
def test_other_rules_are_refused_and_no_drag_breaks_them(rule):
    project = line(rule)
    with pytest.raises(InputError, match=f"row mode cannot honour the rule “{rule}”"):
        solve(project, iterations=1)
    drag = start_drag(project, Layout({"A": Rect(0, 0, 2, 1), "B": Rect(2, 0, 4, 1)}), ["A"])
    assert drag.move({"A": Rect(0, 0, 2, 1)})
    assert check(project, drag.move({"A": Rect(15, 1, 2, 1)})).valid


def test_a_flow_to_an_entrance_is_refused():
    with pytest.raises(InputError, match="flow from A to Gate"):
        solve(line(flows=[(("A", "Gate"), 1)]), iterations=1)

import random

from flpdesigner import check
from flpdesigner.solvers.lowering import lower
from tests.model.ruled_plants import any_rule_on_a_grid


def position(layout, edge):
    r = layout.get(edge.name)
    return ((r.x, r.right), (r.y, r.top))[edge.axis][edge.end] if r else 0


def test_a_rule_holds_exactly_when_one_of_its_options_does():
    rng = random.Random(1)
    for _ in range(1000):
        project = any_rule_on_a_grid(rng)
        layout = project.layout
        kept = any(
            all(position(layout, a) - position(layout, b) <= most for a, b, most in option)
            for option in lower(project, project.rules[0])
        )
        assert kept == (not any(v.rule for v in check(project).violations)), project

import itertools
import math
import threading
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import Delaunay

from flpdesigner.model import Circle, Department, Facility, Flow, Project, Rect, Region, Rule
from flpdesigner.solvers import Settings
from flpdesigner.solvers.blocks.circles.diagrams import delaunay_edges, voronoi_segments
from flpdesigner.solvers.blocks.circles.energies import MODELS, Pairs
from flpdesigner.solvers.blocks.steps import relax_circles

NAMES = "ABCDEFGH"
CHAIN = Project(
    facility=Facility(30, 20),
    departments=[Department(name, 30 + 5 * i) for i, name in enumerate(NAMES)],
    flows=[Flow(a, b, 10) for a, b in itertools.pairwise(NAMES)],
)


def distance(circles, a, b):
    return math.dist((circles[a].x, circles[a].y), (circles[b].x, circles[b].y))


def mean_distance(circles, pairs):
    return np.mean([distance(circles, a, b) for a, b in pairs])


def slope(model, squared, flow=4.0):
    pairs = Pairs(np.array([flow]), np.ones(1), np.ones(1), alpha=1, dispersion=1, balance=0.5)
    return MODELS[model](pairs)(np.array([squared]))


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("squared", [0.2, 0.7, 3])
def test_the_slope_is_the_energys_derivative(model, squared):
    change = slope(model, squared + 1e-6)[0] - slope(model, squared - 1e-6)[0]
    assert slope(model, squared)[1] == pytest.approx(change / 2e-6, abs=1e-5)


def test_the_models_rest_where_the_papers_say():
    assert slope("ar", math.sqrt(1 / 4))[1] == pytest.approx(0)  # At D = √(t/c).
    assert slope("coar", 0.1)[1] == 0  # Overlap is free,
    assert slope("modcoar", 0.1)[1] < 0  # until the logarithm is added.
    assert slope("ar", 0.9)[1] > 0 > slope("improved", 0.9)[1]  # (7) does not reward overlap.


@pytest.mark.parametrize("model", MODELS)
def test_partners_end_near_each_other_on_the_floor(model):
    circles = relax_circles(CHAIN, settings=Settings(circle_model=model))
    everyone = mean_distance(circles, itertools.combinations(NAMES, 2))
    assert mean_distance(circles, itertools.pairwise(NAMES)) < everyone
    for department in CHAIN.departments:
        c = circles[department.name]
        assert math.pi * c.radius**2 == pytest.approx(department.area)
        assert min(c.x, c.y, 30 - c.x, 20 - c.y) >= c.radius - 1e-9


def test_pins_regions_and_rules_are_heeded():
    rules = [Rule("left_of", "H", "B"), Rule("on_wall", "C", wall="north")]
    rules.append(Rule("apart", "E", "F", gap=8))
    project = replace(CHAIN, occupied=[Region(10, 0, 10, 8)], rules=rules)
    project = project.with_pins({"A": Rect(0, 0, 6, 5)})
    for seed in range(4):
        circles = relax_circles(project, seed=seed)
        assert (circles["A"].x, circles["A"].y) == pytest.approx((3, 2.5))
        assert not any(10 < c.x < 20 and c.y < 8 for c in circles.values())
        assert circles["H"].x < circles["B"].x
        assert circles["C"].y + circles["C"].radius == pytest.approx(20)
        assert distance(circles, "E", "F") > 12


@pytest.mark.parametrize("parameter", ["alpha", "dispersion"])
def test_alpha_and_k_spread_the_circles(parameter):
    low, high = (relax_circles(CHAIN, settings=Settings(**{parameter: v})) for v in (0.05, 50))
    pairs = list(itertools.combinations(NAMES, 2))
    assert mean_distance(low, pairs) < mean_distance(high, pairs)


def test_a_pinned_circle_stays_and_iterates_are_reported():
    events, start = [], {"D": Circle(25, 15, 1)}
    circles = relax_circles(CHAIN, start=start, pinned=["D"], progress=events.append)
    assert len(events) > 10
    assert events[-1].circles == circles != events[0].circles
    assert (circles["D"].x, circles["D"].y) == pytest.approx((25, 15))


def test_cancel_ends_the_relaxation_at_the_next_step():
    cancel, events = threading.Event(), []

    def stop_at_the_third(event):
        events.append(event)
        if len(events) == 3:
            cancel.set()

    relax_circles(CHAIN, progress=stop_at_the_third, cancel=cancel)
    assert len(events) == 3


def test_the_triangulation_agrees_with_qhull():
    points = np.random.default_rng(0).uniform(0, 10, (30, 2))
    circles = {f"{i:02}": Circle(x, y, 1) for i, (x, y) in enumerate(points)}
    sides = (itertools.combinations(sorted(t), 2) for t in Delaunay(points).simplices)
    assert delaunay_edges(circles) == sorted({(f"{a:02}", f"{b:02}") for s in sides for a, b in s})
    for end in itertools.chain(*voronoi_segments(circles, Rect(0, 0, 10, 10))):
        nearest, second = np.sort(np.hypot(*(points - end).T))[:2]
        assert nearest == pytest.approx(second, abs=1e-6)
        assert 0 <= min(end) <= max(end) <= 10


@pytest.mark.parametrize(
    ("xs", "edges", "borders"), [([], 0, 0), ([1], 0, 0), ([1, 1], 1, 0), ([1, 3, 5], 2, 2)]
)
def test_diagrams_of_few_or_aligned_circles(xs, edges, borders):
    circles = {str(i): Circle(x, 2, 1) for i, x in enumerate(xs)}
    assert len(delaunay_edges(circles)) == edges
    assert len(voronoi_segments(circles, Rect(0, 0, 6, 4))) == borders

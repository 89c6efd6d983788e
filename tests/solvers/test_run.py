"""What a run makes of the layouts that methods offer."""

import logging
from dataclasses import replace

import pytest

from flpdesigner.model import Aisles, Department, Facility, Flow, Layout, Project, Rect
from flpdesigner.solvers import solve
from flpdesigner.solvers.run import Run

SHOP = Project(
    facility=Facility(12, 9),
    departments=[Department(name, area=9, max_aspect=3) for name in "ABCDE"],
    flows=[Flow(a, b, 1 + k) for k, (a, b) in enumerate(("AB", "BC", "CD", "DE", "AC"))],
)
VALID = Layout({name: Rect(3 * (k % 4), 3 * (k // 4), 3, 3) for k, name in enumerate("ABCDE")})


def test_an_invalid_offer_is_counted_and_logged(caplog):
    caplog.set_level(logging.DEBUG, Run.__module__)
    run = Run(SHOP)
    assert run.offer(VALID)
    assert not run.offer(VALID.with_rects({"E": VALID["D"]}))
    assert (run.best, run.refused) == (VALID, 1)
    (message,) = caplog.messages
    assert "D and E overlap" in message


@pytest.mark.parametrize("aisles", [None, Aisles(1)])
def test_the_search_offers_only_valid_layouts(caplog, aisles):
    caplog.set_level(logging.DEBUG, Run.__module__)
    assert solve(replace(SHOP, aisles=aisles), iterations=10, threads=1).layout
    assert caplog.messages == []

from dataclasses import replace

import pytest

from flpdesigner import Department, Facility, Flow, Project, Rect, Vehicle, figures
from flpdesigner.io.figures.headline import Headline, Saving, headline_of
from flpdesigner.io.figures.wording import headline_text, saving_text
from flpdesigner.model.baseline import against_baseline

# 100 trips go 30 m, and went 90 m. The forklift takes 60 s for one of them, and took 120 s.
PLANT = Project(
    unit="m",
    period="day",
    facility=Facility(100, 10),
    departments=[Department("Saw", 100), Department("Store", 100, move_cost=3000)],
    flows=[Flow("Saw", "Store", 100)],
    layout={"Saw": Rect(0, 0, 10, 10), "Store": Rect(30, 0, 10, 10)},
    baseline={"Saw": Rect(0, 0, 10, 10), "Store": Rect(90, 0, 10, 10)},
)
TRIPS = Flow("Saw", "Store", 100, vehicle="Forklift")
DRIVEN = {"vehicles": [Vehicle("Forklift", 1, 36, handling=30)], "flows": [TRIPS], "currency": "€"}


@pytest.mark.parametrize(
    ("changes", "text", "saving"),
    [
        ({}, "3 km a day", "saves 6 km a day (66.7%)"),
        ({"unit": "ft", "period": "per Hour"}, "3,000 ft an hour", "saves 1.14 mi an hour (66.7%)"),
        ({"unit": "mm", "period": "Schicht"}, "3 m per Schicht", "saves 6 m per Schicht (66.7%)"),
        ({"unit": None, "period": None}, "3,000", "saves 6,000 (66.7%)"),
        ({"currency": "€"}, "3 km a day", "saves 6 km a day (66.7%)"),
        (
            {"flows": [Flow("Saw", "Store", 100, 0.01)], "currency": "$"},
            "$30 a day",
            "saves $60 a day (66.7%)",
        ),
        ({"flows": [Flow("Saw", "Store", 4, direct=True)]}, "120 a day", "saves 240 a day (66.7%)"),
        (DRIVEN, "60 € a day", "saves 60 € a day (50.0%)"),
        (
            DRIVEN | {"flows": [replace(TRIPS, unit_cost=5)]},
            "60 € a day",
            "saves 60 € a day (50.0%)",
        ),
        (
            DRIVEN | {"flows": [TRIPS, Flow("Saw", "Store", 1)]},
            "60 a day",
            "saves 120 a day (66.7%)",
        ),
    ],
)
def test_the_headline_and_its_saving_share_one_basis(changes, text, saving):
    project = replace(PLANT, **changes)
    comparison = against_baseline(project, project.layout)
    assert (headline_text(comparison.now), saving_text(comparison)) == (text, saving)
    headline = headline_of(project).for_costs
    assert headline.of_cost(comparison.now.cost) == pytest.approx(
        headline.value(comparison.now.flows)
    )


def test_payback_is_in_the_period_and_the_old_keys_keep_their_meaning():
    project = replace(PLANT, **DRIVEN)
    found = figures(project)
    assert (found["cost"], found["saving"]["cost"]) == pytest.approx((30, 60))
    assert found["headline"]["payback"] == pytest.approx(50)
    assert headline_of(project).duration(50) == "50 days"
    assert figures(PLANT)["headline"]["payback"] is None


def test_a_dearer_layout_adds():
    assert Headline().saving_text(Saving(100, 110)) == "adds 10 (10.0%)"
    assert Headline().saving_text(Saving(0, 1)) == "adds 1"
    assert Headline().saving_text(Saving(0, 0)) == "the same as the baseline"

"""Small invented plants with aisles."""

from dataclasses import replace

from flpdesigner import (
    Aisle,
    Aisles,
    Department,
    Door,
    Entrance,
    Facility,
    Flow,
    Layout,
    Project,
    Rect,
    Vehicle,
)

MAIN = Aisle(0, 5, 20, 3, "x")
RECTS = {"Store": Rect(0, 0, 8, 5), "Press": Rect(10, 2, 4, 3, 180), "Packing": Rect(12, 8, 8, 5)}
# Its three trips are 8, 17 and 13 long.
SHOP = Project(
    unit="m",
    facility=Facility(20, 13),
    aisles=Aisles(3),
    entrances=[Entrance("Gate", 0, 6.5)],
    departments=[
        Department("Store", area=40, max_aspect=2),
        Department(
            "Press",
            width=4,
            height=3,
            doors=[Door("south", 0.25, "in"), Door("south", 0.75, "out")],
        ),
        Department("Packing", area=40, max_aspect=2),
    ],
    flows=[Flow("Gate", "Store", 1), Flow("Store", "Press", 10), Flow("Press", "Packing", 100)],
    layout=Layout(RECTS, [MAIN]),
)
# The same by forklift. In its baseline the last trip is 14 long.
DRIVEN = replace(
    SHOP,
    vehicles=[Vehicle("Forklift", speed=2, cost_per_hour=36, handling=40)],
    flows=[replace(flow, vehicle="Forklift") for flow in SHOP.flows],
    baseline=Layout({**RECTS, "Packing": Rect(15, 8, 4, 5)}, [MAIN]),
)

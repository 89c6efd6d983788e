"""An invented plant with aisles, of any size, for the window's benchmark."""

import math
import random
from itertools import pairwise

from flpdesigner import Aisles, Department, Door, Entrance, Facility, Flow, Project

FILL = 0.62  # The departments' share of the floor.
PRODUCTS = 10
STEPS = 6  # Of each product's route from gate to gate.


def aisle_plant(count: int, seed: int = 0) -> Project:
    """Every third department is a machine with an in and an out door."""
    chance, departments = random.Random(seed), []
    doors = Door("south", 0.3, "in"), Door("south", 0.7, "out")
    for number in range(1, count + 1):
        if number % 3:
            area = chance.randint(50, 130)
            departments.append(Department(f"Area {number}", area=area, max_aspect=3))
        else:
            width, height = chance.randint(6, 10), chance.randint(4, 6)
            departments.append(Department(f"Machine {number}", None, width, height, doors=doors))
    names, flows = [department.name for department in departments], []
    for _ in range(PRODUCTS):
        route, trips = ["Goods in", *chance.sample(names, STEPS), "Dispatch"], chance.randint(5, 60)
        flows += [Flow(source, target, trips) for source, target in pairwise(route)]
    floor = sum(department.block_area for department in departments) / FILL
    depth = round(math.sqrt(floor / 1.5))
    length = round(floor / depth)
    return Project(
        name=f"Invented plant of {count}",
        unit="m",
        facility=Facility(length, depth),
        aisles=Aisles(3),
        entrances=(Entrance("Goods in", 0, depth / 4), Entrance("Dispatch", length, 3 * depth / 4)),
        departments=tuple(departments),
        flows=tuple(flows),
    )

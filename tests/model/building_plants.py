"""Small invented buildings: one worked out on paper, and random ones on whole numbers."""

from flpdesigner import (
    Aisle,
    Aisles,
    Department,
    Door,
    Doorway,
    Entrance,
    Facility,
    Floor,
    Flow,
    Layout,
    Lift,
    Product,
    Project,
    Rect,
    Region,
    Rule,
    Scenario,
    Service,
    Step,
    Stop,
    Vehicle,
)

DOORWAY = Doorway(3, 4.8, 1, 0.2, "y")
LIFT = Lift("Goods lift", [Stop(20, 6), Stop(44, 6)], boarding=10, vertical=2)
UPPER_AISLE = Aisle(30, 5, 14, 2, "x")
# Gate to Store is 3.5 + 1 in the corridor, 0.2 in the doorway and 0.5 + 2.4 inside: 7.6.
# Store to Packing is 3.1 to the corridor, 16.5 + 1 in it, a ride of 18, 11 + 1 and 2: 52.6.
WORKS = Project(
    unit="m",
    facility=Facility(44, 12),
    floors=[Floor("Ground", 0, 0, 20, 12), Floor("Upper", 24, 0, 20, 12, elevation=4)],
    lifts=[LIFT],
    occupied=[
        Region(0, 5, 20, 2, kind="corridor"),
        Region(0, 4.8, 3, 0.2, "Wall"),
        Region(4, 4.8, 16, 0.2, "Wall"),
    ],
    doorways=[DOORWAY],
    aisles=Aisles(2),
    entrances=[Entrance("Gate", 0, 6)],
    departments=[Department("Store", area=38.4), Department("Packing", area=20, max_area=26)],
    products=[Product("Pump", ["Gate", "Store", "Packing"], volume=100, load=10)],
    layout=Layout({"Store": Rect(0, 0, 8, 4.8), "Packing": Rect(30, 7, 6, 4)}, [UPPER_AISLE]),
)


def any_building(rng):
    """Two or three floors, each with rooms south of a corridor or an aisle, and a hall north."""
    floors = [Floor(f"F{k}", 13 * k, 0, 12, 12, rng.choice([0, 3 * k])) for k in range(3)]
    floors = floors[: rng.choice([2, 3])]
    occupied, doorways, network, places = [], [], [], []

    def closed():
        return rng.choice([(), (), (), ("Cart",)])

    def mostly(usual, *others):
        return usual if rng.random() < 0.96 else rng.choice(others)

    for x in (floor.x for floor in floors):
        if rng.random() < 0.6:
            occupied += [Region(x, 5, 7, 2, kind="corridor")]
            occupied += [Region(x + mostly(7, 6, 8), 5, 5, mostly(2, 1), kind="corridor")]
        else:
            network += [Aisle(x, 5, mostly(12, 11), 2, "x")]
        for left in (x, x + 6):
            occupied += [Region(left, 4, 1, 1, "Wall"), Region(left + 3, 4, 3, 1, "Wall")]
            doorways += [Doorway(left + 1, 4, mostly(2, 1), 1, "y", closed_to=closed())]
            places += [Rect(left + mostly(0, 1, 2), 0, 4, mostly(4, 3))]
        if rng.random() < 0.4:
            doorways += [Doorway(x + 5, 7, 2, 1, "y", closed_to=closed())]
            network += [Aisle(x + 5, mostly(8, 9), 2, 3, "y")]
            places += [Rect(x + 7, 8, 3, 3, rng.choice([0, 0, 180]))]
        occupied += mostly([], [Region(x + 1, 1, 1, 1, kind="column")], [Region(x + 10, 8, 1, 4)])
    chosen = rng.sample(places, rng.randint(2, 4))
    layout = {f"D{k}": rect for k, rect in enumerate(chosen)}
    machine = {"width": 3, "height": 3, "service": Service(north=mostly(1, 2), east=1)}
    departments = [
        Department(name, doors=rng.choice([None, [Door("west")]]), **machine)
        if rect.width == 3
        else Department(name, area=mostly(15, 17), max_area=17, doors=mostly(None, ()))
        for name, rect in layout.items()
    ]
    lifts = [
        Lift(name, [Stop(f.x + at, 6) for f in served], rng.choice([0, 5]), 2, closed())
        for name, at, served in (("Lift", 12, floors), ("Stairs", 0, floors[:2]))
        if rng.random() < 0.85
    ]
    names, vehicles = ["Gate", *layout], [None, "Cart", "Truck"]
    a, b = rng.sample(list(layout), 2)
    rules = [
        Rule("near", a, rng.choice([b, "Gate"]), 9),
        Rule("apart", a, rng.choice([b, "Gate"]), 9),
        Rule("touch", a, b, length=1),
        Rule("within", a, zone="F1"),
        Rule("on_wall", a, wall=rng.choice(["west", "east", "any"])),
    ]
    return Project(
        facility=Facility(38, 12),
        metric=rng.choice(["rectilinear", "euclidean"]),
        clearance=rng.choice([0, 0, 2, 4]),
        floors=floors,
        occupied=occupied,
        doorways=doorways,
        lifts=lifts,
        aisles=rng.choice([Aisles(2), Aisles(2), None]),
        entrances=[Entrance("Gate", 0, mostly(6, 5, 9))],
        vehicles=[Vehicle("Cart", 1, 3600), Vehicle("Truck", 2, 3600, width=mostly(2, 3))],
        departments=departments,
        flows=[
            Flow(*rng.sample(names, 2), 3, direct=rng.random() < 0.2, vehicle=vehicle, scenario=s)
            for vehicle, s in zip(vehicles, [None, None, "Peak"], strict=True)
        ],
        products=[Product("P", [a, Step(b, 2, rng.choice(vehicles)), "Gate", "Gate"], 10, 4)],
        scenarios=[Scenario("Usual", 3), Scenario("Peak", volumes={"P": 30})],
        rules=rng.sample(rules, rng.choice([0, 0, 1])),
        layout=Layout(layout, network),
    )

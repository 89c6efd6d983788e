"""Two machines and one rule on whole numbers, so that the rule often holds only just."""

from flpdesigner import Department, Entrance, Facility, Project, Rect, Region, Rule, Zone


def any_rule_on_a_grid(rng):
    def box(least=1, most=4):
        return *(rng.randint(0, 5) for _ in "xy"), *(rng.randint(least, most) for _ in "wh")

    layout = {name: Rect(*box()) for name in "AB"}
    other, number = rng.choice(["B", "Gate"]), rng.randint(0, 3)
    rules = [
        Rule("left_of", "A", "B"),
        Rule("below", "A", "B"),
        Rule("apart", "A", other, number),
        Rule("near", "A", other, number),
        Rule("touch", "A", "B", length=number),
        Rule("within", "A", zone="Crane"),
        Rule("on_wall", "A", wall=rng.choice(["west", "east", "south", "north"])),
        Rule("on_wall", "A", wall="any"),
    ]
    return Project(
        facility=Facility(9, 9),
        clearance=rng.randint(0, 1),
        departments=[Department(n, width=r.width, height=r.height) for n, r in layout.items()],
        entrances=[Entrance("Gate", *box()[:2])],
        zones=[Zone("Crane", *box(4, 8))],
        occupied=[Region(*box(), kind=rng.choice(["outside", "outside", None]))],
        rules=[rng.choice(rules)],
        layout=layout,
    )

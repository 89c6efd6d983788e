"""Contradictions that can be proven without a search, each with a small change that mends it.

The window asks after every edit, so every check is quick.
"""

from flpdesigner.model import Project
from flpdesigner.solvers.blocks.conflicts import (
    access,
    combinations,
    distances,
    locks,
    rooms,
    sizes,
    walls,
    zones,
)
from flpdesigner.solvers.blocks.conflicts.remedies import with_fewer_rules
from flpdesigner.solvers.blocks.conflicts.site import SiteFacts
from flpdesigner.solvers.conflicts import bad_pin, cycle
from flpdesigner.solvers.results import Conflict


def find_block_conflict(project: Project) -> Conflict | None:
    site = SiteFacts.of(project)
    # Each check relies on those before it having passed.
    return (
        sizes.contradictory_limits(site)
        or sizes.too_much_area(site)
        or sizes.larger_than_floor(site)
        or bad_pin(project)
        or sizes.no_free_space(site)
        or rooms.too_few_rooms(site)
        or with_fewer_rules(site, lambda site: cycle(site.rules))
        or with_fewer_rules(site, walls.opposite_walls)
        or with_fewer_rules(site, locks.long_chain)
        or with_fewer_rules(site, walls.taken_corner)
        or with_fewer_rules(site, walls.crowded_wall)
        or distances.gap_too_large(site)
        or distances.no_room_for_both(site)
        or distances.too_close(site)
        or distances.touch_too_long(site)
        or with_fewer_rules(site, zones.crowded_zone)
        or with_fewer_rules(site, combinations.clashing_rules)
        # With aisles, an entrance that none can reach is the better reason, and comes first.
        or (None if project.aisles else access.cut_off(site))
    )

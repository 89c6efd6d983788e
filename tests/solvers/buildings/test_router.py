import numpy as np
import pytest

from flpdesigner.solvers.aisles.arrays import EAST, NORTH, SOUTH, WEST
from flpdesigner.solvers.buildings.router import BEND, IN_THE_OPEN, Router, Terminal

BOX, WIDTH = np.array([0.0, 0, 20, 10]), 2


def terminal(x, y, edge, need=WIDTH):
    return Terminal(np.array([x, y], float), need, 1 << edge)


def router(terminals, *obstacles):
    return Router(BOX, np.array(obstacles, float).reshape(-1, 4), WIDTH, terminals)


OPPOSITE = [terminal(0, 5, WEST), terminal(20, 5, EAST)]


def test_facing_doorways_are_joined_by_one_straight_aisle():
    assert router(OPPOSITE).lengths()[0, 1] == pytest.approx(20 + 18 * IN_THE_OPEN)
    assert router(OPPOSITE).tree([0, 1]).T.tolist() == [[0, 4, 20, 6, 0]]


def test_a_corner_counts_as_extra_length():
    around = router([terminal(0, 5, WEST), terminal(15, 10, NORTH)])
    assert around.lengths()[0, 1] == pytest.approx(15 + 5 + BEND * WIDTH)
    assert sorted(around.tree([0, 1]).T[:, -1]) == [0, 1]


def test_aisles_go_round_an_obstacle_through_a_gap_just_as_wide():
    obstacle = np.array([9, 0, 11, 8])
    past = router(OPPOSITE, obstacle)
    assert past.lengths()[0, 1] == pytest.approx(20 + 2 * 4 + 2 * BEND * WIDTH)
    aisles = past.tree([0, 1])[:4].T
    assert (
        (np.maximum(obstacle[:2] - aisles[:, 2:], aisles[:, :2] - obstacle[2:]) >= 0).any(1).all()
    )
    assert (aisles[:, :2] >= BOX[:2]).all() and (aisles[:, 2:] <= BOX[2:]).all()


def test_no_aisle_passes_a_narrower_gap():
    assert router(OPPOSITE, [9, 0, 11, 8.1]).lengths()[0, 1] == np.inf


def test_only_a_narrow_doorway_can_be_met_close_to_a_corner():
    near_a_corner = router([terminal(0.5, 0, SOUTH), terminal(0.5, 0, SOUTH, need=1)])
    assert [near_a_corner.lands(k) for k in range(2)] == [False, True]
    assert near_a_corner.tree([0]).size == 0


def test_a_third_doorway_gets_a_branch():
    aisles = router([*OPPOSITE, terminal(19, 0, SOUTH)]).tree([0, 1, 2])
    assert aisles.T.tolist() == [[0, 4, 20, 6, 0], [18, 0, 20, 6, 1]]

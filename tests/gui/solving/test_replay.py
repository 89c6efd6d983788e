from itertools import pairwise

from flpdesigner.gui.solving.replay import Replay
from flpdesigner.model import Circle


def at(x):
    return {"A": Circle(x, 0, 1)}


def test_two_frames_become_an_even_glide():
    replay = Replay(1)
    replay.add(at(0))
    replay.add(at(8))
    assert [replay.advance(0.25)["A"].x for _ in range(4)] == [2, 4, 6, 8]
    assert not replay.playing


def test_a_long_tail_of_tiny_steps_does_not_hide_the_first_leap():
    replay = Replay(1)
    for step in range(200):
        replay.add(at(100 * (1 - 0.5**step)))
    places = [replay.advance(1 / 32)["A"].x for _ in range(32)]
    assert max(b - a for a, b in pairwise([0, *places])) < 10
    assert places[-1] == 100


def test_frames_that_arrive_late_are_caught_up_with():
    replay = Replay(1)
    assert replay.advance(5) is None
    replay.add(at(0))
    replay.add(at(0))
    assert replay.advance(0.5) == at(0)
    replay.add(at(6))
    assert replay.playing
    assert replay.advance(0.5) == at(6)

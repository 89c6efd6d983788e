from itertools import pairwise

from flpdesigner.gui.solving.film import Film
from flpdesigner.model import Circle


def at(x):
    return {"A": Circle(x, 0, 1)}


def test_two_frames_become_an_even_glide():
    film = Film(1)
    film.add(at(0))
    film.add(at(8))
    assert [film.advance(0.25)["A"].x for _ in range(4)] == [2, 4, 6, 8]
    assert not film.playing


def test_a_long_tail_of_tiny_steps_does_not_hide_the_first_leap():
    film = Film(1)
    for step in range(200):
        film.add(at(100 * (1 - 0.5**step)))
    places = [film.advance(1 / 32)["A"].x for _ in range(32)]
    assert max(b - a for a, b in pairwise([0, *places])) < 10
    assert places[-1] == 100


def test_frames_that_arrive_late_are_caught_up_with():
    film = Film(1)
    assert film.advance(5) is None
    film.add(at(0))
    film.add(at(0))
    assert film.advance(0.5) == at(0)
    film.add(at(6))
    assert film.playing
    assert film.advance(0.5) == at(6)

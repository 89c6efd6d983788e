import pytest

from flpdesigner.model import Department, InputError, Rect


def test_a_symbol_moves_and_turns_with_its_machine():
    lathe = Department("Lathe", width=4, height=2, symbol=[[(0, 0), (1, 0.5)]])
    assert lathe.symbol_on(Rect(10, 20, 4, 2)) == [((10, 20), (14, 21))]
    assert lathe.symbol_on(lathe.turned(Rect(10, 20, 4, 2))) == [((13, 19), (12, 23))]
    assert lathe.symbol_on(Rect(11, 19, 2, 4)) == [((13, 19), (12, 23))]


@pytest.mark.parametrize("line", [[(0, 0)], [(0, 0), (4, 2)]])
def test_a_faulty_symbol_is_refused(line):
    with pytest.raises(InputError, match="symbol of 'Lathe'"):
        Department("Lathe", width=4, height=2, symbol=[line])

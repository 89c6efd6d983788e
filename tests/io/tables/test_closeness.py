import pytest

from flpdesigner.model import InputError, Rule
from tests.io.tables.reading import amounts, imported, told

DEPARTMENTS = "Name,Area\nSaw,16\nOven,16\nDesk,16"
NUMBERS = ",Saw,Oven,Desk\nSaw,,2,-2\nOven,-1,,1\nDesk,1,0,"


@pytest.mark.parametrize(
    "text",
    [
        ",Saw,Oven,Desk\nSaw,-,A,X\nOven,,-,O\nDesk,,,-",
        ",Saw,Oven,Desk\nSaw,-,A,X\nOven,U,-,O\nDesk,U,U,-",
        ",Saw,Oven,Desk\nSaw,X,a,x\nOven,a,X,o\nDesk,x,o,X",
        ",Saw,Oven,Desk\nSaw,,A/1,XX\nOven,,,O (2)\nDesk,,,\nA = absolutely necessary",
        ",Saw,Oven,Desk\nSaw,,A,X\nOven,1,,O\nDesk,3,2,",
        ",Saw,Oven,Desk,TCR\nSaw,,A,X,3\nOven,A,,O,5\nDesk,X,O,,0",
        ",1,2,3\nSaw,,A,X\nOven,,,O\nDesk,,,",
        "Activity 1,Activity 2,Rating,Reason\nSaw,Oven,A,flow\nSaw,Desk,X,noise\nOven,Desk,O,",
    ],
)
def test_letters_attract_and_x_keeps_apart(text):
    result = imported(departments=DEPARTMENTS, closeness=text)
    assert amounts(result) == {("Saw", "Oven"): 64, ("Oven", "Desk"): 1}
    assert result.project.rules == (Rule("apart", "Saw", "Desk", gap=2),)
    assert "1 A, 1 O, 1 X" in told(result)


def test_the_weights_and_the_gap_can_be_given():
    text = ",Saw,Oven,Desk\nSaw,,A,X\nOven,E,,U\nDesk,,,"
    result = imported(closeness=text, weights={"A": 4, "E": 3}, gap=7)
    assert amounts(result) == {("Saw", "Oven"): 3.5}
    assert result.project.rules[0].gap == 7
    assert "rated twice" in told(result)


def test_negative_numbers_are_reported_and_offered_as_rules():
    offered = imported(closeness=NUMBERS)
    assert amounts(offered) == {("Saw", "Oven"): 2, ("Oven", "Desk"): 1, ("Desk", "Saw"): 1}
    assert not offered.project.rules
    assert "2 negative ratings" in told(offered)
    taken = imported(closeness=NUMBERS, negative_apart=True)
    assert [rule.names for rule in taken.project.rules] == [("Saw", "Desk")]
    assert ("Desk", "Saw") not in amounts(taken)


def test_ratings_that_vanish_beside_the_flows_are_pointed_out():
    result = imported(flows="From,To,Flow\nSaw,Oven,90000", closeness=NUMBERS)
    assert "raise their weights" in told(result)


def test_a_rating_beyond_any_use_is_named():
    with pytest.raises(InputError, match="cell C2: 1e300 is too large"):
        imported(closeness=",Saw,Oven\nSaw,,1e300\nOven,,")


def test_an_unknown_rating_is_named():
    with pytest.raises(InputError, match="cell D2: 'Q' is not one of"):
        imported(closeness=",Saw,Oven,Desk\nSaw,,A,Q\nOven,,,O\nDesk,,,")

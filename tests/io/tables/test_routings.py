import pytest

from flpdesigner.model import InputError
from tests.io.tables.reading import amounts, imported, told

FLOWS = {("A", "B"): 15, ("B", "C"): 10, ("C", "A"): 10, ("B", "D"): 5}


@pytest.mark.parametrize(
    "text",
    [
        "Part,Qty,Step 1,Step 2,Step 3,Step 4\nP1,10,A,B,C,A\nP2,5,A,B,D,\nTotal,15",
        "Part,Name,1,2,3,4,Demand\nP1,Shaft,A,B,C,A,10\nP2,Gear,A,B,D,-,5",
        "Part,Qty,Op 1,Time 1,Op 2,Time 2,Op 3,Op 4\nP1,10,A,2,B,3,C,A\nP2,5,A,1,B,1,D,",
        "Step 4,Step 3,Step 2,Step 1,Qty,Part\nA,C,B,A,10,P1\n,D,B,A,5,P2",
        "Part,Text,Qty,Op1,Op2,Op3,Op4\nP1,Pin - long,10,A,B,C,A\nP2,Pin - short,5,A,B,D",
        "Product,Volume,Routing,,,\nP1,10,A,B,C,A\nP2,5,A,B,D,",
        "Product,Routing,Quantity\nP1,A-B-C-A,10\nP2,A - B - D,5",
        "Produkt;Menge;Arbeitsplan\nP1;10;A → B → C → A\nP2;5;A->B->B->D",
        "Product,Route,Qty\nP1,A;B;C;A,10\nP2,A;B;D,5",
        "Product,Sequence,Qty\nP1,ABCA,10\nP2,ABD,5",
        'Product,Route,Demand,Batch size\nP1,"A, B, C, A",100,10\nP2,"A, B, D",100,20',
        "P1,10,A B C A\nP2,5,A B D",
        "P1,A,B,C,A,10\nP2,A,B,D,,5",
        "Part,Op,Machine,Qty\nP1,20,B,10\nP1,10,A,10\nP1,30,C,10\nP1,40,A,10\n"
        "P2,10,A,5\nP2,20,B,5\nP2,30,D,5",
        "Part,Qty,Station\nP1,10,A\n,,B\n,,C\n,,A\nP2,5,A\n,,B\n,,D",
        'Part,Qty,A,B,C,D\nP1,10,"1, 4",2,3,\nP2,5,1,2,,3',
    ],
)
def test_routings_in_any_form_become_the_same_flows(text):
    assert amounts(imported(routings=text)) == FLOWS


def test_without_quantities_each_product_counts_once_and_a_second_table_is_left():
    result = imported(
        routings="\ufeffPart,Step 1,Step 2,Step 3\nP1,B,A,B\n\nP2,A,B,\nP3,C,A,B\n,,,\n"
        "Part,Dimensions,,\nIdentifier,X (in.),Y (in.),Weight\nP1,2,6,2\nP2,8,8,14"
    )
    assert amounts(result) == {("B", "A"): 1, ("A", "B"): 3, ("C", "A"): 1}
    assert "each product counts 1" in told(result)
    assert "not read: [A7:D10]" in told(result)


def test_a_known_name_is_not_split_at_its_hyphen():
    result = imported(
        departments="Name,Area\nDesk,4\nX-ray,9", routings="Job,Route\nVisit,Desk-X-ray-Desk"
    )
    assert amounts(result) == {("Desk", "X-ray"): 1, ("X-ray", "Desk"): 1}


def test_stations_may_be_numbers():
    result = imported(routings="Part,Qty,Step 1,Step 2,Step 3\nP1,4,1,2,3\nP2,3,2,1,")
    assert amounts(result) == {("1", "2"): 4, ("2", "3"): 4, ("2", "1"): 3}


def test_a_missing_quantity_is_not_guessed():
    with pytest.raises(InputError, match="cell C3: the quantity is missing"):
        imported(routings="Product,Route,Qty\nP1,A-B,10\nP2,B-C,")

import pytest

from flpdesigner.io.tables.options import ChoiceNeeded
from flpdesigner.io.tables.sources import find_tables, first_of_each_kind
from flpdesigner.model import InputError, Product, Scenario, Step
from tests.io.tables.reading import amounts, imported, sheets, told, workbook

GATE, POST = Product("Gate", ("Saw", "Weld", "Dip"), 70, 10), Product("Post", ("Saw", "Dip"), 400)
ROUTES = [["Product", "Route"], ["Gate", "Saw > Weld > Dip"], ["Post", "Saw > Dip"]]
ROUTED = "Product,Route\nGate,Saw > Weld > Dip\nPost,Saw > Dip"
DEMAND = [["Product", "Demand"], ["post", 400], ["Gate", 70], ["Total", 470]]
LOADS = [["Product", "Units per pallet"], ["Gate", 10]]


@pytest.mark.parametrize(
    "tables",
    [
        {"products": "Product,Qty,Lot size,Route\nGate,70,10,Saw-Weld-Dip\nPost,400,,Saw-Dip"},
        {"products": "Part,1,2,3,Demand,Batch\nGate,Saw,Weld,Dip,70,10\nPost,Saw,Dip,,400,1"},
        {"products": workbook(Routes=ROUTES, Demand=DEMAND, Packing=LOADS)},
        {"products": f"{ROUTED}\n\nProduct,Volume,Batch size\nGate,70,10\nPost,400,"},
        {"products": ROUTED, "volumes": "Item,Annual sales,Pcs/box\nGate,70,10\nPost,400,1"},
    ],
)
def test_routings_stay_products(tables):
    project = imported(**tables).project
    assert (project.products, project.flows) == ((GATE, POST), ())
    as_flows = imported(
        routings=tables["products"], **{k: tables[k] for k in tables.keys() - {"products"}}
    )
    assert amounts(as_flows) == {("Saw", "Weld"): 7, ("Weld", "Dip"): 7, ("Saw", "Dip"): 400}


@pytest.mark.parametrize(
    ("volumes", "names"),
    [
        ("Product,2030,2035\nGate,70,90\nPost,400,", ("2030", "2035")),
        ("Product,Low,High\nGate,70,90\nPost,400,0", ("Low", "High")),
        ("Product,Qty year 1,Qty year 5\nGate,70,90\nPost,400,-", ("Qty year 1", "Qty year 5")),
        ("Year,Product,Demand\n2030,Gate,70\n2030,Post,400\n2035,Gate,90", ("2030", "2035")),
    ],
)
def test_a_column_or_rows_for_each_case_give_scenarios(volumes, names):
    expected = zip(names, ({"Gate": 70, "Post": 400}, {"Gate": 90, "Post": 0}), strict=True)
    scenarios = tuple(Scenario(name, 1, own) for name, own in expected)
    assert imported(products=ROUTED, volumes=volumes).project.scenarios == scenarios
    assert imported(products=f"{ROUTED}\n\n{volumes}").project.scenarios == scenarios


def test_flows_have_one_amount_so_the_year_is_asked():
    text = "Product,Route,2030,2035\nGate,Saw > Dip,70,90"
    assert len(imported(products=text).project.scenarios) == 2
    with pytest.raises(ChoiceNeeded, match="could each be the quantity"):
        imported(routings=text)


def test_a_step_may_have_its_own_load():
    text = "Part,Qty,Station,Units per trip\nGate,70,Saw,10\n,,Weld,2\n,,Dip,"
    (gate,) = imported(products=text).project.products
    assert (gate.load, gate.route) == (10, ("Saw", Step("Weld", 2), "Dip"))


def test_copies_of_a_station_share_a_product():
    result = imported(
        departments="Name,Area,Qty\nSaw,4,2\nDip,9,1", products="Part,Qty,Route\nPost,40,Saw>Dip"
    )
    assert [(p.route[0], p.volume) for p in result.project.products] == [
        ("Saw 1", 20),
        ("Saw 2", 20),
    ]
    assert "copies of a station: 'Post'" in told(result)


def test_importing_again_replaces_the_products_of_the_same_name():
    once = imported(products=ROUTED, volumes="Product,Low,High\nGate,1,2\nPost,3,4").project
    again = imported(into=once, products="Product,Route,Qty\nPost,Saw > Dip,400").project
    assert again.products == (once.products[0], POST)
    assert again.scenarios == once.scenarios


def test_an_unknown_station_or_product_is_named_with_the_nearest():
    with pytest.raises(InputError, match=r"B2: step 2 of Gate: 'Weld' .* mean 'Welds'"):
        imported(departments="Name,Area\nSaw,4\nWelds,5\nDip,9", products=ROUTED)
    with pytest.raises(InputError, match=r"A3: the quantity is missing for 'Post'.*'Posts'"):
        imported(products=ROUTED, volumes="Product,Demand\nGate,7\nPosts,4")


def test_the_dialog_is_offered_products_with_their_volumes():
    tables = find_tables(sheets(workbook(A=ROUTES, B=DEMAND, C=LOADS)))
    assert [kind for kind, _ in first_of_each_kind(tables, [])] == [
        "products",
        "volumes",
        "volumes",
    ]

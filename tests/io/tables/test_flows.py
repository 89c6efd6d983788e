import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flpdesigner.io.tables.options import ChoiceNeeded
from flpdesigner.model import Flow, InputError
from tests.io.tables.reading import amounts, areas, imported, told, workbook

FLOWS = {("Saw", "To"): 5, ("To", "Saw"): 1, ("To", "Paint"): 7.5, ("Paint", "Saw"): 2}
CHART = ",Saw,To,Paint\nSaw,,5,\nTo,1,,7.5\nPaint,2,,\n"
BODY = CHART.partition("\n")[2]
AS_SAVED = {
    "chart": CHART,
    "dashes and zeros": "From/To;Saw;To;Paint\nSaw;-;5;0\nTo;1;X;7,5\nPaint;2;–;—",
    "other order and case": "From,paint,SAW, To\nSaw,,,5\nTo,7.5,1,\nPaint,,2,",
    "title and gaps": "Trips\n,,To\n" + CHART.replace("\nTo", "\n\nTo") + "\nCounted in May",
    "totals": ",Saw,To,Paint,Samtals\nSaw,,5,,5\nTo,1,,7.5,8.5\nPaint,2,,,2\nSamtals,3,5,7.5,15.5",
    "in and out": ",Saw,To,Paint,Out\nSaw,,5,,5\nTo,1,,7.5,8.5\nPaint,2,,,2\nIn,3,5,7.5,",
    "right to left": "Paint,To,Saw,\n,5,,Saw\n7.5,,1,To\n,,2,Paint",
    "diagonal": ",Saw,To,Paint\nSaw,9,5,\nTo,1,,7.5\nPaint,2,,",
    "numbered": "No,Name,1,2,3\n1,Saw,,5,\n2,To,1,,7.5\n3,Paint,2,,",
    "numbered columns": ",1,2,3\n" + BODY,
    "abbreviated": ",S,T,PNT\n" + BODY,
    "with areas": "Name,Area,Saw,To,Paint\nSaw,9,,5,\nTo,9,1,,7.5\nPaint,9,2,,",
    "list": "From,To,Trips\nSaw,To,5\nTo,Saw,1\nto,Paint,7.5\nPaint,Saw,2\nTotal,,15.5",
    "pivot": "From,To,Sum\nSaw,To,5\nTo,Saw,1\n,Paint,7.5\nTo Total,,8.5\nPaint,Saw,2",
    "list reversed": "Menge;Nach;Von\n5;To;Saw\n1;Saw;To\n7,5;Paint;To\n2;Saw;Paint",
    "list without header": "Saw,To,5\nTo,Saw,1\nTo,Paint,7.5\nPaint,Saw,2",
    "list in Icelandic": "Upphaf,Endir,Ferðir\nSaw,To,5\nTo,Saw,1\nTo,Paint,7.5\nPaint,Saw,2",
    "beside a list": "Name,Area,,,Saw,To,Paint\nA,1,,Saw,,5,\nB,2,,To,1,,7.5\nC,4,,Paint,2,,",
    "formulas never calculated": workbook(
        Chart=[
            [None, "Saw", "To", "Paint", "總計"],
            ["Saw", None, 5, None, "=SUM(B2:D2)"],
            ["To", 1, None, 7.5, "=SUM(B3:D3)"],
            ["Paint", 2, None, None, "=SUM(B4:D4)"],
        ],
        Sketch=[[None, 1, 2, 3], [1], [2]],
    ),
}


@pytest.mark.parametrize("data", AS_SAVED.values(), ids=AS_SAVED)
def test_flows_read_the_same_however_they_were_saved(data):
    result = imported(flows=data)
    assert amounts(result) == FLOWS
    assert set(areas(result)) == {"Saw", "To", "Paint"}


@pytest.mark.parametrize(
    ("body", "form", "total"),
    [
        ("A,,4,1\nB,,,2\nC,,,", "triangular", 7),
        ("A,,,\nB,4,,\nC,1,2,", "triangular", 7),
        ("A,,4,1\nB,4,,2\nC,1,2,", "mirrored", 7),
        ("A,,4,1\nB,3,,2\nC,1,2,", "directed", 13),
    ],
)
def test_the_form_of_a_chart_is_said(body, form, total):
    result = imported(flows=",A,B,C\n" + body)
    assert f"read as a {form} chart" in told(result)
    assert sum(amounts(result).values()) == total


def test_the_form_of_a_chart_can_be_given():
    assert len(amounts(imported(flows=",A,B\nA,,4\nB,4,", chart="directed"))) == 2
    with pytest.raises(InputError, match="cell C2: the chart is not mirrored"):
        imported(flows=",A,B\nA,,4\nB,3,", chart="mirrored")


def test_the_diagonal_and_the_totals_are_reported():
    assert "1 value on the diagonal" in told(imported(flows=AS_SAVED["diagonal"]))
    assert "row 5 'Samtals', column E" in told(imported(flows=AS_SAVED["totals"]))


def test_rows_and_columns_may_be_different_departments():
    result = imported(flows=",B,C,D\nA,1,,\nB,,2,\nC,,,3")
    assert amounts(result) == {("A", "B"): 1, ("B", "C"): 2, ("C", "D"): 3}


def test_a_column_under_another_name_is_asked_about():
    text = ",Saw,To,Painting\n" + BODY
    with pytest.raises(ChoiceNeeded, match=r"cell D1: column 'Painting' stands where .* 'Paint'"):
        imported(flows=text)
    assert amounts(imported(flows=text, chart_columns="position")) == FLOWS
    assert len(areas(imported(flows=text, chart_columns="names"))) == 4


@pytest.mark.parametrize("flows", ["From,To,Flow\n1,2,5", ",1,2\n1,0,5\n2,0,0", "0,5\n0,0"])
def test_flows_may_use_the_codes_or_the_order_of_the_list(flows):
    result = imported(departments="ID,Name,Area\n1,Saw,4\n2,Oven,9", flows=flows)
    assert amounts(result) == {("Saw", "Oven"): 5}


def test_a_list_keeps_unit_costs_and_reports_what_it_leaves():
    result = imported(flows="From,To,Loads,Cost per m,Distance\nA,B,3,0.5,9\nB,A,,1,9\nA,A,2,1,0")
    assert result.project.flows == (Flow("A", "B", 3, 0.5),)
    for left in ("no amount: row 3", "to itself", "E 'Distance'"):
        assert left in told(result)


def test_an_unknown_name_stops_the_import_unless_it_is_to_be_added():
    tables = {"departments": "Name,Area\nPaint,4\nSaw,8", "flows": "From,To,Flow\nSaw,Pain,3"}
    with pytest.raises(ChoiceNeeded, match=r"flows.csv, cell B2: 'Pain' .* mean 'Paint'"):
        imported(**tables)
    assert areas(imported(**tables, add_missing=True))["Pain"] == 6


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (",A,B\nA,,-1\nB,2,", "cell C2: -1 is negative"),
        (",A,B\nA,,E\nB,U,", "cell C2: .* as closeness"),
        (",A,B\nA,,lots\nB,2,", "cell C2: 'lots' is not a number"),
        (",A,B,C\nA,,1,\nB,2,,\nA,1,1,\nC,,,", "cell A4: 'A' is in the chart twice"),
        (workbook(S=[[None, "A", "B"], ["A", 0, "#DIV/0!"], ["B", 1, 0]]), "C2: '#DIV/0!'"),
        (workbook(S=[[None, "A", "B"], ["A", 0, "=2*3"], ["B", 1, 0]]), "C2: the formula has no"),
    ],
    ids=range(6),
)
def test_a_mistake_is_named_with_its_place(data, message):
    with pytest.raises(InputError, match=message):
        imported(flows=data)


@settings(max_examples=60)
@given(st.data(), st.integers(2, 6), st.sampled_from(",;\t"))
def test_any_chart_gives_its_own_cells(data, size, separator):
    names = ["Saw", "To", "From", "A", "7", "Area"][:size]
    across = data.draw(st.permutations(names))
    cells = {(a, b): data.draw(st.integers(0, 900)) for a in names for b in names if a != b}
    rows = [["", *across], *([a, *(str(cells.get((a, b), "")) for b in across)] for a in names)]
    result = imported(flows="\n".join(map(separator.join, rows)), chart="directed", totals=False)
    assert amounts(result) == {pair: value for pair, value in cells.items() if value}

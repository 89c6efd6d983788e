import pytest

from tests.io.tables.reading import amounts, areas, imported, told

AREAS = {"Saw": 110, "Paint": 45, "Office": 70, "Canteen": 32}
FRONT, BACK = "Saw,110\nPaint,45\n", "Office,70\nCanteen,32\n"
WITH_SUMS = {
    "heads and a total": f"Works,155\n{FRONT}Support,102\n{BACK}Total,257",
    "heads alone": f"Works,155\n{FRONT}Support,102\n{BACK}",
    "heads and an unknown total": f"Works,155\n{FRONT}Support,102\n{BACK}Samtals,257",
    "heads under the whole": f"Plant,257\nWorks,155\n{FRONT}Support,102\n{BACK}",
    "the whole on top": f"Plant,257\n{FRONT}{BACK}",
    "a total on top": f"Total,257\n{FRONT}{BACK}",
    "feet": f"{FRONT}Works,155\n{BACK}Support,102",
    "feet and a total": f"{FRONT}Works,155\n{BACK}Support,102\nTotal area,257",
    "numbered feet": f"{FRONT}Hall 1,155\n{BACK}Hall 2,102",
    "lettered heads": f"A,155\n{FRONT}B,102\n{BACK}Total,257",
    "rounded heads": f"Works,156\n{FRONT}Support,101.4\n{BACK}Total,257",
    "one group": f"Works,155\n{FRONT}{BACK}Total,257",
    "groups of one": f"Works,155\n{FRONT}Admin,70\nOffice,70\nSocial,32\nCanteen,32\nSum,257",
    "capitals": f"WORKS,155\n{FRONT}{BACK}",
    "subtotals": f"{FRONT}Subtotal works,155\n{BACK}Subtotal support,102\nGrand total,257",
    "unlabelled": f"{FRONT},155\n{BACK},102\n,257",
    "net and gross": f"{FRONT}{BACK}Net area,257\nCirculation (20%),51.4\nGross area,308.4\nDraft",
    "a factor": f"{FRONT}{BACK}Total NSF,257\nGrossing factor,1.3\nTotal GSF,334",
    "German": f"{FRONT}{BACK}Nutzfläche,257\nVerkehrsfläche,40\nBruttofläche,297",
    "an average": f"{FRONT}{BACK}Total,257\nAverage,64.25",
    "two levels": f"Hall,257\nWorks,155\n{FRONT}Support,102\n{BACK}Total,257",
}


@pytest.mark.parametrize("rows", WITH_SUMS.values(), ids=WITH_SUMS)
def test_sums_are_no_departments(rows):
    result = imported(departments="Room,Area\n" + rows)
    assert areas(result) == AREAS
    assert "with totals in them" in told(result)
    assert "differs" not in told(result)


@pytest.mark.parametrize(
    "text",
    [
        "No,Room,Area\n1,Works,155\n1.1,Saw,110\n1.2,Paint,45\n2,Office,70\n3,Canteen,32",
        "Wing,Room,Area\nEast,Saw,110\nEast,Paint,45\nEast total,,155\nW,Office,70\nW,Canteen,32",
        "Wing,Room,Area\nEast,,155\n,Saw,110\n,Paint,45\nWest,,102\n,Office,70\n,Canteen,32",
        "Code,Room,Area\nS,Saw,110\nP,Paint,45\nO,Office,70\nC,Canteen,32\nTotal,,260",
    ],
)
def test_a_sum_may_be_marked_in_another_column(text):
    assert areas(imported(departments=text)) == AREAS


@pytest.mark.parametrize(
    "rows",
    [
        "Store,100\nSaw,60\nPaint,40\nDesk,25",
        "Store,100\nSaw,50\nPaint,50\nDesk,20\nWC,10\nLab,10",
        "Store,150\nSaw,100\nPaint,50\nDesk,120\nWC,90\nLab,30\nTotal,540",
        "Press,400\nWeld,100\nPaint,100\nStore,100\nDesk,100",
        "Press,30\nWeld,20\nPaint,10\nStore,50\nDesk,25\nLab,25",
        "Saw,20\nPaint,30\nStore,50\nDesk,15",
        "Net making,40\nTotal quality lab,12\nGross anatomy,90\nCirculation desk,9",
    ],
)
def test_what_adds_up_by_chance_stays(rows):
    listed = [line.split(",")[0] for line in rows.splitlines() if not line.startswith("Total,")]
    assert list(areas(imported(departments="Room,Area\n" + rows))) == listed


@pytest.mark.parametrize(
    ("tables", "difference"),
    [
        ({"departments": f"Room,Area\n{FRONT}{BACK}Total,300"}, "B6 says 300, but its parts"),
        ({"departments": f"Room,Area\n{FRONT}Works total,150\n{BACK}"}, "add up to 155"),
        ({"departments": "Room,Area\nSaw,4000\nLab,2001\nTotal,6000"}, "add up to 6001"),
        ({"flows": "From,To,Trips\nA,B,5\nB,C,7\nTotal,,15"}, "C4 says 15"),
        ({"flows": ",A,B,C,Total\nA,,4,1,5\nB,2,,3,6\nC,1,,,1"}, "E3 says 6"),
    ],
)
def test_a_total_that_differs_is_reported(tables, difference):
    assert difference in told(imported(**tables))


@pytest.mark.parametrize(
    ("text", "each", "said"),
    [
        ("Room,Qty,Area\nBay,3,60\nLab,1,50\nTotal,4,110", 20, "as the file's own total shows"),
        ("Room,Qty,Area\nBay,3,60\nLab,1,50\nTotal,4,230", 60, "totals in them"),
        ("Room,Qty,Area\nBay,3,60\nSubtotal,3,60\nLab,1,50\nSubtotal,1,50", 20, "own total"),
        ("Room,Qty,Area\nBay,3,60\nLab,1,50", 60, "area of each copy"),
        ("Room,Qty,Area each,Area\nBay,3,20,60\nLab,1,50,50", 20, "other columns show"),
        ("Room,Qty,Area,Total\nBay,3,20,60\nLab,1,50,50\nTotal,4,70,110", 20, "totals in them"),
        ("Room,Qty,Width,Length,Area\nBay,3,4,5,60\nLab,1,5,10,50", 20, "other columns show"),
        ("Room,Qty,Area,Total area\nBay,3,20,66\nLab,1,50,50", 20, "not the quantity times"),
    ],
)
def test_an_area_beside_a_quantity_is_of_each_or_of_all(text, each, said):
    result = imported(departments=text)
    assert areas(result) == {"Bay 1": each, "Bay 2": each, "Bay 3": each, "Lab": 50}
    assert said in told(result)
    assert "differs" not in told(result)


@pytest.mark.parametrize(("total", "differs"), [(100, False), (106, False), (120, True)])
def test_a_total_may_count_the_machines_that_have_only_sides(total, differs):
    text = f"Name,Area (m²),W (mm),L (mm)\nStore,100,,\nSaw,,2000,3000\nTotal,{total},,"
    assert ("add up to 106" in told(imported(departments=text))) == differs


FLOWS = {("Saw", "Lab"): 9, ("Saw", "Desk"): 4, ("Lab", "Saw"): 2, ("Lab", "Desk"): 6}
ROWS = "Saw,,9,4{}\nLab,2,,6{}\nDesk,,,{}\n"
BARE = ROWS.format("", "", "")
CHARTS = {
    "out and in": ",Saw,Lab,Desk,Total out,Total in\n"
    + ROWS.format(",13,2", ",8,9", ",0,10")
    + "In May",
    "unknown words": ",Saw,Lab,Desk,Ut,Inn,Alls\n" + ROWS.format(",13,2,15", ",8,9,17", ",0,10,10"),
    "as rows": f",Saw,Lab,Desk\n{BARE}Arriving,2,9,10\nLeaving,13,8,0",
    "first": ",Alls,Saw,Lab,Desk\nSaw,13,,9,4\nLab,8,2,,6\nDesk,0,,,",
    "shares": ",Saw,Lab,Desk,Sum,Share,Rank\n" + ROWS.format(",13,62,1", ",8,38,2", ",0,0,3"),
    "areas above": f",Saw,Lab,Desk\nArea (m²),40,75,60\n{BARE}",
    "figures below": f",Saw,Lab,Desk\n{BARE}Total,2,9,10\nStaff,3,1,2\n% of all,10,43,47",
    "long names": f",Saw,Lab,Desk\n,Sawing,Testing,Writing\n{BARE}",
    "a heading between": f",Saw,Lab,Desk\nTrips a day,,,\n{BARE}",
    "unnamed rows": f",Saw,Lab,Desk\n,40,75,60\n{BARE},1,1,7",
    "settings below": f",Saw,Lab,Desk\n{BARE}Cost per trip,2,,\nPeriod,May,,\nTotal trips,21,,",
    "not applicable": ",Saw,Lab,Desk\nSaw,n/a,9,4\nLab,2,n/a,6\nDesk,n/a,N/A,n/a",
}


@pytest.mark.parametrize("text", CHARTS.values(), ids=CHARTS)
def test_what_stands_around_a_chart_is_left_out_and_reported(text):
    result = imported(flows=text)
    assert (amounts(result), list(areas(result))) == (FLOWS, ["Saw", "Lab", "Desk"])
    assert any(word in told(result) for word in ("left out", "not read", "read as empty"))
    assert "differs" not in told(result)


@pytest.mark.parametrize("sums", [("Saw,Total,13", "Lab,Total,8"), ("Saw total,,13", "All,All,21")])
def test_a_list_of_flows_may_have_subtotals(sums):
    text = "From,To,Trips\nSaw,Lab,9\nSaw,Desk,4\n{}\nLab,Saw,2\nLab,Desk,6\n{}".format(*sums)
    result = imported(flows=text)
    assert (amounts(result), list(areas(result))) == (FLOWS, ["Saw", "Lab", "Desk"])


def test_a_source_and_a_sink_on_one_axis_are_departments():
    result = imported(flows=",Saw,Lab,Gate\nProduction,7,1,\nSaw,,9,4\nLab,2,,6")
    assert list(areas(result)) == ["Production", "Saw", "Lab", "Gate"]


@pytest.mark.parametrize("sign", ["x", "X", "×", "*", "#"])
def test_the_unused_half_may_be_crossed_out(sign):
    text = ",Saw,Lab,Desk\nSaw,x,{},{}\nLab,x,x,{}\nDesk,x,x,x".replace("x", sign)
    assert list(amounts(imported(flows=text.format(9, 4, 6))).values()) == [9, 4, 6]
    rated = imported(closeness=text.format("A", "X", "O"))
    assert list(amounts(rated).values()) == [64, 1]
    assert [rule.names for rule in rated.project.rules] == [("Saw", "Desk")]
    assert "filler" in told(rated)

import numpy as np
import pytest

from flpdesigner.io import read_project
from flpdesigner.io.project.benchmark_text import is_benchmark_text, parse_benchmark
from flpdesigner.model import Department, Facility, Flow, InputError, Rows, weight_matrix

FULL = "3\nratio\nEuclidean\n99.5\n4\t5.0\nfull\n1 0 2 0 6 3\n2 1 0 4 8.5 3\n3 0 0 0 2 3"
SPARSE = "3\nside\nRectilinear\n0\n4 5\nsparse\n\n1 6 1\n2 8 2\n3 1 0\n\n2 1 7\n"
ROW = "3\n2 3 4.5\n\n0 5 0\n5 0 7\n0 7 0\n"


def parse(text):
    assert is_benchmark_text(text)
    notices = []
    return parse_benchmark(text, "Three", notices.append), notices


def test_a_full_matrix_of_blocks_is_directed():
    project, notices = parse(FULL)
    assert (project.facility, project.metric, notices) == (Facility(4, 5), "euclidean", [])
    assert project.departments[1] == Department("2", 8.5, max_aspect=3)
    assert project.flows == (Flow("1", "2", 2), Flow("2", "1", 1), Flow("2", "3", 4))


def test_filler_is_left_out_with_a_notice():
    project, notices = parse(SPARSE)
    assert project.departments == (Department("1", 6, min_side=1), Department("2", 8, min_side=2))
    assert project.flows == (Flow("2", "1", 7),)
    assert "from 3 on" in notices[0]
    assert parse(SPARSE + "3 1 1")[0].names == ("1", "2", "3")


@pytest.mark.parametrize(
    "text",
    [
        ROW,
        ROW.replace(" ", ","),
        ROW.replace(" ", ", "),
        ROW.replace(" ", ";").replace(".", ","),
        ROW.replace(" ", "\t").replace("\n", "\t\t\n"),
        "# three machines\n" + ROW,
        "3\n2\n3\n4.5\n0 5\n0\n5 0 7\n0 7 0",
        "3\n2 3 4.5\n0 5 0\n0 0 7\n0 0 0",
        "3\n2 3 4.5\n0 0 0\n5 0 0\n0 7 0",
    ],
)
def test_each_pair_of_a_row_matrix_counts_once(text):
    project, notices = parse(text)
    assert (project.rows, project.metric, notices) == (Rows(1), "horizontal", [])
    assert [department.length for department in project.departments] == [2, 3, 4.5]
    assert project.flows == (Flow("1", "2", 5), Flow("2", "3", 7))


def test_a_trailer_and_an_uneven_matrix_are_mentioned():
    project, notices = parse(ROW + "\n--- Edges ---\n1 2\n")
    assert project == parse(ROW)[0]
    assert "from line 8 on" in notices[0]
    project, notices = parse(ROW.replace("5 0 7", "4 0 7"))
    assert project.flows == (Flow("1", "2", 9), Flow("2", "3", 14))
    assert "not symmetric, first between 1 and 2" in notices[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FULL.rpartition("\n")[0], "line 8: the file is cut off; department 3 should follow"),
        (FULL[:-2], "line 9: department 3 should have 6 numbers, not 5"),
        (FULL.replace("8.5", "big"), "line 8: 'big' in department 2 is not a number"),
        (FULL.replace("8.5", "-1"), "line 8: the area of '2' must be above 0"),
        (FULL.replace("\n2 1", "\n5 1"), "line 8: department 2 should come here, not 5"),
        (FULL.replace("ratio", "round"), "line 2: the kind of shape limit must be one of"),
        (SPARSE + "1 9 1", "line 13: a flow names department 9, but there are 3"),
        (ROW.replace("5 0 7", "5 7"), "line 5: row 2 of the weights should have 3 numbers, not 2"),
        (ROW.replace("5 0 7", "5 0 nan"), "line 5: 'nan' in row 2 of the weights is not a number"),
        (ROW.replace("5 0 7", "5 0 -7"), "line 5: a weight must be at least 0"),
        (ROW.replace("4.5", "4,500"), "line 2: 4,500 is ambiguous; write 4.500 or 4500"),
        ("1000000\n1 2", "line 1: 1,000,000 departments; the limit is"),
    ],
)
def test_faults_name_their_line(text, message):
    with pytest.raises(InputError) as caught:
        parse(text)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("circulated", "converted"),
    [
        ("block-AB20-KW-ar5", "block/AB20-KW-ar5"),
        ("block-Ba12", "block/Ba12"),
        ("block-O9", "block/O9"),
        ("block-vC10Ea", "block/vC10Ea"),
        ("row-40-01.edge-trailer", "rows/DR40_1"),
        ("row-P15.tab", "rows/P15"),
        ("row-S8.comma", "rows/S8"),
        ("row-S9.upper", "rows/S9"),
    ],
)
def test_circulated_files_give_the_known_instances(shared, circulated, converted):
    folder = shared / "benchmarks"
    loaded = read_project(folder / "as-circulated" / f"{circulated}.txt")
    project, known = loaded.project, read_project(folder / f"{converted}.flp.json").project
    assert loaded.path is None
    assert (project.departments, project.facility) == (known.departments, known.facility)
    assert project.metric == known.metric
    rounding = 0.21 if "vC10" in circulated else 1e-9  # One flow circulates as 59, not 59.2.
    assert np.abs(weight_matrix(project) - weight_matrix(known)).max() < rounding

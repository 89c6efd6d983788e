import json
import signal
from pathlib import Path

import pytest

from flpdesigner import Aisle, Aisles, Department, Facility, InputError, Layout, Project, Rect, save
from tests.cli.running import run_cli

pytestmark = pytest.mark.usefixtures("plant")


def results(*flags):
    return json.loads(run_cli("bench", ".", "--json", *flags).out)["results"]


def test_figures_are_medians_over_the_seeds(scripted, at_distance):
    Path("reference.csv").write_text("instance,best_known\nplant,20\n")
    scripted(lambda run: [run.offer(at_distance(d)) for d in (10, [9, 2, 3][run.seed])])
    (row,) = results()
    assert (row["cost"], row["gap_percent"], row["status"]) == (30, 50, "feasible")
    assert [run["cost"] for run in row["runs"]] == [90, 20, 30]
    assert row["seconds_to_first"] < row["seconds_to_best"] < row["seconds"]
    status, out, _ = run_cli("bench", ".")
    assert status == 0
    assert out.splitlines()[1].split()[:7] == [
        "plant",
        "auto",
        "30",
        "20",
        "+50.000%",
        "feasible",
        "3/3",
    ]
    assert "mean gap +50.000%" in out


def test_a_seed_without_a_layout_counts_as_the_worst(scripted, at_distance):
    scripted(lambda run: run.seed and run.offer(at_distance(2 * run.seed)))
    (row,) = results()
    assert (row["cost"], row["status"], row["valid_runs"]) == (40, "no_layout", "2/3")
    assert run_cli("bench", ".").status == 1


def test_the_reference_sets_rows_and_metric_and_names_filter(scripted):
    for name in ("S2", "S2H"):
        Path(f"{name}.txt").write_text("2\n2 4\n0 5\n5 0\n")
    lines = ["instance;rows;metric;best_known", "S2;1;horizontal;15", "S2;2;rectilinear;5,5"]
    Path("reference.csv").write_text("\n".join(lines), "utf-16")
    scripted((runs := []).append)
    rows = results("--only", "s2", "--seeds", 1, "--time", 4)
    assert [(row["case"], row["best_known"]) for row in rows] == [
        ("S2/1/horizontal", 15),
        ("S2/2/rectilinear", 5.5),
    ]
    assert [(r.project.rows.count, r.project.metric, r.stop.time_limit) for r in runs] == [
        (1, "horizontal", 4),
        (2, "rectilinear", 4),
    ]
    assert [row["case"] for row in results("--only", "*H,*/2")] == ["S2/2/rectilinear", "S2H"]


def test_methods_are_compared(scripted, at_distance):
    scripted(lambda run: run.offer(at_distance(5)))
    rows = results("--method", "auto,bpl", "--iterations", 1, "--seeds", 1)
    assert {row["method"]: round(row["cost"], 3) for row in rows} == {"auto": 50, "bpl": 20}


def test_a_method_that_refuses_a_case_does_not_end_the_others(scripted, at_distance):
    Path("reference.csv").write_text("instance,metric,best_known\nplant,euclidean,20\nplant,,20")

    @scripted
    def _(run):
        if run.project.metric == "euclidean":
            raise InputError("not for this metric")
        run.offer(at_distance(2))

    status, out, err = run_cli("bench", ".")
    assert [line.split()[5] for line in out.splitlines()[1:3]] == ["refused", "feasible"]
    assert status == 1
    assert "plant/euclidean, auto: not for this metric" in err


def test_second_stages_are_compared_on_the_layout_found(scripted, at_distance):
    scripted(lambda run: run.offer(at_distance(5)))
    rows = results("--second-stages")
    assert len({row["solver"] for row in rows}) >= 3
    assert [row["cost"] for row in rows] == pytest.approx([20] * len(rows), rel=1e-4)
    assert min(row["times_fastest"] for row in rows) == 1


def test_ctrl_c_prints_the_cases_that_were_finished(scripted, at_distance):
    Path("reference.csv").write_text("instance,metric,best_known\nplant,,20\nplant,euclidean,20")

    @scripted
    def _(run):
        run.offer(at_distance(2))
        if run.project.metric == "euclidean":
            signal.raise_signal(signal.SIGINT)

    report = json.loads(run_cli("bench", ".", "--json", "--seeds", 1).out)
    assert ([row["case"] for row in report["results"]], report["complete"]) == (["plant"], False)


@pytest.mark.parametrize(
    ("reference", "flags", "message"),
    [
        ("name,cost", "", "must name a column 'instance'"),
        ("instance,best_known\nother,1", "", "line 2: there is no other.flp.json"),
        ("instance,best_known\nplant,low", "", "line 2: "),
        ("instance,rows,best_known\nplant,2,1", "", "a row instance"),
        ("instance,best_known", "--only plan", "did you mean 'plant'"),
        ("instance,best_known", "--method auto,milp", "the method for plant must be one of"),
    ],
)
def test_mistakes_are_refused_before_solving(scripted, reference, flags, message):
    Path("reference.csv").write_text(reference)
    scripted((runs := []).append)
    status, _, err = run_cli("bench", ".", *flags.split())
    assert (status, runs) == (2, [])
    assert message in err


def test_waste_is_reported_where_there_are_aisles(scripted, at_distance):
    """A strip of 1 m is left south of the store. The 4 m north of the aisle can be used."""
    layout = Layout({"Store": Rect(0, 1, 10, 3)}, [Aisle(0, 4, 10, 2, "x")])
    store = Department("Store", area=30)
    save(Project(facility=Facility(10, 10), aisles=Aisles(2), departments=[store]), "shed.flp.json")
    scripted(lambda run: run.offer(layout if run.project.aisles else at_distance(2)))
    assert [row["waste_percent"] for row in results("--seeds", 1)] == [None, pytest.approx(10)]

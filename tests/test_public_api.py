"""What scripts rely on. Names may be added here; none may change or go."""

import inspect
import json
import subprocess
import sys
from dataclasses import fields

from typer.main import get_command

import flpdesigner
from flpdesigner.cli import app
from flpdesigner.solvers.methods import BLOCK_METHODS, ROW_METHODS

FUNCTIONS = {
    "load": "source",
    "save": "project path",
    "solve": "project method time_limit iterations seed threads start settings progress cancel",
    "check": "project layout",
    "export": "project path options",
    "figures": "project layout",
    "will_it_hold": "project time_limit iterations seed threads progress cancel",
    "worth_moving": "project time_limit iterations seed threads progress cancel",
}
RECORDS = {
    "Aisle": "x y width height along",
    "Aisles": "width fixed automatic most",
    "Alternative": "name layout kept on_curve",
    "Department": "name area width height length rotatable max_aspect min_aspect min_side fixed "
    "colour doors move_cost max_area service symbol",
    "Door": "side at use",
    "Doorway": "x y width height along name closed_to",
    "Entrance": "name x y",
    "ExportOptions": "flows dimensions labels scale paper dpi dark baseline origin "
    "coordinates products",
    "Facility": "width height",
    "Floor": "name x y width height elevation drawing",
    "Flow": "source target amount unit_cost direct vehicle scenario",
    "Lift": "name stops boarding vertical closed_to",
    "MoveCurve": "project points notices conflict",
    "Moves": "most budget change_aisles",
    "Product": "name route volume load vehicle",
    "Project": "name notes unit metric clearance facility rows departments flows occupied rules "
    "layout baseline alternatives underlay parked aisles entrances vehicles zones drawing moves "
    "floors doorways lifts products scenarios period currency square_up",
    "Rect": "x y width height turn",
    "Region": "x y width height name kind",
    "Report": "cost violations moved warnings",
    "Result": "status layout cost bound seconds iterations method seed alternatives notices "
    "conflict stand_in",
    "Robustness": "project layouts costs notices conflict",
    "Rows": "count pitch",
    "Rule": "kind a b gap wall length zone",
    "Scenario": "name weight volumes",
    "Service": "south east north west",
    "Settings": "circle_model alpha dispersion phi second_stage milp_solver",
    "Step": "at load vehicle",
    "Stop": "x y",
    "Vehicle": "name speed cost_per_hour handling width",
    "Violation": "kind message departments rule aisles",
    "Zone": "name x y width height",
}
FLAGS = {
    "open": "",
    "solve": "-o --output --method --time --iterations --seed --threads --rows --metric --json "
    "--from-layout --circle-model --alpha --dispersion --phi --second-stage --milp-solver --aisles "
    "--max-moves --move-budget --change-aisles --straighten --max-aspect --square-up",
    "moves": "-o --output --against --show --change-aisles --straighten --time --iterations "
    "--seed --threads --json",
    "scenarios": "-o --output --show --time --iterations --seed --threads --json",
    "check": "--json",
    "export": "--flows --dimensions --labels --scale --paper --dpi --dark --baseline --origin "
    "--coordinates --product",
    "import": "-o --output --departments --flows --closeness --routings --facility --unit --sheet "
    "--header-row --column --encoding --decimal --totals --chart --chart-columns --weights "
    "--negative-apart --gap --entrance-list --vehicles --into --table-unit --cells --skip-rows "
    "--touch --touch-length --add-missing --default-area --building --outline --obstacles "
    "--drawing-unit --underlay --inside --room --inner-walls --entrances --widest-door "
    "--mark --floor --align --storey-height --scale --known-length --machines --spaces "
    "--products --volumes --max-aspect",
    "bench": "--only --method --second-stages --time --iterations --seeds --threads --json",
    "prepare": "",
    "doctor": "",
}


def test_the_public_names():
    assert set(flpdesigner.__all__) == {*FUNCTIONS, *RECORDS, "InputError", "Layout"}
    for name, parameters in FUNCTIONS.items():
        assert list(inspect.signature(getattr(flpdesigner, name)).parameters) == parameters.split()
    for name, members in RECORDS.items():
        assert [field.name for field in fields(getattr(flpdesigner, name))] == members.split()


def test_the_commands_and_their_flags():
    commands = get_command(app).commands
    assert set(commands) == set(FLAGS)
    for name, flags in FLAGS.items():
        offered = {flag for each in commands[name].params for flag in each.opts if flag[0] == "-"}
        assert offered == set(flags.split()), name


def test_the_methods():
    assert " ".join(BLOCK_METHODS) == "auto two-stage bpl partition-a partition-b partition-c"
    assert " ".join(ROW_METHODS) == "auto sdp milp milp-ct"


def test_a_new_process_loads_nothing_heavy_and_gets_on_with_qt():
    script = (
        "import json, sys, flpdesigner.cli; print(json.dumps(list(sys.modules)));"
        "import PySide6.QtCore, pydantic.fields; flpdesigner.load('hospital')"
    )
    loaded = set(json.loads(subprocess.check_output([sys.executable, "-c", script])))
    heavy = {"PySide6", "cvxpy", "ezdxf", "numba", "openpyxl", "pyomo", "pyqtgraph", "scipy"}
    assert not heavy & loaded

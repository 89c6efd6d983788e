"""Try the Windows program under Wine. Put xvfb-run before the command.

    python .ci/windows.py installer        build it, install it, use it, upgrade it and remove it
    python .ci/windows.py tests -k rows    the tests, on the installer's Python and libraries

Other arguments go to pytest.
"""

import json
import shutil
import subprocess
import tomllib
from pathlib import Path, PureWindowsPath

from PIL import ImageGrab

from installer import runtime
from installer.build import ROOT, Build, argument_parser
from installer.wine import Wine, windows_path

FONT = Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")  # Debian's fonts-dejavu-core.
FOLDER = PureWindowsPath(r"C:\Programme für Zoë\flp designer")
UNINSTALL_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\flpdesigner"
USERS_PATH = ";".join([r"%USERPROFILE%\tools", *(rf"C:\Werkzeuge\{n}" for n in range(90))])
# A Python of the user's own must not disturb ours.
OTHER_PYTHON = {"PYTHONHOME": r"C:\Python27", "PYTHONPATH": r"C:\Python27\Lib"}
# Runs under Wine: waits for a window whose title ends so, and posts it a message.
# If that closes it, the exit status is its program's.
POST = """
import ctypes, psutil, sys, time
user, (ending, message, value) = ctypes.windll.user32, sys.argv[1:]
title, give_up = ctypes.create_unicode_buffer(200), time.time() + 300
while time.time() < give_up:
    window = 0
    while window := user.FindWindowExW(0, window, None, None):
        user.GetWindowTextW(window, title, len(title))
        if title.value.endswith(ending) and user.IsWindowVisible(window):
            time.sleep(5)
            user.GetWindowThreadProcessId(window, ctypes.byref(pid := ctypes.c_ulong()))
            program = psutil.Process(pid.value)
            user.PostMessageW(window, int(message), int(value), 0)
            sys.exit(program.wait(120) if message == "16" else 0)
    time.sleep(0.5)
sys.exit(f"There is no window called {ending}.")
"""
NOTHING, CLOSE, F1 = ("0", "0"), ("16", "0"), ("256", "112")


def require(condition: object, claim: str) -> None:
    print(f"{'ok' if condition else 'FAILED':<7}{claim}", flush=True)
    if not condition:
        raise SystemExit(1)


class Trial:
    """A new Windows, and a user who installs the program there."""

    def __init__(self, build: Build, setup: Path) -> None:
        self.setup, self.picture = setup.absolute(), build.work / "window.png"
        self.wine = Wine(build.work / "wine-trial")
        shutil.rmtree(self.wine.prefix, ignore_errors=True)
        self.wine.create(build.conda / "ucrtbase.dll")
        self.folder = self.wine.drive.joinpath(*FOLDER.parts[1:])
        self.documents = self.wine.drive / "Pläne 2"
        self.documents.mkdir()

    def install(self) -> None:
        self.wine.run("reg", "add", r"HKCU\Environment", "/v", "Path", "/d", USERS_PATH, "/f")
        # NSIS reads /D= to the end of the line, and takes no quotes.
        self.wine.run(self.setup, "/S", *f"/D={FOLDER}".split())
        require(self._users_path() == f"{USERS_PATH};{FOLDER}\\bin", "a long PATH is extended")
        require((self.folder / "licences/ifcopenshell/LGPL-3").exists(), "licences are installed")

    def use_the_command_line(self) -> None:
        said = self._command("solve", "factory", "--time", "10", "-o", "Säge.flp.json")
        solved = json.loads((self.documents / "Säge.flp.json").read_text("utf-8"))
        require(solved["layout"] and solved["network"], "it solves with aisles")
        self._command("prepare")
        compiled = list((self.wine.drive / "users").glob("*/AppData/**/*.code"))
        require(not compiled and "Compiling" not in said, "no kernel has to be compiled")
        for name, mark in (("Säge.pdf", b"%PDF"), ("Säge.dxf", b"ENTITIES")):
            self._command("export", "Säge.flp.json", name)
            require(mark in (self.documents / name).read_bytes(), f"{name} is exported")
        require("Everything works" in self._command("doctor"), "the doctor is content")

    def import_ifc(self) -> None:
        write_hall(self.documents / "Hälle.ifc", 20, 12)
        self._command("import", "--building", "Hälle.ifc", "-o", "hall.flp.json")
        floor = json.loads((self.documents / "hall.flp.json").read_text("utf-8"))["facility"]
        require((round(floor["width"]), round(floor["height"])) == (20, 12), "IFC is imported")

    def use_the_window(self) -> None:
        (shortcut,) = self._shortcuts()
        self.wine.run("start", "/unix", shortcut)
        try:
            self._post("— flpdesigner", F1)
            self._post("Manual", NOTHING)
            ImageGrab.grab().save(self.picture)
            print(f"The Start menu opened the window, and F1 the manual: {self.picture}")
            require(self._fails(self.setup, "/S"), "an upgrade refuses while it is running")
        finally:
            self._post("— flpdesigner", CLOSE)

    def upgrade_and_remove(self) -> None:
        examples = self.folder / "runtime" / runtime.LIBRARIES / "flpdesigner/bundled/instances"
        projects = {self.folder / "mine.flp.json", examples / "mine.flp.json"}
        for project in projects:
            shutil.copy(self.documents / "Säge.flp.json", project)
        (command := self.folder / "bin/flpdesigner.exe").write_bytes(b"")
        self.wine.run(self.setup, "/S")
        require(command.stat().st_size and self._command("--version"), "it upgrades in place")
        require(self._users_path().count(str(FOLDER)) == 1, "the PATH names it once")
        # From a copy and with _?=, so that the call waits for the end.
        remover = shutil.copy(self.folder / "uninstall.exe", self.documents)
        self.wine.run(remover, "/S", *f"_?={FOLDER}".split())
        left = {path for path in self.folder.rglob("*") if path.is_file()}
        require(left == projects, f"only the projects stay; others: {list(left - projects)[:5]}")
        require(self._users_path() == USERS_PATH, "the PATH is as it was")
        unlisted = self._fails("reg", "query", UNINSTALL_KEY)
        require(unlisted and not self._shortcuts(), "Windows no longer lists it")

    def _command(self, *arguments: str) -> str:
        program = self.folder / "bin/flpdesigner.exe"
        return self.wine.run(program, *arguments, cwd=self.documents, **OTHER_PYTHON)

    def _post(self, title: str, message: tuple[str, str]) -> None:
        self.wine.run(self.folder / "runtime/python.exe", "-c", POST, title, *message)

    def _fails(self, *command: str | Path) -> bool:
        try:
            self.wine.run(*command)
        except subprocess.CalledProcessError:
            return True
        return False

    def _shortcuts(self) -> list[Path]:
        return list((self.wine.drive / "users").glob("*/AppData/**/Programs/flpdesigner.lnk"))

    def _users_path(self) -> str:
        self.wine.run("reg", "export", r"HKCU\Environment", "path.reg", "/y", cwd=self.documents)
        lines = (self.documents / "path.reg").read_text("utf-16").splitlines()
        (line,) = (line for line in lines if line.startswith('"Path"='))
        return json.loads(line.removeprefix('"Path"='))


def write_hall(path: Path, width: float, depth: float) -> None:
    """An IFC model of one storey: a room, and four walls around it."""
    import numpy as np
    from ifcopenshell.api import aggregate, context, geometry, project, root, spatial, unit

    model = project.create_file()
    whole = root.create_entity(model, "IfcProject", name="Hall")
    unit.assign_unit(model)
    view = context.add_context(model, "Model")
    body = context.add_context(model, "Model", "Body", "MODEL_VIEW", parent=view)
    storey = root.create_entity(model, "IfcBuildingStorey", name="Ground")
    aggregate.assign_object(model, [storey], whole)
    wall = 0.2
    boxes = [("IfcSpace", 0, 0, width, depth)]
    boxes += [("IfcWall", -wall, y, width + 2 * wall, wall) for y in (-wall, depth)]
    boxes += [("IfcWall", x, 0, wall, depth) for x in (-wall, width)]
    for kind, x, y, length, thickness in boxes:
        part, place = root.create_entity(model, kind), np.eye(4)
        place[:2, 3] = x, y
        geometry.edit_object_placement(model, part, place)
        shape = geometry.add_wall_representation(model, body, length, 3, thickness=thickness)
        geometry.assign_representation(model, part, shape)
        if kind == "IfcSpace":
            aggregate.assign_object(model, [part], storey)
        else:
            spatial.assign_container(model, [part], storey)
    model.write(path)


def run_tests(build: Build, for_pytest: list[str]) -> None:
    """Run the checkout's tests, with the checkout's package in place of the installed one."""
    build.gather()
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    tools = [need for need in project["optional-dependencies"]["test"] if "[" not in need]
    runtime.install(build.runtime, *tools)
    libraries = build.runtime / runtime.LIBRARIES
    shutil.rmtree(libraries / "flpdesigner")
    (libraries / "checkout.pth").write_text(windows_path(ROOT))
    next(build.runtime.glob("*._pth")).unlink()  # Tests start Pythons with settings of their own.
    # Wine leaves this folder empty, and offscreen Qt looks nowhere else.
    shutil.copy(FONT, build.wine.prefix / "drive_c/windows/Fonts")
    python = build.runtime / "python.exe"
    bytecode = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": r"C:\bytecode"}
    try:
        build.wine.run(python, "-m", "pytest", *for_pytest, cwd=ROOT, **bytecode)
    except subprocess.CalledProcessError as failure:
        raise SystemExit(failure.returncode) from None


def main() -> None:
    parser = argument_parser(__doc__.splitlines()[0])
    parser.add_argument("what", choices=("installer", "tests"))
    parser.add_argument("--setup", type=Path, help="an installer that is already built")
    options, for_pytest = parser.parse_known_args()
    build = Build(options.work)
    if options.what == "tests":
        run_tests(build, for_pytest)
        return
    runtime.fetch_python(build.conda)
    trial = Trial(build, options.setup or build.make(options.output))
    trial.install()
    trial.use_the_command_line()
    trial.import_ifc()
    trial.use_the_window()
    trial.upgrade_and_remove()
    print("The installer works under Wine.")


if __name__ == "__main__":
    main()

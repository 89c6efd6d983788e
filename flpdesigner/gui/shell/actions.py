"""Everything that the window's menus, buttons and shortcuts do, in one table."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMainWindow, QWidget

from flpdesigner.gui.dialogs import help as help_pages
from flpdesigner.gui.dialogs.advanced import AdvancedDialog
from flpdesigner.gui.document import Document, Step
from flpdesigner.gui.files.exchange import Exchange
from flpdesigner.gui.files.project_files import Files
from flpdesigner.gui.manual import show_manual
from flpdesigner.gui.preferences import Preferences
from flpdesigner.gui.shell.panes import Panes
from flpdesigner.gui.solving import Solving
from flpdesigner.gui.solving.filling import can_fill
from flpdesigner.gui.widgets import theme
from flpdesigner.model.baseline import with_baseline
from flpdesigner.model.candidates import candidates, with_kept
from flpdesigner.model.edits import entrance_flows, switch_mode
from flpdesigner.model.floor import with_fitted_pins
from flpdesigner.solvers.squaring import can_square_up

Key = QKeySequence.StandardKey


class Parts(NamedTuple):
    """What a command can act on."""

    window: QMainWindow
    document: Document
    solving: Solving
    files: Files
    exchange: Exchange
    panes: Panes
    preferences: Preferences


@dataclass(frozen=True)
class Command:
    text: str
    run: Callable[[Parts], object]
    keys: tuple[str | Key, ...] = ()
    icon: str = ""
    tip: str = ""
    enabled: Callable[[Parts], object] = lambda parts: True
    checked: Callable[[Parts], object] | None = None
    # What must end first: nothing, a half-typed cell or a gesture, or also a running search.
    ends: Literal["nothing", "editing", "solving"] = "editing"


def _has_departments(p: Parts) -> bool:
    return bool(p.document.project.departments)


def _has_layout(p: Parts) -> bool:
    return bool(p.document.project.layout or (p.solving.task and p.solving.task.best))


def _new(p: Parts) -> None:
    if p.files.new():
        p.panes.reveal(p.panes.departments, focus=True)


def _recover(p: Parts) -> None:
    if not p.files.offer_recovery():
        p.document.message.emit("There is no unsaved work to recover.")


def _go_to(p: Parts, step: Step) -> None:
    p.solving.go_to(step)
    if step == "relations":
        p.panes.reveal(p.panes.relations)


def _step(text: str, step: Step, number: int, tip: str) -> Command:
    def is_on(p: Parts) -> bool:
        shown = p.document.circles or _has_layout(p)
        return bool(shown and p.document.step == step and not p.document.project.rows)

    return Command(
        text,
        lambda p: _go_to(p, step),
        (f"Ctrl+{number}",),
        f"mdi6.numeric-{number}-circle-outline",
        tip,
        enabled=lambda p: _has_departments(p) and not p.document.project.rows,
        checked=is_on,
    )


def _mode(text: str, icon: str, tip: str, *, rows: bool) -> Command:
    def is_on(p: Parts) -> bool:
        return bool(p.document.project.rows) == rows

    def switch(p: Parts) -> None:
        if not is_on(p):
            # Sizes may have changed while this mode's pins were parked.
            before = p.document.project
            p.document.edit(
                f"Switch to {text.replace('&', '')}", with_fitted_pins(switch_mode(before))
            )
            lacking = ["aisles"] * bool(before.aisles)
            lacking += ["flows at entrances"] * bool(entrance_flows(before))
            if rows and lacking:
                p.document.message.emit(
                    f"Row mode has no {' or '.join(lacking)}. They return with Blocks."
                )

    return Command(text, switch, icon=icon, tip=tip, checked=is_on, ends="solving")


def _compare_scenarios(p: Parts) -> None:
    p.panes.reveal(p.panes.holding)
    if len(p.document.project.scenarios) > 1:
        p.solving.compare_scenarios()
    else:
        p.panes.show_scenarios()
        p.document.message.emit("Add a scenario first, such as next year at 120%.")


def _keep(p: Parts) -> None:
    project = p.document.project
    listed = (each for each in candidates(project) if each.kind != "baseline")
    shown = next(each for each in listed if each.layout == project.layout)
    p.document.edit("Keep Layout", with_kept(project, shown, True))
    p.panes.reveal(p.panes.alternatives)


def _set_baseline(p: Parts) -> None:
    project = p.document.project
    if project.layout:
        p.document.edit("Set Baseline", with_baseline(project, project.layout))


def _clear_baseline(p: Parts) -> None:
    p.document.edit("Clear Baseline", replace(p.document.project, baseline=None))


def _find_worth_moving(p: Parts) -> None:
    """Without a baseline the panel says what is needed."""
    p.panes.reveal(p.panes.moves)
    if p.document.project.baseline and not p.document.project.rows:
        p.solving.find_worth_moving()


def _panel(text: str, name: str, number: int) -> Command:
    def reveal(p: Parts) -> None:
        p.panes.reveal(getattr(p.panes, name), focus=True)

    return Command(text, reveal, (f"Alt+{number}",), ends="nothing")


def _side(text: str, key: str, widget: Callable[[Parts], QWidget]) -> Command:
    return Command(
        text,
        lambda p: widget(p).setVisible(widget(p).isHidden()),
        (key,),
        checked=lambda p: not widget(p).isHidden(),
        ends="nothing",
    )


def _theme(text: str, mode: theme.Mode) -> Command:
    def choose(p: Parts) -> None:
        theme.apply(mode)
        p.preferences.setValue("theme", mode)

    return Command(text, choose, checked=lambda p: theme.mode() == mode, ends="nothing")


COMMANDS = {
    "new": Command("&New", _new, (Key.New,), "mdi6.file-outline", "Start an empty project"),
    "open": Command(
        "&Open…", lambda p: p.files.choose_and_open(), (Key.Open,), "mdi6.folder-open-outline"
    ),
    "save": Command("&Save", lambda p: p.files.save(), (Key.Save,), "mdi6.content-save-outline"),
    "save_as": Command("Save &As…", lambda p: p.files.save_as(), ("Ctrl+Shift+S",)),
    "recover": Command("Reco&ver Unsaved Work…", _recover),
    "import": Command(
        "&Import Tables…",
        lambda p: p.exchange.import_tables(),
        ("Ctrl+I",),
        "mdi6.tray-arrow-down",
        "Read departments, flows, closeness ratings or routings from spreadsheets",
    ),
    "import_clipboard": Command(
        "Import from the &Clipboard…", lambda p: p.exchange.import_tables(clipboard=True)
    ),
    "building": Command("Import the &Building…", lambda p: p.exchange.import_building()),
    "underlay": Command("&Underlay…", lambda p: p.exchange.choose_underlay()),
    "export": Command(
        "&Export…",
        lambda p: p.exchange.export(),
        ("Ctrl+E",),
        "mdi6.tray-arrow-up",
        "Write a drawing, a report or a spreadsheet: DXF, SVG, PDF, PNG, xlsx, CSV",
        enabled=_has_layout,
        ends="solving",
    ),
    "quit": Command("&Quit", lambda p: p.window.close(), ("Ctrl+Q",)),
    "undo": Command(
        "&Undo",
        lambda p: p.document.undo_stack.undo(),
        (Key.Undo,),
        "mdi6.undo",
        enabled=lambda p: p.document.undo_stack.canUndo() or p.solving.task,
        ends="solving",
    ),
    "redo": Command(
        "&Redo",
        lambda p: p.document.undo_stack.redo(),
        ("Ctrl+Shift+Z", "Ctrl+Y"),
        "mdi6.redo",
        enabled=lambda p: p.document.undo_stack.canRedo(),
    ),
    "copy_picture": Command(
        "&Copy Picture",
        lambda p: p.exchange.copy_picture(),
        ("Ctrl+Shift+C",),
        "mdi6.image-outline",
        enabled=_has_layout,
        ends="solving",
    ),
    "blocks": _mode(
        "&Blocks", "mdi6.view-quilt-outline", "Departments anywhere on a floor", rows=False
    ),
    "rows": _mode("Ro&ws", "mdi6.view-agenda-outline", "Machines along rows", rows=True),
    "circles": _step("&Circles", "circles", 1, "Let the flows pull the departments together"),
    "relations": _step("Re&lations", "relations", 2, "See and lock what is left of or below what"),
    "rectangles": _step("&Rectangles", "rectangles", 3, "Shape the rectangles to those relations"),
    "optimise": Command(
        "&Optimise",
        lambda p: p.solving.optimise(),
        ("F5", "Ctrl+Return"),
        "mdi6.play",
        "Search for the cheapest valid layout",
        enabled=_has_departments,
    ),
    "improve": Command(
        "Optimise from &Here",
        lambda p: p.solving.optimise(from_layout=True),
        ("Shift+F5",),
        "mdi6.auto-fix",
        "Optimise from the layout on the floor; a valid one never gets worse",
        enabled=_has_layout,
    ),
    "square_up": Command(
        "S&quare Up",
        lambda p: p.solving.square_up(),
        icon="mdi6.vector-square",
        tip="Search for a block plan without gaps, which leaves the spare floor in one piece",
        enabled=lambda p: can_square_up(p.document.project),
    ),
    "fill": Command(
        "&Fill to the Walls",
        lambda p: p.solving.fill_to_the_walls(),
        icon="mdi6.arrow-expand-all",
        tip="Let departments grow into wasted floor, up to their max area",
        enabled=lambda p: can_fill(p.document),
        ends="solving",
    ),
    "worth_moving": Command(
        "What Is Worth Mo&ving?",
        _find_worth_moving,
        ("Ctrl+F5",),
        "mdi6.chart-line",
        "Find the saving on the baseline for every number of moves",
        enabled=_has_departments,
    ),
    "will_it_hold": Command(
        "Will It &Hold?",
        _compare_scenarios,
        icon="mdi6.call-split",
        tip="Search a layout for each scenario of demand and one for their mix, and compare them",
        enabled=_has_departments,
    ),
    "stop": Command(
        "&Stop",
        lambda p: p.solving.stop(),
        ("Ctrl+.",),
        "mdi6.stop",
        "Stop, and keep the best layout so far",
        enabled=lambda p: p.solving.task,
        ends="nothing",
    ),
    "advanced": Command(
        "Method and &Advanced Settings…",
        lambda p: AdvancedDialog(p.solving, p.document.project, p.window).open(),
        ("Ctrl+M",),
        "mdi6.tune-variant",
    ),
    "keep": Command(
        "&Keep This Layout",
        _keep,
        ("Ctrl+K",),
        "mdi6.star-outline",
        enabled=_has_layout,
        ends="solving",
    ),
    "baseline": Command(
        "Set as Bas&eline",
        _set_baseline,
        ("Ctrl+B",),
        "mdi6.flag-outline",
        enabled=_has_layout,
        ends="solving",
    ),
    "clear_baseline": Command(
        "Clear the Basel&ine", _clear_baseline, enabled=lambda p: p.document.project.baseline
    ),
    "compare": Command(
        "Co&mpare Layouts…",
        lambda p: p.panes.alternatives.open_comparison(),
        ("Ctrl+Shift+K",),
        "mdi6.scale-balance",
        enabled=lambda p: len(candidates(p.document.project)) > 1,
        ends="solving",
    ),
    "floor": Command("Fl&oor", lambda p: p.panes.canvas.setFocus(), ("F6",), ends="nothing"),
    "departments": _panel("&Departments", "departments", 1),
    "flows": _panel("&Flows", "flows", 2),
    "products": Command("Pr&oducts", lambda p: p.panes.reveal(p.panes.products, focus=True)),
    "site": _panel("&Site", "site", 3),
    "rules": _panel("&Rules", "rules", 4),
    "building_panel": Command(
        "B&uilding", lambda p: p.panes.reveal(p.panes.building, focus=True), ends="nothing"
    ),
    "alternatives": _panel("&Alternatives", "alternatives", 5),
    "selection": _panel("S&election", "selection", 6),
    "matrix": _panel("Relat&ive Positions", "relations", 7),
    "charts": _panel("&Charts", "charts", 8),
    "costliest": _panel("Cos&tliest Flows", "costliest", 9),
    "floor_use": Command(
        "Use of t&he Floor", lambda p: p.panes.reveal(p.panes.floor_use, focus=True), ends="nothing"
    ),
    "moves": Command("&Worth Moving", lambda p: p.panes.reveal(p.panes.moves), ends="nothing"),
    "holding": Command("Will It &Hold", lambda p: p.panes.reveal(p.panes.holding), ends="nothing"),
    "problems": _panel("&Problems", "problems", 0),
    "left": _side("&Left Panels", "F7", lambda p: p.panes.tables),
    "bottom": Command(
        "&Bottom Panels",
        lambda p: p.panes.drawer.toggle(),
        ("F8",),
        checked=lambda p: p.panes.drawer.is_open,
        ends="nothing",
    ),
    "right": _side("Ri&ght Panels", "F9", lambda p: p.panes.results),
    "system": _theme("As the &System", "system"),
    "light": _theme("&Light", "light"),
    "dark": _theme("&Dark", "dark"),
    "manual": Command("&Manual", lambda p: show_manual(p.window), ("F1",), ends="nothing"),
    "shortcuts": Command("&Shortcuts", lambda p: help_pages.show_shortcuts(p.window), ("Ctrl+F1",)),
    "log": Command("Show the &Log", lambda p: help_pages.show_log(p.window, p.preferences.log)),
    "about": Command("&About flpdesigner", lambda p: help_pages.show_about(p.window)),
}

"""The table of commands as Qt actions, and the menus that hold them."""

from functools import partial

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from flpdesigner import io
from flpdesigner.gui.shell.actions import COMMANDS, Command, Parts
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.io.bundled import examples

# Commands and submenus by name; | is a line, and * stands for the canvas's own actions.
_MENUS = {
    "&File": "new open recent examples | save save_as recover"
    " | import import_clipboard building underlay export | quit",
    "&Edit": "undo redo | * | copy_picture",
    "&View": "* | themes",
    "&Arrange": "*",
    "&Building": "*",
    "&Layout": "optimise improve square_up fill worth_moving will_it_hold stop advanced"
    " | circles relations rectangles | blocks rows | keep compare baseline clear_baseline",
    "&Panels": "floor departments flows products site rules building_panel alternatives selection"
    " matrix charts costliest floor_use moves holding problems | left bottom right",
    "&Help": "manual shortcuts log about",
}
_LONGEST_UNDO_TEXT = 60


class Actions(QObject):
    def __init__(self, parts: Parts) -> None:
        super().__init__(parts.window)
        self._parts = parts
        self._actions = {name: self._make(command) for name, command in COMMANDS.items()}
        self.recent, self.examples = (QMenu(t, parts.window) for t in ("Open &Recent", "E&xamples"))
        self.recent.aboutToShow.connect(self._list_recent)
        self.examples.aboutToShow.connect(self._list_examples)
        self._build_menus()
        document = parts.document
        for signal in (
            document.history_changed,
            document.opened,
            document.circles_changed,
            parts.solving.changed,
            parts.solving.improved,
            parts.panes.drawer.toggled,
        ):
            signal.connect(self.refresh)

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def refresh(self) -> None:
        for name, command in COMMANDS.items():
            self[name].setEnabled(bool(command.enabled(self._parts)))
            if command.checked:
                self[name].setChecked(bool(command.checked(self._parts)))
        stack = self._parts.document.undo_stack
        for name, what in (("undo", stack.undoText()), ("redo", stack.redoText())):
            what = what[:_LONGEST_UNDO_TEXT]
            self[name].setText(f"{COMMANDS[name].text} {plain_text.menu_text(what)}".strip())
            self[name].setToolTip(_tip(self[name], f"{name.title()} {what}".strip()))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """In an open menu a letter chooses an entry, and is not one of the floor's shortcuts."""
        if event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return False

    def _make(self, command: Command) -> QAction:
        action = QAction(command.text, self, checkable=command.checked is not None)
        action.setShortcuts([QKeySequence(keys) for keys in command.keys])
        action.setToolTip(_tip(action, command.tip or action.iconText().rstrip("…")))
        if command.icon:
            action.setIcon(theme.icon(command.icon))
        action.triggered.connect(lambda: self._run(command))
        return action

    def _run(self, command: Command) -> None:
        if command.ends != "nothing":
            self._parts.panes.finish_editing()
        if command.ends == "solving":
            self._parts.solving.finish()
        try:
            if command.enabled(self._parts):
                command.run(self._parts)
        finally:
            self.refresh()

    def _build_menus(self) -> None:
        themes = QMenu("&Theme", self._parts.window)
        themes.addActions([self[name] for name in ("system", "light", "dark")])
        submenus = {"recent": self.recent, "examples": self.examples, "themes": themes}
        from_canvas = self._parts.panes.canvas.menu_actions()
        for title, entries in _MENUS.items():
            menu = self._parts.window.menuBar().addMenu(title)
            for entry in entries.split():
                if entry == "|":
                    menu.addSeparator()
                elif entry == "*":
                    menu.addActions(from_canvas[title.replace("&", "")])
                elif entry in submenus:
                    menu.addMenu(submenus[entry])
                else:
                    menu.addAction(self[entry])
        for menu in self._parts.window.findChildren(QMenu):
            menu.installEventFilter(self)

    def _list_recent(self) -> None:
        self.recent.clear()
        paths = self._parts.preferences.recent_files()
        for path in paths:
            self._add_opener(self.recent, f"{path.name}  —  {path.parent}", str(path))
        self.recent.addSeparator()
        clear = self.recent.addAction("&Clear the List" if paths else "No recent files")
        clear.setEnabled(bool(paths))
        clear.triggered.connect(lambda: self._parts.preferences.set_recent_files([]))

    def _list_examples(self) -> None:
        if self.examples.isEmpty():
            for name, path in examples().items():
                project = io.load(path)
                text = (project.name or name) + (" (rows)" if project.rows else "")
                self._add_opener(self.examples, text, str(path))

    def _add_opener(self, menu: QMenu, text: str, source: str) -> None:
        command = Command(text, lambda parts: parts.files.open(source))
        menu.addAction(plain_text.menu_text(text), partial(self._run, command))


def _tip(action: QAction, text: str) -> str:
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    return plain_text.tooltip(f"{text} ({keys})" if keys else text)

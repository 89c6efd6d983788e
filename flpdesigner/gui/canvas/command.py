"""A command of the canvas, and its two usual kinds: taking a tool and switching an option."""

from collections.abc import Callable
from typing import NamedTuple

from flpdesigner.gui.canvas.workspace import Option, Tool, Workspace

Test = Callable[[Workspace], object]


class Command(NamedTuple):
    """A menu entry, its keys, what it does, and when it is enabled and ticked."""

    text: str
    keys: str  # Several are separated by "; ".
    icon: str  # Of Material Design Icons.
    tip: str
    run: Callable[[Workspace], None]
    enabled: Test = lambda space: True
    checked: Test | None = None


def tool(name: Tool, text: str, keys: str, icon: str, tip: str) -> Command:
    return Command(text, keys, icon, tip, lambda s: s.use(name), checked=lambda s: s.tool == name)


def option(name: Option, text: str, keys: str, icon: str, tip: str) -> Command:
    def toggle(space: Workspace) -> None:
        space.switch(name, name not in space.options)

    return Command(text, keys, icon, tip, toggle, checked=lambda s: name in s.options)


def in_blocks(space: Workspace) -> bool:
    return space.project.rows is None

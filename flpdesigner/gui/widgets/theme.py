"""Light and dark: the colours, style sheet and icons of the widgets."""

from functools import cache
from importlib.resources import files
from string import Template
from typing import Literal, NamedTuple

import qtawesome
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from flpdesigner.io.drawing import style

Mode = Literal["system", "light", "dark"]
Tone = Literal["text", "muted", "accent", "on_accent", "good", "warning", "error"]


class Colours(NamedTuple):
    window: str
    surface: str
    stripe: str
    hover: str
    border: str
    text: str
    muted: str
    disabled: str
    accent: str
    accent_soft: str
    on_accent: str
    good: str
    warning: str
    warning_soft: str
    error: str
    error_soft: str


_LIGHT = Colours(
    window="#f3f4f6",
    surface="#ffffff",
    stripe="#f8f9fb",
    hover="#e6e9ee",
    border="#d8dce3",
    text="#1f2630",
    muted="#5d6775",
    disabled="#a3abb6",
    accent="#2266c4",
    accent_soft="#dbe8fa",
    on_accent="#ffffff",
    good="#12765a",
    warning="#955c00",
    warning_soft="#fdf1d6",
    error="#c1352b",
    error_soft="#fbe3e0",
)
_DARK = Colours(
    window="#1d2026",
    surface="#262a32",
    stripe="#2a2f38",
    hover="#343a45",
    border="#3b424e",
    text="#e4e7ec",
    muted="#a0a9b6",
    disabled="#636c79",
    accent="#74aefc",
    accent_soft="#2b4266",
    on_accent="#10203a",
    good="#5fcfa6",
    warning="#f0bd5e",
    warning_soft="#453a22",
    error="#ff8d82",
    error_soft="#502d2c",
)


class _Theme(QObject):
    changed = Signal()
    mode: Mode = "system"
    dark: bool | None = None  # None until a theme has been applied.


_theme = _Theme()
changed = _theme.changed  # Connect methods of widgets, not lambdas, which would outlive them.

# Icons read these when they are painted, so recolouring them in place recolours every icon.
_inks = {name: QColor(value) for name, value in _LIGHT._asdict().items()}


def mode() -> Mode:
    return _theme.mode


def colours() -> Colours:
    """The colours of the widgets around the floor."""
    return _DARK if _theme.dark else _LIGHT


def palette() -> style.Palette:
    """The colours of the floor."""
    return style.DARK if _theme.dark else style.LIGHT


@cache
def icon(name: str, tone: Tone = "text") -> QIcon:
    """A QtAwesome icon, such as "mdi6.pin-outline", that follows the theme."""
    return qtawesome.icon(name, color=_inks[tone], color_disabled=_inks["disabled"])


def set_tone(widget: QWidget, tone: Tone) -> None:
    """Colour a label's text by its meaning."""
    if widget.property("tone") != tone:
        widget.setProperty("tone", tone)
        widget.style().polish(widget)


def apply(wanted: Mode) -> None:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    hints = app.styleHints()
    if _theme.dark is None:
        app.setStyle("Fusion")
        hints.colorSchemeChanged.connect(_follow_system)
    _theme.mode = wanted
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    hints.setColorScheme(schemes.get(wanted, Qt.ColorScheme.Unknown))  # For the title bar.
    dark = schemes.get(wanted, hints.colorScheme()) == Qt.ColorScheme.Dark
    if dark == _theme.dark:
        return
    _theme.dark = dark
    for name, value in colours()._asdict().items():
        _inks[name].setRgb(QColor(value).rgb())
    app.setPalette(_widget_palette(colours()))
    sheet = files(__package__).joinpath("theme.qss").read_text("utf-8")
    app.setStyleSheet(Template(sheet).substitute(colours()._asdict()))
    changed.emit()


def _follow_system() -> None:
    if _theme.mode == "system":
        apply("system")


def _widget_palette(chosen: Colours) -> QPalette:
    role = QPalette.ColorRole
    texts = role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText
    widgets = QPalette(QColor(chosen.surface), QColor(chosen.window))
    for colour, roles in (
        (chosen.surface, (role.Base, role.ToolTipBase)),
        (chosen.stripe, (role.AlternateBase,)),
        (chosen.border, (role.Mid,)),
        (chosen.text, texts),
        (chosen.muted, (role.PlaceholderText,)),
        (chosen.accent_soft, (role.Highlight,)),
        (chosen.accent, (role.Accent, role.Link)),
    ):
        for each in roles:
            widgets.setColor(each, QColor(colour))
    for each in texts:
        widgets.setColor(QPalette.ColorGroup.Disabled, each, QColor(chosen.disabled))
    return widgets

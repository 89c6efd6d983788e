"""A combo box of Python values, which Qt's own item data would copy or convert."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtWidgets import QComboBox


class Choice(QComboBox):
    def __init__(self, titles: Mapping[Any, str] | None = None, *, wide: bool = False) -> None:
        """A `wide` one fits its longest title; the others suit titles that come from files."""
        super().__init__()
        if not wide:
            self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            self.setMinimumContentsLength(12)
        self._values: list[Any] = []
        self.offer(titles or {})

    def offer(self, titles: Mapping[Any, str]) -> None:
        self._values = list(titles)
        self.clear()
        self.addItems(list(titles.values()))

    def value(self) -> Any:
        return self._values[self.currentIndex()] if self.currentIndex() >= 0 else None

    def set_value(self, value: Any, otherwise: int = -1) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else otherwise)

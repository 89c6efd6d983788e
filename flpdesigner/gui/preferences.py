"""What the window remembers between sessions, and where."""

from pathlib import Path

import platformdirs
from PySide6.QtCore import QSettings

_RECENT_FILES = 10


class Preferences(QSettings):
    """One folder holds the settings, the log and the autosaved work."""

    def __init__(self, folder: Path | None = None) -> None:
        folder = folder or platformdirs.user_data_path("flpdesigner", appauthor=False)
        super().__init__(str(folder / "window.ini"), QSettings.Format.IniFormat)
        self.log = folder / "flpdesigner.log"
        self.autosave_folder = folder / "autosave"

    def text(self, key: str, default: str = "") -> str:
        value = self.value(key)
        return value if isinstance(value, str) else default

    def recent_files(self) -> list[Path]:
        self.sync()  # Another window may have added one.
        texts = (self.text(f"recent/{i}") for i in range(_RECENT_FILES))
        return [Path(text) for text in texts if text]

    def set_recent_files(self, paths: list[Path]) -> None:
        self.remove("recent")
        for i, path in enumerate(list(dict.fromkeys(paths))[:_RECENT_FILES]):
            self.setValue(f"recent/{i}", str(path))
        self.sync()

"""Start the program on FILE with its settings in FOLDER, and quit once the floor is painted.

`window.py` runs this in a new process to time the start.
"""

import os
import sys
from pathlib import Path
from unittest import mock

from PySide6.QtGui import QPaintEvent

from flpdesigner.cli import main
from flpdesigner.gui.canvas.display import Display

paint = Display.paintEvent


def paint_and_quit(display: Display, event: QPaintEvent) -> None:
    paint(display, event)
    if display.space.project.departments:
        os._exit(0)


if __name__ == "__main__":
    file, folder = sys.argv[1:]
    with (
        mock.patch("platformdirs.user_data_path", return_value=Path(folder)),
        mock.patch.object(Display, "paintEvent", paint_and_quit),
    ):
        main([file])

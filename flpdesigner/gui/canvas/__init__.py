"""The floor: an editor for the open project, and pictures of other layouts.

`Surface` turns events into gestures and commands, which edit the document through the `Workspace`.
`Scene` paints each frame straight from the model.
"""

from flpdesigner.gui.canvas.floor_canvas import FloorCanvas
from flpdesigner.gui.canvas.pictures import LayoutView, thumbnail

__all__ = ["FloorCanvas", "LayoutView", "thumbnail"]

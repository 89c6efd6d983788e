"""The dialog that lays a picture or a page of a PDF under the floor, scaled by two points."""

import base64
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QByteArray, QLineF, QPointF, QRectF, QSignalBlocker, Qt
from PySide6.QtGui import QImage, QImageReader, QImageWriter
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QGridLayout,
    QPushButton,
    QSlider,
    QSpinBox,
    QWidget,
)

from flpdesigner.gui.dialogs.import_reading import outcome
from flpdesigner.gui.dialogs.import_widgets import (
    NumberField,
    accept_buttons,
    start_folder,
)
from flpdesigner.gui.dialogs.underlay_picker import PointPicker
from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.gui.widgets.notation import value_text
from flpdesigner.gui.widgets.worker import Worker
from flpdesigner.io.drawing import style
from flpdesigner.io.pdf_pages import is_pdf, render_page
from flpdesigner.io.text import MEGABYTE, read_bytes
from flpdesigner.model import InputError, Rect, Underlay
from flpdesigner.model.errors import require_positive

MAX_IMAGE_BYTES = 50 * MEGABYTE
_LONGEST_SIDE = 4096  # Pixels. The picture is kept in the project file, and repainted often.
_LARGEST_KEPT_BYTES = 6 * MEGABYTE
_FILTER = "Plans (*.pdf *.png *.jpg *.jpeg *.bmp *.gif *.tif *.tiff *.webp);;All files (*)"
_HELP = (
    "Click two points whose distance you know, such as two corners of the building. "
    "The wheel zooms. The blue frame is the floor."
)


def run_underlay(parent: QWidget, document: Document, path: Path | None = None) -> None:
    if path is None and document.project.underlay is None:
        path = _ask_for_picture(parent, document)
        if path is None:
            return
    dialog = UnderlayDialog(parent, document)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
    if path:
        dialog.load(path)


def _ask_for_picture(parent: QWidget, document: Document) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, "Underlay", start_folder(document), _FILTER)
    return Path(name) if name else None


class ReadPicture(NamedTuple):
    """A picture, the same in base64, and the number of pages in its file."""

    image: QImage
    packed: str
    pages: int


def read_picture(path: Path, page: int = 1) -> ReadPicture:
    """The picture or the PDF's page, upright and no larger than is useful."""
    data, pages = read_bytes(path, MAX_IMAGE_BYTES), 1
    if is_pdf(data):
        data, pages = render_page(data, path.name, page, _LONGEST_SIDE)
    source = QBuffer()
    source.setData(QByteArray(data))
    reader = QImageReader(source)
    reader.setAutoTransform(True)
    image = reader.read()
    if image.isNull():
        raise InputError(f"{path.name} cannot be read as a picture: {reader.errorString()}")
    if max(image.width(), image.height()) > _LONGEST_SIDE:
        keep, smooth = (
            Qt.AspectRatioMode.KeepAspectRatio,
            Qt.TransformationMode.SmoothTransformation,
        )
        image = image.scaled(_LONGEST_SIDE, _LONGEST_SIDE, keep, smooth)
    for kind in (b"png", b"jpeg"):
        packed = QBuffer()
        QImageWriter(packed, kind).write(image)
        if packed.size() <= _LARGEST_KEPT_BYTES:
            break
    return ReadPicture(image, base64.b64encode(packed.data().data()).decode(), pages)


class UnderlayDialog(QDialog):
    def __init__(self, parent: QWidget | None, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle("Underlay")
        self._document = document
        project = document.project
        self._underlay = project.underlay or Underlay()
        self._floor = style.floor_rect(project, project.layout)
        self._image, self._packed = QImage(), self._underlay.image
        self._place: Rect | None = None
        self._worker = Worker(self)
        self.picker = PointPicker()
        self._path: Path | None = None
        self.page = QSpinBox(minimum=1)
        self.page.setKeyboardTracking(False)
        self.distance = NumberField("The distance")
        self.first_x, self.first_y = (
            NumberField("x of point 1", "0"),
            NumberField("y of point 1", "0"),
        )
        self.opacity = QSlider(Qt.Orientation.Horizontal)
        self.opacity.setRange(5, 100)
        self.opacity.setValue(round(100 * self._underlay.opacity))
        self.keep_lines = QCheckBox("&Keep the lines of the DXF drawing")
        self.keep_lines.setChecked(True)
        self.status = plain_text.label(wrap=True)
        buttons, self.apply_button = accept_buttons(
            self, "OK", "reference/building.md#a-picture-under-the-floor"
        )
        self.remove_button = buttons.addButton("&Remove", QDialogButtonBox.ButtonRole.ResetRole)
        self.remove_button.setAutoDefault(False)
        self.remove_button.setVisible(project.underlay is not None)
        self._lay_out(buttons)

        self.remove_button.clicked.connect(self._remove)
        self.page.valueChanged.connect(self._turn_to)
        self.picker.moved.connect(self.refresh)
        for field in (self.distance, self.first_x, self.first_y):
            field.textChanged.connect(self.refresh)
        self._show_present_picture()
        self.refresh()

    def _lay_out(self, buttons: QWidget) -> None:
        unit = f" ({self._document.project.unit})" if self._document.project.unit else ""
        choose = QPushButton(theme.icon("mdi6.image-outline"), "&Choose a Picture or PDF…")
        choose.setAutoDefault(False)
        choose.clicked.connect(self._choose)
        side = QWidget()
        side.setFixedWidth(280)
        self._form = form = QFormLayout(side, verticalSpacing=10)
        form.setContentsMargins(8, 0, 0, 0)
        form.addRow(choose)
        form.addRow("&Page", self.page)
        form.setRowVisible(self.page, False)
        form.addRow(plain_text.label(_HELP, "muted", wrap=True))
        form.addRow(f"&Distance, 1 to 2{unit}", self.distance)
        form.addRow(f"Point 1 is at &x{unit}", self.first_x)
        form.addRow(f"Point 1 is at &y{unit}", self.first_y)
        form.addRow("&Opacity", self.opacity)
        form.addRow(self.keep_lines)
        form.setRowVisible(self.keep_lines, bool(self._underlay.lines))
        grid = QGridLayout(self)
        grid.addWidget(self.picker, 0, 0)
        grid.addWidget(side, 0, 1)
        grid.addWidget(self.status, 1, 0)
        grid.addWidget(buttons, 1, 1)
        grid.setColumnStretch(0, 1)
        self.resize(1060, 620)

    def _show_present_picture(self) -> None:
        """Put the points on the floor's two lower corners, which gives the same place again."""
        place = self._underlay.place
        if self._packed and place:
            self._image = QImage.fromData(QByteArray.fromBase64(self._packed.encode()))
            scale = self._image.width() / place.width
            first = QPointF(-place.x * scale, place.top * scale)
            self.picker.show_image(
                self._image, first, first + QPointF(self._floor.width * scale, 0)
            )
            self.distance.setText(value_text(self._floor.width))

    def _choose(self) -> None:
        if path := _ask_for_picture(self, self._document):
            self.load(path)

    def load(self, path: Path, page: int = 1) -> None:
        self._worker.forget()
        work = partial(outcome, partial(read_picture, path, page))
        self._worker.submit(work, partial(self._take_picture, path, page))
        self.refresh()

    def _turn_to(self, page: int) -> None:
        if self._path:
            self.load(self._path, page)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def _take_picture(self, path: Path, page: int, read: ReadPicture | InputError) -> None:
        if isinstance(read, InputError):
            self.refresh()
            plain_text.show_error(self, "Cannot read the picture", str(read))
            return
        self._path, self._image, self._packed = path, read.image, read.packed
        with QSignalBlocker(self.page):
            self.page.setMaximum(read.pages)
            self.page.setValue(page)
        self._form.setRowVisible(self.page, read.pages > 1)
        bounds = QRectF(self._image.rect())
        self.picker.show_image(self._image, bounds.bottomLeft(), bounds.bottomRight())
        self.distance.setText(value_text(self._floor.width))
        self.refresh()

    def _placed(self) -> Rect:
        distance = self.distance.value()
        require_positive("The distance", distance or 0)
        first, second = self.picker.points
        pixels = QLineF(first, second).length()
        if pixels < 1:
            raise InputError("Set the two points apart")
        scale = (distance or 0) / pixels
        width, height = self._image.width() * scale, self._image.height() * scale
        x, y = self.first_x.value() or 0, self.first_y.value() or 0
        return Rect(x - first.x() * scale, y + first.y() * scale - height, width, height)

    def refresh(self) -> None:
        has_image, self._place, fault = not self._image.isNull(), None, ""
        for field in (self.picker, self.distance, self.first_x, self.first_y):
            field.setEnabled(has_image)
        try:
            self._place = self._placed() if has_image else None
        except InputError as error:
            fault = str(error)
        text, floor = fault or "No picture is chosen.", None
        if place := self._place:
            size = style.format_size(place.width, place.height, self._document.project.unit)
            text, scale = f"The picture covers {size}.", self._image.width() / place.width
            left, top = self._floor.x - place.x, place.top - self._floor.top
            floor = QRectF(*(scale * n for n in (left, top, self._floor.width, self._floor.height)))
        self.picker.show_floor(floor)
        self.status.setText("Reading the picture…" if self.busy else text)
        theme.set_tone(self.status, "error" if fault else "text")
        has_content = has_image or bool(self._underlay.lines)
        self.apply_button.setEnabled(has_content and not (fault or self.busy))

    def done(self, result: int) -> None:
        self._worker.forget()
        super().done(result)

    def accept(self) -> None:
        lines = self._underlay.lines if self.keep_lines.isChecked() else ()
        image = self._packed if self._place else None
        underlay = Underlay(lines, image, self._place, self.opacity.value() / 100)
        self._finish("Set the Underlay", underlay if lines or image else None)

    def _remove(self) -> None:
        self._finish("Remove the Underlay", None)

    def _finish(self, text: str, underlay: Underlay | None) -> None:
        self._document.edit(text, replace(self._document.project, underlay=underlay))
        super().accept()

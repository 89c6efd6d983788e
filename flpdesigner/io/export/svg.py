"""SVG: to scale in print, with layers, a named group for each thing, and real text."""

import re
from xml.etree.ElementTree import Element, SubElement, tostring

from flpdesigner.io.drawing.fonts import CAP_HEIGHT
from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.page import picture_page
from flpdesigner.io.drawing.scale import PIXELS_PER_MM
from flpdesigner.io.drawing.shapes import DASH, Box, Dot, Group, Lines, Pen, Polygon, Shape, Text
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.io.export.formats import Output

FONTS = "Roboto, Arial, Helvetica, 'Liberation Sans', sans-serif"

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_ID = re.compile("[^A-Za-z0-9_.\\-À-ÖØ-öø-˿Α-ӿḀ-ỿぁ-퟿]")


def write_svg(subject: Subject, options: ExportOptions) -> Output:
    page = picture_page(subject, options)
    root = Element(
        "svg",
        {
            "xmlns": "http://www.w3.org/2000/svg",
            "xmlns:inkscape": "http://www.inkscape.org/namespaces/inkscape",
            "width": f"{_number(page.width / PIXELS_PER_MM)}mm",
            "height": f"{_number(page.height / PIXELS_PER_MM)}mm",
            "viewBox": f"0 0 {_number(page.width)} {_number(page.height)}",
            "font-family": FONTS,
        },
    )
    root.text = "\n"
    _add(root, "title").text = subject.title
    _add(root, "rect", width=page.width, height=page.height, fill=page.background)
    ids: set[str] = set(page.layers)
    for name, groups in page.layers.items():
        if groups:
            layer = _add(root, "g", id=name)
            layer.attrib |= {
                "inkscape:groupmode": "layer",
                "inkscape:label": name.capitalize().replace("_", " "),
            }
            layer.text = "\n"
            for group in groups:
                _add_group(layer, group, ids)
    return Output(tostring(root, "utf-8", xml_declaration=True))


def _add_group(layer: Element, group: Group, ids: set[str]) -> None:
    parent = layer
    if group.name:
        name = _NOT_IN_XML.sub("\ufffd", group.name)
        parent = _add(layer, "g", id=_new_id(name, ids))
        parent.set("inkscape:label", name)
        _add(parent, "title").text = name
    for shape in group.shapes:
        _add_shape(parent, shape)


def _new_id(name: str, ids: set[str]) -> str:
    """As near to the name as an XML id can be, since some editors show only the id."""
    stem = _NOT_IN_ID.sub("_", name)[:80]
    stem = stem if stem[0].isalpha() else f"_{stem}"
    new, number = stem, 1
    while new in ids:
        number += 1
        new = f"{stem}-{number}"
    ids.add(new)
    return new


def _add_shape(parent: Element, shape: Shape) -> None:
    match shape:
        case Box(rect, fill, pen):
            box = _add(parent, "rect", x=rect.x, y=rect.y, width=rect.width, height=rect.height)
            box.attrib |= {"fill": fill or "none", **(_stroke(pen) if pen else {})}
        case Lines(paths, pen) if paths:
            steps = (" L".join(f"{_number(x)} {_number(y)}" for x, y in path) for path in paths)
            lines = _add(parent, "path", d="M" + " M".join(steps), fill="none")
            lines.attrib |= {**_stroke(pen), "stroke-linecap": "round", "stroke-linejoin": "round"}
        case Polygon(corners, fill, pen):
            points = " ".join(f"{_number(x)},{_number(y)}" for x, y in corners)
            _add(parent, "polygon", points=points, fill=fill).attrib |= _stroke(pen)
        case Dot((x, y), radius, fill):
            _add(parent, "circle", cx=x, cy=y, r=radius, fill=fill)
        case Text():
            _add_text(parent, shape)


def _add_text(parent: Element, text: Text) -> None:
    """The name is one text, however many lines it has; the detail under it is another."""
    (x, y), label = text.at, text.label
    placed, count = label.placed_lines(), len(label.lines)
    for lines in filter(None, (placed[:count], placed[count:])):
        size = lines[0][1]
        baselines = [y + below + CAP_HEIGHT * size / 2 for _, _, below in lines]
        element = _add(parent, "text", x=x, y=baselines[0], fill=text.colour)
        element.attrib |= {"font-size": _number(size), "text-anchor": text.anchor}
        if text.bold:
            element.set("font-weight", "600")
        if label.turned:
            element.set("transform", f"rotate(-90 {_number(x)} {_number(y)})")
        if len(lines) == 1:
            element.text = lines[0][0]
            continue
        for (line, _, _), baseline in zip(lines, baselines, strict=True):
            span = _add(element, "tspan", x=x, y=baseline)
            span.text, span.tail = line, " "
        element[-1].tail = None


def _stroke(pen: Pen) -> dict[str, str]:
    attributes = {"stroke": pen.colour, "stroke-width": _number(pen.width)}
    if pen.opacity < 1:
        attributes["stroke-opacity"] = _number(pen.opacity)
    if pen.dashed:
        attributes["stroke-dasharray"] = " ".join(map(_number, DASH))
    return attributes


def _add(parent: Element, tag: str, **values: str | float) -> Element:
    texts = {key: v if isinstance(v, str) else _number(v) for key, v in values.items()}
    element = SubElement(parent, tag, texts)
    element.tail = "\n"
    return element


def _number(value: float) -> str:
    return f"{value:.4f}".rstrip("0").rstrip(".")

"""Put back the buttons that LibreOffice leaves out when it opens an .xlsm that it saved itself.

LibreOffice 7.4 saves each button under one number in the sheet and another in the drawing, and then cannot match the
two. The drawing is whole, so the buttons are made again from it, and the next save holds them too. 25.2 needs no help.
"""

from __future__ import annotations

import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

import uno
from com.sun.star.awt import Point, Size
from com.sun.star.script import ScriptEventDescriptor

from .undoing import unnoticed

_SCRIPT = "vnd.sun.star.script:VBAProject.XlcalcShim.{}?language=Basic&location=document"
_LINK_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
# LibreOffice measures in hundredths of a millimetre.
_PIXEL, _POINT = 2540 / 96, 2540 / 72
_BUTTON_FACE = 0xECE9D8
_LARGEST_PART_BYTES = 10_000_000


def restore_buttons(model: Any) -> None:
    """Draw each of xlcalc's buttons that the document's file holds and its sheets lack."""
    if not model.URL.startswith("file:") or not zipfile.is_zipfile(path := uno.fileUrlToSystemPath(model.URL)):
        return
    with zipfile.ZipFile(path) as package:
        saved = list(_saved_buttons(package))
    with unnoticed(model):
        for name, macro, shape in saved:
            if model.Sheets.hasByName(name) and _SCRIPT.format(macro) not in _scripts(model.Sheets[name]):
                _draw(model, model.Sheets[name], macro, shape)


def _saved_buttons(package: zipfile.ZipFile) -> Iterator[tuple[str, str, ElementTree.Element]]:
    """Each button's sheet, macro and shape."""
    sheets = _links(package, "xl/workbook.xml")
    for sheet in _xml(package, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet"):
        for part in _links(package, sheets.get(sheet.get(_LINK_ID, ""), "")).values():
            if part.endswith(".vml"):
                for shape in _xml(package, part).iterfind("{*}shape"):
                    called = shape.findtext("{*}ClientData[@ObjectType='Button']/{*}FmlaMacro", "")
                    if macro := re.fullmatch(r"XlcalcShim\.(Xlcalc\w+)", called):
                        yield sheet.get("name", ""), macro[1], shape


def _links(package: zipfile.ZipFile, part: str) -> dict[str, str]:
    folder, name = posixpath.split(part)
    return {
        link.get("Id", ""): posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        for link in _xml(package, f"{folder}/_rels/{name}.rels")
    }


def _xml(package: zipfile.ZipFile, part: str) -> ElementTree.Element:
    """An empty element stands for a part that is absent, or that LibreOffice cannot have written."""
    try:
        if package.getinfo(part).file_size <= _LARGEST_PART_BYTES and b"<!DOCTYPE" not in (data := package.read(part)):
            return ElementTree.fromstring(data)
    except (KeyError, ElementTree.ParseError):  # Excel's drawings need not be well-formed.
        pass
    return ElementTree.Element("absent")


def _scripts(sheet: Any) -> set[str]:
    forms = sheet.DrawPage.Forms
    return {event.ScriptCode for form in forms for i in range(form.Count) for event in form.getScriptEvents(i)}


def _draw(model: Any, sheet: Any, macro: str, saved: ElementTree.Element) -> None:
    column, across, row, down = map(int, saved.findtext(".//{*}Anchor", "").split(",")[:4])
    points = dict(re.findall(r"(width|height):([\d.]+)pt", saved.get("style", "")))
    button = model.createInstance("com.sun.star.form.component.CommandButton")
    button.Label = "".join(text for box in saved.iterfind("{*}textbox") for text in box.itertext()).strip()
    button.Name, button.Printable, button.FocusOnClick = button.Label, False, False
    button.FontName, button.FontHeight, button.BackgroundColor = "Calibri", 11, _BUTTON_FACE
    shape = model.createInstance("com.sun.star.drawing.ControlShape")
    shape.Control = button
    sheet.DrawPage.add(shape)
    # Not anchored to its cell: unless that sheet is in view, hiding a row would send the button to the cell's corner.
    cell = sheet.getCellByPosition(column, row)
    shape.Size = Size(round(float(points["width"]) * _POINT), round(float(points["height"]) * _POINT))
    shape.Position = Point(cell.Position.X + round(across * _PIXEL), cell.Position.Y + round(down * _PIXEL))
    click = ScriptEventDescriptor("XActionListener", "actionPerformed", "", "Script", _SCRIPT.format(macro))
    button.Parent.registerScriptEvent(button.Parent.Count - 1, click)

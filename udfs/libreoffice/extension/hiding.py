"""Hide and show the rows, charts and sheets of a live document. A sheet's protection does not stand in the way."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import unohelper
from com.sun.star.document import XUndoAction

from .undoing import unpainted, unrecorded

_GAP = 100
"""Between a chart and the row below it, in hundredths of a millimetre."""
if TYPE_CHECKING:
    _Change = tuple[Callable[[bool], None], bool]
    """What hides or shows something, and whether it is to hide it."""


class RowChanges(unohelper.Base, XUndoAction):  # type: ignore[misc]
    """Hides and shows rows and their charts, as a step of undo. Calc's own cannot be redone on a protected sheet."""

    Title = "xlcalc"

    def __init__(self, model: Any) -> None:
        self._model = model
        self._made: list[_Change] = []

    def set_rows_hidden(self, changes: list[list[Any]]) -> None:
        """Hide or show the rows of each [area, hidden]."""
        self._make([(partial(_hide_rows, self._model, area), hidden) for area, hidden in changes])

    def place_chart(self, name: str, area: list[Any], hidden: bool) -> None:
        """Do ``Book.place_chart``."""
        self._make([(partial(_place_chart, self._model, name, area), hidden)])

    def undo(self) -> None:
        # In the same order, since a chart takes its size from its rows.
        self._apply([(change, not hidden) for change, hidden in self._made])

    def redo(self) -> None:
        self._apply(self._made)

    def _make(self, changes: list[_Change]) -> None:
        if changes and not self._made:
            self._model.getUndoManager().addUndoAction(self)
        self._made += changes
        self._apply(changes)

    def _apply(self, changes: list[_Change]) -> None:
        with unpainted(self._model):
            for change, hidden in changes:
                with unrecorded(self._model):
                    change(hidden)


def _hide_rows(model: Any, area: list[Any], hidden: bool) -> None:
    sheet, row, _, rows, _ = area
    model.Sheets.getByName(sheet).getCellRangeByPosition(0, row, 0, row + rows - 1).Rows.IsVisible = not hidden


def _place_chart(model: Any, name: str, area: list[Any], hidden: bool) -> None:
    sheet, row, rows = model.Sheets.getByName(area[0]), area[1], area[3]
    for shape in [shape for shape in sheet.DrawPage if shape.Name == name]:
        shape.Visible = not hidden
        if hidden:
            continue
        cells, position, size = sheet.getCellRangeByPosition(0, row, 0, row + rows - 1), shape.Position, shape.Size
        position.Y, size.Height = cells.Position.Y, cells.Size.Height - _GAP
        shape.Anchor = sheet.getCellByPosition(0, row)
        shape.Size, shape.Position = size, position
        shape.ResizeWithCell = shape.Printable = True


def hide_sheet(model: Any, name: str) -> str:
    """Do ``Book.hide_sheet``."""
    sheet, view = model.Sheets.getByName(name), model.getCurrentController()
    if view is not None and view.ActiveSheet.Name == name:
        view.setActiveSheet(next(other for other in model.Sheets if other.IsVisible and other.Name != name))
    _set_visible(sheet, False)
    ranges = [
        sheet.getCellRangeByPosition(area.StartColumn, area.StartRow, area.EndColumn, area.EndRow)
        for area in sheet.getPrintAreas()
    ]
    if ranges:
        sheet.setPrintAreas(())
        # Calc keeps the name that it read the print area from, and would save that instead.
        for defined in sheet.NamedRanges.ElementNames:
            if defined.endswith("Print_Area"):
                sheet.NamedRanges.removeByName(defined)
    return ",".join(cells.AbsoluteName.rpartition(".")[2] for cells in ranges)


def show_sheet(model: Any, name: str, print_area: str) -> None:
    """Do ``Book.show_sheet``."""
    sheet, view = model.Sheets.getByName(name), model.getCurrentController()
    active = view.ActiveSheet if view is not None else None
    _set_visible(sheet, True)
    if active is not None and view.ActiveSheet.Name != active.Name:
        view.setActiveSheet(active)
    if print_area and not sheet.getPrintAreas():
        sheet.setPrintAreas(tuple(sheet.getCellRangeByName(piece).RangeAddress for piece in print_area.split(",")))


def _set_visible(sheet: Any, visible: bool) -> None:
    sheet.IsVisible = visible
    # Calc refuses in silence when the document's structure is protected.
    if sheet.IsVisible != visible:
        raise RuntimeError(f"LibreOffice would not hide or show the sheet {sheet.Name}.")

"""Keep Calc's Undo right: it restores exactly what was there, and never unprotects a sheet."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import unohelper
from com.sun.star.document import XUndoAction
from com.sun.star.table import CellRangeAddress

from .cells import CONTENTS


@contextmanager
def unrecorded(model: Any) -> Iterator[None]:
    """Keep what is done out of the list of steps to undo. A repaint ends that: see ``unpainted``."""
    undo = model.getUndoManager()
    undo.lock()
    try:
        yield
    finally:
        undo.unlock()


@contextmanager
def unpainted(model: Any) -> Iterator[None]:
    """Let no window repaint, since that switches the recording of steps on again.

    A step that is recorded during an undo frees the one that is being undone, and Calc crashes.
    """
    # While repaints wait, each is still announced as one of the first sheet. So no window may show that.
    other = next((sheet for sheet in list(model.Sheets)[1:] if sheet.IsVisible), None)
    first = model.Sheets[0]
    views = [view for view in model.getControllers() if other and _sheet_in(view) == first.Name]
    for view in views:
        view.setActiveSheet(other)
    # Not a lock on the controllers, which any macro in a cell lifts.
    model.addActionLock()
    try:
        yield
    finally:
        model.removeActionLock()
        for view in views:
            view.setActiveSheet(first)


def _sheet_in(view: Any) -> str:
    """A print preview has none, and a hidden document may have no view."""
    return str(view.ActiveSheet.Name) if hasattr(view, "ActiveSheet") else ""


@contextmanager
def unnoticed(model: Any) -> Iterator[None]:
    """Leave nothing to undo, and nothing to save if there was nothing before."""
    modified = model.isModified()
    try:
        with unrecorded(model):
            yield
    finally:
        if model.isModified() and not modified:
            model.setModified(False)
            # A chart whose cells were touched counts as changed, and keeps its document so.
            for chart in (chart for sheet in model.Sheets for chart in sheet.Charts):
                if not model.isModified():
                    break
                chart.EmbeddedObject.setModified(False)


@contextmanager
def unprotected(model: Any, names: set[str]) -> Iterator[None]:
    """Lift the sheets' protection for a while, in a way that Undo cannot bring back."""
    opened = []
    try:
        # Each change of protection switches recording on again, so each is kept out by itself.
        for sheet in map(model.Sheets.getByName, sorted(names)):
            if sheet.isProtected():
                with unrecorded(model):
                    sheet.unprotect("")
                opened.append(sheet)
        yield
    finally:
        for sheet in opened:
            with unrecorded(model):
                sheet.protect("")


class Blanks(unohelper.Base, XUndoAction):  # type: ignore[misc]
    """A step to record just before the areas are written.

    When Calc undoes or redoes ``setDataArray`` it puts values back, but not blanks. So an undone import would leave
    the end of the new record below the old one.
    """

    Title = "xlcalc"

    def __init__(self, model: Any, areas: list[list[Any]]) -> None:
        self._model = model
        self._sheet_in_view = _sheet_in(model.getCurrentController())
        positions = {name: i for i, name in enumerate(model.Sheets.ElementNames)}
        self._written: dict[str, list[Any]] = {}
        for sheet, row, column, rows, columns in areas:
            address = CellRangeAddress(positions[sheet], column, row, column + columns - 1, row + rows - 1)
            self._written.setdefault(sheet, []).append(address)
        self._were_blank = {
            sheet: self._ranges(addresses).queryEmptyCells().getRangeAddresses()
            for sheet, addresses in self._written.items()
        }

    def undo(self) -> None:
        self._clear(self._were_blank)
        # Calc has gone to each sheet that it restored.
        sheets, view = self._model.Sheets, self._model.getCurrentController()
        if _sheet_in(view) and sheets.hasByName(self._sheet_in_view) and sheets[self._sheet_in_view].IsVisible:
            view.setActiveSheet(sheets[self._sheet_in_view])

    def redo(self) -> None:
        self._clear(self._written)

    def _clear(self, by_sheet: dict[str, Any]) -> None:
        with unpainted(self._model), unprotected(self._model, set(by_sheet)):
            for addresses in filter(None, by_sheet.values()):
                with unrecorded(self._model):
                    self._ranges(addresses).clearContents(CONTENTS)

    def _ranges(self, addresses: Any) -> Any:
        ranges = self._model.createInstance("com.sun.star.sheet.SheetCellRanges")
        ranges.addRangeAddresses(tuple(addresses), False)
        return ranges

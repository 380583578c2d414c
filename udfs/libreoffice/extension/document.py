"""The live document's side of the ``Book`` protocol. An area is [sheet, row, column, rows, columns]."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import product
from typing import Any

import uno
from com.sun.star.beans import PropertyValue

from .cells import CONTENTS, is_empty, read_column, read_range
from .columns import unpack
from .hiding import RowChanges, hide_sheet, show_sheet
from .undoing import Blanks, unprotected, unrecorded

FORMULA_CELLS = 16
_MOST_CELLS_READ_AT_ONCE = 50_000
CALCULATED: set[str] = set()
"""The open documents whose every formula has been worked out."""


class Document:
    """Made for one press of a button."""

    def __init__(self, model: Any) -> None:
        self._model = model
        self._has_written = False

    def handlers(self) -> dict[str, Callable[..., Any]]:
        reading = ("day_zero", "names", "read", "read_column", "formulas")
        changing = ("write", "recalculate", "calculate_again", "save_copy")
        rows = RowChanges(self._model)
        changes: dict[str, Callable[..., Any]] = {
            "set_rows_hidden": rows.set_rows_hidden,
            "place_chart": rows.place_chart,
            "hide_sheet": partial(hide_sheet, self._model),
            "show_sheet": partial(show_sheet, self._model),
        }
        hiding = {name: partial(self._with_the_writes, change) for name, change in changes.items()}
        return {**{name: getattr(self, name) for name in reading + changing}, **hiding}

    def day_zero(self) -> list[int]:
        """Give the year, month and day from which the document counts dates."""
        date = self._model.NullDate
        return [date.Year, date.Month, date.Day]

    def names(self) -> dict[str, list[Any]]:
        sheets, names = self._model.Sheets.ElementNames, self._model.NamedRanges
        found = {}
        for name in names.ElementNames:
            named = names.getByName(name)
            cells = named.getReferredCells()
            if cells is not None and "#REF!" not in named.getContent():
                where = cells.getRangeAddress()
                found[name.lower()] = _area(sheets[where.Sheet], where)
        return found

    def read(self, area: list[Any]) -> list[list[Any]]:
        return read_range(self._cells(area))

    def read_column(self, area: list[Any]) -> str | list[list[Any]]:
        return read_column(self._cells(area))

    def write(self, blocks: list[list[Any]]) -> None:
        """Write the blocks. All of a press's writes are one step of undo, which is taken back if any block fails."""
        undo = self._model.getUndoManager()
        with self._quiet(), unprotected(self._model, {area[0] for area, _ in blocks}):
            if self._has_written and undo.isUndoPossible():
                undo.enterHiddenUndoContext()
            else:
                undo.enterUndoContext("xlcalc")
            try:
                undo.addUndoAction(Blanks(self._model, [area for area, _ in blocks]))
                self._has_written = True
                for area, values in blocks:
                    self._put(self._cells(area), values)
            except Exception:
                undo.leaveUndoContext()
                if self._has_written and undo.isUndoPossible():
                    undo.undo()
                raise
            undo.leaveUndoContext()

    def formulas(self) -> list[list[Any]]:
        found = []
        for sheet in self._model.Sheets:
            name = sheet.Name
            patches = [_area(name, where) for where in sheet.queryContentCells(FORMULA_CELLS).getRangeAddresses()]
            for box, inside in _boxes(patches):
                cells = self._cells(box)
                texts, values = cells.getFormulaArray(), read_range(cells, True)
                for _, row, column, rows, columns in inside:
                    for r, c in product(range(row, row + rows), range(column, column + columns)):
                        text, value = (grid[r - box[1]][c - box[2]] for grid in (texts, values))
                        found.append([[name, r, c, 1, 1], text.strip("{}"), value])
        return found

    def recalculate(self) -> None:
        """Work every formula out once, since a file's values may be stale. From then on Calc knows what changed."""
        if self._model.RuntimeUID in CALCULATED:
            self._model.calculate()
        else:
            CALCULATED.add(self._model.RuntimeUID)
            self._model.calculateAll()

    def calculate_again(self, area: list[Any]) -> None:
        """Setting a cell's own tokens makes Calc calculate it afresh."""
        rewrite_tokens(self._model, area, tuple).getValue()

    def save_copy(self, path: str) -> None:
        options = (PropertyValue(Name="FilterName", Value="Calc MS Excel 2007 VBA XML"),)
        self._model.storeToURL(uno.systemPathToFileUrl(path), options)

    def _put(self, cells: Any, values: str | list[list[Any]] | None) -> None:
        """Write rows or a packed column, or clear the cells. setDataArray never parses text, and "" clears a cell."""
        if values is None:
            if not is_empty(cells):
                cells.clearContents(CONTENTS)
        elif isinstance(values, str):
            # Numbers make no row taller, and Calc would measure each.
            self._model.IsAdjustHeightEnabled = False
            try:
                cells.setDataArray(tuple((value,) for value in unpack(values, blank="")))
            finally:
                self._model.IsAdjustHeightEnabled = True
        else:
            cells.setDataArray(tuple(tuple(map(_storable, row)) for row in values))

    def _with_the_writes(self, change: Callable[..., Any], *arguments: Any) -> Any:
        """Make a change part of this press's step of undo, so that what is hidden goes back with the results."""
        undo = self._model.getUndoManager()
        if self._has_written and undo.isUndoPossible():
            undo.enterHiddenUndoContext()
        else:
            undo.enterUndoContext("xlcalc")
        try:
            return change(*arguments)
        finally:
            undo.leaveUndoContext()

    def _cells(self, area: list[Any]) -> Any:
        sheet, row, column, rows, columns = area
        return self._model.Sheets.getByName(sheet).getCellRangeByPosition(
            column, row, column + columns - 1, row + rows - 1
        )

    @contextmanager
    def _quiet(self) -> Iterator[None]:
        automatic = self._model.isAutomaticCalculationEnabled()
        self._model.lockControllers()
        self._model.enableAutomaticCalculation(False)
        try:
            yield
        finally:
            self._model.enableAutomaticCalculation(automatic)
            self._model.unlockControllers()


def rewrite_tokens(model: Any, area: list[Any], change: Callable[[Any], Any]) -> Any:
    """Give a cell, or the array formula that it is part of, changed tokens. Returns the cell."""
    sheet = model.Sheets.getByName(area[0])
    cell = sheet.getCellByPosition(area[2], area[1])
    with unprotected(model, {area[0]}), unrecorded(model):
        if cell.getArrayFormula():
            whole = sheet.createCursorByRange(cell)
            whole.collapseToCurrentArray()
            whole.setArrayTokens(change(whole.getArrayTokens()))
        else:
            cell.setTokens(change(cell.getTokens()))
    return cell


def _boxes(patches: list[list[Any]]) -> list[tuple[list[Any], list[list[Any]]]]:
    """Areas to read, each with the patches inside it. One read is far quicker than hundreds, unless it is huge."""
    if not patches:
        return []
    top, left = min(p[1] for p in patches), min(p[2] for p in patches)
    rows, columns = max(p[1] + p[3] for p in patches) - top, max(p[2] + p[4] for p in patches) - left
    if rows * columns > _MOST_CELLS_READ_AT_ONCE:
        return [(patch, [patch]) for patch in patches]
    return [([patches[0][0], top, left, rows, columns], patches)]


def _area(sheet: str, where: Any) -> list[Any]:
    rows, columns = where.EndRow - where.StartRow + 1, where.EndColumn - where.StartColumn + 1
    return [sheet, where.StartRow, where.StartColumn, rows, columns]


def _storable(value: Any) -> Any:
    return "" if value is None else value if isinstance(value, str) else float(value)

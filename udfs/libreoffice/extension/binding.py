"""Bind functions typed in a template to its macros, not to the add-in.

LibreOffice binds a typed function to the add-in. It would save that under a name that Excel does not know,
and it hands the add-in a blank cell as 0. Through the template's macros neither happens.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import unohelper
from com.sun.star.document import XDocumentEventListener
from com.sun.star.sheet import FormulaToken
from com.sun.star.util import XChangesListener

from .document import FORMULA_CELLS, rewrite_tokens
from .log import logged
from .undoing import unnoticed

_ADD_IN = "ORG.XLCALC.FUNCTIONS."
# Positions among the special operation codes: com.sun.star.sheet.FormulaMapGroupSpecialOffset.
_PUSH, _EXTERNAL, _MISSING, _MACRO = 0, 3, 6, 11


def is_template(model: Any) -> bool:
    """Say whether a document is a spreadsheet with xlcalc's macros."""
    if not hasattr(model, "Sheets") or not model.BasicLibraries.hasByName("VBAProject"):
        return False
    return bool(model.BasicLibraries.getByName("VBAProject").hasByName("XlcalcShim"))


def watch(model: Any) -> None:
    """Bind a template's formulas as they are typed, and all of them now and before a save."""
    lines = model.BasicLibraries.getByName("VBAProject").getByName("XlcalcShim").splitlines()
    binder = _Binder({line.split()[2].split("(")[0] for line in lines if line.startswith("Public Function ")})
    if model.AllowMacroExecution:
        # LibreOffice 25.2 binds the formulas of a file to the add-in too, as it reads them.
        with unnoticed(model), _not_calculating(model):
            binder.bind_all(model)
    model.addChangesListener(binder)
    model.addDocumentEventListener(binder)


@contextmanager
def _not_calculating(model: Any) -> Iterator[None]:
    """Calculate no cell before it is wanted."""
    automatic = model.isAutomaticCalculationEnabled()
    model.enableAutomaticCalculation(False)
    try:
        yield
    finally:
        model.enableAutomaticCalculation(automatic)


class _Binder(unohelper.Base, XChangesListener, XDocumentEventListener):  # type: ignore[misc]
    def __init__(self, wrapped: set[str]) -> None:
        self._wrapped = wrapped

    def changesOccurred(self, event: Any) -> None:
        for change in event.Changes:
            if change.Accessor == "cell-change":
                self._bind(event.Source, change.ReplacedElement)

    def documentEventOccured(self, event: Any) -> None:
        if event.EventName in ("OnSave", "OnSaveAs", "OnCopyTo"):
            self.bind_all(event.Source)

    def bind_all(self, model: Any) -> None:
        for sheet in model.Sheets:
            self._bind(model, sheet)

    def disposing(self, event: Any) -> None:
        pass

    @logged()
    def _bind(self, model: Any, changed: Any) -> None:
        for cells in changed.queryContentCells(FORMULA_CELLS):
            where = cells.getRangeAddress()
            for r, formulas in enumerate(cells.getFormulaArray()):
                for c, formula in enumerate(formulas):
                    if _ADD_IN in formula.upper():
                        area = [cells.getSpreadsheet().Name, where.StartRow + r, where.StartColumn + c]
                        rewrite_tokens(model, area, lambda tokens: self._rebound(model, tokens))

    def _rebound(self, model: Any, tokens: Any) -> tuple[Any, ...]:
        mapper = model.createInstance("com.sun.star.sheet.FormulaOpCodeMapper")
        special = mapper.getAvailableMappings(0, 0)
        push, external, missing, macro = (special[i].Token.OpCode for i in (_PUSH, _EXTERNAL, _MISSING, _MACRO))
        opening, closing = (token.OpCode for token in mapper.getMappings(("(", ")"), 0))
        output: list[Any] = []
        ours: list[bool] = []
        for token in tokens:
            name = str(token.Data).upper().partition(_ADD_IN)[2] if token.OpCode == external else ""
            if token.OpCode == opening:
                ours.append(bool(output) and output[-1].OpCode == macro)
            elif token.OpCode == closing and ours:
                ours.pop()
            elif name in self._wrapped:
                token = FormulaToken(macro, name)
            elif token.OpCode == missing and ours and ours[-1]:
                # LibreOffice cannot pass an omitted argument to a macro. A blank takes the default too.
                token = FormulaToken(push, "")
            output.append(token)
        return tuple(output)

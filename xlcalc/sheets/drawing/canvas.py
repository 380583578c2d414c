"""What all the sheets of a workbook being drawn share: its defined names, formats, values and checks."""

import io
import re
from dataclasses import dataclass
from datetime import datetime
from typing import Any, cast

from xlcalc.sheets.book import Area, Value
from xlcalc.sheets.declaring.fields import GENERAL, Field
from xlcalc.sheets.declaring.items import Item, Table
from xlcalc.sheets.declaring.rulebook import Rulebook
from xlcalc.sheets.declaring.sentences import Phrase, Words, joined, quoted
from xlcalc.sheets.declaring.terms import Values
from xlcalc.sheets.drawing.styles import FONT, INK, STYLES

# A fixed date keeps the file the same, byte for byte, at every build.
_CREATED = datetime(2026, 1, 1)
_ADVICE_IN_A_HEADING = re.compile(r"(: |\. |, (if|for|when) ).*")
_LIKE_AN_ADDRESS = re.compile(r"[a-z]{1,3}\d+|r\d*c?\d*|c\d*")


@dataclass(frozen=True)
class Check:
    label: str
    condition: str
    fix: str
    waits: bool
    compares: str = ""


class Canvas:
    """A formula may use a name that is defined later."""

    def __init__(self, title: str, rulebook: Rulebook, values: Values) -> None:
        import xlsxwriter  # Only here, since Run imports the templates and draws nothing.

        self.rulebook = rulebook
        self.values = values
        """What each input holds, by defined name."""
        self.names: dict[str, Area] = {}
        self.macros: dict[str, str] = {}
        """Each button's caption, by its macro."""
        self.checks: list[Check] = []
        self.objections: list[tuple[str, Words]] = []
        self.provenance: list[str] = []
        """Formulas for sentences on where estimates came from, for the list of assumptions."""
        self.parts: dict[str, str] = {}
        """For each defined name of some rows or of a sheet, the formula that says when they are shown."""
        self.noted: set[str] = set()
        """The inputs beside which the run record says why they are not used, or what is wrong."""
        self.headings: dict[str, dict[int, str]] = {}
        """Each sheet's title and headings, by row."""
        self._inputs = {item.name for item in rulebook.inputs}
        self._formats: dict[str, Any] = {}
        self._file = io.BytesIO()
        base = {"font_name": FONT, "font_size": 11}
        self.workbook = xlsxwriter.Workbook(self._file, {"in_memory": True, "default_format_properties": base})
        self.workbook.set_properties({"title": title, "created": _CREATED})
        self.workbook.set_size(1400, 900)
        self.workbook.set_tab_ratio(85)

    def define(self, name: str, area: Area) -> None:
        if name in self.names or _LIKE_AN_ADDRESS.fullmatch(name) or not re.fullmatch(r"[a-z]\w*", name):
            raise ValueError(f"{name!r} cannot be a defined name, or is one already")
        self.names[name] = area
        self.workbook.define_name(name, f"={area.reference('$')}")

    def check(self, label: str, condition: str, fix: str, waits: bool = True, compares: str = "") -> None:
        """A line of the Checks sheet, which passes while a formula is true. A failure withholds the verdict.

        A check that ``waits`` is not made while there are no figures. One that ``compares`` a named cell is not
        made while that cell holds no number.
        """
        self.checks.append(Check(label, condition.removeprefix("="), fix, waits, compares))

    def add_part(self, kind: str, area: Area, condition: str) -> None:
        """Have Run show some "rows" or a "sheet" only while a formula is true."""
        name = f"part_{kind}_{len(self.parts) + 1}"
        if same := [other for other in self.parts if other.startswith(f"part_{kind}_") and self.names[other] == area]:
            self.parts[same[0]] = f"AND({self.parts[same[0]]},{condition})"
            return
        self.define(name, area)
        self.parts[name] = condition

    def withhold_when(self, condition: str, reason: Words) -> None:
        """Give no verdict while a formula is true. Use an ``Objection`` if inputs alone decide it."""
        self.objections.append((condition, reason))

    def address_of(self, cell: Field | str) -> Phrase:
        """Such as "Inputs!C12", wherever rows are inserted. The cell must have been drawn."""
        name = cell if isinstance(cell, str) else cell.name
        area = self.names[name]
        first = name if area == area.cell() else f"INDEX({name},1)"
        sheet = area.reference().rpartition("!")[0]
        return Phrase(f"{quoted(f'{sheet}!')}&ADDRESS(ROW({first}),COLUMN({first}),4)")

    def place_of(self, cell: Field) -> Phrase:
        """Such as "Inputs!C12 (Hub height)"."""
        return joined(self.address_of(cell), f" ({cell.label})")

    def topic_of(self, name: str) -> str:
        """Return the heading above a named cell, without any advice that follows its subject."""
        area = self.names[name]
        headings = self.headings[area.sheet]
        return _ADVICE_IN_A_HEADING.sub("", headings[max(row for row in headings if row <= area.row)])

    def is_input(self, item: Item) -> bool:
        return item.name in self._inputs

    def value_of(self, field: Field) -> Value:
        return cast(Value, self.values.get(field.name))

    def columns_of(self, table: Table) -> dict[str, list[Value]]:
        return {field.name: self.values.get(table.name_of(field), []) for field in table.fields}

    def format(self, style: str, fmt: str = GENERAL, **extra: Any) -> Any:
        properties = {"font_color": INK, "valign": "vcenter", "num_format": fmt} | STYLES[style] | extra
        key = repr(sorted(properties.items()))
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(properties)
        return self._formats[key]

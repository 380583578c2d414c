"""One sheet, drawn from the top down."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from xlcalc.sheets.book import Area
from xlcalc.sheets.declaring.fields import WHOLE, Field
from xlcalc.sheets.declaring.items import Item, Section, Table
from xlcalc.sheets.declaring.rulebook import CLIENT_NAME
from xlcalc.sheets.declaring.rules import EXAMPLE, NEEDED
from xlcalc.sheets.declaring.sentences import Phrase, Words, quoted, sentence, when, words_in
from xlcalc.sheets.drawing.canvas import Canvas
from xlcalc.sheets.drawing.charts import Chart, add_chart
from xlcalc.sheets.drawing.styles import ALERT, WANTED
from xlcalc.sheets.drawing.surface import ROW_PIXELS, ROW_POINTS, Surface, with_currency
from xlcalc.sheets.drawing.tables import draw_table
from xlcalc.sheets.drawing.validation import validation_for

INPUT_COLUMNS = (36.0, 20.0, 11.0, 9.0, 62.0)
"""Label, value, unit, origin, note. A page of fewer columns shows no origins."""
_FREE_COLUMNS = 20
_BUTTON_PIXELS = 130
_ALLOWED = (
    "format_cells",
    "format_columns",
    "format_rows",
    "insert_rows",
    "insert_columns",
    "delete_rows",
    "objects",
)


@dataclass(frozen=True)
class Calc:
    """A native formula in a line, with its defined name if it has one."""

    formula: str
    fmt: str = WHOLE
    name: str = ""


class Page(Surface):
    """A titled sheet of headings, lines, tables and charts."""

    def __init__(self, layout: Canvas, name: str, title: str, widths: tuple[float, ...], landscape: bool) -> None:
        super().__init__(layout, name, widths)
        self._charts: list[tuple[int, Chart, dict[str, int]]] = []
        self._breaks: list[int] = []
        self._pages_tall = 0
        self.sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        self.sheet.set_footer("&L&8&F&C&8&A&R&8Page &P of &N")
        if landscape:
            self.sheet.set_landscape()
        self.put(0, 1, with_currency(title), "title")
        layout.headings[name] = {0: title}
        self.row = 1
        prepared_for = sentence("Prepared for {client}", client=CLIENT_NAME)
        self.band(when(f'{CLIENT_NAME}=""', "", prepared_for).formula, "subtitle")
        self.skip()

    def new_sheet_of_paper(self) -> None:
        self._breaks.append(self.row)

    @contextmanager
    def part(self, shown_when: str) -> Iterator[None]:
        """Run hides the rows drawn within this unless a formula is true. They must hold no input."""
        first = self.row
        yield
        self.layout.add_part("rows", Area(self.name, first, 0, self.row - first), shown_when)

    def shown_when(self, condition: str) -> None:
        """Run hides the whole sheet unless a formula is true."""
        self.layout.add_part("sheet", Area(self.name, 0, 0), condition)

    def free_columns(self, first: int) -> None:
        """Leave some columns unlocked, for the advisor's own formulas."""
        self.sheet.set_column(first, first + _FREE_COLUMNS - 1, 14, self.layout.format("plain", locked=False))
        self.put(0, first, "Yours: these columns are not locked.", "note", text_wrap=False)

    def fit_on_one_sheet_of_paper(self) -> None:
        self._pages_tall = 1

    def heading(self, title: Words) -> None:
        if self.row > 3:
            self.skip()
        self._heights[self.row] = 20
        self.band(with_currency(_content(title)), "heading")

    def subheading(self, title: str) -> None:
        self.band(with_currency(title), "subheading")

    def header(self, *labels: Words) -> None:
        """Column titles from B on, for the lines that follow."""
        for column in range(1, self.last + 1):
            label = labels[column - 1] if column <= len(labels) else ""
            self.header_cell(self.row, column, _content(label), "left" if column == 1 else "right")
        self.row += 1

    def section(self, section: Section) -> None:
        """A heading, and the inputs that were added under it."""
        self.heading(section.title)
        self.fields(*section)

    def fields(self, *items: Item) -> None:
        """A line for each input or result: label, value, unit, an input's origin, note. A table is drawn whole."""
        for item in items:
            if isinstance(item, Table):
                self.table(item)
            elif self.layout.is_input(item):
                self.input(item)
            else:
                self.line(item.label, item, unit=item.unit, note=item.note)

    def calc(
        self, label: str, formula: Words, name: str = "", unit: str = "", fmt: str = WHOLE, note: Words = ""
    ) -> None:
        """A line with one native formula."""
        self.line(label, Calc(_content(formula), fmt, name), unit=unit, note=note)

    def line(
        self, label: Words, *cells: Calc | Field | None, unit: str = "", note: Words = "", total: bool = False
    ) -> None:
        """A label, cells from C on, then a unit. A note takes the rest of the row."""
        style = "total" if total else "plain"
        self.put(self.row, 1, with_currency(_content(label)), style, text_wrap=True)
        self.fit(self.row, _content(label), self.widths[1] * (0.95 if total else 1))
        for column, cell in enumerate(cells, start=2):
            if isinstance(cell, Field):
                self._field(column, cell)
            elif cell:
                self.put(self.row, column, self.when_there_are_figures(cell.formula), style, cell.fmt, align="right")
                self.name_cell(cell.name, column)
            else:
                self.put(self.row, column, None, style, align="right")
        self.confirmation_boxes(self.row, [cell for cell in cells if isinstance(cell, Field)])
        after = len(cells) + 2
        if unit:
            self.put(self.row, after, with_currency(unit), "status", indent=1, text_wrap=False)
        if note:
            self._note(after + 1, _content(note), _content(note))
        self.row += 1

    def table(self, table: Table, column: int = 1) -> None:
        """Draw a table. For two side by side, set ``row`` back between them."""
        rulebook, lead = self.layout.rulebook, table.name_of(table.fields[0]) if table.fields else ""
        if lead in rulebook.unused:
            self.layout.noted.add(lead)
            said = rulebook.entry("note", lead)
            self.paragraph(when(f'{said}=""', table.note, words_in(said)), "note", lines=1)
            self.fit(self.row - 1, table.note, sum(self.widths[1:]), "note")
        elif table.note:
            self.paragraph(table.note, "note")
        draw_table(self, table, column)

    def sentences(self, table: Table, lines: Sequence[int], style: str = "") -> str:
        """Draw a result that is one column of words, across the page and so many lines tall. Returns its name.

        With a ``style`` it is for the client: it does not look like a result, and its empty rows are not shown.
        """
        name = table.name_of(table.fields[0])
        self.layout.define(name, Area(self.name, self.row, 1, table.rows))
        for row, count in enumerate(lines):
            self.span(self.row, 1, self.last, "", style or "long result", font_size=10, text_wrap=True, valign="top")
            self.fit(self.row, "", 0, "status", lines=count)
            if style:
                self.layout.add_part("rows", Area(self.name, self.row, 0), f"COUNTA({name})>{row}")
            self.skip()
        return name

    def wide_input(self, field: Field) -> None:
        """Draw an input of words, with nothing beside it."""
        self.put(self.row, 1, field.label)
        self._field(2, field, align="left")
        self.skip()

    def charts(self, *charts: Chart, rows: int = 13) -> None:
        """Charts side by side across the page."""
        width = sum(int(w * 7 + 5) for w in self.widths[1:]) // len(charts)
        self.skip()
        for i, chart in enumerate(charts):
            box = {"x_offset": i * width, "width": width - 6, "height": rows * ROW_PIXELS - 4}
            self._charts.append((self.row, chart, box))
        self.row += rows

    def buttons(self, buttons: Sequence[tuple[str, str]]) -> None:
        """A row of (caption, macro) buttons."""
        room = sum(int(width * 7 + 5) for width in self.widths[1:])
        # A long caption gets a wider button, and a short one still has a fair target.
        shares = [max(len(caption), 8) + 4 for caption, _ in buttons]
        left = 0
        for (caption, macro), share in zip(buttons, shares, strict=True):
            pitch = room * share // sum(shares)
            size = {"x_offset": left, "y_offset": 6, "width": pitch - 10, "height": 34}
            self.sheet.insert_button(self.row, 1, {"caption": caption, "macro": macro, **size})
            left += pitch
        self.row += 2

    def lead_with(self, words: Phrase, *macros: str) -> None:
        """Keep the title, some buttons and the workbook's answer in view while the inputs scroll beneath."""
        right = sum(int(width * 7 + 5) for width in self.widths[1 : self.last + 1])
        for i, macro in enumerate(reversed(macros), start=1):
            size = {
                "x_offset": right - i * _BUTTON_PIXELS + 10,
                "y_offset": 8,
                "width": _BUTTON_PIXELS - 10,
                "height": 34,
            }
            self.sheet.insert_button(0, 1, {"caption": self.layout.macros[macro], "macro": macro, **size})
        self.row -= 1
        self.paragraph(words, "answer", lines=3)
        self.alert_when("=alarm_count>0")
        self.sheet.freeze_panes(self.row, 0)

    def finish(self) -> None:
        for row, chart, box in self._charts:
            add_chart(self, row, chart, box)
        for row, height in self._heights.items():
            if height > ROW_POINTS + 1:
                self.sheet.set_row(row, height)
        self.sheet.fit_to_pages(1, self._pages_tall)
        self.sheet.set_h_pagebreaks(self._breaks)
        self.sheet.protect("", dict.fromkeys(_ALLOWED, True))

    def band(self, content: str, style: str) -> None:
        """A row in one style across the page, such as a heading with no gap above it."""
        if style == "heading" and not content.startswith("="):
            self.layout.headings[self.name][self.row] = content
        for column in range(1, self.last + 1):
            self.put(self.row, column, content if column == 1 else None, style)
        self.row += 1

    def input(self, field: Field, note: Words = "") -> None:
        """Draw an input, with its origin and its note, which gives way to any reason or objection."""
        note = note or field.note
        layout, rulebook = self.layout, self.layout.rulebook
        self.line(field.label, field, unit="" if field.beside else field.unit)
        self.row -= 1
        if field.beside:
            self._field(3, field.beside, align="left")
        shows_origin = self.last >= len(INPUT_COLUMNS)
        first = min(5 if shows_origin else 4, self.last)
        if shows_origin and field.role in ("fact", "assumption"):
            origin = Area(self.name, self.row, 4)
            self.put(self.row, 4, f"={rulebook.entry('origin', field.name)}", "note", text_wrap=False, align="center")
            wanted = ",".join(f"{origin.address('$')}={quoted(word)}" for word in (NEEDED, EXAMPLE))
            self.restyle_when(f"=OR({wanted})", origin, {"font_color": WANTED["font_color"], "bold": True})
        reasons = [f"Not used: {rule.because}" for rule in rulebook.unused.get(field.name, ())]
        is_judged = any(objection.at.name == field.name for objection in rulebook.objections)
        if reasons or is_judged:
            layout.noted.add(field.name)
            said = rulebook.entry("note", field.name)
            self._note(first, when(f'{said}=""', note, words_in(said)).formula, field.note, *reasons)
        elif note:
            self._note(first, _content(note), field.note)
        if is_judged:
            red = {"font_color": ALERT["font_color"], "bold": True}
            self.restyle_when(f"={rulebook.entry('alarm', field.name)}=1", Area(self.name, self.row, first), red)
        self.row += 1

    def _note(self, column: int, content: str, *may_say: str) -> None:
        first = min(column, self.last)
        if first < self.last:
            self.sheet.merge_range(self.row, first, self.row, self.last, "", self.layout.format("note"))
        self.put(self.row, first, content, "note", indent=1)
        for words in may_say:
            self.fit(self.row, words, sum(self.widths[first : self.last + 1]) - 2, "note")

    def _field(self, column: int, field: Field, align: str = "right") -> None:
        is_input = self.layout.is_input(field)
        wordy = {"shrink": not field.is_numeric, "indent": int(align == "left")}
        cell_format = self.layout.format("input" if is_input else "result", field.fmt, align=align, **wordy)
        self.put_value(self.row, column, self.layout.value_of(field), cell_format)
        self.name_cell(field.name, column)
        if is_input:
            self.show_state(field, Area(self.name, self.row, column))
        if is_input and (rule := validation_for(field)):
            self.sheet.data_validation(self.row, column, self.row, column, rule)


def _content(words: Words) -> str:
    return words.formula if isinstance(words, Phrase) else words

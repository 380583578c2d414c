"""The hidden run record: a row for each input, and one for each objection to a verdict, in formulas.

``cells/vetting.py`` works out the same things for Run.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from xlcalc.sheets.book import Area, Value
from xlcalc.sheets.cells.history import SAME_WITHIN, Mark
from xlcalc.sheets.declaring.fields import GENERAL, Field
from xlcalc.sheets.declaring.items import Item, Table, cells_of
from xlcalc.sheets.declaring.rules import (
    CONFIRMING,
    ENTERED,
    ESTIMATED,
    EXAMPLE,
    NEEDED,
    NOT_USED,
    STILL_NEEDED,
    Objection,
    lead_cell,
)
from xlcalc.sheets.declaring.sentences import (
    Phrase,
    Words,
    first_of,
    joined,
    quoted,
    sentence,
    shown,
    when,
    words_in,
)
from xlcalc.sheets.declaring.terms import filled
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.listing import as_listed, line_formulas
from xlcalc.sheets.drawing.page import Page

_COLUMNS = {
    "label": "Input",
    "now": "Now",
    "then": "At the last Run",
    "same": "Same",
    "name": "Name",
    "mark": "Marked value",
    "marked": "Marked origin",
    "match": "As marked",
    "unused": "Not used because",
    "needed": "Needed",
    "lacking": "Stops Run",
    "mistyped": "Not a number",
    "origin": "Origin",
    "outdates": "Run must follow",
    "unsettles": "Run uses it",
    "alarm": "Objected to",
    "note": "Said beside it",
    "shown": "Shown as",
    "title": "Listed as",
    "source": "Source",
    "file": "Its data's source",
    "topic": "Listed under",
    "lines": "Lines listed, so far",
    "line": "Its line",
    "needs": "Needed, so far",
    "leftovers": "The example's, so far",
}
_TYPE_AGAIN = "If it is right, type it again in the red box."


@dataclass(frozen=True)
class _Line:
    """One objection, as the sheet holds it."""

    raised: str
    message: Words
    at: str = ""
    hint: str = ""
    box: str = ""


def draw_record(layout: Layout, marks: Mapping[str, Mark]) -> None:
    """Draw this last, once every input, check and objection is known."""
    page = layout.page("Run record", "Inputs at the last Run", (56, *[14] * (len(_COLUMNS) - 1)), hidden=True)
    page.calc("Zero, for the axes of charts", "=0", "chart_zero")
    for label, name, value in (
        ("What to do about old results", "run_advice", "Press Run."),
        ("The last Run simulated (1 = yes)", "run_completed", 0),
        ("The xlcalc of the last Run", "run_version", None),
        ("Checksum of its figures", "run_digest", None),
    ):
        page.put(page.row, 1, label)
        page.put(page.row, 2, value, "result")
        page.name_cell(name, 2)
        page.skip()
    _draw_totals(page)
    _draw_parts(page, layout)
    lines = list(_objections(layout))
    first_objection = page.row + len(layout.rulebook.terms) + 2
    _draw_inputs(page, marks, {f"C{first_objection + i + 1}": line for i, line in enumerate(lines)})
    page.header("Objection", "Raised", "So far")
    for i, line in enumerate(lines):
        raised = f"C{page.row + 1}"
        page.put(page.row, 1, when(f"{raised}=1", line.message).formula)
        page.put(page.row, 2, f"=IF(IFERROR({line.raised},TRUE),1,0)")
        page.put(page.row, 3, f"=D{page.row}+{raised}" if i else f"={raised}")
        page.skip()
    for column, name in enumerate(("text", "raised", "so_far"), start=1):
        layout.define(f"objection_{name}", Area(page.name, first_objection, column, len(lines)))


def _draw_totals(page: Page) -> None:
    # A workbook with nothing to simulate is all live formulas, and is never older than its inputs.
    matters = "run_needed*" if "run_needed" in page.layout.names else ""
    for label, name, formula in (
        ("Inputs changed since the last Run", "changed_input_count", f"{matters}SUM(run_record_unsettles)"),
        ("Of those, ones that only Run can follow", "outdating_input_count", f"{matters}SUM(run_record_outdates)"),
        ("Facts still needed", "needed_input_count", "SUM(run_record_needed)"),
        ("There are no figures yet (1 = yes)", "waiting", "IF(OR(run_completed=0,SUM(run_record_lacking)>0),1,0)"),
        ("Objections to a verdict", "objection_count", "SUM(objection_raised)"),
        ("Of those, other than facts still needed", "alarm_count", "objection_count-INDEX(objection_raised,1)"),
    ):
        page.calc(label, f"={formula}", name)
    for label, name, column in (("Needed", "needed_facts", "needs"), ("The example's", "example_facts", "leftovers")):
        page.calc(label, f"=MID(INDEX(run_record_{column},ROWS(run_record_{column})),3,2000)", name, fmt=GENERAL)
    rulebook = page.layout.rulebook
    vitals = joined("", *(when(rulebook.is_left_over(vital).formula, f", {vital.what}") for vital in rulebook.vitals))
    page.calc("Of those, the vital ones", f"=MID({vitals.expression},3,2000)", "example_vitals", fmt=GENERAL)


def _draw_parts(page: Page, layout: Layout) -> None:
    """``actions/parts.py`` keeps the state. By a part's size as drawn, it tells what the user has added."""
    if not (parts := layout.parts):
        return
    page.header("Part", "Shown", "At the last Run", "Print area", "Rows", "Columns")
    layout.define("parts_shown", Area(page.name, page.row, 1, len(parts), 2))
    layout.define("parts_state", Area(page.name, page.row, 3, len(parts), 4))
    pages = {drawn.name: drawn for drawn in layout.pages}
    for name, condition in parts.items():
        area = layout.names[name]
        for column, value in enumerate((1, None, area.rows, pages[area.sheet].columns_drawn(area)), start=3):
            page.put(page.row, column, value)
        page.calc(name, f"=IF(IFERROR({condition},TRUE),1,0)")


def _objections(layout: Layout) -> Iterator[_Line]:
    """In the order in which the advisor should see to them. The facts still needed come first."""
    yield _Line("needed_input_count>0", sentence(STILL_NEEDED, facts="needed_facts"))
    mistyped = sentence(
        'The input "{label}" holds text, or a number that it does not allow. Type it again.',
        label="INDEX(run_record_label,MATCH(MAX(run_record_mistyped),run_record_mistyped,0))",
    )
    yield _Line("SUM(run_record_mistyped)>0", mistyped)
    rules = layout.rulebook.objections
    yield from (_line(layout, rule, rule.when.formula) for rule in rules if rule.at.name in layout.rulebook.owners)
    outdated = sentence("The figures are older than the inputs. {advice}", advice="run_advice")
    yield _Line("AND(outdating_input_count>0,SUM(run_record_lacking)=0)", outdated)
    yield _Line("AND(run_completed=0,needed_input_count+outdating_input_count=0)", outdated)
    for rule in (rule for rule in rules if rule.at.name not in layout.rulebook.owners):
        yield _line(layout, rule, f"IF(outdating_input_count=0,{rule.when.formula},FALSE)")
    yield from (_Line(condition, words) for condition, words in layout.objections)


def _line(layout: Layout, objection: Objection, raised: str) -> _Line:
    at = objection.at
    figures = {name: shown(amount.formula, field) for name, (amount, field) in objection.figures.items()}
    message = sentence(objection.message, place=layout.place_of(at), **figures)
    if not objection.confirmed_by:
        return _Line(raised, message, at.name, objection.hint)
    box = layout.rulebook.boxes[at.name]
    message = joined(message, " ", sentence(CONFIRMING, box=layout.address_of(box)))
    return _Line(raised, message, at.name, f"{objection.hint} {_TYPE_AGAIN}", box.name)


def _draw_inputs(page: Page, marks: Mapping[str, Mark], objections: Mapping[str, _Line]) -> None:
    layout, rulebook = page.layout, page.layout.rulebook
    page.header(*_COLUMNS.values())
    table = _InputRows(page, objections)
    lines = line_formulas(layout, table.at)
    cells = {cell.name: cell for item in rulebook.inputs for cell in cells_of(item)}
    for name, term in rulebook.terms.items():
        mark, cell = marks.get(name, Mark(None)), cells.get(name)
        values: dict[str, Value] = {"label": _label(cell, rulebook.owners[name]) if cell else name, "name": name}
        values |= {"then": term.evaluate(layout.values), "mark": mark.value, "marked": mark.origin}
        formulas = {"now": term.formula, "match": table.same(name, "mark")}
        formulas |= table.running(name, cell) | lines.get(name, {})
        if cell:
            formulas["same"] = table.same(name, "then")
            formulas |= table.judged(cell, rulebook.owners[name])
            values["source"] = rulebook.owners[name].source
            if cell.in_table and name == lead_cell(rulebook.owners[name]).name and f"{cell.in_table}_source" in cells:
                formulas["file"] = f'{cell.in_table}_source&""'
            is_group = len(rulebook.listed.get(name, ())) > 1
            values["title"] = cell.called.partition(",")[0].capitalize() if is_group else values["label"]
        for column, heading in enumerate(_COLUMNS, start=1):
            if heading in formulas:
                page.put(page.row, column, f"={formulas[heading]}")
            elif values.get(heading) not in (None, ""):
                page.put_value(page.row, column, values[heading], layout.format("plain"))
        page.skip()
    for column, heading in enumerate(_COLUMNS, start=1):
        layout.define(f"run_record_{heading}", Area(page.name, table.first, column, len(rulebook.terms)))


def _beyond_its_range(cell: Field) -> str:
    most = None if cell.is_practically_unbounded else cell.maximum
    bounds = (("<", cell.minimum), ("<=", cell.above), (">", most))
    return "".join(f'+COUNTIF({cell.name},"{sign}"&{limit:G})' for sign, limit in bounds if limit is not None)


def _label(cell: Field, item: Item) -> str:
    """A table's first column stands for the table."""
    return item.label if cell.name == lead_cell(item).name else cell.label


class _InputRows:
    """The formulas of each input's row."""

    def __init__(self, page: Page, objections: Mapping[str, _Line]) -> None:
        self.first = page.row
        self._layout = page.layout
        self._rulebook = page.layout.rulebook
        self._objections = objections

    def same(self, name: str, column: str) -> str:
        now, other = self.at(name, "now"), self.at(name, column)
        is_same = f"IF(ISNUMBER({now}),ABS({now}-{other})<=ABS({now})*{SAME_WITHIN:G},{now}={other})"
        return f"IFERROR(IF(ISBLANK({other}),0,IF({is_same},1,0)),0)"

    def judged(self, cell: Field, item: Item) -> dict[str, str]:
        name, rulebook = cell.name, self._rulebook
        unused, formulas = self.at(name, "unused"), {}
        if rules := rulebook.unused.get(name):
            reason = first_of(*((rule.when.formula, rule.because) for rule in rules))
            formulas["unused"] = f'IFERROR({reason.expression},"")'
        if missing := rulebook.missing(cell):
            formulas["needed"] = f'IFERROR(IF(AND({missing.formula},{unused}=""),1,0),0)'
            if name not in rulebook.needs or rulebook.needs[name].stops_run:
                formulas["lacking"] = self.at(name, "needed")
        if cell.is_numeric and not (isinstance(item, Table) and item.long):
            # Pasting goes round a cell's validation. Run refuses such a number, but formulas would follow it at once.
            beyond = _beyond_its_range(cell) if item.live or item.at_once or cell.at_once else ""
            formulas["mistyped"] = f"COUNTA({name})-COUNT({name}){beyond}"
        if not item.live:
            formulas["unsettles"] = f"1-{self.at(name, 'same')}"
            if not (item.at_once or cell.at_once):
                formulas["outdates"] = f'IF({unused}="",1-{self.at(name, "same")},0)'
        if lines := [raised for raised, line in self._objections.items() if name in (line.at, line.box)]:
            formulas["alarm"] = f"MAX({','.join(lines)})"
        if name in self._layout.noted:
            hints = [(f"{at}=1", line.hint) for at, line in self._objections.items() if line.at == name and line.hint]
            not_used = (f'{unused}<>""', sentence("Not used: {reason}", reason=unused))
            formulas["note"] = first_of(not_used, *hints).expression
        if name == lead_cell(item).name and item.role != "setting":
            formulas["origin"] = self._origin(item).expression
            formulas["shown"] = as_listed(item, rulebook).expression
        return formulas

    def running(self, name: str, cell: Field | None) -> dict[str, str]:
        """Columns that add to the row above, since Excel 2016 cannot join or filter a range."""
        is_first = self._rulebook.rows[name] == 1
        starts = {"needs": '""', "leftovers": '""'}
        formulas = {c: start if is_first else self.at(name, c, -1) for c, start in starts.items()}
        if cell is None:
            return formulas
        item, origin = self._rulebook.owners[name], self.at(name, "origin")
        if self._rulebook.missing(cell):
            entry = sentence(
                ", {fact} ({cell})",
                fact=Phrase(quoted(self._rulebook.name_for(cell))),
                cell=self._layout.address_of(cell),
            )
            formulas["needs"] += "&" + when(f"{self.at(name, 'needed')}=1", entry).expression
        if name == lead_cell(item).name and item.role == "fact":
            so_far, words = formulas["leftovers"], f", {self._rulebook.name_for(item)}"
            # Twelve months share one name, which is listed once.
            is_listed = f'ISNUMBER(FIND({quoted(f"{words},")},{so_far}&","))'
            is_new = f"AND({origin}={quoted(EXAMPLE)},NOT({is_listed}))"
            formulas["leftovers"] += "&" + when(is_new, words).expression
        return formulas

    def _origin(self, item: Item) -> Phrase:
        lead, cells = lead_cell(item), [cell.name for cell in cells_of(item)]

        def span(column: str) -> str:
            return ":".join(dict.fromkeys(self.at(name, column) for name in (cells[0], cells[-1])))

        return first_of(
            (f'{self.at(lead.name, "unused")}<>""', NOT_USED),
            (f"SUM({span('needed')})>0", NEEDED),
            (f"NOT({filled(item).formula})", ESTIMATED if lead.estimated else ""),
            (f"MIN({span('match')})=1", words_in(self.at(lead.name, "marked"))),
            otherwise=ENTERED,
        )

    def at(self, name: str, column: str, offset: int = 0) -> str:
        row = self.first + self._rulebook.rows[name] - 1 + offset
        return Area("", row, list(_COLUMNS).index(column) + 1).address()

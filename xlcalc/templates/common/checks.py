"""The Checks sheet: what holds the verdict back, totals that must tie out, and Run's notes."""

from xlcalc.sheets.book import Area, Book
from xlcalc.sheets.declaring.fields import GENERAL, text
from xlcalc.sheets.declaring.items import Table
from xlcalc.sheets.declaring.sentences import Phrase, first_of, joined, on_error, sentence, when, words_in
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.page import Calc, Page

RUN_NOTES = Table("run_notes", "Notes from the last Run", (text("text", "Note"),), rows=40)
RUN_OBJECTIONS = Table("run_objections", "Objections from the last Run", (text("text", "Objection"),), 5, since=2)
NO_FIGURES = "There are no figures yet. The Summary says what is needed."
OUTDATED_OR_TYPED_OVER = "The figures are older than the inputs, or a formula was typed over."
"""The fix for a check against Run's results. It does not say "press Run", since the client's copy has none."""
STATUS = words_in('status_line&""')
"""A client's PDF may empty that cell, and a bare reference to it would then show 0."""
_FAILS = "Fails"
_NOTES_PRINTED_IN_FULL = 8
_OBJECTIONS_LISTED = 5


def draw_status(page: Page, lines: int = 1) -> None:
    """The line under a sheet's answer, which turns red when the figures cannot be trusted."""
    page.paragraph(STATUS, "status", lines=lines)
    page.alert_when("=alarm_count>0")


def objection(number: int) -> Phrase:
    """One of the objections to a verdict, counted from 1, or nothing if there are fewer."""
    return on_error(words_in(f"INDEX(objection_text,MATCH({number},objection_so_far,0))"), "")


def draw_checks(layout: Layout) -> None:
    page = layout.page("Checks", "Checks", (50, 17, 17, 30))
    page.heading("What holds the verdict back")
    page.paragraph(when("objection_count=0", "Nothing.", objection(1)), "listed", lines=3)
    for number in range(2, _OBJECTIONS_LISTED + 1):
        page.paragraph(objection(number), "listed", lines=2)
    _draw_tests(page)
    _draw_notes(page)
    _draw_statuses(page)


def failed_checks(book: Book) -> list[str]:
    """Each line of the Checks sheet that fails, with its fix."""
    area = book.names().get("check_lines")
    if area is None:
        return []
    return [
        f"{area.cell(i, 1)} ({row[0]}) fails. {next(filter(None, row[2:]), '')}"
        for i, row in enumerate(book.read(area))
        if _FAILS in row
    ]


def _draw_tests(page: Page) -> None:
    layout = page.layout
    fix = "Press Check workbook to find the cell."
    layout.check("Every numeric input holds an allowed number", "SUM(run_record_mistyped)=0", fix, waits=False)
    page.heading("Does it add up?")
    first = page.row
    for number, check in enumerate(layout.checks, start=1):
        result, fails = when(f"IFERROR({check.condition},FALSE)", "OK", _FAILS), f'$C${page.row + 1}="{_FAILS}"'
        if check.compares:
            result = when(f"ISNUMBER({check.compares})", result, "not compared")
        page.line(check.label, Calc((when("waiting=1", "–", result) if check.waits else result).formula, GENERAL))
        page.sheet.merge_range(page.row - 1, 3, page.row - 1, 4, "", layout.format("note", indent=1))
        page.put(page.row - 1, 3, when(fails, check.fix).formula, "note", indent=1)
        page.fit(page.row - 1, check.fix, sum(page.widths[3:]) - 2, "note")
        page.alert_when(f"={fails}")
        cell = f"INDEX(check_results,{number})"
        place = Phrase(f'"{page.name}!"&ADDRESS(ROW({cell}),COLUMN({cell}),4)')
        said = joined(place, f" ({check.label}) fails. {check.fix}")
        layout.withhold_when(f'{cell}="{_FAILS}"', said)
    layout.define("check_lines", Area(page.name, first, 1, page.row - first, page.last))
    layout.define("check_results", Area(page.name, first, 2, page.row - first))
    failing = Calc(f'=COUNTIF(check_results,"{_FAILS}")', name="failed_check_count")
    page.line("Checks that fail", failing, total=True)


def _draw_notes(page: Page) -> None:
    page.heading(RUN_NOTES.label)
    _draw_list(page, RUN_NOTES)
    page.sheet.print_area(0, 0, page.row - RUN_NOTES.rows + _NOTES_PRINTED_IN_FULL, page.last)
    page.heading(RUN_OBJECTIONS.label)
    name = _draw_list(page, RUN_OBJECTIONS)
    for row in range(1, RUN_OBJECTIONS.rows + 1):
        cell = f"INDEX({name},{row})"
        page.layout.withhold_when(f'AND(outdating_input_count=0,{cell}<>"")', words_in(cell))


def _draw_list(page: Page, table: Table) -> str:
    return page.sentences(table, [3 if i < _NOTES_PRINTED_IN_FULL else 2 for i in range(table.rows)])


def _draw_statuses(page: Page) -> None:
    page.heading("What the other sheets say of this")
    page.calc("Notes left by Run", "=COUNTA(run_notes_text)", "run_note_count")
    checks = first_of(("failed_check_count>0", "A check fails."), ("waiting=1", ""), otherwise="All checks pass.")
    page.paragraph(checks, "status", "checks_status", 1)
    advice = Phrase("LOWER(LEFT(run_advice,1))&MID(run_advice,2,200)")
    run = first_of(
        ("outdating_input_count>0", sentence("Inputs have changed since the last Run: {advice}", advice=advice)),
        (
            "changed_input_count>0",
            sentence("Inputs have changed, and the money follows. To update the risk, {advice}", advice=advice),
        ),
        ("run_note_count>0", "The last Run is up to date. Read its notes on the Checks sheet."),
        otherwise="The last Run is up to date.",
    )
    page.paragraph(run, "status", "run_status", 1)
    status = first_of(
        ("outdating_input_count>0", words_in("run_status")),
        ("alarm_count>0", "Do not rely on these figures yet. The Checks sheet says why."),
        ("AND(waiting=1,needed_input_count>0)", ""),
        otherwise=sentence("{checks} {run}", checks="checks_status", run="run_status"),
    )
    page.paragraph(status, "status", "status_line", 1)

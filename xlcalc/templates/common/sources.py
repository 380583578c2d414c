"""The Sources sheet, which ends the client's report: every caution, and each figure in use with where it came from."""

import re
from collections.abc import Sequence

from xlcalc.sheets.book import Area, Book
from xlcalc.sheets.declaring.fields import text
from xlcalc.sheets.declaring.items import Table
from xlcalc.sheets.declaring.rules import DEFAULT, ENTERED, ESTIMATED, EXAMPLE, IMPORTED
from xlcalc.sheets.declaring.sentences import Phrase, first_of, quoted, when, words_in
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.listing import by_topic
from xlcalc.sheets.drawing.page import Page
from xlcalc.sheets.drawing.styles import BRAND, RULE

RUN_CAUTIONS = Table("run_cautions", "Cautions", (text("text", "Caution"),), 12, since=2)
SOURCE_LINES = "sources_rows"
_CELL = re.compile(r"(?:'[^']+'|\w+)![A-Z]+\d+ \(((?:[^()]|\([^()]*\))+)\)")
_CELL_IN_BRACKETS = re.compile(r" \((?:'[^']+'|\w+)![A-Z]+\d+\)")
_FOR_THE_ADVISOR = re.compile(r"![A-Z]+\d|\b[Pp]ress (Run|Get|Import|Check)\b|^Run |, and Run |\bChecks sheet")
_SENTENCE_END = re.compile(r"(?<=[.?]) +(?=[A-Z\d'\"])")
_ROW_POINTS = 12.5


def for_the_client(cautions: Sequence[str]) -> list[str]:
    """Name each input in words alone. A cell's address means nothing on paper."""
    return [_CELL.sub(r'"\1"', caution) for caution in cautions]


def on_paper(objections: str) -> str:
    """Say why there is no verdict, without the sentences that send the advisor to a cell or a button."""
    said = _CELL_IN_BRACKETS.sub("", for_the_client([objections])[0])
    return " ".join(each for each in _SENTENCE_END.split(said) if not _FOR_THE_ADVISOR.search(each))


def heading_rows(book: Book) -> list[int]:
    """Return the rows in which the list of assumptions now has a heading."""
    if (lines := book.names().get(SOURCE_LINES)) is None:
        return []
    return [row for row, (found,) in enumerate(book.read(lines), lines.row) if isinstance(found, float) and found < 0]


def draw_sources(layout: Layout) -> None:
    page = layout.page("Sources", "Cautions and assumptions", (31, 24, 9, 45))
    _draw_cautions(page)
    page.heading("Assumptions, and where each came from")
    for line in layout.provenance:
        with page.part(f'{line}<>""'):
            page.span(page.row, 1, page.last, words_in(f'{line}&""'), "listed", font_size=9)
            page.fit(page.row, "", 0, "note", lines=2)
            page.skip()
    page.paragraph("What is not listed is 0, is not used, or is worked out from the rest.", "status", "sources_note")
    for column, title in enumerate(("Input", "Figure", "From", "Source"), start=1):
        page.header_cell(page.row, column, title, "left")
    page.sheet.repeat_rows(page.row)
    page.skip()
    page.sheet.set_column(page.last + 1, page.last + 1, None, None, {"hidden": True})
    lines = Area(page.name, page.row, 1, len(layout.rulebook.listed) + len(by_topic(layout)), page.last)
    layout.define(SOURCE_LINES, Area(page.name, page.row, page.last + 1, lines.rows))
    layout.define("sources_origins", Area(page.name, page.row, 3, lines.rows))
    is_heading = f"=${Area(page.name, page.row, page.last + 1).address()}<0"
    page.restyle_when(is_heading, lines, {"bold": True, "font_color": BRAND, "top": 1, "top_color": RULE})
    for number in range(1, lines.rows + 1):
        _draw_line(page, number)
    page.sheet.print_area(0, 0, page.row - 1, page.last)


def _draw_line(page: Page, number: int) -> None:
    """A hidden cell finds the line's row of the run record. It is negative for a heading, and 0 past the end."""
    found, origin = (Area(page.name, page.row, column).address() for column in (page.last + 1, 3))
    own, beneath = (f"MATCH({line},run_record_line,0)" for line in (number, number + 1))
    page.put(page.row, page.last + 1, f"=IFERROR({own},IFERROR(-{beneath},0))")
    source = first_of(
        (f'{_entry("file", found).expression}<>""', _entry("file", found)),
        (f"{origin}={quoted(DEFAULT)}", _entry("source", found)),
        (f"{origin}={quoted(ENTERED)}", "Entered for this client"),
        (f"{origin}={quoted(EXAMPLE)}", "Left from the example that this workbook started with"),
        (f"{origin}={quoted(IMPORTED)}", "Read from a data file"),
        (f"{origin}={quoted(ESTIMATED)}", "From the place, a tax preset or the other inputs"),
    )
    heading = when(f"{found}<0", _entry("topic", f"-{found}"))
    cells = (_entry("title", found), _entry("shown", found), _entry("origin", found), source)
    for column, words in enumerate(cells, start=1):
        formula = when(f"{found}>0", words, heading if column == 1 else "").formula
        page.put(page.row, column, formula, font_size=9, shrink=True, indent=int(column > 1))
    page.sheet.set_row(page.row, _ROW_POINTS)
    page.skip()


def _draw_cautions(page: Page) -> None:
    page.heading(RUN_CAUTIONS.label)
    name = RUN_CAUTIONS.name_of(RUN_CAUTIONS.fields[0])
    with page.part(f"COUNTA({name})=0"):
        page.paragraph(when("waiting=1", "None.", "The study raised none."), lines=1)
    page.sentences(RUN_CAUTIONS, [3] * RUN_CAUTIONS.rows, style="listed")


def _entry(column: str, row: str) -> Phrase:
    return words_in(f'INDEX(run_record_{column},{row})&""')

"""The client copy: an .xlsx without macros, or a PDF drawn by the installed spreadsheet program."""

import subprocess
import sys
import tempfile
from datetime import date
from pathlib import Path

from udfs.closed.book import FileBook
from udfs.closed.client_copy import hide_sheets, hide_unlisted_rows, move_to_front, sheets_holding, strip_xlcalc
from udfs.closed.files import replace_file
from udfs.closed.fitting import fit_rows
from udfs.closed.printing import drop_empty_layers, fit_on_two_pages, print_down_to, set_up_pages
from udfs.excel.automation import own_excel
from udfs.libreoffice.program import find_program, office_environment
from xlcalc.actions.checking import failing_cells
from xlcalc.actions.parts import show_used_parts
from xlcalc.errors import FileError, XlcalcError
from xlcalc.sheets.book import Block, read_cell
from xlcalc.sheets.declaring.items import Table
from xlcalc.sheets.template import Template
from xlcalc.templates.catalog import template_of
from xlcalc.templates.common.checks import failed_checks
from xlcalc.templates.common.client import NAME
from xlcalc.templates.common.report import PAPER, REPORT_DATE
from xlcalc.templates.common.sources import SOURCE_LINES, heading_rows, on_paper

# Sheets are known by a defined name on them, because users rename sheets.
_FOR_THE_ADVISOR = ("functions_note",)
_RECORDS = ("wind_data", "reference_data", "sun_data", "load_data")
_NOT_FOR_PRINT = ("template_name", "turbine_names", "pasted_curve", *_RECORDS)
_SOURCES = "sources_note"
_FIRST = ("headline", "budget_headline")
_NO_RUN_BUTTON = "Ask your advisor to run the study again."
_PATIENCE_SECONDS = 300


def export(workbook: bytes, out: Path, full: bool = False) -> list[str]:
    """Write the copy, and return what the advisor should know before handing it over.

    A PDF holds the report alone, unless it is ``full``. Format 1 has no report, and is always printed in full.
    """
    kind = out.suffix.lower()
    if kind not in (".xlsx", ".pdf"):
        raise FileError(f'{out.name} must end in ".xlsx" or ".pdf".')
    book = FileBook(workbook)
    template = template_of(book)
    today = date.today()
    day = _label(book, REPORT_DATE.name) or f"{today.day} {today:%B %Y}"
    words = {"run_advice": _NO_RUN_BUTTON, REPORT_DATE.name: day}
    book.write([Block(book.names()[name].cell(), [[said]]) for name, said in words.items() if name in book.names()])
    book.recalculate()
    warnings = [*_missing_verdict(book), *failed_checks(book), *failing_cells(book)[:5]]
    if "changed_input_count" in book.names() and read_cell(book, book.names()["changed_input_count"]):
        warnings.append("Inputs have changed since the last Run, and the copy says so. Run, then make the copy again.")
    warnings += show_used_parts(book, hide_again=True)
    strip_xlcalc(book)
    for name in reversed(_FIRST):
        move_to_front(book, name)
    hidden = sheets_holding(book, _FOR_THE_ADVISOR + (_not_for_print(book, template) if kind == ".pdf" else ()))
    if kind == ".pdf" and _SOURCES in book.names():
        report = _finish_report(book, template, hidden)
        hidden = hidden - report if full else set(book.sheet_parts) - report
    footer = ". ".join(filter(None, (day, _label(book, NAME.name))))
    printed = sorted(set(book.sheet_parts) - hidden - sheets_holding(book, _RECORDS))
    set_up_pages(book, printed, _label(book, PAPER.name), footer)
    hide_sheets(book, hidden)
    replace_file(out, to_pdf(book.to_bytes()) if kind == ".pdf" else book.to_bytes())
    return warnings


def _finish_report(book: FileBook, template: Template, unprinted: set[str]) -> set[str]:
    """Make the report fit for paper, and return its sheets."""
    names = book.names()
    if read_cell(book, names["objection_count"]):
        said = {names[name]: read_cell(book, names[name]) for name in (*_FIRST, "status_line") if name in names}
        book.write([Block(cell, [[on_paper(words)]]) for cell, words in said.items() if isinstance(words, str)])
        book.recalculate()
    # A farm with no study has only its budget to show.
    budget = sheets_holding(book, ["budget_headline"]) - unprinted
    report = budget if read_cell(book, names["waiting"]) else sheets_holding(book, template.report) - unprinted
    if report:
        report.add(names[_SOURCES].sheet)
    else:
        print_down_to(book, names["headline"])
        report = {names["headline"].sheet}
    hide_unlisted_rows(book, SOURCE_LINES)
    for sheet in report:
        fit_rows(book, sheet)
    fit_on_two_pages(book, names[_SOURCES].sheet, _label(book, PAPER.name), heading_rows(book))
    drop_empty_layers(book)
    return report


def _label(book: FileBook, name: str) -> str | None:
    held = read_cell(book, book.names()[name]) if name in book.names() else None
    return None if held is None else f"{held:.15g}" if isinstance(held, float) else str(held)


def _missing_verdict(book: FileBook) -> list[str]:
    names = book.names()
    if "alarm_count" in names and (read_cell(book, names["alarm_count"]) or _has_no_figures(book)):
        return [f"The copy gives no answer. It says: {read_cell(book, names['headline'])}"]
    return []


def _has_no_figures(book: FileBook) -> bool:
    names = book.names()
    return bool(read_cell(book, names["waiting"])) and not (
        "budget_ready" in names and read_cell(book, names["budget_ready"])
    )


def _not_for_print(book: FileBook, template: Template) -> tuple[str, ...]:
    """Sheets of raw data, and those that hold only empty tables."""
    names = book.names()
    tables: dict[str, list[str]] = {}
    for item in (*template.inputs, *template.results):
        name = item.name_of(item.fields[0]) if isinstance(item, Table) else item.name
        if name in names:
            filled = not isinstance(item, Table) or book.read(names.get(item.name, names[name]))
            tables.setdefault(names[name].sheet, []).append("" if filled else name)
    empty = [found[0] for found in tables.values() if all(found)]
    no_wind = "wind_data" in names and not book.read(names["wind_data"])
    return (*_NOT_FOR_PRINT, *template.unprinted(book), *empty, *["resource_hours"] * no_wind)


def to_pdf(workbook: bytes, suffix: str = ".xlsx") -> bytes:
    """Every visible sheet, as it prints."""
    with tempfile.TemporaryDirectory() as folder:
        source, pdf = Path(folder) / f"Client copy{suffix}", Path(folder) / "Client copy.pdf"
        source.write_bytes(workbook)
        if soffice := find_program("soffice"):
            _print_with_libreoffice(soffice, source)
        elif sys.platform in ("win32", "darwin"):
            _print_with_excel(source, pdf)
        if not pdf.exists():
            raise XlcalcError("A PDF needs a working Excel or LibreOffice on this computer. Export an .xlsx instead.")
        return pdf.read_bytes()


def _print_with_libreoffice(soffice: Path, source: Path) -> None:
    # With a profile of its own, this neither disturbs nor waits for a LibreOffice that is open.
    profile = f"-env:UserInstallation={(source.parent / 'profile').as_uri()}"
    command = [str(soffice), profile, "--headless", "--convert-to", "pdf", "--outdir", str(source.parent), str(source)]
    try:
        subprocess.run(
            command, env=office_environment(), stdin=subprocess.DEVNULL, capture_output=True, timeout=_PATIENCE_SECONDS
        )
    except subprocess.TimeoutExpired as error:
        raise XlcalcError("LibreOffice did not finish the PDF. Export an .xlsx and print that.") from error


def _print_with_excel(source: Path, pdf: Path) -> None:
    try:
        with own_excel(visible=False) as excel, excel.books.open(source) as workbook:
            workbook.to_pdf(pdf)
    except Exception as error:  # Each system's automation has errors of its own.
        raise XlcalcError(f"Excel could not make the PDF ({error}). Export an .xlsx and print that.") from error

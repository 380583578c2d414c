"""What the buttons do, in any live host."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from udfs.closed.files import create_file
from udfs.exporting import export
from xlcalc.actions.checking import check_workbook, still_needed
from xlcalc.actions.running import run_workbook
from xlcalc.errors import Cancelled, FileError, InputError, XlcalcError
from xlcalc.log import STOPS, explain
from xlcalc.readers.options import Options, QuestionError, either
from xlcalc.sheets.book import Book
from xlcalc.templates.catalog import template_of

if TYPE_CHECKING:
    from xlcalc.places import Place
    from xlcalc.weather.request import Request

_MOST_LINES_SHOWN = 12


class Dialogs(Protocol):
    """How a button talks to the advisor. A cancelled dialog gives nothing."""

    def progress(self, text: str) -> None:
        """Show what is being done. Raises ``Cancelled`` if the advisor has asked for that."""

    def show(self, text: str, failed: bool) -> None: ...

    def ask(self, question: str) -> str: ...

    def choose_files(self, title: str) -> list[Path]: ...

    def choose_save_path(self, title: str, suggested_name: str) -> Path | None: ...


@dataclass(frozen=True)
class Button:
    name: str
    caption: str
    tip: str
    action: Callable[[Book, Dialogs], str]
    """Returns the message to show, or "" for none."""

    @property
    def macro(self) -> str:
        """The macro in a template that presses it."""
        return "Xlcalc" + self.name.title().replace("_", "")


def _import_data(book: Book, dialogs: Dialogs) -> str:
    from xlcalc.actions.importing import import_files  # Slow to import, and no other button needs it.

    paths = dialogs.choose_files("Choose weather, load, power-curve or table files")
    options = Options(interactive=True)
    while paths:
        try:
            report = import_files(book, paths, options, dialogs.progress)
        except QuestionError as question:
            if not (answered := _answered(question, options, dialogs)):
                return "Nothing was imported."
            options = answered
        else:
            return _listing(" ".join([*report.done, "Press Run to update the results."]), report.warnings)
    return ""


def _answered(question: QuestionError, options: Options, dialogs: Dialogs) -> Options | None:
    problem = question.problem
    while typed := dialogs.ask(f"{problem}\n\nType {either(question.answers)}.").strip(' "'):
        try:
            return options.answered(question.option, typed)
        except InputError:
            problem = f'"{typed}" is not an answer that xlcalc can use. {question.problem}'
    return None


def _get_weather(book: Book, dialogs: Dialogs) -> str:
    from xlcalc.actions.getting_weather import NoPlaceError, get_weather
    from xlcalc.weather.cache import has_consent, remember_consent

    def before_sending(request: "Request", place: "Place") -> None:
        if not has_consent(request):
            question = f"The place is {place.name}. {request.disclosure}\n\nType yes to agree, now and in future."
            if dialogs.ask(question).strip(' ".').lower() not in ("yes", "y"):
                raise _RefusedError
            remember_consent(request)

    typed = None
    while True:
        try:
            report = get_weather(book, before_sending, typed, progress=dialogs.progress)
        except NoPlaceError as error:
            if not (typed := dialogs.ask(f"{error}\n\nType the place.").strip(' "')):
                return f"{error} Nothing was changed."
        except _RefusedError:
            return "Nothing was sent, and nothing was changed. Import data reads a weather file instead."
        else:
            return _listing(" ".join([*report.done, "Press Run to update the results."]), report.warnings)


class _RefusedError(Exception):
    """The advisor did not agree to send the coordinates."""


def _run(book: Book, dialogs: Dialogs) -> str:
    report = run_workbook(book, dialogs.progress)
    return _listing(report.headline, [warning for warning in report.warnings if warning not in report.headline])


def _check(book: Book, dialogs: Dialogs) -> str:
    dialogs.progress("Checking the workbook")
    problems = check_workbook(book)
    if problems:
        return _listing("These need attention:", problems)
    return f"No problems found. {still_needed(book)}".strip()


def _client_copy(book: Book, dialogs: Dialogs) -> str:
    out = dialogs.choose_save_path("Save the report as .pdf, or the workbook as .xlsx", "Client copy.pdf")
    if out is None:
        return ""
    out = out if out.suffix else out.with_suffix(".pdf")
    dialogs.progress("Making the client copy")
    warnings = export(_snapshot(book), out)
    return _listing(f"Saved {out}", warnings)


def _upgrade(book: Book, dialogs: Dialogs) -> str:
    from udfs import upgrading  # It draws workbooks, which hold these buttons.

    template = template_of(book)
    out = dialogs.choose_save_path("Save the upgraded workbook under a new name", f"Upgraded {template.name}.xlsm")
    if out is None:
        return ""
    out = upgrading.new_workbook_path(out)
    dialogs.progress("Reading the workbook")
    upgraded = upgrading.upgrade(_snapshot(book), dialogs.progress)
    create_file(out, upgraded.data)
    lead = f"Saved {out}. Open it, and go on there: this workbook is unchanged. {upgraded.figures}"
    warnings = upgraded.warnings()
    if len(warnings) > _MOST_LINES_SHOWN:
        with suppress(FileError):
            create_file(listing := out.with_suffix(".txt"), "\n".join([*warnings, ""]).encode("utf-8-sig"))
            lead += f" The whole of this list is in {listing.name}, beside it."
    return _listing(f"{lead}\n\n{upgraded.headline}".strip(), warnings)


def _snapshot(book: Book) -> bytes:
    """The workbook as it stands, with changes that are not yet saved."""
    book.recalculate()
    with tempfile.TemporaryDirectory() as folder:
        book.save_copy(snapshot := Path(folder) / "snapshot.xlsm")
        return snapshot.read_bytes()


def _listing(lead: str, lines: Sequence[str]) -> str:
    more = len(lines) - _MOST_LINES_SHOWN
    rest = [f"There are {more:,} more."] if more > 0 else []
    return "\n\n".join([lead, *lines[:_MOST_LINES_SHOWN], *rest])


BUTTONS = {
    button.name: button
    for button in (
        Button("get_weather", "Get weather", "Fetch ten years of wind and sun for the place, from NASA.", _get_weather),
        Button("import_data", "Import data", "Read weather, load, power-curve or table files.", _import_data),
        Button("run", "Run", "Simulate, and write the results into this workbook.", _run),
        Button("check", "Check workbook", "List each bad input and failing cell, with its fix.", _check),
        Button(
            "client_copy", "Client copy", "Save the client's report as a PDF, or a copy without macros.", _client_copy
        ),
        Button("upgrade", "Upgrade", "Save a copy in the newest format, with your inputs and own sheets.", _upgrade),
    )
}


def press(name: str, book: Book, dialogs: Dialogs) -> None:
    """Press a button and show how it went. It never raises."""
    message = ""
    with reporting(dialogs, f"Button {name}"):
        if name not in BUTTONS:
            raise XlcalcError("This button needs a newer xlcalc. Upgrade it by running its installer again.")
        message = BUTTONS[name].action(book, dialogs)
    if message:
        dialogs.show(message, False)


@contextmanager
def reporting(dialogs: Dialogs, where: str) -> Iterator[None]:
    """Turn a failure or a cancellation into a message. ``where`` names the button for the log."""
    try:
        yield
    except Cancelled:
        dialogs.show("Cancelled. Nothing was changed.", False)
    except STOPS:
        raise
    except BaseException as error:  # The advisor must see a message, whatever went wrong.
        dialogs.show(explain(error, where), True)

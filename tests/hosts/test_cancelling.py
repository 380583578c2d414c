"""A button or a command that is cancelled changes nothing."""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from itertools import count
from types import SimpleNamespace

import pytest

from benchmarks.scale import sites
from tests.excel.model import Model
from tests.support.books import enter, put, value
from udfs.buttons import press
from udfs.closed.book import FileBook
from udfs.excel import cancelling
from udfs.excel.actions import perform
from udfs.libreoffice.book import OfficeDialogs
from udfs.libreoffice.new import make_new
from xlcalc.templates.catalog import TEMPLATE_NAMES

CANCELLED = "Cancelled. Nothing was changed."


class Advisor(OfficeDialogs):
    """Answers as LibreOffice's extension would, and cancels at one report of progress."""

    def __init__(self, cancel_at, path=None):
        super().__init__(SimpleNamespace(call=self._answer))
        self.cancel_at, self.path, self.reports, self.shown = cancel_at, path, 0, []

    def _answer(self, call, *arguments):
        if call == "progress":
            self.reports += 1
            return self.reports == self.cancel_at
        if call == "show":
            self.shown.append(arguments[0])
        return [str(self.path)]


def spy_on_writes(book, advisor):
    """A list that gets the number of reports so far, at each write."""
    at, write = [], book.write
    book.write = lambda blocks: (at.append(advisor.reports), write(blocks))
    return at


@pytest.mark.parametrize("template", TEMPLATE_NAMES)
def test_run_cannot_be_cancelled_once_it_has_written(built, template):
    book, advisor = FileBook(built(template)), Advisor(None)
    writes = spy_on_writes(book, advisor)
    press("run", book, advisor)
    assert set(writes) == {advisor.reports}


def test_a_search_is_cancelled_in_its_middle(built):
    book, advisor = FileBook(built("sites")), Advisor(3)
    writes = spy_on_writes(book, advisor)
    press("run", book, advisor)
    assert (advisor.shown, advisor.reports, writes) == ([CANCELLED], 3, [])


def test_import_data_can_be_cancelled_at_every_report(built, tmp_path):
    data = tmp_path / "mast.csv"
    data.write_text("\n".join(["time,wind speed 30 m (m/s)", *(f"2023-03-15 {h:02}:00,{h % 9}" for h in range(24))]))
    book = FileBook(built("farm"))
    for report in count(1):
        writes = spy_on_writes(book, advisor := Advisor(report, data))
        press("import_data", book, advisor)
        if advisor.reports < report:
            break
        assert (advisor.shown, writes) == ([CANCELLED], [])
    assert report > 2
    assert writes


@pytest.mark.parametrize(("button", "name"), [("client_copy", "copy.xlsx"), ("upgrade", "new.xlsm")])
def test_a_cancelled_copy_leaves_no_file(released, tmp_path, button, name):
    press(button, FileBook(released("farm-1")), advisor := Advisor(1, tmp_path / name))
    assert (advisor.shown, list(tmp_path.iterdir())) == ([CANCELLED], [])


def test_a_cancelled_new_leaves_no_file(tmp_path):
    assert make_new("farm:blank", advisor := Advisor(2, tmp_path / "new.xlsm")) == ""
    assert (advisor.shown, list(tmp_path.iterdir())) == ([CANCELLED], [])


@pytest.mark.parametrize("mac", [False, True])
def test_in_a_model_of_excel(workbook, tmp_path, monkeypatch, mac):
    model = Model(mac=mac)
    # The model can take minutes to read the farm's formulas. Any Run that ends writes its version.
    book = model.open(path := workbook("community"))
    put(book, "run_version", 1.0)
    monkeypatch.setattr(cancelling, "user_cache_path", lambda *_, **__: tmp_path)
    if mac:
        model.answers += [7, 6]  # No, then yes.
        cancelling.offer_to_cancel(model.excel)
        assert not cancelling.is_cancelled(model.excel)
        cancelling.offer_to_cancel(model.excel)
    else:
        monkeypatch.setattr(cancelling, "_escape_is_held", lambda _: True)
    perform(model.excel, "run", path.name)
    assert (model.messages[-1], value(book, "run_version"), model.app.api.StatusBar) == (CANCELLED, 1, False)
    cancelling.forget_cancellation()
    assert not mac or not cancelling.is_cancelled(model.excel)


def test_libreoffice_shows_cancel_after_a_second_and_locks_the_document_meanwhile(office):
    seen = office.open().script(
        "import time\n"
        "from extension.progress import Progress\n"
        "window = doc.CurrentController.Frame.ContainerWindow\n"
        "window.setVisible(True)\n"
        "progress = Progress(context, doc.CurrentController.Frame)\n"
        "result = [progress.report('Starting'), window.isEnabled()]\n"
        "time.sleep(1.1)\n"
        "result += [progress.report('Searching'), window.isEnabled()]\n"
        "progress._dialog.getControl('cancel').AccessibleContext.doAccessibleAction(0)\n"
        "result.append(any(progress.report('Searching') or time.sleep(0.1) for _ in range(50)))\n"
        "progress.close()\n"
        "result.append(window.isEnabled())"
    )
    assert seen == [False, True, False, False, True, True]


def test_ctrl_c_that_a_library_turns_into_its_own_error_is_not_called_a_fault(workbook):
    code = """
import signal, xlcalc.actions.running as running, xlcalc.cli
def interrupted(*_):
    try:
        signal.raise_signal(signal.SIGINT)
    except KeyboardInterrupt:
        raise SystemError("returned a result with an exception set") from None
running.record_of_inputs = interrupted
xlcalc.cli.main()
"""
    done = subprocess.run([sys.executable, "-c", code, "run", workbook("community")], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no process groups to signal")
def test_ctrl_c_in_a_long_search_leaves_the_file_as_it_was(built, tmp_path):
    book = FileBook(built("sites"))
    enter(book, **sites(10) | {"time_limit_seconds": 600})
    book.save_copy(path := tmp_path / "many.xlsm")
    before = path.read_bytes()
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "xlcalc.cli", "run", path]
    with subprocess.Popen(command, stderr=terminal, env=os.environ | {"TERM": "xterm"}, start_new_session=True) as run:
        os.close(terminal)
        shown = b""
        while b"of the time allowed" not in shown:
            shown += os.read(screen, 10_000)
        os.killpg(run.pid, signal.SIGINT)
        with suppress(OSError):  # The terminal closes with the command.
            while more := os.read(screen, 10_000):
                shown += more
    os.close(screen)
    assert (run.returncode, b"Traceback" in shown) == (130, False), shown[-600:]
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], before)

"""A real, headless LibreOffice with xlcalc installed in a scratch profile."""

import os
import secrets
import shutil
import signal
import subprocess
import sys
from ast import literal_eval
from contextlib import suppress
from pathlib import Path

from udfs.buttons import BUTTONS
from udfs.libreoffice.book import OfficeBook
from udfs.libreoffice.extension.channel import Channel
from udfs.libreoffice.installing import install_extension
from udfs.libreoffice.program import find_program, office_environment
from udfs.shim import MODULE_NAME
from xlcalc.sheets.book import Area, Block, read_cell

FILTERS = {
    ".xlsm": "Calc MS Excel 2007 VBA XML",
    ".xlsx": "Calc MS Excel 2007 XML",
    ".ods": "calc8",
    ".pdf": "calc_pdf_Export",
    ".html": "HTML (StarCalc)",
}


def uno_python():
    """A Python that can talk to LibreOffice, or None."""
    if find_program("soffice"):
        for python in filter(None, (find_program("python"), shutil.which("/usr/bin/python3"), sys.executable)):
            if subprocess.run([python, "-c", "import uno"], capture_output=True).returncode == 0:
                return python
    return None


def profile_options(folder):
    """Keep the profile, and root's extensions for all users, inside the folder."""
    return [
        f"-env:UserInstallation={folder.as_uri()}",
        f"-env:UNO_SHARED_PACKAGES_CACHE={(folder / 'shared').as_uri()}",
    ]


def trust_folder(profile, folder):
    """Give a profile the settings that Macro Security > Trusted Sources would save."""
    (profile / "user").mkdir(parents=True, exist_ok=True)
    (profile / "user" / "registrymodifications.xcu").write_text(
        '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
        '<item oor:path="/org.openoffice.Office.Common/Security/Scripting"><prop oor:name="SecureURL" oor:op="fuse">'
        f"<value><it>{folder.as_uri()}</it></value></prop></item></oor:items>"
    )


class Office:
    """Holds one open document at a time. ``book`` is its ``Book``."""

    def __init__(self, folder, install=True):
        folder.mkdir(exist_ok=True)
        if install:
            install_extension(profile_options(folder))
        pipe = f"xlcalc{secrets.token_hex(6)}"
        self.log = folder / "log.txt"
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                [
                    find_program("soffice"),
                    *profile_options(folder),
                    "--headless",
                    "--norestore",
                    f"--accept=pipe,name={pipe};urp;",
                ],
                env=office_environment(),
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        driver = [uno_python(), Path(__file__).with_name("office_driver.py"), pipe]
        self._driver = subprocess.Popen(driver, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._channel = Channel(self._driver.stdout, self._driver.stdin, {})
        self._book = None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._driver.communicate(timeout=60)
        try:
            self.process.wait(20)
        finally:
            with suppress(ProcessLookupError, AttributeError):
                os.killpg(self.process.pid, signal.SIGKILL)

    @property
    def book(self):
        """Kept until a script may have moved the defined names, which are slow to list from outside."""
        self._book = self._book or OfficeBook(self._channel)
        return self._book

    def open(self, path=None, macros=True, shown=False):
        """Open a file, or a blank document. One that is shown is painted as on a screen, and prints no messages."""
        self._book = None
        self._channel.call("load", path.resolve().as_uri() if path else "private:factory/scalc", macros, shown)
        return self

    def close(self):
        self._channel.call("close")

    def script(self, code):
        """Run UNO code with ``doc``, ``context`` and ``options`` in scope, and return its ``result``."""
        self._book = None
        return self._channel.call("script", code)

    def set(self, **values):
        book = self.book
        book.write([Block(book.names()[name].cell(), [[value]]) for name, value in values.items()])
        book.recalculate()

    def __getitem__(self, name):
        book = self.book
        return read_cell(book, book.names()[name])

    def evaluate(self, formula, row=0, column=30):
        """Type a formula, with semicolons between arguments, on a scratch sheet and read it."""
        self.script(
            "if not doc.Sheets.hasByName('Scratch'): doc.Sheets.insertNewByName('Scratch', 99)\n"
            f"doc.Sheets['Scratch'].getCellByPosition({column}, {row}).setFormula({formula!r})"
        )
        return read_cell(self.book, Area("Scratch", row, column))

    def press(self, button):
        """Run the button's own macro, and return the message that it showed."""
        url = f"vnd.sun.star.script:VBAProject.{MODULE_NAME}.{BUTTONS[button].macro}?language=Basic&location=document"
        return self._shown_by(f"doc.getScriptProvider().getScript({url!r}).invoke((), (), ())")

    def choose(self, action):
        """Do what an entry of the xlcalc menu does, and return the message that it showed."""
        bridge = "context.ServiceManager.createInstanceWithContext('org.xlcalc.Bridge', context)"
        return self._shown_by(f"{bridge}.directInvoke('press', ({action!r}, doc))")

    def _shown_by(self, code):
        start = self.log.stat().st_size
        self._channel.call("script", code)
        lines = self.log.read_bytes()[start:].decode().splitlines()
        return "\n".join(literal_eval(line.removeprefix("xlcalc: ")) for line in lines if line.startswith("xlcalc: "))

    def save_as(self, path):
        self.script(f"doc.storeToURL({path.resolve().as_uri()!r}, options(FilterName={FILTERS[path.suffix]!r}))")

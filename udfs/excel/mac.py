"""The process that Excel for Mac starts for one press of a button, and the AppleScript that starts it."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from udfs.excel.automation import load_xlwings, why_not_driven
from xlcalc.log import explain, log_error, log_uncaught

_WHERE = "Excel for Mac"
_SCRIPT = """\
on perform(request)
	set python to quoted form of ({python})
	do shell script "cd /; " & python & " -I -c 'import udfs.excel'"
	do shell script "cd /; " & python & " -I -m udfs.excel.mac " & quoted form of request & " >/dev/null 2>&1 &"
	return "started"
end perform
"""


def applescript(python: str) -> str:
    """Its first command fails aloud if the environment is gone. It is ASCII, as a script file has no encoding."""
    pieces = re.findall(r'((?:(?!["\\])[ -~])+)|(.)', python, re.DOTALL)
    terms = [f'"{plain}"' if plain else f"(character id {ord(other)})" for plain, other in pieces]
    return _SCRIPT.format(python=" & ".join(terms))


def main(request: str) -> None:
    from filelock import FileLock, Timeout
    from platformdirs import user_cache_path

    from udfs.excel.cancelling import forget_cancellation, offer_to_cancel
    from udfs.excel.link import MacExcel

    action, _, book_name = request.partition("/")
    try:
        apps = load_xlwings().apps
        holders = (app for app in apps if book_name in [book.name for book in app.books])
        excel = MacExcel(next(holders, None) or apps.active)
    except Exception as error:
        _alert(f"xlcalc could not reach Excel. {why_not_driven(error)} {log_error(error, _WHERE)}")
        return
    # Excel may save a copy only inside its own sandbox.
    sandbox = Path.home() / "Library/Containers/com.microsoft.Excel/Data"
    tempfile.tempdir = str(sandbox) if sandbox.is_dir() else None
    try:
        with FileLock(user_cache_path("xlcalc", appauthor=False) / "locks" / "excel", timeout=0):
            forget_cancellation()
            excel.request("status", "xlcalc: Starting")
            from udfs.excel.actions import perform

            perform(excel, action, book_name)
    except Timeout:
        offer_to_cancel(excel)
    except Exception as error:  # Nothing reads this process's output.
        message = explain(error, _WHERE)
        excel.request("status")
        excel.request("warn", message)


def _alert(message: str) -> None:
    """Show a message without Excel, which needs no permission."""
    script = 'on run given\nactivate\ndisplay alert "xlcalc" message (item 1 of given)\nend run'
    subprocess.run(["/usr/bin/osascript", "-e", script, message], capture_output=True)


if __name__ == "__main__":
    log_uncaught(_WHERE)
    main(sys.argv[1])

"""The log of unexpected errors, and what the user is told of them."""

import sys
from pathlib import Path
from types import TracebackType
from zipfile import BadZipFile

from platformdirs import user_log_path

from xlcalc import __version__
from xlcalc.environment import library_fault
from xlcalc.errors import InputError, SolverError, XlcalcError
from xlcalc.log.logfile import LogFile, causes

STOPS = (KeyboardInterrupt, SystemExit)
"""What a host lets through. It catches any other ``BaseException``, because a panic in Rust code is one."""
# The user named the wrong file, or must wait for it. The message says all that there is to know.
_WRONG_FILE = (FileNotFoundError, FileExistsError, IsADirectoryError, NotADirectoryError, BadZipFile, TimeoutError)


def log_file() -> LogFile:
    """Give this user's log."""
    return LogFile(default_folder(), __version__)


def default_folder() -> Path:
    """Give the system's folder for this user's logs."""
    return user_log_path("xlcalc", appauthor=False)


def log_error(error: BaseException, where: str) -> str:
    """Log an error, and give a sentence that says where the log is. It never raises.

    ``where`` names the host, button or function. It must hold nothing that a user typed.
    """
    try:
        log = log_file()
    except Exception:  # There may be no home folder.
        return "xlcalc found no folder for its log."
    if log.record(error, where):
        return f"The details are in {log.path}, which holds no client data."
    return f"xlcalc could not write the details to its log, {log.path}."


def explain(error: BaseException, where: str, subject: str = "xlcalc") -> str:
    """Give the message to show for any error, and log the error unless it is only a user's mistake."""
    if isinstance(error, ImportError):
        return f"xlcalc's Python failed. {library_fault(str(error))} {log_error(error, where)}"
    if not isinstance(error, XlcalcError):
        return f"{subject} failed unexpectedly ({error!r}). Please report it. {log_error(error, where)}"
    if _wraps_a_failure(error):
        return f"{error} {log_error(error, where)}"
    return str(error)


def log_uncaught(where: str) -> None:
    """Have an error that ends this process logged, as well as printed."""

    def hook(kind: type[BaseException], error: BaseException, traceback: TracebackType | None) -> None:
        if not isinstance(error, STOPS):
            log_error(error, where)
        sys.__excepthook__(kind, error, traceback)

    sys.excepthook = hook


def _wraps_a_failure(error: XlcalcError) -> bool:
    """Whether the message was raised ``from`` a library's exception that bad input does not account for."""
    wrapper: BaseException = error
    for cause in causes(error):
        if not isinstance(cause, XlcalcError):
            if wrapper.__cause__ is not cause or isinstance(cause, _WRONG_FILE):
                return False
            return isinstance(cause, SolverError) or not isinstance(wrapper, InputError)
        wrapper = cause
    return False

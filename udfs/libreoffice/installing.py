"""Add or remove the extension with LibreOffice's own tool, unopkg."""

import os
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from udfs.libreoffice.oxt import IDENTIFIER, build_oxt
from udfs.libreoffice.program import find_program, office_environment
from xlcalc.errors import XlcalcError

MACRO_SECURITY = "Tools > Options > LibreOffice > Security > Macro Security"
_PATIENCE_SECONDS = 180


def install_extension(options: Sequence[str] = ()) -> str:
    """``options`` go to unopkg, such as ``-env:UserInstallation=…`` for another profile."""
    with tempfile.TemporaryDirectory() as folder:
        extension = Path(folder) / "xlcalc.oxt"
        extension.write_bytes(build_oxt())
        done = _unopkg("add", "--force", *options, str(extension))
    if done.returncode:
        raise XlcalcError(
            "LibreOffice refused the extension. Close LibreOffice and try again; on Debian or Ubuntu, install "
            f"libreoffice-calc and python3-uno first. It said: {(done.stderr or done.stdout).strip()}"
        )
    whose = " for every user, because this is root" if _is_root() else ""
    return (
        f"Installed in LibreOffice Calc{whose}. Restart it if it is open. To let a workbook's macros run, add its "
        f"folder under {MACRO_SECURITY} > Trusted Sources, then open the workbook again."
    )


def is_installed(options: Sequence[str] = ()) -> bool:
    return IDENTIFIER in _unopkg("list", *options).stdout


def uninstall_extension(options: Sequence[str] = ()) -> str:
    if not is_installed(options):
        return "xlcalc is not installed in LibreOffice."
    done = _unopkg("remove", *options, IDENTIFIER)
    if done.returncode:
        raise XlcalcError(f"LibreOffice kept the extension. Close it and try again. It said: {done.stderr.strip()}")
    return "Removed from LibreOffice Calc."


def _is_root() -> bool:
    """For root, unopkg installs only for all users."""
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _unopkg(command: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    program = find_program("unopkg")
    if program is None:
        raise XlcalcError("LibreOffice was not found. Install it, then run this again.")
    scope = ["--shared"] if _is_root() else []
    try:
        return subprocess.run(
            [str(program), command, *scope, *arguments],
            env=office_environment(),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_PATIENCE_SECONDS,
        )
    except subprocess.TimeoutExpired as error:
        raise XlcalcError("LibreOffice did not answer. Close it and try again.") from error

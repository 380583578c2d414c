#!/usr/bin/env python3
"""From a fresh clone: ``python3 run.py demo``, ``test`` (everything) or ``quick``. Needs only Python."""

from __future__ import annotations

import argparse
import hashlib
import itertools
import os
import re
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
CONSTRAINTS = [ROOT / "udfs" / "setup" / "constraints.txt", ROOT / "tests" / "constraints.txt"]
NEWEST_PYTHON = (3, 14)
PYTEST = ["-q", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]
DEBIAN_PACKAGES = ["libreoffice-calc", "python3-uno", "poppler-utils", "procps", "fonts-crosextra-carlito"]


def call(*command: str | Path) -> None:
    status = subprocess.call([str(part) for part in command], cwd=ROOT)
    if status:
        sys.exit(status)


def tested_versions() -> list[str]:
    """Give the pins of both constraints files. pip refuses an editable install beside their checksums."""
    if sys.version_info[:2] > NEWEST_PYTHON:
        print("No versions have been tested with so new a Python. pip will choose them.")
        return []
    return [pin for path in CONSTRAINTS for pin in re.findall(r"^\w[^\\\n]*", path.read_text(), re.MULTILINE)]


def oldest_versions() -> list[str]:
    """Pin each dependency to its lower bound."""
    import tomllib  # An older Python must get as far as the message about its age.

    dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    return [dependency.replace(">=", "==") for dependency in dependencies if ">=" in dependency]


def install(pins: list[str], extras: str = "", folder: Path = VENV) -> Path:
    """Install into an environment, unless it is up to date. Gives the folder of its commands."""
    tools, stamp = folder / ("Scripts" if os.name == "nt" else "bin"), folder / f"installed{extras}"
    constraints = "\n".join(pins)
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(f"{ROOT}{constraints}")).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return tools
    print(f"Installing into {folder.name}. This takes a few minutes the first time.", flush=True)
    if not shutil.which("pip", path=tools):
        try:
            venv.create(folder, with_pip=True, symlinks=os.name != "nt")
        except (subprocess.CalledProcessError, SystemExit):
            sys.exit("This Python cannot make environments. On Debian or Ubuntu, install python3-venv.")
    (listed := folder / "constraints.txt").write_text(constraints)
    call(tools / "python", "-m", "pip", "install", "--quiet", "--constraint", listed, "--editable", f".{extras}")
    stamp.write_text(wanted)
    return tools


def install_libreoffice() -> None:
    """Install LibreOffice where apt can do so without a password. Elsewhere its tests say they skipped."""
    if not shutil.which("apt-get"):
        return
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status}\n", *DEBIAN_PACKAGES]
    states = subprocess.run(query, capture_output=True, text=True).stdout.split()
    if states == ["installed"] * len(DEBIAN_PACKAGES):
        return
    sudo = [] if os.geteuid() == 0 else ["sudo", "--non-interactive"]
    if sudo and (not shutil.which("sudo") or subprocess.call([*sudo, "true"])):
        print(f"For the LibreOffice tests, run: sudo apt-get install {' '.join(DEBIAN_PACKAGES)}")
        return
    apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    subprocess.call([*apt, "update"])
    subprocess.call([*apt, "install", "--yes", "--no-install-recommends", *DEBIAN_PACKAGES])


def demo() -> None:
    """Make a farm workbook in output/, run it, and print the client's report."""
    tools = install(tested_versions())
    (ROOT / "output").mkdir(exist_ok=True)
    names = (ROOT / "output" / f"farm-demo{f'-{n}' if n > 1 else ''}.xlsm" for n in itertools.count(1))
    workbook = next(name for name in names if not name.exists())
    call(tools / "xlcalc", "new", "farm", workbook, "--example", "poultry-farm")
    call(tools / "xlcalc", "run", workbook)
    # Only a spreadsheet program can draw the PDF. Without one, the command says so, and the copy is a workbook.
    if subprocess.call([tools / "xlcalc", "export", workbook, workbook.with_suffix(".pdf")]):
        call(tools / "xlcalc", "export", workbook, workbook.with_suffix(".xlsx"))


def test(*options: str) -> None:
    """Run lint, types, layers and every test."""
    tools = install(tested_versions(), "[test]")
    install_libreoffice()
    call(tools / "ruff", "check", ".")
    call(tools / "ruff", "format", "--check", ".")
    call(tools / "mypy")
    call(tools / "lint-imports")
    call(tools / "pytest", *PYTEST, *options)


def quick(*options: str) -> None:
    """Run the tests that are not slow. tests/conftest.py has the rule."""
    call(install(tested_versions(), "[test]") / "pytest", *PYTEST, "-m", "not slow", *options)
    print('That was the quick tier. "python3 run.py test" adds lint, types and the slow tests.')


def oldest(*options: str) -> None:
    """Run the tests on the oldest dependencies that pyproject.toml allows. Start this with Python 3.11."""
    call(install(oldest_versions(), "[test]", ROOT / ".venv-oldest") / "pytest", *PYTEST, *options)


def newest(*options: str) -> None:
    """Run the tests on the newest dependencies. Start this with the newest Python that they support."""
    folder = ROOT / f".venv-newest-{sys.version_info.major}.{sys.version_info.minor}"
    call(install([], "[test]", folder) / "pytest", *PYTEST, *options)


def wine(*options: str) -> None:
    """Install and run xlcalc for Windows under Wine. It needs Wine, Xvfb, binutils and micromamba."""
    if missing := [program for program in ("wine", "xvfb-run", "ld") if not shutil.which(program)]:
        sys.exit(f"This needs {', '.join(missing)}. On Debian: sudo apt-get install wine wine64 xvfb xauth binutils")
    if not shutil.which("micromamba"):
        sys.exit("This needs micromamba on the path, to fetch conda-forge's Python for Windows.")
    pytest = install(tested_versions(), "[test]") / "pytest"
    call(
        "xvfb-run", "--auto-servernum", pytest, "tests/wine/check_windows.py", "-o", "faulthandler_timeout=0", *options
    )


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("xlcalc needs Python 3.11 or later.")
    tiers = {tier.__name__: tier for tier in (test, quick, oldest, newest, wine)}
    listing = "\n".join(f"{command.__name__:8}{command.__doc__}" for command in (demo, *tiers.values()))
    parser = argparse.ArgumentParser(description=__doc__, epilog=listing, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("command", choices=["demo", *tiers])
    parser.add_argument("options", nargs=argparse.REMAINDER, help="passed on to pytest")
    given = parser.parse_args()
    if given.command == "demo":
        demo()
    else:
        tiers[given.command](*given.options)

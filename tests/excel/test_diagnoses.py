"""``doctor`` names the cause of a failure, and advises only what can help."""

import subprocess
import sys
from unittest.mock import Mock

import pytest

from udfs.setup import doctor, python_checks
from xlcalc import environment

# As CPython and Windows word them.
BLOCKED = "ImportError: DLL load failed while importing _core: An Application Control policy has blocked this file."
ABSENT = "ImportError: DLL load failed while importing _core: The specified module could not be found."
REINSTALL = "installer again"


def smart_app_control(state):
    return lambda path: {"verifiedandreputablepolicystate": state} if path.endswith(r"\CI\Policy") else {}


@pytest.fixture
def installed(tmp_path, monkeypatch):
    (tmp_path / environment.MARKER).touch()
    monkeypatch.setattr(sys, "prefix", str(tmp_path / "env"))


@pytest.mark.usefixtures("installed")
@pytest.mark.parametrize(
    ("failure", "state", "words"),
    [
        (BLOCKED, 1, "Smart App Control"),
        ("OSError: [WinError 4551] Une stratégie a bloqué ce fichier", 1, "Smart App Control"),
        (BLOCKED, 2, "A policy on this computer"),
        ("OSError: [WinError 1260] Ce programme est bloqué", 0, "A policy on this computer"),
        ("OSError: [WinError 225] Le fichier contient un virus", 1, "antivirus"),
        (ABSENT, 1, REINSTALL),
    ],
)
def test_a_library_that_does_not_load(failure, state, words):
    fault = environment.library_fault(f"Traceback:\n{failure}\n", smart_app_control(state))
    assert words in fault
    assert (REINSTALL in fault) == (words == REINSTALL)


def test_the_installer_is_not_said_to_mend_an_environment_that_it_did_not_make(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "prefix", str(tmp_path / "env"))
    assert f"afresh in {tmp_path / 'env'}" in environment.how_to_repair()


@pytest.mark.skipif(sys.platform == "win32", reason="it names a Unix program")
def test_doctor_finds_a_broken_environment(tmp_path, monkeypatch):
    assert python_checks.environment_fault("linux", str(tmp_path / "gone")).startswith("It does not start.")
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "bare"], check=True)
    assert "No module named" in python_checks.environment_fault("linux", str(tmp_path / "bare/bin/python"))
    monkeypatch.setattr(python_checks, "version", lambda name: "0.1")
    assert "but xlcalc needs" in python_checks.environment_fault("linux", "true")


@pytest.mark.parametrize(("command", "status"), [("doctor", 1), ("install", 2)])
def test_a_blocked_numpy_is_named_though_the_command_itself_needs_it(tmp_path, command, status):
    (tmp_path / "numpy.py").write_text(f"raise ImportError({BLOCKED!r})")
    done = subprocess.run([sys.executable, "-m", "xlcalc.cli", command], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "A policy on this computer blocks it" in done.stdout + done.stderr) == (status, True)


@pytest.mark.parametrize(("library", "command"), [("typer", ["doctor"]), ("numpy", ["new", "farm", "farm.xlsm"])])
def test_any_command_says_how_to_mend_a_missing_library(tmp_path, library, command):
    (tmp_path / f"{library}.py").write_text(f"raise ModuleNotFoundError('No module named {library}')")
    done = subprocess.run([sys.executable, "-m", "xlcalc.cli", *command], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert f"It is damaged (No module named {library})." in done.stderr
    assert "installer" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.slow
def test_a_numba_that_imports_but_cannot_compile_fails_only_the_compiler(monkeypatch):
    broken = "import sys, types; sys.modules['numba'] = types.ModuleType('numba')\n"
    monkeypatch.setattr(python_checks, "_LOGGED", broken)
    assert python_checks.environment_fault("linux") == ""
    assert "numba cannot compile (AttributeError" in python_checks.compiler_fault()


def test_versions_that_were_not_tested_are_noted(monkeypatch):
    real = python_checks.version
    monkeypatch.setattr(python_checks, "version", lambda name: "0.63.0b1" if name == "numba" else real(name))
    (finding,) = python_checks.untested_versions()
    assert (finding.verdict, "numba 0.63.0b1" in finding.advice, "xlwings" in finding.advice) == ("note", True, False)


@pytest.mark.parametrize(
    ("error", "words"),
    [
        ("Command failed:\n\t\tOSERROR: -1743\n\t\tMESSAGE: The user has declined permission.", "Automation"),
        ("(-2147221005, 'Invalid class string', None, None)", "Quick Repair"),
        ("(-2147024156, 'The requested operation requires elevation.', None, None)", "Run as administrator"),
        ("(-2146959355, 'Server execution failed', None, None)", "Start Excel by hand"),
    ],
)
def test_an_excel_that_cannot_be_driven(monkeypatch, error, words):
    monkeypatch.setattr(doctor, "own_excel", Mock(side_effect=RuntimeError(error)))
    (finding,) = doctor._drive_excel("win32")
    assert words in finding.advice

"""The Windows path under Wine: ``python3 run.py wine``. It is not Windows, and has no Excel.

Real: install-xlcalc.cmd, uv, CPython, every library's Windows build, pywin32, and xlwings' DLL and COM server.
"""

import json
import re
import shutil

import pytest
from pytest import approx

from tests.excel.model import Model
from tests.excel.test_functions import ERROR_BASE, MISSING, NOT_AVAILABLE, VALUE, flat, typed
from tests.support.books import run_json
from tests.support.downloads import redirected, serving, sha256, tiny_xlcalc, zipped
from tests.wine.machine import HERE, PYTHON_VERSION, ROOT, Machine, download, published, windows_path
from udfs.functions import FUNCTIONS
from xlcalc.templates.catalog import TEMPLATE_NAMES

UV_ARCHIVE = "uv-x86_64-pc-windows-msvc.zip"
APP_CONTROL = [r"HKLM\SYSTEM\CurrentControlSet\Control\CI\Policy", "/v", "VerifiedAndReputablePolicyState", "/f"]
SOURCE_FILES = ("pyproject.toml", "README.md", "LICENSE", "NOTICE.md")


@pytest.fixture(scope="module")
def machine():
    download()
    made = Machine()
    try:
        made.set_up()
        yield made
    finally:
        made.stop()


@pytest.fixture(scope="module")
def releases(machine):
    with serving() as server:
        server.whole = published(server.url)
        yield server


@pytest.fixture
def server(releases):
    releases.files = dict(releases.whole)
    return releases


def install(machine, server, source, home, *arguments, uv=None, precompile=True, **variables):
    """Run the installer, with the checksum of ``uv``, or else of the stand-in's archive of the real uv.exe."""
    script = (ROOT / "install-xlcalc.cmd").read_bytes()
    script = re.sub(rb"(?<=UV_SHA256=)\w+", sha256(uv or server.whole[UV_ARCHIVE]).encode(), script)
    script = re.sub(rb"cpython-3\.11\.\d+", f"cpython-{PYTHON_VERSION}".encode(), script)
    (source / "install-xlcalc.cmd").write_bytes(script if precompile else script.replace(b" --compile-bytecode", b""))
    given = {"XLCALC_HOME": windows_path(home), "UV_PYTHON_DOWNLOADS_JSON_URL": f"{server.url}/pythons.json"}
    given |= {"INSTALLER": f'"{windows_path(source / "install-xlcalc.cmd")}"'} | redirected(server.url) | variables
    del given["UV_PYTHON_INSTALL_MIRROR"]  # The list of Pythons names the stand-in itself.
    return machine.run("cmd", "/c", "%INSTALLER%", *arguments, **given)


@pytest.fixture(scope="module")
def installed(machine, releases):
    """The whole of xlcalc, installed. Windows is told that it has an Excel, so that the add-in is written."""
    source, home = machine.drive / "Work/Lot #2 (new) [1]/xlcalc", machine.drive / "Work/Zoé O'Neil & co/xlcalc"
    for folder in ("xlcalc", "udfs", "docs"):
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in SOURCE_FILES:
        shutil.copy(ROOT / name, source)
    machine.run("reg", "add", r"HKCR\Excel.Application\CurVer", "/ve", "/d", "Excel.Application.16", "/f")
    releases.files = dict(releases.whole)
    # Under Wine, compiling every library in advance would take most of the check's time.
    _, said = install(machine, releases, source, home, precompile=False)
    assert "Installed in Excel" in said, said
    return home / "env" / "Scripts", said


def job(machine, installed, name, given):
    (path := machine.drive / "Work" / "job.json").write_text(json.dumps(given))
    status, said = machine.run(installed[0] / "python.exe", "-I", HERE / "client.py", name, path)
    assert status == 0, said
    return json.loads(said.splitlines()[-1])


def test_doctor_passes_all_but_the_excel_that_is_not_there(installed):
    lines = installed[1].splitlines()
    print(installed[1])
    assert [line.strip() for line in lines if line.startswith("FAIL")] == ["FAIL  Driving Excel"]
    assert sum(line.startswith("PASS") for line in lines) == 5
    assert ("Quick Repair" in installed[1], "Not the tested versions" in installed[1]) == (True, False)


def test_numba_needs_the_runtime_that_xlcalc_supplies(machine, installed):
    python = [installed[0] / "python.exe", "-I", "-c"]
    assert "DLL load failed" in machine.run(*python, "import numba")[1]
    assert machine.run(*python, "from xlcalc.compiling import import_numba; import_numba()") == (0, "")


def test_every_function_through_the_real_com_server(machine, installed):
    model, calls, expected = Model(), [], []
    model.app.books.add()
    for function in FUNCTIONS.values():
        typed(model, function.example)
        given = json.loads(json.dumps(next(g for name, g in reversed(model.server.calls) if name == function.name)))
        answer = flat(function.call(*given))
        in_cells = [argument if isinstance(argument, list) else [[argument]] for argument in given]
        calls += [(function.name, each) for each in (given, in_cells, [ERROR_BASE + NOT_AVAILABLE, *given[1:]])]
        expected += [answer, answer, [NOT_AVAILABLE]]
    # The published figure, with an optional argument left out; then a rate of 800%.
    calls += [("PROJECT_NPV", [0.06, 242_000.0, 40_482.0, 20.0, MISSING]), ("PROJECT_NPV", [8.0, 1.0, 1.0, 1.0])]
    *answers, published_npv, refused = job(machine, installed, "functions", calls)
    for call, answer, wanted in zip(calls, answers, expected, strict=False):
        assert flat(answer) == [each if isinstance(each, str) else approx(each, rel=1e-9) for each in wanted], call
    assert (published_npv, refused) == (approx(222_323, abs=5), VALUE)


def test_windows_own_file_dialogs(machine, installed):
    (folder := machine.drive / "Work" / "OneDrive - Łucja").mkdir()
    for name in ("a.csv", "é.csv"):
        (folder / name).touch()
    there = windows_path(folder)
    answers = [("Farm study.xlsm", rf"{there}\Côté"), ("Client copy.pdf", ""), ("", rf"{there}\é.csv"), ("", "")]
    shown = job(machine, installed, "dialogs", answers)
    assert shown == {"chosen": [[rf"{there}\Côté.xlsm"], [], [rf"{there}\é.csv"], []], "owned": True}


@pytest.mark.parametrize("template", TEMPLATE_NAMES)
def test_each_template_gives_the_figures_that_it_does_on_linux(machine, installed, workbook, template):
    path, command = machine.drive / "Work" / f"Côté {template}.xlsm", installed[0] / "xlcalc.exe"
    status, said = machine.run(command, "new", template, path)
    assert status == 0, said
    said = machine.run(command, "run", path, "--json")[1]
    found = json.JSONDecoder().raw_decode(said, said.index("{"))[0]
    figures = {name: v for name, v in run_json(workbook(template)).items() if isinstance(v, float)}
    assert figures
    assert {name: found[name] for name in figures} == approx(figures, rel=1e-6, abs=1e-6)


@pytest.fixture
def tiny(machine, server, request):
    """Install a tiny xlcalc, and give what the installer said."""
    folder = machine.drive / "Work" / sha256(request.node.name.encode())[:8]
    wheel = tiny_xlcalc(folder / "source", server)

    def run(*arguments, **options):
        status, said = install(machine, server, folder / "source", folder / "home", *arguments, **options)
        print(said)
        assert status == (0 if "xlcalc is ready" in said else 2)
        return said

    run.wheel, run.home = wheel, folder / "home"
    return run


def test_a_wheel_is_installed_and_then_repaired(tiny, server):
    assert "xlcalc doctor with gale 1" in tiny(tiny.wheel)
    next((tiny.home / "python").glob(f"cpython-{PYTHON_VERSION}*/python311.dll")).write_bytes(b"damaged")
    server.files[UV_ARCHIVE] = 404
    assert "xlcalc doctor with gale 1" in tiny()


@pytest.mark.parametrize(
    ("path", "content", "words"),
    [
        (UV_ARCHIVE, zipped({"uv.exe": "other"}), "not the file that was tested"),
        (UV_ARCHIVE, 403, "refused the download"),
        ("python.tar.gz", b"<p>Sign in to the Wi-Fi", "not the file that was tested"),
        ("gale-1-py3-none-any.whl", 403, "refused the download"),
    ],
    ids=["altered uv", "refused uv", "altered Python", "refused library"],
)
def test_a_failed_download_is_named(tiny, server, path, content, words):
    server.files[path] = content
    assert words in tiny()


@pytest.mark.parametrize(("state", "words"), [("1", "Smart App Control blocks"), ("2", "A policy or an antivirus")])
def test_a_uv_that_may_not_start_is_not_blamed_on_the_internet(machine, tiny, server, state, words):
    """Wine has no Smart App Control. Its setting is written, and uv.exe is a file that cannot start."""
    archive = server.files[UV_ARCHIVE] = zipped({"uv.exe": "not a program"})
    machine.run("reg", "add", *APP_CONTROL, "/t", "REG_DWORD", "/d", state)
    try:
        said = tiny(uv=archive)
    finally:
        machine.run("reg", "delete", *APP_CONTROL)
    assert (words in said, "internet" in said) == (True, False)

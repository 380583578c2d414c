"""A Windows computer, as far as Wine 8 makes one, with stand-ins for what it lacks. It is kept in build/wine."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from importlib.resources import files
from pathlib import Path

from packaging.requirements import Requirement

from scripts.pin_versions import COMPUTERS, INSTALLED, ROOT, pins_in
from tests.support.downloads import sha256, tarred, zipped

FOLDER = ROOT / "build" / "wine"
DOWNLOADS = FOLDER / "downloads"
PYTHON = FOLDER / "python"
HERE = Path(__file__).parent
PYTHON_VERSION = "3.11.16"
# ucrt is here for Microsoft's ucrtbase.dll: Wine's lacks functions that NumPy needs.
_FROM_CONDA_FORGE = (f"python={PYTHON_VERSION}", "ucrt=10.0.26100.0")
# What the standard library's modules link to. conda-forge keeps it apart from them.
_LINKED = ("ffi-*.dll", "lib*.dll", "sqlite3.dll")
_UV = "uv==0.13.6 --hash=sha256:7c9bc35ccb65932d8dc10a0669f9c805eaa3c9827ce18ecbecb1bd67944b2cdf"
STAND_INS = ("certutil", "curl", "findstr", "tar", "tasklist")
# Rust's standard library asks this DLL for random bytes. Wine 8 has the same function under an older name.
_RANDOM_BYTES = "LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n"


def download():
    """Fetch Windows builds: uv and the tested versions with pip, and Python with micromamba."""
    markers = COMPUTERS["Windows"].markers("3.11")
    pins = [Requirement(pin) for pin in pins_in(INSTALLED).splitlines()]
    libraries = "\n".join(f"{p.name}{p.specifier}" for p in pins if not p.marker or p.marker.evaluate(markers))
    for_windows = ["--platform", "win_amd64", "--python-version", "3.11", "--only-binary", ":all:"]
    DOWNLOADS.mkdir(parents=True, exist_ok=True)
    for requirements in (libraries, _UV):
        listed = DOWNLOADS / f"{sha256(requirements.encode())[:12]}.txt"
        if not listed.exists():
            (draft := listed.with_suffix(".new")).write_text(requirements)
            pip = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--dest", DOWNLOADS]
            subprocess.run([*pip, *for_windows, "--requirement", draft], check=True)
            draft.replace(listed)
    if not any(PYTHON.glob(f"conda-meta/python-{PYTHON_VERSION}-*")):
        create = ["micromamba", "create", "--yes", "--quiet", "--prefix", PYTHON, "--platform", "win-64"]
        subprocess.run([*create, "--override-channels", "--channel", "conda-forge", *_FROM_CONDA_FORGE], check=True)


def from_wheel(pattern, name):
    with zipfile.ZipFile(next(DOWNLOADS.glob(pattern))) as archive:
        return archive.read(next(path for path in archive.namelist() if path.endswith(f"/{name}")))


def python_files():
    """Give the files of an ordinary Python, without conda-forge's tools and the C++ runtime that it adds."""
    patterns = (
        "python*.exe",
        "python*.dll",
        "vcruntime*.dll",
        "zlib.dll",
        "DLLs/*.pyd",
        "Lib/**/*.py",
        "Lib/venv/**/*.exe",
    )
    paths = {path.relative_to(PYTHON).as_posix(): path for pattern in patterns for path in PYTHON.glob(pattern)}
    paths |= {f"DLLs/{path.name}": path for pattern in _LINKED for path in (PYTHON / "Library" / "bin").glob(pattern)}
    return {name: path.read_bytes() for name, path in paths.items()}


def published(url):
    """Give what the stand-in server must hold: uv's release, a Python for uv to fetch, and the libraries."""
    python = tarred({f"python/{name}": content for name, content in python_files().items()})
    entry = dict(zip(("major", "minor", "patch"), map(int, PYTHON_VERSION.split(".")), strict=True))
    entry |= {"name": "cpython", "os": "windows", "libc": "none", "variant": None}
    entry |= {"arch": {"family": "x86_64", "variant": None}, "prerelease": "", "url": f"{url}/python.tar.gz"}
    pythons = {f"cpython-{PYTHON_VERSION}-windows-x86_64-none": entry | {"sha256": sha256(python)}}
    return {
        "uv-x86_64-pc-windows-msvc.zip": zipped({"uv.exe": from_wheel("uv-*", "uv.exe")}),
        "python.tar.gz": python,
        "pythons.json": json.dumps(pythons).encode(),
        **{path.name: path.read_bytes() for path in DOWNLOADS.glob("*.whl")},
    }


def windows_path(path):
    drive = FOLDER / "prefix" / "drive_c"
    text = f"C:/{path.relative_to(drive)}" if path.is_relative_to(drive) else f"Z:{path}"
    return text.replace("/", "\\")


class Machine:
    """It has no Visual C++ runtime, as a new computer has none."""

    def __init__(self):
        self.drive = FOLDER / "prefix" / "drive_c"
        native = ["msvcp140", *(f"{name}.exe" for name in STAND_INS)]
        self.environment = {name: os.environ[name] for name in ("PATH", "HOME", "DISPLAY", "XAUTHORITY")} | {
            "LANG": "C.UTF-8",
            "WINEPREFIX": str(self.drive.parent),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": f"mscoree,mshtml,winemenubuilder.exe,winedbg.exe=;ucrtbase=n,b;{','.join(native)}=n",
        }

    def set_up(self):
        if not self.drive.exists():
            self._start("wine", "wineboot", "--init", WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=")
            self._start("wine", "winecfg", "-v", "win10")
        self.stop()
        for folder in (*self.drive.glob("users/*/AppData/Local/xlcalc"), self.drive / "Work"):
            shutil.rmtree(folder, ignore_errors=True)
        (self.drive / "Work").mkdir()
        system = self.drive / "windows" / "system32"
        shutil.copyfile(PYTHON / "ucrtbase.dll", system / "ucrtbase.dll")
        (exports := FOLDER / "random.def").write_text(_RANDOM_BYTES)
        link = ["ld", "-m", "i386pep", "--shared", "--entry", "0", "-o", system / "bcryptprimitives.dll", exports]
        subprocess.run(link, check=True)
        for name, content in python_files().items():
            (path := self.drive / "tools" / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        launcher = (files("pip._vendor.distlib") / "t64.exe").read_bytes() + b"#!C:\\tools\\python.exe -S\n"
        for name in STAND_INS:
            (system / f"{name}.exe").write_bytes(launcher + zipped({"__main__.py": (HERE / "programs.py").read_text()}))
        self._start("wineserver", "--persistent")
        self._start("wine", "wineboot")
        self._keep_the_desktop()

    def _keep_the_desktop(self):
        """Wine starts its desktop from the first program that needs one, and it then holds that program's pipes."""
        code = "import ctypes; ctypes.windll.user32.GetDesktopWindow(); print(flush=True); input()"
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        self._desktop = subprocess.Popen(
            ["wine", r"C:\tools\python.exe", "-S", "-c", code], env=self.environment, **pipes
        )
        assert self._desktop.stdout.readline(), "Wine's desktop did not start."

    def run(self, *command, **variables):
        """Run a Windows program, and give its exit status and all that it printed."""
        command = [windows_path(part) if isinstance(part, Path) else part for part in command]
        done = subprocess.run(
            ["wine", *command],
            env=self.environment | variables,
            cwd=self.drive,
            input=b"",
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=1800,
        )
        return done.returncode, done.stdout.decode("utf-8", "replace")

    def _start(self, *command, **variables):
        """Wine's background programs take these streams, and would hold a pipe open."""
        subprocess.run(
            command, env=self.environment | variables, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True
        )

    def stop(self):
        """End the programs of this Wine prefix, and no other."""
        for option in ("--kill", "--wait"):
            subprocess.call(["wineserver", option], env=self.environment)

"""Windows' own file dialogs. Excel's give an ``https://`` address for a folder in OneDrive or SharePoint."""

from importlib import import_module
from pathlib import Path
from typing import Any

from platformdirs import user_documents_dir

from xlcalc.errors import FileError

# The OFN_ flags of commdlg.h.
_HIDE_READ_ONLY, _KEEP_FOLDER, _SEVERAL, _PATH_EXISTS, _FILE_EXISTS, _EXPLORER = 4, 8, 0x200, 0x800, 0x1000, 0x80000
_ALWAYS = _EXPLORER | _HIDE_READ_ONLY | _KEEP_FOLDER | _PATH_EXISTS
_MOST_CHARACTERS = 32_767
_KINDS = {
    ".xlsm": ("Macro-enabled workbook (*.xlsm)", "*.xlsm"),
    ".pdf": ("Report (*.pdf)", "*.pdf", "Workbook without macros (*.xlsx)", "*.xlsx"),
}


def choose_files(owner: int, title: str) -> list[Path]:
    """Ask for files that exist. ``owner`` is the handle of the window that the dialog covers."""
    chosen = _show("GetOpenFileNameW", owner, title, ("All files", "*.*"), Flags=_ALWAYS | _SEVERAL | _FILE_EXISTS)
    # Several files come as their folder, and then their names.
    return [Path(chosen[0], name) for name in chosen[1:]] or [Path(path) for path in chosen]


def choose_new_file(owner: int, title: str, suggested: Path) -> list[Path]:
    """Ask where to save. The list is empty if the dialog is cancelled."""
    kinds = _KINDS.get(suggested.suffix, (f"*{suggested.suffix}",) * 2)
    # Without its ending, the name follows the type of file that the user picks.
    name = {"File": suggested.stem, "DefExt": suggested.suffix.removeprefix(".")}
    return [Path(path) for path in _show("GetSaveFileNameW", owner, title, kinds, Flags=_ALWAYS, **name)[:1]]


def win32gui() -> Any:
    """Give pywin32's module, which exists only on Windows."""
    return import_module("win32gui")


def _show(dialog: str, owner: int, title: str, kinds: tuple[str, ...], **options: Any) -> list[str]:
    windows = win32gui()
    try:
        chosen: str = getattr(windows, dialog)(
            hwndOwner=owner,
            Title=title,
            Filter="\0".join([*kinds, ""]),
            # Windows would start in the working folder, which uninstalling deletes. It remembers a later choice.
            InitialDir=user_documents_dir(),
            MaxFile=_MOST_CHARACTERS,
            **options,
        )[0]
    except windows.error as error:
        if not error.args[0]:  # Cancelled.
            return []
        raise FileError(f"Windows could not show its file dialog (error {error.args[0]}).") from error
    return [part for part in chosen.split("\0") if part]

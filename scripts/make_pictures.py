"""Draw the manual's pictures of workbooks into docs/images. It needs LibreOffice and pdftoppm.

python -m scripts.make_pictures

The tutorial's weather is made up, by the tests' stand-in for NASA. scripts/accuracy.py draws its own chart.
"""

import os
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from unittest.mock import patch

from PIL import Image, ImageOps

from tests.support import tutorial
from tests.support.books import enter
from tests.support.power_stand_in import PowerStandIn
from udfs.closed.book import FileBook
from udfs.closed.client_copy import hide_sheets
from udfs.closed.fitting import fit_rows
from udfs.closed.package import MAIN
from udfs.libreoffice.program import find_program, office_environment
from udfs.workbooks import build_workbook
from xlcalc.actions.getting_weather import get_weather
from xlcalc.actions.running import run_workbook
from xlcalc.sheets.book import Area

IMAGES = Path(__file__).parents[1] / "docs" / "images"
_EXAMPLES = {"hybrid": "island-farm", "community": "quebec-1991", "grid": "co-operative", "sites": "cooperative"}
# One fixed year is quick, and gives the same picture next year.
_WEATHER_YEARS = range(2025, 2026)
_DOTS_PER_INCH = 110
_MARGIN_DOTS = 12
_COLOURS = 128
_COLUMNS = 8


@dataclass(frozen=True)
class Printout:
    """A workbook with one sheet left to print, and the picture that each of its first pages becomes."""

    workbook: bytes
    pictures: dict[int, str]
    """By the page's number, from 1."""


def printouts() -> Iterator[Printout]:
    """Follow the tutorial, then build an example of each template."""
    book = enter(FileBook(build_workbook("farm", "blank")), **tutorial.FARM)
    book.recalculate()
    yield _rows(book, "client_name", "bill_kwh_dec", "tutorial-inputs", above=1)
    _get_made_up_weather(book)
    run_workbook(book)
    yield _sheet(book, "options", {1: "tutorial-options"})
    run_workbook(enter(book, **tutorial.QUOTATION, **tutorial.FOR_THE_REPORT))
    yield _rows(book, "solar_kw", "farm_output_unit", "tutorial-quotation", above=1)
    yield _sheet(book, "headline", {1: "tutorial-report"})
    yield _sheet(FileBook(build_workbook("farm", "poultry-farm")), "headline", {1: "report", 2: "farm"})
    for template, example in _EXAMPLES.items():
        yield _sheet(FileBook(build_workbook(template, example)), "headline", {1: template})


def _get_made_up_weather(book: FileBook) -> None:
    with PowerStandIn() as server, tempfile.TemporaryDirectory() as cache:
        variables = {"XLCALC_WEATHER_URL": server.url, "XLCALC_WEATHER_CACHE": cache, "no_proxy": "127.0.0.1"}
        with (
            patch.dict(os.environ, variables),
            patch("xlcalc.actions.getting_weather.whole_years", return_value=_WEATHER_YEARS),
        ):
            get_weather(book, lambda *_: None)


def _sheet(book: FileBook, name: str, pictures: dict[int, str], area: Area | None = None) -> Printout:
    """Print the sheet that holds a defined name, or an area of it, without its footer."""
    copy = FileBook(book.to_bytes())
    sheet = copy.names()[name].sheet
    if area:
        # Hiding a sheet takes its print area away.
        copy.hide_sheet(sheet)
        copy.show_sheet(sheet, area.address("$"))
    if name == "headline":
        fit_rows(copy, sheet)
    root = copy.package.xml(copy.sheet_parts[sheet])
    for footer in root.findall(f"{MAIN}headerFooter"):
        root.remove(footer)
    copy.package.touch(copy.sheet_parts[sheet])
    hide_sheets(copy, set(copy.sheet_parts) - {sheet})
    return Printout(copy.to_bytes(), pictures)


def _rows(book: FileBook, first: str, last: str, picture: str, above: int) -> Printout:
    top, bottom = book.names()[first], book.names()[last]
    row = top.row - above
    return _sheet(
        book, first, {1: picture}, replace(top, row=row, column=0, rows=bottom.row - row + 1, columns=_COLUMNS)
    )


def draw(all_printouts: list[Printout], folder: Path) -> None:
    """Print them all with one start of LibreOffice, and save each page cropped."""
    books = [folder / f"{number}.xlsm" for number in range(len(all_printouts))]
    for path, printout in zip(books, all_printouts, strict=True):
        path.write_bytes(printout.workbook)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [find_program("soffice"), profile, "--headless", "--convert-to", "pdf", "--outdir", folder, *books]
    subprocess.run(command, env=office_environment(), stdin=subprocess.DEVNULL, capture_output=True, check=True)
    for path, printout in zip(books, all_printouts, strict=True):
        for page, name in printout.pictures.items():
            options = ["-singlefile", "-r", str(_DOTS_PER_INCH), "-f", str(page)]
            subprocess.run(["pdftoppm", *options, path.with_suffix(".pdf"), folder / name], check=True)
            with Image.open(folder / f"{name}.ppm") as image:
                _save_cropped(image, IMAGES / f"{name}.png")


def _save_cropped(page: Image.Image, path: Path) -> None:
    cropped = ImageOps.expand(page.crop(ImageOps.invert(page).getbbox()), _MARGIN_DOTS, "white")
    cropped.quantize(_COLOURS, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE).save(path, optimize=True)
    print(f"{path.name}: {cropped.width} × {cropped.height}, {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    if not find_program("soffice"):
        raise SystemExit("The pictures need LibreOffice Calc.")
    with tempfile.TemporaryDirectory() as scratch:
        draw(list(printouts()), Path(scratch))

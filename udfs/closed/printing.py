"""Set a client copy's paper, footer and page breaks, and leave off it what is empty."""

from dataclasses import replace
from itertools import accumulate
from textwrap import shorten

from udfs.closed.book import FileBook
from udfs.closed.hiding import print_area_of
from udfs.closed.package import MAIN, Element
from udfs.closed.sheet_xml import parse_reference
from xlcalc.sheets.book import Area

_PAPER_NUMBERS = {"Letter": "1", "A4": "9"}
_MOST_OF_THE_FOOTER = 120
_POINTS_ON_A_PAGE = {"Letter": 740, "A4": 820}
"""Of the list of assumptions, whose width sets its scale. This leaves some room to spare."""
_SQUEEZE = 1.15


def set_up_pages(book: FileBook, sheets: list[str], paper: str | None, footer: str) -> None:
    """Give sheets a paper size and the left of their footer, and drop each break that would leave a page empty."""
    printable = "".join(letter if letter.isprintable() else " " for letter in footer)
    left = shorten(printable, _MOST_OF_THE_FOOTER, placeholder="…").replace("&", "&&")
    for name in sheets:
        part, root = book.sheet_parts[name], book.sheet(name).frame
        for setup in root.iterchildren(f"{MAIN}pageSetup"):
            if paper in _PAPER_NUMBERS:
                setup.set("paperSize", _PAPER_NUMBERS[paper])
        for words in root.iterfind(f"{MAIN}headerFooter/{MAIN}oddFooter"):
            # A space keeps a digit from being read as part of the type size before it.
            words.text = (words.text or "").replace("&F&C&8&A", "&F").replace("&F", f" {left}")
        if root.find(f"{MAIN}rowBreaks") is not None:
            _drop_empty_pages(book.package.xml(part))
        book.package.touch(part)


def print_down_to(book: FileBook, cell: Area) -> None:
    """End a sheet's print area at a cell's row."""
    root = book.package.xml(book.workbook_part)
    position = [sheet.get("name") for sheet in root.iter(f"{MAIN}sheet")].index(cell.sheet)
    if (defined := print_area_of(root, position)) is not None and (area := parse_reference(defined.text or "")):
        defined.text = replace(area, rows=cell.row - area.row + 1).reference("$")
        book.package.touch(book.workbook_part)


def fit_on_two_pages(book: FileBook, sheet: str, paper: str | None, headings: list[int]) -> None:
    """Print a sheet on one page if it nearly fits, or else on two, with the second starting at a heading's row.

    Where no heading divides it into two pages, it shrinks to fit them.
    """
    root = book.package.xml(book.sheet_parts[sheet])
    shown = [row for row in root.iter(f"{MAIN}row") if not _is_hidden(row)]
    heights = [float(row.get("ht", 15)) for row in shown]
    above = {int(row.get("r", 0)) - 1: top for row, top in zip(shown, accumulate(heights, initial=0.0), strict=False)}
    room = _POINTS_ON_A_PAGE.get(paper or "", min(_POINTS_ON_A_PAGE.values()))
    dividers = [row for row in headings if row in above and sum(heights) - room < above[row] < room]
    pages = 1 if sum(heights) <= room * _SQUEEZE else 2
    if pages == 2 and dividers and root.find(f"{MAIN}rowBreaks") is None:
        _break_above(root, dividers[-1])
        # Excel ignores a break on a sheet that must fit a number of pages.
        pages = 0
    for setup in root.iterchildren(f"{MAIN}pageSetup"):
        setup.set("fitToHeight", str(pages))
    book.package.touch(book.sheet_parts[sheet])


def _break_above(root: Element, row: int) -> None:
    breaks = root.makeelement(f"{MAIN}rowBreaks", {"count": "1", "manualBreakCount": "1"})
    breaks.append(root.makeelement(f"{MAIN}brk", {"id": str(row), "max": "16383", "man": "1"}))
    next(root.iterchildren(f"{MAIN}pageMargins", f"{MAIN}pageSetup", f"{MAIN}headerFooter", reversed=True)).addnext(
        breaks
    )


def drop_empty_layers(book: FileBook) -> None:
    """Take from each stacked chart, and so from its legend, the series that are 0 throughout."""
    for part in book.package.part_names():
        if not (part.startswith("xl/charts/chart") and part.endswith(".xml")):
            continue
        root = book.package.xml(part)
        # A legend's hidden entries are known by their number.
        if root.find(".//{*}legendEntry") is not None:
            continue
        for stack in root.iterfind(".//{*}grouping[@val='stacked']/.."):
            layers = stack.findall("{*}ser")
            empty = [layer for layer in layers if _is_empty(book, layer)]
            for layer in empty if len(empty) < len(layers) else ():
                stack.remove(layer)
                book.package.touch(part)


def _is_empty(book: FileBook, series: Element) -> bool:
    area = parse_reference(series.findtext("{*}val/*/{*}f") or "")
    if area is None or area.sheet not in book.sheet_parts:
        return False
    return not any(isinstance(value, float) and round(value, 6) for row in book.read(area) for value in row)


def _is_hidden(row: Element) -> bool:
    return row.get("hidden") in ("1", "true")


def _drop_empty_pages(root: Element) -> None:
    hidden = {row.get("r") for row in root.iter(f"{MAIN}row") if _is_hidden(row)}
    for breaks in list(root.iterchildren(f"{MAIN}rowBreaks")):
        for each in list(breaks):
            # A page's first row is its heading, which is hidden only with the whole page.
            if str(int(each.get("id", 0)) + 1) in hidden:
                breaks.remove(each)
        breaks.set("count", str(len(breaks)))
        breaks.set("manualBreakCount", str(len(breaks)))
        if not len(breaks):
            root.remove(breaks)

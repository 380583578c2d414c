"""Hide and show the sheets and charts of a closed file."""

from typing import TYPE_CHECKING

from lxml import etree

from udfs.closed.package import MAIN, Element
from udfs.closed.sheet_xml import parse_reference
from xlcalc.errors import FileError
from xlcalc.sheets.book import Area

if TYPE_CHECKING:
    from udfs.closed.book import FileBook

_MOST_OF_A_ROW_EMU = 171_450
_PRINT_AREA = "_xlnm.Print_Area"


def hide_sheet(book: "FileBook", name: str) -> str:
    """Do ``Book.hide_sheet``."""
    root, sheets, position = _find(book, name)
    others = [i for i, sheet in enumerate(sheets) if i != position and sheet.get("state", "visible") == "visible"]
    if not others:
        raise FileError(f"{name} is the only sheet that is shown.")
    sheets[position].set("state", "hidden")
    _select(book, name, False)
    for view in root.iter(f"{MAIN}workbookView"):
        if int(view.get("activeTab", 0)) == position:
            view.set("activeTab", str(others[0]))
            view.set("firstSheet", "0")
            _select(book, sheets[others[0]].get("name", ""), True)
    book.package.touch(book.workbook_part)
    if (defined := print_area_of(root, position)) is None:
        return ""
    next(defined.iterancestors()).remove(defined)
    return ",".join(piece.rpartition("!")[2] for piece in (defined.text or "").split(",") if "!" in piece)


def show_sheet(book: "FileBook", name: str, print_area: str) -> None:
    """Do ``Book.show_sheet``."""
    root, sheets, position = _find(book, name)
    if "state" in sheets[position].attrib:
        del sheets[position].attrib["state"]
    ranges = [piece for piece in print_area.split(",") if parse_reference(f"x!{piece}")]
    if ranges and print_area_of(root, position) is None:
        prefix = Area(name, 0, 0).reference().rpartition("!")[0]
        names = next(root.iter(f"{MAIN}definedNames"))
        defined = etree.SubElement(names, f"{MAIN}definedName", name=_PRINT_AREA, localSheetId=str(position))
        defined.text = ",".join(f"{prefix}!{piece}" for piece in ranges)
    book.package.touch(book.workbook_part)


def place_chart(book: "FileBook", name: str, rows: Area, hidden: bool) -> None:
    """Do ``Book.place_chart``."""
    links = book.package.related(book.sheet_parts[rows.sheet]).values()
    for part in (part for kind, part in links if kind == "drawing"):
        for anchor in book.package.xml(part).iter("{*}twoCellAnchor"):
            if (chart := anchor.find(f"{{*}}graphicFrame/*/{{*}}cNvPr[@name='{name}']")) is None:
                continue
            chart.set("hidden", str(int(hidden)))
            anchor.set("editAs", "twoCell")
            for corner, row, offset in (("from", rows.row, 0), ("to", rows.row + rows.rows - 1, _MOST_OF_A_ROW_EMU)):
                for tag, value in (("row", row), ("rowOff", offset)):
                    for element in anchor.iterfind(f"{{*}}{corner}/{{*}}{tag}"):
                        element.text = str(value)
            book.package.touch(part)


def _find(book: "FileBook", name: str) -> tuple[Element, list[Element], int]:
    root = book.package.xml(book.workbook_part)
    sheets = list(root.iter(f"{MAIN}sheet"))
    return root, sheets, [sheet.get("name") for sheet in sheets].index(name)


def print_area_of(root: Element, position: int) -> Element | None:
    return root.find(f".//{MAIN}definedName[@name='{_PRINT_AREA}'][@localSheetId='{position}']")


def _select(book: "FileBook", name: str, selected: bool) -> None:
    """Excel types into every selected sheet at once, hidden ones too."""
    if name not in book.sheet_parts:
        return
    for view in book.sheet(name).frame.iterfind(f"{MAIN}sheetViews/{MAIN}sheetView"):
        if (view.get("tabSelected") in ("1", "true")) != selected:
            view.set("tabSelected", str(int(selected)))
            book.package.touch(book.sheet_parts[name])

"""Give each row of wrapped words the height that they need, for a copy whose words will not change again.

No spreadsheet program does this for merged cells, so a template must leave room for the most that a cell may say.
"""

from dataclasses import dataclass

from udfs.closed.book import FileBook
from udfs.closed.package import MAIN, Element
from udfs.closed.sheet_xml import parse_reference
from xlcalc.sheets.book import Area

# Calibri's letters, as shares of the digit by which columns are measured.
_WIDTHS = dict.fromkeys(" il.,:;'jI", 0.47) | dict.fromkeys("trf()-", 0.66) | dict.fromkeys("mwMW%", 1.6)
_OTHER_LETTER, _CAPITAL, _WIDE_SCRIPT, _FIRST_OF_WIDE_SCRIPTS = 1.0, 1.15, 2.0, "\u2e80"
_BOLD, _TO_SPARE = 1.04, 1.08
"""A line too many does no harm, and a line too few cuts words off."""
_COLUMN_POINTS, _USUAL_COLUMN, _INDENT = 11, 9.14, 1.3
_LINE_SPACING, _PADDING, _PADDING_IN_A_BOX, _MOST_POINTS = 1.25, 5, 14, 409


@dataclass(frozen=True)
class _Look:
    points: float
    is_bold: bool
    wraps: bool
    indent: float
    is_filled: bool


def fit_rows(book: FileBook, sheet: str) -> None:
    """Fit the height of each row that shows wrapped words."""
    part = book.sheet_parts[sheet]
    root, looks = book.package.xml(part), _looks(book)
    merges = (parse_reference(f"x!{merge.get('ref')}") for merge in root.iter(f"{MAIN}mergeCell"))
    merged = {area.address().partition(":")[0]: area for area in merges if area}
    widths = [
        (int(column.get("min", 0)), int(column.get("max", 0)), float(column.get("width", 0)))
        for column in root.iterfind(f"{MAIN}cols/{MAIN}col")
    ]
    for row in root.iter(f"{MAIN}row"):
        heights, has_wrapped_words = [], False
        for cell in row.iterchildren(f"{MAIN}c"):
            words, look = book.sheet(sheet).value(cell), looks[int(cell.get("s", 0))]
            area = merged.get(cell.get("r", "")) or parse_reference(f"x!{cell.get('r')}")
            if words in (None, "") or area is None or area.rows > 1:
                continue
            lines = 1
            if look.wraps and isinstance(words, str):
                lines, has_wrapped_words = count_lines(words, _room(area, widths, look)), True
            is_box = look.is_filled and look.points > _COLUMN_POINTS
            heights.append(lines * look.points * _LINE_SPACING + (_PADDING_IN_A_BOX if is_box else _PADDING))
        if has_wrapped_words and _is_worth_changing(row, max(heights)):
            row.set("ht", f"{min(max(heights), _MOST_POINTS):g}")
            row.set("customHeight", "1")
    book.package.touch(part)


def count_lines(words: str, room: float) -> int:
    """Count the lines that words take in a cell that is so many digits wide."""
    lines = 0
    for paragraph in words.split("\n"):
        lines, used = lines + 1, 0.0
        for word in paragraph.split(" "):
            width = sum(map(_width_of, word))
            if used and used + width > room:
                lines, used = lines + 1, 0.0
            more, used = divmod(used + width, room)
            lines, used = lines + int(more), used + _WIDTHS[" "]
    return lines


def _width_of(letter: str) -> float:
    if letter >= _FIRST_OF_WIDE_SCRIPTS:
        return _WIDE_SCRIPT
    return _WIDTHS.get(letter, _CAPITAL if letter.isupper() else _OTHER_LETTER)


def _is_worth_changing(row: Element, height: float) -> bool:
    """A table's rows stay evenly spaced, and as close as they were drawn."""
    return abs(float(row.get("ht", 15)) - height) > _PADDING


def _room(area: Area, widths: list[tuple[int, int, float]], look: _Look) -> float:
    columns = range(area.column + 1, area.column + area.columns + 1)
    digits = sum(next((width for first, last, width in widths if first <= c <= last), _USUAL_COLUMN) for c in columns)
    scale = look.points / _COLUMN_POINTS * _TO_SPARE * (_BOLD if look.is_bold else 1)
    return max((digits - look.indent * _INDENT) / scale, 1)


def _looks(book: FileBook) -> list[_Look]:
    part = next(part for kind, part in book.package.related(book.workbook_part).values() if kind == "styles")
    styles = book.package.xml(part)
    fonts, looks = styles.findall(f"{MAIN}fonts/{MAIN}font"), []
    for style in styles.iterfind(f"{MAIN}cellXfs/{MAIN}xf"):
        font = fonts[int(style.get("fontId", 0))]
        size, bold, alignment = font.find(f"{MAIN}sz"), font.find(f"{MAIN}b"), style.find(f"{MAIN}alignment")
        aligned = {} if alignment is None else dict(alignment.items())
        looks.append(
            _Look(
                points=_COLUMN_POINTS if size is None else float(size.get("val", _COLUMN_POINTS)),
                is_bold=bold is not None and bold.get("val", "1") in ("1", "true"),
                wraps=aligned.get("wrapText") in ("1", "true"),
                indent=float(aligned.get("indent", 0)),
                is_filled=style.get("fillId", "0") != "0",
            )
        )
    return looks

"""The run record's columns from which the client's list of assumptions is made."""

from collections.abc import Callable

from xlcalc.sheets.declaring.fields import Field
from xlcalc.sheets.declaring.items import Item, Table, cells_of
from xlcalc.sheets.declaring.rulebook import Rulebook
from xlcalc.sheets.declaring.rules import DEFAULT, NEEDED, NOT_USED, lead_cell
from xlcalc.sheets.declaring.sentences import (
    Phrase,
    Words,
    counted,
    first_of,
    joined,
    on_error,
    quoted,
    shown,
    when,
    words_in,
)
from xlcalc.sheets.drawing.canvas import Canvas

_TABLES = "Records and tables"
_SINGULARS = {"years": "year", "days": "day", "hours": "hour", "months": "month", "units": "unit"}


def by_topic(layout: Canvas) -> dict[str, list[Item]]:
    """Group the inputs that may be listed under their headings, in the order in which they are drawn."""
    sheets = list(layout.workbook.sheetnames)

    def position(item: Item) -> tuple[int, int]:
        area = layout.names[lead_cell(item).name]
        return sheets.index(area.sheet), area.row

    drawn = sorted((group[0] for group in layout.rulebook.listed.values()), key=position)
    topics: dict[str, list[Item]] = {}
    for item in drawn:
        topic = layout.topic_of(lead_cell(item).name)
        stands_alone = isinstance(item, Table) and (item.long or item.label.startswith(topic))
        topics.setdefault(_TABLES if stands_alone else topic, []).append(item)
    return dict(sorted(topics.items(), key=lambda each: each[0] == _TABLES))


def line_formulas(layout: Canvas, at: Callable[[str, str], str]) -> dict[str, dict[str, str]]:
    """Number the list's lines. The first input of a topic leaves a line free above it, for the heading.

    ``at`` gives the address of an input's cell in a column. The result is by input, and then by column.
    """
    formulas: dict[str, dict[str, str]] = {}
    so_far = "0"
    for topic, items in by_topic(layout).items():
        before_topic = so_far
        for item in items:
            name = lead_cell(item).name
            origin = at(name, "origin")
            left_out = [f"{origin}={quoted(word)}" for word in ("", NEEDED, NOT_USED)]
            # A default of 0 stands for something that the client does not have. An example's 0 may be a hopeful one.
            left_out += [f"AND({origin}={quoted(DEFAULT)},{at(name, 'now')}=0)", f'{at(name, "shown")}=""']
            left_out += [f"IFERROR({rule.when},FALSE)" for rule in layout.rulebook.unlisted.get(item.name, ())]
            formulas[name] = {
                "topic": quoted(topic),
                "lines": f"{so_far}+IF(OR({','.join(left_out)}),0,IF({so_far}={before_topic},2,1))",
                "line": f"IF({at(name, 'lines')}>{so_far},{at(name, 'lines')},0)",
            }
            so_far = at(name, "lines")
    return formulas


def as_listed(item: Item, rulebook: Rulebook) -> Phrase:
    """Return an input's figure with its unit, a table's number of rows, or the range of twelve months."""
    detail = [on_error(rulebook.details[item.name], "")] if item.name in rulebook.details else []
    if isinstance(item, Table):
        rows = ",".join(f"COUNTA({cell.name})" for cell in cells_of(item))
        return joined(counted(f"MAX({rows})", "row"), *detail)
    if len(group := rulebook.listed.get(item.name, ())) > 1:
        return joined(on_error(from_least_to_most(item, *group[1:]), ""), *detail)
    value = when(f"ISNUMBER({item.name})", _digits(item.name, item), words_in(f'{item.name}&""'))
    return when(f"ISBLANK({item.name})", "", joined(_symbol(item), value, _unit(item), *detail))


def from_least_to_most(first: Field, *others: Item) -> Phrase:
    """Return the range of some cells, or of a table's column, such as "$0.08 to $0.12/kWh"."""
    cells = ",".join(cell.name for cell in (first, *others))
    least, most = (joined(_symbol(first), _digits(f"{end}({cells})", first)) for end in ("MIN", "MAX"))
    return joined(when(f"MIN({cells})<MAX({cells})", joined(least, " to ")), most, _unit(first))


def _symbol(field: Field) -> Words:
    return words_in("currency_symbol") if field.unit.startswith("$") else ""


def _unit(field: Field) -> Words:
    if field.beside:
        return joined(" ", words_in(field.beside))
    if field.unit.startswith("$"):
        return field.unit[1:]
    if field.unit in _SINGULARS:
        return when(f"{field.name}=1", f" {_SINGULARS[field.unit]}", f" {field.unit}")
    return Phrase(quoted(f" {field.unit}".rstrip()).replace("$", '"&currency_symbol&"'))


def _digits(name: str, field: Field) -> Phrase:
    if not field.unit.startswith("$"):
        return shown(name, field)
    return first_of(
        (f"{name}=ROUND({name},0)", Phrase(f"FIXED({name},0)")),
        (f"OR({name}>=10,ABS({name}-ROUND({name},2))<1E-9)", Phrase(f"FIXED({name},2)")),
        otherwise=shown(name, field),
    )

"""Rules that keep a workbook from giving a verdict on a gap, a leftover or a mistake.

A field's ``role`` and ``usual`` range bring rules of their own. A template lists here those that involve several.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from xlcalc.sheets.declaring.fields import Field, Usual
from xlcalc.sheets.declaring.items import Item, Table
from xlcalc.sheets.declaring.sentences import Words
from xlcalc.sheets.declaring.terms import ALWAYS, Amount, Condition, Term

ENTERED, IMPORTED, ESTIMATED, DEFAULT, EXAMPLE = "entered", "imported", "estimated", "default", "example"
"""Where an input's value came from."""
NEEDED, NOT_USED = "needed", "not used"
STILL_NEEDED = "Still needed: {facts}."
CONFIRMING = "If it is right, type it again in {box}."


@dataclass(frozen=True)
class Unused:
    """While the condition holds, these inputs are greyed, may be left blank, and Run warns if one is changed."""

    items: Sequence[Item]
    when: Condition
    because: str
    """Follows "Not used: ", and ends with a full stop."""


@dataclass(frozen=True)
class Unlisted:
    """While a formula is true, nothing in the client's report rests on these inputs, so it does not list them.

    They are still in use on other sheets, or in a search whose losers are not printed.
    """

    items: Sequence[Item]
    when: str = "TRUE"


@dataclass(frozen=True)
class Detail:
    """Words that follow these inputs' figures in the client's list: what a share is of, or what a table holds."""

    items: Sequence[Item]
    words: Words


@dataclass(frozen=True)
class Needed:
    """A fact that may be given in several ways, or in a table. One that cannot be blank needs no such rule."""

    at: Field
    missing: Condition
    stops_run: bool = True
    """Or else Run works out the figures on an estimate, and only the verdict waits."""


@dataclass(frozen=True)
class Plausible:
    """A usual range for an input or a result of Run, where a field's own ``usual`` is not enough."""

    at: Field
    usual: Usual
    scale: Amount | None = None
    """Takes the figure to the unit of the range."""
    figure: Amount | None = None
    """What is judged and confirmed, if not the cell itself. ``subject`` then says what it is."""
    subject: str = "{place}"
    when: Condition = ALWAYS


@dataclass(frozen=True)
class Quote:
    """A price belongs to what was quoted. If that changes and the price does not, there is no verdict."""

    at: Field
    price: Amount
    covers: Mapping[str, Term]
    """What was quoted, by words that follow "another", such as "turbine"."""
    fix: str = "Enter the price of this one."
    when: Condition = ALWAYS
    typed_in: Mapping[str, Field] = field(default_factory=dict)
    """The cell behind one of ``covers``. While its figure is objected to, the price is not tied to it."""
    usual_price: Field | None = None
    """A result of Run. If it rises with the machine and the price does not, even an edited price is the old one's."""
    what: str = "price"
    """A grant, say, belongs to one plan in the same way."""


@dataclass(frozen=True)
class Vital:
    """A fact that decides the verdict, and the inputs that together give it.

    While it is still the example's, the headline says so. Once a client is named, there is no verdict.
    """

    what: str
    items: Sequence[Item]
    when: Condition = ALWAYS


@dataclass(frozen=True)
class Objection:
    """There is no verdict while the condition holds."""

    at: Field
    when: Condition
    message: str
    """What is wrong and how to fix it, with the blank ``{place}`` for the cell, and one for each of ``figures``."""
    hint: str = ""
    """A few words to show beside the cell."""
    figures: Mapping[str, tuple[Amount, Field]] = field(default_factory=dict)
    """Each is shown as its field would show it."""
    confirmed_by: Amount | None = None
    """The figure that lifts the objection when it is typed in the box beside the cell."""
    confirmed_afresh: bool = False
    """The condition itself asks for a confirmation, since the last Run."""
    older_message: str = ""
    """For format 1, if the message's advice needs a newer input."""


Rule: TypeAlias = Unused | Unlisted | Detail | Needed | Plausible | Quote | Vital | Objection


def confirmation_of(at: Field) -> Field[float | None]:
    """The box in which an advisor confirms a cell's figure, by typing it again."""
    kind = at.kind if at.kind == "percent" else "number"
    box = Field[float](f"confirm_{at.name}", f"Confirmation of {at.label}", kind, fmt=at.fmt)
    return replace(box, role="setting", live=True, minimum=None, since=max(at.since, 2)).or_blank()


def lead_cell(item: Item) -> Field:
    """The field, or the table's first column, which stands for the table."""
    return item.column(item.fields[0]) if isinstance(item, Table) else item

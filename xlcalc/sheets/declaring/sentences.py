"""Sentences in cells, declared whole, with named blanks that formulas fill in.

sentence("Over {life} years the farm gains {gain}.", life=LIFE_YEARS, gain=amount("net_present_value"))
"""

from dataclasses import dataclass
from string import Formatter
from typing import TypeAlias

from xlcalc.sheets.declaring.fields import GROUPED_FROM, Field

_MOST_CHARACTERS_IN_QUOTES = 250


@dataclass(frozen=True)
class Phrase:
    """Part of a formula that gives words."""

    expression: str

    @property
    def formula(self) -> str:
        return f"={self.expression}"


Blank: TypeAlias = Phrase | Field | str
"""What fills a blank. A ``str`` is a defined name, or any part of a formula."""
Words: TypeAlias = Phrase | str
"""What a cell says. A ``str`` is the words themselves."""


def sentence(words: str, **blanks: Blank) -> Phrase:
    """The words, with each ``{name}`` filled in. Every blank must be given, and every one given must be used."""
    parts, used = [], set()
    for literal, name, _, _ in Formatter().parse(words):
        if literal:
            parts.append(quoted(literal))
        if name is not None:
            parts.append(_expression(blanks[name]))
            used.add(name)
    if spare := set(blanks) - used:
        raise KeyError(f"{words!r} has no blank for {sorted(spare)}")
    return Phrase("&".join(parts) or '""')


def when(condition: str, then: Words, otherwise: Words = "") -> Phrase:
    """One set of words while a formula is true, and another while it is not."""
    return Phrase(f"IF({condition},{_spoken(then)},{_spoken(otherwise)})")


def first_of(*cases: tuple[str, Words], otherwise: Words = "") -> Phrase:
    """The words of the first (condition, words) pair whose condition is true."""
    if not cases:
        return Phrase(_spoken(otherwise))
    return when(*cases[0], first_of(*cases[1:], otherwise=otherwise))


def joined(*parts: Words) -> Phrase:
    """Sentences one after another. Give each that may be left out its own leading or trailing space."""
    return Phrase("&".join(map(_spoken, parts)))


def on_error(words: Words, instead: Words) -> Phrase:
    """The words, or others if their formula gives an error."""
    return Phrase(f"IFERROR({_spoken(words)},{_spoken(instead)})")


def words_in(cell: Field | str) -> Phrase:
    """What another cell says."""
    return Phrase(_expression(cell))


def figure(value: Field | str, places: int = 0) -> Phrase:
    """A number, with its thousands grouped."""
    return Phrase(f"FIXED({_expression(value)},{places})")


def share(value: Field | str, places: int = 0) -> Phrase:
    """A fraction, as a percentage."""
    return Phrase(f'FIXED(100*{_bracketed(value)},{places})&"%"')


def chance_of(value: Field | str) -> Phrase:
    """A share of some trials. They cannot show that a thing is certain, so it is never 0% or 100%."""
    return first_of(
        (f"{_expression(value)}<0.01", "under 1%"), (f"{_expression(value)}>0.99", "over 99%"), otherwise=share(value)
    )


def amount(value: Field | str, places: int = 0) -> Phrase:
    """A sum of money, with any minus sign before the currency symbol."""
    return Phrase(f'IF({_expression(value)}<0,"−","")&{size_of(value, places).expression}')


def size_of(value: Field | str, places: int = 0) -> Phrase:
    """A sum of money without its sign, for a sentence that says "a gain of" or "a loss of"."""
    return Phrase(f"currency_symbol&FIXED(ABS({_expression(value)}),{places})")


def gain_or_loss(formula: str, loss: str = "loss") -> Phrase:
    """A sum of money with its sign in words. A minus sign can be left behind at the end of a line."""
    return sentence("a {kind} of {size}", kind=when(f"{formula}<0", loss, "gain"), size=size_of(formula))


def shown(value: str, field: Field) -> Phrase:
    """A figure of any size, with the decimals that matter for a field."""
    scaled = f"100*{value}" if field.kind == "percent" else value
    digits = f'IF(ABS({scaled})>={GROUPED_FROM},FIXED({scaled},0),ROUND({scaled},{max(field.places, 2)})&"")'
    return Phrase(f'{digits}&"%"' if field.kind == "percent" else digits)


def counted(value: Field | str, one: str, several: str = "") -> Phrase:
    """Such as "1 year" or "20 years"."""
    noun = when(f"{_expression(value)}=1", one, several or f"{one}s")
    return sentence("{count} {noun}", count=figure(value), noun=noun)


def quoted(words: str) -> str:
    """Text as a formula holds it. Excel allows 255 characters between two quotation marks."""
    step = _MOST_CHARACTERS_IN_QUOTES
    pieces = (words[i : i + step].replace('"', '""') for i in range(0, len(words) or 1, step))
    return "&".join(f'"{piece}"' for piece in pieces)


def _spoken(words: Words) -> str:
    return words.expression if isinstance(words, Phrase) else quoted(words)


def _expression(blank: Blank) -> str:
    if isinstance(blank, Phrase):
        return blank.expression
    return blank.name if isinstance(blank, Field) else blank


def _bracketed(value: Field | str) -> str:
    expression = _expression(value)
    return expression if expression.isidentifier() else f"({expression})"

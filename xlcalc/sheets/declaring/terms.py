"""Conditions and amounts that are declared once, and worked out both by a formula and by Run.

The formula lets a rule act as the advisor types. Run needs the same rule for its warnings, and for
older workbooks, which lack the formula.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from string import digits
from typing import Any, TypeAlias

import numpy as np

from xlcalc.sheets.declaring.fields import Field
from xlcalc.sheets.declaring.items import Item, cells_of
from xlcalc.sheets.declaring.sentences import quoted

Values: TypeAlias = Mapping[str, Any]
"""By defined name: a cell's value, None if it is blank, or the list of a table column's values."""
_TELLING_LETTERS = "aeilnorst"


@dataclass(frozen=True)
class Term:
    formula: str
    """Without its ``=``."""
    evaluate: Callable[[Values], Any]


class Condition(Term):
    """Combine these with ``&``, ``|`` and ``~``."""

    def __and__(self, other: "Condition") -> "Condition":
        return all_of(self, other)

    def __or__(self, other: "Condition") -> "Condition":
        return any_of(self, other)

    def __invert__(self) -> "Condition":
        return Condition(f"NOT({self.formula})", lambda values: not self.evaluate(values))


class Amount(Term):
    """Combine these with ``+``, ``-``, ``*`` and ``/``. Dividing by 0 gives 0."""

    def __add__(self, other: "Amount | float") -> "Amount":
        return self._with(other, "({0}+{1})", lambda a, b: a + b)

    def __sub__(self, other: "Amount | float") -> "Amount":
        return self._with(other, "({0}-{1})", lambda a, b: a - b)

    def __mul__(self, other: "Amount | float") -> "Amount":
        return self._with(other, "({0}*{1})", lambda a, b: a * b)

    def __truediv__(self, other: "Amount | float") -> "Amount":
        return self._with(other, "IFERROR({0}/{1},0)", lambda a, b: a / b if b else 0.0)

    def above(self, other: "Amount | float") -> Condition:
        compared = self._with(other, "{0}>{1}", lambda a, b: a > b)
        return Condition(compared.formula, compared.evaluate)

    def below(self, other: "Amount | float") -> Condition:
        return _amount(other).above(self)

    def is_near(self, other: "Amount | float", share: float) -> Condition:
        """Whether the two differ by no more than a share of this one."""
        near = self._with(other, f"ABS({{0}}-{{1}})<=ABS({{0}})*{share:G}", lambda a, b: abs(a - b) <= abs(a) * share)
        return Condition(near.formula, near.evaluate)

    def _with(self, other: "Amount | float", pattern: str, combine: Callable[[float, float], float]) -> "Amount":
        second = _amount(other)
        formula = pattern.format(self.formula, second.formula)
        return Amount(formula, lambda values: combine(self.evaluate(values), second.evaluate(values)))


ALWAYS = Condition("TRUE", lambda _: True)


def all_of(*conditions: Condition) -> Condition:
    parts = [condition for condition in conditions if condition is not ALWAYS]
    if len(parts) < 2:
        return parts[0] if parts else ALWAYS
    return Condition(f"AND({_listed(*parts)})", lambda values: all(part.evaluate(values) for part in parts))


def any_of(*conditions: Condition) -> Condition:
    if len(conditions) == 1:
        return conditions[0]
    return Condition(f"OR({_listed(*conditions)})", lambda values: any(c.evaluate(values) for c in conditions))


def filled(*items: Item) -> Condition:
    """Whether any of these cells or tables holds something."""
    names = [field.name for item in items for field in cells_of(item)]
    return Condition(f"COUNTA({','.join(names)})>0", lambda values: any(_is_filled(values, n) for n in names))


def equals(field: Field, *options: str) -> Condition:
    """Whether a cell holds one of these words. For a table's column: whether any of its cells does."""
    if field.choices and (unknown := set(options) - set(field.choices)):
        raise KeyError(f"{field.name} has no choice {sorted(unknown)}")
    pattern = "COUNTIF({0},{1})>0" if field.in_table else "{0}={1}"
    tests = [pattern.format(field.name, quoted(option)) for option in options]
    wanted = {option.casefold() for option in options}
    return Condition(
        tests[0] if len(tests) == 1 else f"OR({','.join(tests)})",
        lambda values: any(str(entry).casefold() in wanted for entry in _entries(values, field.name)),
    )


def mentions(field: Field, words: str) -> Condition:
    """Whether a cell's text has these words in it. They may hold no wildcard."""
    return Condition(
        f"COUNTIF({field.name},{quoted(f'*{words}*')})>0",
        lambda values: words.casefold() in str(values[field.name] or "").casefold(),
    )


def total(*fields: Field) -> Amount:
    """The sum of these cells or columns. A blank counts as 0, so ``total(field)`` is also one cell's number."""
    return _over("SUM", math.fsum, fields)


def is_zero(*fields: Field) -> Condition:
    """Whether these cells or columns are blank, or add up to 0."""
    summed = total(*fields)
    return Condition(f"{summed.formula}=0", lambda values: summed.evaluate(values) == 0)


def count(*fields: Field) -> Amount:
    """How many numbers these cells or columns hold."""
    return _over("COUNT", len, fields)


def largest(*fields: Field) -> Amount:
    return _over("MAX", lambda numbers: max(numbers, default=0.0), fields)


def smallest(*fields: Field) -> Amount:
    return _over("MIN", lambda numbers: min(numbers, default=0.0), fields)


def total_where(column: Field, key: Field, *options: str) -> Amount:
    """The sum of a table's column over the rows in which another column holds one of these words."""
    formula = "+".join(f"SUMIF({key.name},{quoted(option)},{column.name})" for option in options)

    def evaluate(values: Values) -> float:
        rows = zip(values[column.name], values[key.name], strict=True)
        return math.fsum(number or 0.0 for number, word in rows if word in options)

    return Amount(f"({formula})", evaluate)


def either(condition: Condition, then: Amount | float, otherwise: Amount | float) -> Amount:
    first, second = _amount(then), _amount(otherwise)
    return Amount(
        f"IF({_listed(condition, first, second)})",
        lambda values: (first if condition.evaluate(values) else second).evaluate(values),
    )


def factor_for(field: Field, factors: Mapping[str, float]) -> Amount:
    """The number that goes with a drop-down's choice, such as the size of a unit; 1 for any other."""
    found = _amount(1.0)
    for option, factor in factors.items():
        if factor != 1:
            found = either(equals(field, option), factor, found)
    return found


def fingerprint(field: Field) -> Term:
    """A value that changes when the cell does: its own, or for a table's column a checksum."""
    name = field.name
    if not field.in_table:
        return Term(f'IF(ISBLANK({name}),"blank",{name})', lambda v: "blank" if v[name] is None else v[name])
    return _checksum_of_numbers(name) if field.is_numeric else _checksum_of_words(field)


def _checksum_of_numbers(name: str) -> Term:
    """NPV weighs each entry by its position, so that two swapped entries show."""
    rate = 0.0001

    def evaluate(values: Values) -> float:
        entries = _entries(values, name)
        numbers = np.array(entries if set(map(type, entries)) == {float} else _numbers(values, name), dtype=float)
        return len(entries) + float(numbers @ (1 + (1 + rate) ** -np.arange(2.0, len(numbers) + 2)))

    return Term(f"COUNTA({name})+SUM({name})+NPV({rate},0,{name})", evaluate)


def _checksum_of_words(field: Field) -> Term:
    """Every host can count the cells that hold a word or a letter, which catches most rewordings."""
    name = field.name
    # Turbines of one make differ only in their digits.
    letters = _TELLING_LETTERS + digits if field.suggestions else _TELLING_LETTERS
    patterns = field.choices or [f"*{letter}*" for letter in letters]

    def evaluate(values: Values) -> float:
        words = [str(entry).casefold() for entry in _entries(values, name)]
        counts = [words.count(option.casefold()) for option in field.choices]
        counts = counts or [sum(letter in word for word in words) for letter in letters]
        return len(words) + math.fsum(_numbers(values, name)) + sum(2**i * n for i, n in enumerate(counts, start=1))

    counted = "".join(f'+{2**i}*COUNTIF({name},"{pattern}")' for i, pattern in enumerate(patterns, start=1))
    return Term(f"COUNTA({name})+SUM({name}){counted}", evaluate)


def _amount(value: Amount | float) -> Amount:
    return value if isinstance(value, Amount) else Amount(f"{value:.15G}", lambda _: value)


def _over(function: str, combine: Callable[[list[float]], float], fields: tuple[Field, ...]) -> Amount:
    names = [field.name for field in fields]
    return Amount(
        f"{function}({','.join(names)})", lambda values: combine([n for name in names for n in _numbers(values, name)])
    )


def _listed(*terms: Term) -> str:
    return ",".join(term.formula for term in terms)


def _is_filled(values: Values, name: str) -> bool:
    held = values[name]
    return any(entry is not None for entry in held) if isinstance(held, list) else held is not None


def _entries(values: Values, name: str) -> list[Any]:
    held = values[name]
    return [entry for entry in (held if isinstance(held, list) else [held]) if entry is not None]


def _numbers(values: Values, name: str) -> list[float]:
    return [entry for entry in _entries(values, name) if isinstance(entry, int | float)]

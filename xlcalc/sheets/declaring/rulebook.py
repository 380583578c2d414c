"""A template's inputs and rules, worked into one list of objections to a verdict.

The objections refer to the run record, a hidden sheet with a row for each input. Its columns have the defined names
``run_record_<column>``. Run works out the same columns, and keeps them among its values under ``key(column, name)``.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlcalc.sheets.declaring.fields import Field, Usual
from xlcalc.sheets.declaring.items import Item, cells_of
from xlcalc.sheets.declaring.rules import (
    ENTERED,
    EXAMPLE,
    IMPORTED,
    Detail,
    Needed,
    Objection,
    Plausible,
    Quote,
    Rule,
    Unlisted,
    Unused,
    Vital,
    confirmation_of,
    lead_cell,
)
from xlcalc.sheets.declaring.sentences import quoted
from xlcalc.sheets.declaring.terms import (
    ALWAYS,
    Amount,
    Condition,
    Term,
    all_of,
    any_of,
    count,
    filled,
    fingerprint,
    largest,
    smallest,
    total,
)

CLIENT_NAME = "client_name"
UP_TO_DATE = Condition("outdating_input_count=0", lambda values: values[key("outdated", "")] == 0)
"""Whether Run's results go with the inputs. A rule that sets an input against a result needs this."""
_USUAL = "usual price"
_DEARER, _NO_DEARER = 1.15, 1.02
_CONFIRMED_WITHIN = 0.01
"""A figure is typed again as it is shown, which is rounded."""


def key(column: str, name: str) -> str:
    return f"{column}:{name}"


def confirmed(at: Field, figure: Amount | None = None) -> Condition:
    """Whether the box beside a cell holds the cell's figure."""
    box = confirmation_of(at)
    return count(box).above(0) & (figure or total(at)).is_near(total(box), _CONFIRMED_WITHIN)


def quote_terms(quote: Quote) -> dict[str, Term]:
    """The price, then what it is for, by their names in the run record."""
    terms = {"price": quote.price, **quote.covers}
    if usual := quote.usual_price:
        terms[_USUAL] = Term(f"SUM({usual.name})", lambda values: values.get(usual.name) or 0.0)
    return {f"{quote.at.name} is for: {word}": term for word, term in terms.items()}


class Rulebook:
    def __init__(self, declared: Sequence[Item], rules: Sequence[Rule]) -> None:
        items = [found for item in declared for found in _with_companion(item)]
        self.quotes = [rule for rule in rules if isinstance(rule, Quote)]
        self.vitals = [rule for rule in rules if isinstance(rule, Vital)]
        self.needs = {rule.at.name: rule for rule in rules if isinstance(rule, Needed)}
        self.unused: dict[str, list[Unused]] = {}
        for rule in (rule for rule in rules if isinstance(rule, Unused)):
            for cell in (cell for item in rule.items for cell in cells_of(item)):
                self.unused.setdefault(cell.name, []).append(rule)
        self.unlisted: dict[str, list[Unlisted]] = {}
        for unlisted in (rule for rule in rules if isinstance(rule, Unlisted)):
            for item in unlisted.items:
                self.unlisted.setdefault(item.name, []).append(unlisted)
        self.details = {item.name: rule.words for rule in rules if isinstance(rule, Detail) for item in rule.items}
        ranges = [Plausible(cell, cell.usual) for item in items for cell in cells_of(item) if cell.usual]
        ranges += filter(None, (_as_a_fraction(item) for item in items if isinstance(item, Field)))
        self.ranges = ranges + [rule for rule in rules if isinstance(rule, Plausible)]
        declared_objections = [rule for rule in rules if isinstance(rule, Objection)]

        boxed = [rule.at for rule in self.ranges] + [quote.at for quote in self.quotes]
        boxed += [rule.at for rule in declared_objections if rule.confirmed_by]
        boxed += [lead_cell(vital.items[0]) for vital in self.vitals if _is_one_number(vital)]
        self.boxes = {at.name: confirmation_of(at) for at in boxed}
        """The box that confirms a cell, by the cell's name."""
        self.inputs: tuple[Item, ...] = (*items, *self.boxes.values())
        self.owners = {cell.name: item for item in self.inputs for cell in cells_of(item)}
        self.terms = {cell.name: fingerprint(cell) for item in self.inputs for cell in cells_of(item)}
        """What each row of the run record follows."""
        for quote in self.quotes:
            self.terms |= quote_terms(quote)
        groups: dict[str, list[Item]] = {}
        for item in (item for item in items if item.role in ("fact", "assumption")):
            groups.setdefault((isinstance(item, Field) and item.called) or item.name, []).append(item)
        self.listed = {group[0].name: group for group in groups.values()}
        """What a list of assumptions has, by name. The first of twelve months stands for them all."""
        self.rows = {name: row for row, name in enumerate(self.terms, start=1)}
        if unknown := {*self.unused, *self.needs} - set(self.owners):
            raise KeyError(f"Rules refer to undeclared inputs: {sorted(unknown)}")

        objections = [
            *(objection for quote in self.quotes for objection in self._misquoted(quote)),
            *(objection for rule in self.ranges for objection in self._unusual(rule)),
            *declared_objections,
            *map(self._left_over, self.vitals),
        ]
        self.objections = list(map(self._in_force, objections))

    def entry(self, column: str, name: str) -> str:
        """The formula for an input's cell in a column of the run record."""
        return f"INDEX(run_record_{column},{self.rows[name]})"

    def missing(self, cell: Field) -> Condition | None:
        """When the verdict must wait for an input that is in use, or None if it never must."""
        if cell.name in self.needs:
            return self.needs[cell.name].missing
        return None if cell.optional or cell.in_table else ~filled(cell)

    @staticmethod
    def name_for(item: Item) -> str:
        """What to call an input in the middle of a sentence."""
        if isinstance(item, Field) and item.called:
            return item.called
        is_plain = item.label[1:2].islower() or item.label[1:2] == " "
        return item.label[0].lower() + item.label[1:] if is_plain else item.label

    def is_in_use(self, item: Item) -> Condition:
        return self._entry_is("unused", lead_cell(item).name, "")

    def has_changed(self, cell: Field) -> Condition:
        """Since the last Run."""
        return self._entry_is("same", cell.name, 0)

    def comes_from(self, item: Item, origin: str) -> Condition:
        return self._entry_is("origin", lead_cell(item).name, origin)

    def is_left_over(self, vital: Vital) -> Condition:
        """Whether the example's figure is in use, and none of the advisor's."""
        example = any_of(*(self.comes_from(item, EXAMPLE) for item in vital.items))
        if len(vital.items) == 1:
            return vital.when & example
        own = any_of(*(self.comes_from(item, origin) for item in vital.items for origin in (ENTERED, IMPORTED)))
        return all_of(vital.when, example, ~own)

    def _entry_is(self, column: str, name: str, wanted: str | int) -> Condition:
        literal = quoted(wanted) if isinstance(wanted, str) else wanted
        return Condition(f"{self.entry(column, name)}={literal}", lambda values: values[key(column, name)] == wanted)

    def _marked(self, name: str) -> Amount:
        return Amount(f"SUM({self.entry('mark', name)})", lambda values: values[key("mark", name)] or 0.0)

    def _in_force(self, objection: Objection) -> Objection:
        """An input that is not used raises no objection, and nor does a figure that has been confirmed."""
        conditions = [objection.when]
        if objection.at.name in self.unused:
            conditions.append(self.is_in_use(objection.at))
        if objection.confirmed_by and not objection.confirmed_afresh:
            conditions.append(~confirmed(objection.at, objection.confirmed_by))
        return replace(objection, when=all_of(*conditions))

    def _unusual(self, rule: Plausible) -> Iterator[Objection]:
        at, usual = rule.at, rule.usual
        subject = "The column at {place} holds" if at.in_table and not rule.figure else f"{rule.subject} is"
        for word, limit, hint, extreme in (
            ("high", usual.high, usual.if_high, largest),
            ("low", usual.low, usual.if_low, smallest),
        ):
            if limit is None:
                continue
            figure = rule.figure or (extreme(at) if at.in_table else total(at))
            judged = figure * rule.scale if rule.scale else figure
            beyond = judged.above(limit) if word == "high" else judged.below(limit)
            yield Objection(
                at,
                all_of(rule.when, ALWAYS if rule.figure else count(at).above(0), beyond),
                f"{subject} {{figure}}, which is unusually {word}. {hint}".strip(),
                hint or f"That is unusually {word}.",
                {"figure": (figure, at)},
                figure,
            )

    def _misquoted(self, quote: Quote) -> Iterator[Objection]:
        price, *covers = quote_terms(quote)
        box = self.boxes[quote.at.name]
        # A confirmation from before the last Run was given for the machine of that time.
        is_confirmed = confirmed(quote.at, quote.price) & self.has_changed(box)
        is_old = self._entry_is("match", price, 1)
        if quote.usual_price:
            usual = self._marked(covers[-1])
            is_dearer = usual.above(0) & total(quote.usual_price).above(usual * _DEARER)
            is_old |= UP_TO_DATE & is_dearer & quote.price.below(self._marked(price) * _NO_DEARER)
        earlier = [is_old]
        for word, name in zip(quote.covers, covers, strict=False):
            fault = f"The {quote.what} of {{figure}} is for another {word}: see {{place}}."
            is_other = self._entry_is("match", name, 0) & ~self._entry_is("mark", name, "")
            yield Objection(
                quote.at,
                all_of(quote.when, *earlier, is_other, ~is_confirmed),
                f"{fault} {quote.fix}",
                f"This {quote.what} is for another {word}.",
                {"figure": (quote.price, quote.at)},
                quote.price,
                confirmed_afresh=True,
                older_message=f"{fault} Enter the {quote.what} of this one.",
            )
            earlier.append(~is_other)

    def _left_over(self, vital: Vital) -> Objection:
        at = replace(lead_cell(vital.items[0]), label=vital.items[0].label)
        return Objection(
            at,
            self._entry_is("origin", CLIENT_NAME, ENTERED) & self.is_left_over(vital),
            f"The {vital.what} in {{place}} is still the example's. Replace it, or use a blank workbook.",
            "This is still the example's.",
            confirmed_by=total(at) if _is_one_number(vital) else None,
        )


def _as_a_fraction(field: Field) -> Plausible | None:
    """Typing 0.06 in a cell for a percentage gives 0.06%, a hundredth of what was meant."""
    if field.kind != "percent" or not field.usual or not isinstance(field.default, float) or field.default < 0.01:
        return None
    least = field.default / 20
    if (field.usual.low or 0) >= least:
        return None
    when = total(field).above(max(field.usual.low or 0, 0))
    return Plausible(field, Usual(low=least, if_low="For 6%, type 6 and not 0.06."), when=when)


def _with_companion(item: Item) -> tuple[Item, ...]:
    return (item, item.beside) if isinstance(item, Field) and item.beside else (item,)


def _is_one_number(vital: Vital) -> bool:
    first = vital.items[0]
    return len(vital.items) == 1 and isinstance(first, Field) and first.is_numeric

"""The utility's tariff."""

import numpy as np

from xlcalc.errors import InputError
from xlcalc.power.clock import DAYLIGHT_SAVING
from xlcalc.power.tariff import (
    DAYS,
    NET_METERING,
    NEVER_EXPIRE,
    NO_EXPORT,
    PAID_OUT,
    UNUSED_CREDITS,
    Period,
    Tariff,
    Tier,
)
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import FOUR_PLACES, TWO_PLACES, WHOLE, Usual, choice, money, number, percent, whole
from xlcalc.sheets.declaring.items import Section, Table
from xlcalc.sheets.declaring.rules import Plausible, Rule, Unused, Vital
from xlcalc.sheets.declaring.terms import either, equals, filled, largest, total
from xlcalc.templates.farm.inputs.facts import ELECTRICITY_RATE, EXPORT_RATE, EXPORT_SCHEME, IN_CENTS, MOST_MONEY

FLAT, TIERED, TIME_OF_USE, BOTH = "flat", "tiered", "time of use", "tiered and time of use"
_NONE_UNLESS_ENTERED = "None, unless entered"
_HIGHEST_EXPORT_RATE, _HIGHEST_TIER_RATE = 0.6, 0.9

# fmt: off
TARIFF = Section("The utility's tariff, if it is more than one rate")
PROVINCIAL_TAX = TARIFF.add(percent(
    "provincial_tax", "Provincial or state tax on electricity", 0.014, usual=Usual(high=0.25),
    source=_NONE_UNLESS_ENTERED))
FEDERAL_TAX = TARIFF.add(percent(
    "federal_tax", "Federal tax on electricity", 0.05, usual=Usual(high=0.27),
    source="None: a registered Canadian farm claims it back", note="Enter 0 for a tax that the farm claims back."))
FIXED_CHARGE = TARIFF.add(money(
    "fixed_charge", "Fixed charge", "$ a month", 0, maximum=MOST_MONEY, fmt=TWO_PLACES, usual=Usual(high=5000),
    source=_NONE_UNLESS_ENTERED))
DEMAND_CHARGE = TARIFF.add(money(
    "demand_charge", "Demand charge", "$/kW", 0, maximum=1e6, fmt=TWO_PLACES, source=_NONE_UNLESS_ENTERED,
    usual=Usual(high=70, if_high="Is that the whole charge?"), note="On each month's highest hour."))
CLOCK = TARIFF.add(choice(
    "daylight_saving", "Daylight saving time as in", DAYLIGHT_SAVING, source="Most of Canada and the United States",
    note="Time-of-use hours and the load shapes follow the clock and the seasons."))
RATE_STRUCTURE = TARIFF.add(choice(
    "rate_structure", "Rate structure", (FLAT, TIERED, TIME_OF_USE, BOTH), source="One rate for every kWh",
    note="Fill in the tiers or the periods below. All other kWh cost the electricity rate. With both, a tier's "
         "difference from that rate is added to every period."))

_RATE = money("rate", "Rate", "$/kWh", maximum=1000, fmt=FOUR_PLACES,
              usual=Usual(high=_HIGHEST_TIER_RATE, if_high=IN_CENTS.if_high))
_ABOVE = number("above", "Tiers: use above", "kWh a month", above=0, fmt=WHOLE)
TIERS = TARIFF.add(Table("tiers", "Tiers", (_ABOVE, _RATE), 3, role="fact"))
_DAYS = choice("days", "Time of use: days", DAYS)
_FROM, _TO = whole("from_hour", "From hour", maximum=23), whole("to_hour", "To hour", maximum=24)
_FIRST = whole("first_month", "First month", minimum=1, maximum=12).or_blank()
_LAST = whole("last_month", "Last month", minimum=1, maximum=12).or_blank()
PERIODS = TARIFF.add(Table(
    "periods", "Time-of-use periods", (_DAYS, _RATE, _FROM, _TO, _FIRST, _LAST), 6, role="fact",
    note="Hours are by the 24-hour clock, and may run past midnight. Blank months mean all year. "
         "Where periods overlap, the upper one counts."))

SMALL_PRINT = Section("The tariff's small print")
MINIMUM_BILL = SMALL_PRINT.add(money(
    "minimum_bill", "Minimum bill", "$ a month", 0, maximum=MOST_MONEY, fmt=TWO_PLACES, since=2, before=0,
    usual=Usual(high=5000, if_high="Is that for a year?"), source=_NONE_UNLESS_ENTERED,
    note="With the fixed charge, and before taxes and any payment for exports."))
CREDITS = SMALL_PRINT.add(choice(
    "unused_credits", "Unused net metering credits", UNUSED_CREDITS, since=2, before=PAID_OUT,
    source="Paid at the export rate, which may be 0", note="What becomes of those left at the yearly settlement."))
SETTLEMENT_MONTH = SMALL_PRINT.add(whole(
    "settlement_month", "Net metering is settled after month", "", 12, minimum=1, maximum=12,
    source="The calendar year", note="January is 1."))
EXPORT_LIMIT = SMALL_PRINT.add(number(
    "export_limit_kw", "Most that may be exported", "kW", maximum=1e7, since=2, before=None,
    usual=Usual(high=10_000, if_high="Is that W?"), source="No limit, unless entered",
    note="Blank for no limit. Any surplus above it is spilled.").or_blank())
SIZE_LIMIT = SMALL_PRINT.add(number(
    "size_limit_kw", "Largest system that the utility allows", "kW AC", maximum=1e7, since=2, before=None,
    usual=Usual(high=10_000, if_high="Is that W?"), source="No limit, unless entered",
    note="Turbines and solar inverters together, under this export scheme. Blank for no limit.").or_blank())
# fmt: on

INPUTS = (*TARIFF, *SMALL_PRINT)
HAS_TIERS, _HAS_PERIODS = (equals(RATE_STRUCTURE, structure, BOTH) for structure in (TIERED, TIME_OF_USE))
_IS_NET_METERED = equals(EXPORT_SCHEME, NET_METERING)
RATE_NEEDS_RUN = total(MINIMUM_BILL).above(0) | (_HAS_PERIODS & (_IS_NET_METERED | HAS_TIERS))
"""Whether the bill is not a straight line in the electricity rate. In the export rate it always is."""
BLANK = {PROVINCIAL_TAX.name: 0, FEDERAL_TAX.name: 0}
RULES: tuple[Rule, ...] = (
    Unused((EXPORT_RATE, EXPORT_LIMIT), equals(EXPORT_SCHEME, NO_EXPORT), "nothing is exported."),
    Unused((EXPORT_RATE,), _IS_NET_METERED & ~equals(CREDITS, PAID_OUT), "unused credits are not paid out."),
    Unused((SETTLEMENT_MONTH, CREDITS), ~_IS_NET_METERED, "there is no net metering."),
    Unused((SETTLEMENT_MONTH,), equals(CREDITS, NEVER_EXPIRE), "credits never expire."),
    Unused((TIERS,), ~HAS_TIERS, f'the rate structure is not "{TIERED}".'),
    Unused((PERIODS,), ~_HAS_PERIODS, f'the rate structure is not "{TIME_OF_USE}".'),
    Plausible(EXPORT_RATE, Usual(high=_HIGHEST_EXPORT_RATE, if_high=IN_CENTS.if_high)),
    Plausible(
        EXPORT_RATE,
        Usual(high=0.2, if_high="It is far above the electricity rate. A zero short?"),
        when=total(EXPORT_RATE).above(total(ELECTRICITY_RATE) * 1.5)
        & filled(ELECTRICITY_RATE)
        & ~total(EXPORT_RATE).above(_HIGHEST_EXPORT_RATE),
    ),
    Plausible(
        TIERS.column(_RATE),
        Usual(high=3, if_high="It is several times the electricity rate. A zero short?"),
        either(HAS_TIERS, 1, 0) / total(ELECTRICITY_RATE),
        when=~largest(TIERS.column(_RATE)).above(_HIGHEST_TIER_RATE),
    ),
    Vital("electricity rate", (ELECTRICITY_RATE,)),
)


def read_tariff(inputs: Inputs) -> Tariff:
    structure = inputs[RATE_STRUCTURE]
    return Tariff(
        rate=inputs[ELECTRICITY_RATE],
        tiers=_tiers(inputs) if structure in (TIERED, BOTH) else (),
        periods=_periods(inputs) if structure in (TIME_OF_USE, BOTH) else (),
        daylight_saving=inputs[CLOCK],
        fixed_charge=inputs[FIXED_CHARGE],
        demand_charge=inputs[DEMAND_CHARGE],
        tax=inputs[PROVINCIAL_TAX] + inputs[FEDERAL_TAX],
        export_scheme=inputs[EXPORT_SCHEME],
        export_rate=inputs[EXPORT_RATE],
        settlement_month=inputs[SETTLEMENT_MONTH],
        minimum_bill=inputs[MINIMUM_BILL],
        unused_credits=inputs[CREDITS],
        export_limit_kw=inputs[EXPORT_LIMIT],
    )


def _tiers(inputs: Inputs) -> tuple[Tier, ...]:
    rows, column = inputs[TIERS], TIERS.name_of(_ABOVE)
    if not len(rows):
        raise InputError(f'The rate is tiered, but there are no tiers. Enter one, or choose "{FLAT}".', column)
    if len(unsorted := np.flatnonzero(np.diff(rows.numbers(_ABOVE)) <= 0)):
        raise InputError("Each tier must start above the one before. Sort the tiers.", column, int(unsorted[0]) + 1)
    return tuple(Tier(row[_ABOVE], row[_RATE]) for row in rows)


def _periods(inputs: Inputs) -> tuple[Period, ...]:
    rows = inputs[PERIODS]
    if not len(rows):
        message = f'The rate is by time of use, but there are no periods. Enter one, or choose "{FLAT}".'
        raise InputError(message, PERIODS.name_of(_DAYS))
    for i, row in enumerate(rows):
        if row[_FROM] == row[_TO]:
            raise InputError("The period ends as it starts. For a whole day, enter 0 and 24.", PERIODS.name_of(_TO), i)
        if (row[_FIRST] is None) != (row[_LAST] is None):
            raise InputError("Give both the first and the last month, or neither.", PERIODS.name_of(_FIRST), i)
    return tuple(
        Period(row[_RATE], row[_FROM], row[_TO], row[_DAYS], row[_FIRST] or 1, row[_LAST] or 12) for row in rows
    )

"""Yearly costs, and what only the Summary's one-year budget uses."""

from collections.abc import Iterator

from xlcalc.finance.budget import Budget
from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.cells.vetting import Change, Vetting
from xlcalc.sheets.declaring.fields import FINE_PERCENT, TWO_PLACES, Usual, choice, money, number, percent, text
from xlcalc.sheets.declaring.items import Section, Table
from xlcalc.sheets.declaring.rules import ESTIMATED, EXAMPLE, Objection, Rule, Unused
from xlcalc.sheets.declaring.terms import equals, filled, is_zero, total
from xlcalc.studies.farm.sources import INDICATIVE, QUOTED, Purchase
from xlcalc.templates.common.client import OWN_FIGURE
from xlcalc.templates.common.records import WIND_DATA
from xlcalc.templates.farm.inputs.capital import is_indicative, read_capital
from xlcalc.templates.farm.inputs.facts import HAS_WIND, MOST_MONEY
from xlcalc.templates.farm.inputs.plan import HAS_BATTERY, HAS_SOLAR, HAS_SUN, IS_ADVISING
from xlcalc.templates.farm.inputs.wind import NO_WIND, WITHOUT_WIND

TYPED, MEAN_SPEED, SIMULATION = "typed", "mean speed", "simulation"
_GUIDE = "Manitoba Agriculture 2012"
_NONE = "None, unless entered"
_LEAST_HOURS_OF_A_WHOLE_YEAR = 8700

# fmt: off
OWN_COST = money("cost", "Cost", "$ a year", maximum=MOST_MONEY, usual=Usual(high=500_000))
OWN_COSTS = Table(
    "yearly_costs", "The farm's own yearly costs", (text("item", "Item").or_blank(), OWN_COST), 4, role="fact",
    at_once=True, since=2,
    note="Such as a service contract or a land lease. For more, insert rows.")

OPERATING = Section("Operating costs")
MAINTENANCE_PER_KW = OPERATING.add(money(
    "maintenance_per_kw", "Turbine maintenance, by size", "$/kW", 0, maximum=1e9, at_once=True, since=2,
    usual=Usual(high=300, if_high="Is that the whole cost?"), source="NREL's REopt: US$42. Its cost review has US$39",
    note="A year. The default is in US dollars."))
MAINTENANCE_RATE = OPERATING.add(percent(
    "maintenance_rate", "Turbine maintenance, by price", 0.0025, fmt=FINE_PERCENT, at_once=True, usual=Usual(high=0.08),
    source="None: maintenance goes by size", note="Of its buildings and equipment, a year. It adds to the line above."))
INSURANCE_RATE = OPERATING.add(percent(
    "insurance_rate", "Insurance", 0.005, fmt=FINE_PERCENT, at_once=True, usual=Usual(high=0.04), source=_GUIDE,
    note="Of buildings and equipment, a year."))
PROPERTY_TAX_RATE = OPERATING.add(percent(
    "property_tax_rate", "Property tax", 0, fmt=FINE_PERCENT, at_once=True, usual=Usual(high=0.06), source=_GUIDE,
    note="Of buildings and land, a year."))
ADMINISTRATION = OPERATING.add(money(
    "administration_fees", "Administration and fees", "$ a year", 0, maximum=MOST_MONEY, at_once=True,
    usual=Usual(high=100_000), source=_NONE))
LABOUR_HOURS = OPERATING.add(number(
    "labour_hours_per_week", "Inspection time", "h a week", 0, maximum=168, fmt=TWO_PLACES, at_once=True,
    usual=Usual(high=20, if_high="Is that for a year?"), source=_NONE))
WAGE = OPERATING.add(money(
    "labour_wage", "Wage", "$/h", 17.5, maximum=MOST_MONEY, fmt=TWO_PLACES, at_once=True, usual=Usual(high=250),
    source=_GUIDE))
OPERATING_INTEREST = OPERATING.add(percent(
    "operating_interest_rate", "Operating interest rate", 0.055, fmt=FINE_PERCENT, at_once=True, usual=Usual(high=0.25),
    source=_GUIDE))
LAND_VALUE = OPERATING.add(money(
    "land_value", "Land taken", "$", 0, maximum=MOST_MONEY, at_once=True, usual=Usual(high=2e6), source=_NONE,
    note="It comes back at cost in the last year."))
EMISSIONS = OPERATING.add(number(
    "grid_emissions", "CO₂ from the utility's electricity", "kg/kWh", 0.4, maximum=3, live=True, usual=Usual(high=1.5),
    source=OWN_FIGURE, note="Illustrative: near 0 on a hydro grid, about 1 on coal. Ask the utility."))

BUDGET = Section("The cost of production, for the one-year budget only")
ENERGY_SOURCE = BUDGET.add(choice(
    "capacity_factor_source", "The budget's energy comes from", (TYPED, MEAN_SPEED, SIMULATION), live=True,
    role="setting",
    note="The size and capacity factor below; a mean wind speed; or Run, with an estimate while Run is out of date."))
TYPED_KW = BUDGET.add(number(
    "turbine_kw", "Turbine size", "kW", 3.5, above=0, live=True, role="fact", usual=Usual(0.1, 5000, "", "Is that W?")))
TYPED_FACTOR = BUDGET.add(percent(
    "capacity_factor", "Capacity factor at best", 0.3484, above=0, fmt=FINE_PERCENT, live=True, role="fact",
    usual=Usual(0.02, 0.62), note="Average output ÷ size."))
REALIZED = BUDGET.add(percent(
    "realized_fraction", "Share realized at worst", 0.4, above=0, live=True, usual=Usual(low=0.1), source=_GUIDE,
    note="Small turbines often deliver much less than predicted. This sets their low column; solar has its P90."))
DAYS = BUDGET.add(number(
    "days_per_year", "Days in service", "a year", 365, above=0, maximum=366, live=True, usual=Usual(low=60),
    source="All year"))
HOURS = BUDGET.add(number(
    "hours_per_day", "Hours in service", "a day", 24, above=0, maximum=24, live=True, usual=Usual(low=4),
    source="All day"))
DESIRED_PAYBACK = BUDGET.add(number(
    "desired_payback_years", "Desired payback", "years", 10, above=0, maximum=100, live=True, usual=Usual(1, 50),
    source=OWN_FIGURE))
INVESTMENT_RATE = BUDGET.add(percent(
    "investment_rate", "Investment rate", 0.025, fmt=FINE_PERCENT, live=True, usual=Usual(high=0.2), source=_GUIDE,
    note="What the money could earn elsewhere."))
# fmt: on

IS_TYPED, BY_MEAN_SPEED, BY_SIMULATION = (equals(ENERGY_SOURCE, each) for each in (TYPED, MEAN_SPEED, SIMULATION))
INPUTS = (OWN_COSTS, *OPERATING, *BUDGET)
BLANK = {MAINTENANCE_PER_KW.name: 42, MAINTENANCE_RATE.name: 0, ENERGY_SOURCE.name: SIMULATION}
_IS_MORE_THAN_WIND = HAS_SOLAR | HAS_BATTERY | (IS_ADVISING & HAS_SUN)
IS_STUDIED = HAS_WIND | _IS_MORE_THAN_WIND
"""Whether Run has anything to simulate."""
_ONE_PROJECT = "so the Summary and the Report would describe different projects"
RULES: tuple[Rule, ...] = (
    Unused((TYPED_KW, TYPED_FACTOR), ~IS_TYPED, f'the budget\'s energy is not "{TYPED}".'),
    Unused((MAINTENANCE_PER_KW, MAINTENANCE_RATE), WITHOUT_WIND, NO_WIND),
    Unused((WAGE,), is_zero(LABOUR_HOURS), "no inspection time is entered."),
    Objection(
        ENERGY_SOURCE,
        BY_MEAN_SPEED & filled(WIND_DATA),
        f'{{place}} is "{MEAN_SPEED}", but Run uses the Wind data sheet, {_ONE_PROJECT}. Choose "{SIMULATION}".',
        f'Run uses the Wind data sheet. Choose "{SIMULATION}".',
    ),
    Objection(
        ENERGY_SOURCE,
        BY_MEAN_SPEED & _IS_MORE_THAN_WIND,
        f'{{place}} is "{MEAN_SPEED}", but the plan is not a turbine alone, {_ONE_PROJECT}. Choose "{SIMULATION}".',
        f'The plan is not a turbine alone. Choose "{SIMULATION}".',
    ),
    Objection(
        DAYS,
        IS_STUDIED & ~IS_TYPED & (total(DAYS) * total(HOURS)).below(_LEAST_HOURS_OF_A_WHOLE_YEAR),
        f"{{place}} and the hours below it make part of a year, but Run simulates all of it, {_ONE_PROJECT}. "
        'Enter 365 and 24, and put time stopped under "Availability loss".',
        'Enter 365 and 24, and put time stopped under "Availability loss".',
    ),
)


def follow_the_study(vetting: Vetting) -> Iterator[Change]:
    """Once there is something to study, the budget drops the example's typed turbine."""
    is_examples = all(vetting.origin(field) == EXAMPLE for field in (ENERGY_SOURCE, TYPED_KW, TYPED_FACTOR))
    if is_examples and IS_STUDIED.evaluate(vetting.inputs.cells):
        note = (
            f"The Summary now costs what was simulated, and not the example's turbine: "
            f'{vetting.place(ENERGY_SOURCE)} was set to "{SIMULATION}".'
        )
        yield Change(ENERGY_SOURCE, SIMULATION, note, ESTIMATED)


def read_turbine_purchase(inputs: Inputs, rated_kw: float, indicative_price: float) -> Purchase:
    """Return the plan's turbines as they are charged."""
    basis = INDICATIVE if is_indicative(inputs) else QUOTED
    upkeep = inputs[MAINTENANCE_PER_KW] * rated_kw
    return Purchase(*read_capital(inputs, indicative_price), basis, upkeep, inputs[MAINTENANCE_RATE])


def read_budget(inputs: Inputs) -> Budget:
    """Return the costs that any project has, without what it buys."""
    return Budget(
        buildings=(),
        equipment=(),
        maintenance_rate=0.0,
        insurance_rate=inputs[INSURANCE_RATE],
        investment_rate=inputs[INVESTMENT_RATE],
        operating_interest_rate=inputs[OPERATING_INTEREST],
        property_tax_rate=inputs[PROPERTY_TAX_RATE],
        administration_cost=inputs[ADMINISTRATION],
        land_value=inputs[LAND_VALUE],
        labour_hours_per_week=inputs[LABOUR_HOURS],
        labour_wage=inputs[WAGE],
        other_cost=sum(inputs[OWN_COSTS][OWN_COST]),
    )

"""What the grid template does not use, waits for, or will give no verdict on."""

from collections.abc import Iterator

from xlcalc.sheets.cells.vetting import Change, Vetting
from xlcalc.sheets.declaring.fields import YES, Usual
from xlcalc.sheets.declaring.rules import Needed, Objection, Plausible, Quote, Rule, Unlisted, Unused, Vital
from xlcalc.sheets.declaring.terms import all_of, any_of, count, equals, filled, is_zero, largest, total
from xlcalc.studies.grid.operation import LOAD_BLOCKS, ONE_HOUR
from xlcalc.studies.grid.system import RUN_OF_RIVER
from xlcalc.templates.common.records import LOAD_DATA, WIND_DATA, WIND_SPEED
from xlcalc.templates.common.transfer import ADDED_TERRAIN, SOURCE_OF_WIND, TERRAIN_UNUSED, shear_unused
from xlcalc.templates.common.turbines import (
    AIR_DENSITY,
    CURVE_POWER,
    ELEVATION,
    PASTED,
    PASTED_CURVE,
    SHEAR,
    curve_unused,
    machine_of,
)
from xlcalc.templates.grid import assumptions as assumed
from xlcalc.templates.grid import carbon, network
from xlcalc.templates.grid import inputs as farm
from xlcalc.templates.grid.examples import CHILE_MEAN_SPEED, CHILE_SIZES, CHILE_SPOT_PRICE, chile_prices
from xlcalc.templates.grid.simulation import RISK

_EXACTLY = 1e-9
_MW, _CAPITAL, _FIXED, _ENERGY, _INITIAL, _TYPED_CO2 = map(
    farm.SIZES.column,
    (farm.SIZE_MW, farm.SIZE_CAPITAL, farm.SIZE_FIXED_COST, farm.SIZE_ENERGY, farm.SIZE_INITIAL, farm.SIZE_CO2),
)
_YEARLY_PRICE = farm.PRICES.column(farm.PRICE)
_ORDERS = {
    carbon.TECHNOLOGIES.column(order): total(carbon.MERIT_ORDER).is_near(number, _EXACTLY)
    for number, order in enumerate(carbon.ORDERS, start=1)
}
"""Each merit order, and when it is the one chosen."""

_FROM_MEAN, _FROM_RECORD = equals(farm.ENERGY_SOURCE, farm.MEAN_SPEED), equals(farm.ENERGY_SOURCE, farm.FROM_RECORD)
_TYPED_ON_RECORD = farm.IS_TYPED & filled(WIND_DATA)
_USES_RECORD = _FROM_RECORD | _TYPED_ON_RECORD
_ONE_PRICE, _PRICE_TABLE = equals(farm.PRICE_SOURCE, farm.ONE_PRICE), equals(farm.PRICE_SOURCE, farm.PRICE_TABLE)
_DISPATCHED = farm.BY_DISPATCH | equals(network.RUN_DISPATCH, YES)
_HAS_ORDER = any_of(*(chosen & ~is_zero(order) for order, chosen in _ORDERS.items()))
_IS_PASTED = equals(farm.TURBINE, PASTED)
_IS_PAID = equals(farm.CAPACITY_PAID, YES)


def _unused_wind() -> Iterator[Rule]:
    mean = (farm.MEAN_WIND_SPEED, farm.MEAN_SPEED_HEIGHT, assumed.WEIBULL_SHAPE, assumed.VARIABILITY)
    pick = f'For a mean speed, set "{farm.ENERGY_SOURCE.label}" to "{farm.MEAN_SPEED}".'
    yield Unused(mean, _FROM_RECORD, f"the energy comes from the Wind data sheet. {pick}")
    yield Unused(mean, _TYPED_ON_RECORD, f"the energy is typed for each size. {pick}")
    yield Unused([assumed.VARIABILITY], filled(assumed.WEIBULL_SHAPE), "the Weibull shape is entered.")
    yield Unused(
        [WIND_DATA, farm.MEASURED_HEIGHT], _FROM_MEAN, f'"{farm.ENERGY_SOURCE.label}" is not "{farm.FROM_RECORD}".'
    )
    yield Unused([farm.MEASURED_HEIGHT], ~_USES_RECORD, "the Wind data sheet is empty.")
    yield Unused([_ENERGY, _INITIAL], ~farm.IS_TYPED, f'"{farm.ENERGY_SOURCE.label}" is not "{farm.TYPED}".')
    yield Unused([ELEVATION], filled(AIR_DENSITY), "the air density is entered.")
    hub = total(farm.HUB_HEIGHT)
    is_at_hub = (_USES_RECORD & hub.is_near(total(farm.MEASURED_HEIGHT), _EXACTLY)) | (
        ~_USES_RECORD & hub.is_near(total(farm.MEAN_SPEED_HEIGHT), _EXACTLY)
    )
    yield Unused([SHEAR], filled(farm.HUB_HEIGHT) & is_at_hub, "the wind is given at the hub's own height.")
    yield Unused([SOURCE_OF_WIND, ADDED_TERRAIN], farm.IS_TYPED, "the energy is typed for each size.")
    yield TERRAIN_UNUSED
    yield shear_unused(SHEAR, when=~farm.IS_TYPED)
    yield curve_unused(farm.TURBINE)
    yield Unused([farm.PASTED_RATED_KW], ~_IS_PASTED, f'the turbine is not "{PASTED}".')


def _unused_income() -> Iterator[Rule]:
    source = farm.PRICE_SOURCE.label
    one_price, pick = (farm.ENERGY_PRICE, assumed.PRICE_GROWTH), f'For this one, set "{source}" to "{farm.ONE_PRICE}".'
    yield Unused(one_price, _PRICE_TABLE, f"prices come from the Prices sheet. {pick}")
    yield Unused(one_price, farm.BY_DISPATCH, f"prices come from the dispatch. {pick}")
    yield Unused([farm.PRICES, farm.OUTLOOK], ~_PRICE_TABLE, f'"{source}" is not "{farm.PRICE_TABLE}".')
    yield Unused([farm.OUTLOOK], ~filled(farm.PRICES.column(farm.PRICE_OUTLOOK)), "no price below has an outlook.")
    yield Unused([assumed.PAID_HOURS], is_zero(farm.CAPACITY_PRICE), "there is no capacity price.")
    yield Unused(
        [farm.CARBON_PRICE, assumed.SECOND_CARBON_PRICE],
        all_of(~farm.BY_DISPATCH, ~_HAS_ORDER, ~filled(_TYPED_CO2)),
        "no CO₂ is counted. Enter the CO₂ displaced for each size, or a merit order on the Carbon sheet.",
    )
    yield Unused(
        [assumed.OTHER_CAPACITY], ~_DISPATCHED & ~filled(assumed.PEAK_DEMAND), "the system's peak demand is blank."
    )
    yield Unused([carbon.MERIT_ORDER, *_ORDERS], farm.BY_DISPATCH, "the dispatch decides what the farm displaces.")
    for order, chosen in _ORDERS.items():
        yield Unused([order], ~chosen, "another merit order is chosen.")


def _unused_network() -> Iterator[Rule]:
    growth, blocks = (network.DEMAND_GROWTH, network.FUEL_GROWTH), (network.DEMAND_BLOCKS, network.WIND_BLOCKS)
    settings = (network.DISPATCH_STEPS, network.DISPATCH_YEARS, network.SHORTAGE_PRICE, network.LOSS_STEPS)
    tables = (network.RIVER, network.BUSES, network.LINES, network.UNITS)
    yield Unused([*settings, *growth, *blocks, *tables], ~_DISPATCHED, "the dispatch is not run.")
    yield Unused([network.RUN_DISPATCH], farm.BY_DISPATCH, "prices come from the dispatch, so it always runs.")
    yield Unused(growth, total(network.DISPATCH_YEARS).below(2), "only the first year is dispatched.")
    yield Unused(blocks, ~equals(network.DISPATCH_STEPS, LOAD_BLOCKS), f'the dispatch is not by "{LOAD_BLOCKS}".')
    has_river = equals(network.UNITS.column(network.UNIT_KIND), RUN_OF_RIVER)
    yield Unused([network.RIVER], ~has_river, f'no unit is "{RUN_OF_RIVER}".')
    yield Unused(
        [network.LOSS_STEPS], is_zero(network.LINES.column(network.LINE_RESISTANCE)), "no line has resistance."
    )
    pattern = (network.LOWEST_DEMAND, LOAD_DATA)
    yield Unused(pattern, ~_DISPATCHED & ~_HAS_ORDER, "there is no dispatch and no merit order.")
    is_one_hour = farm.BY_DISPATCH & equals(network.DISPATCH_STEPS, ONE_HOUR)
    yield Unused(pattern, is_one_hour, "one hour is dispatched, with the demand as typed.")
    yield Unused([network.LOWEST_DEMAND], filled(LOAD_DATA), "the Load data sheet gives the pattern of demand.")


def _unlisted() -> Iterator[Rule]:
    capacity = (farm.CAPACITY_PRICE, assumed.PAID_HOURS, RISK.range_of("capacity"))
    yield Unlisted(capacity, (~_IS_PAID).formula)
    yield Unlisted([RISK.range_of("carbon")], is_zero(farm.CARBON_PRICE).formula)
    yield Unlisted([farm.QUOTA_PENALTY, farm.CONVENTIONAL_PRICE])
    # A dispatch that does not set the prices lends the report only its peak demand and its units' capacity.
    only_looks = ~farm.BY_DISPATCH & filled(assumed.PEAK_DEMAND) & filled(assumed.OTHER_CAPACITY)
    system = (network.DEMAND_GROWTH, network.FUEL_GROWTH, network.SHORTAGE_PRICE, network.RIVER)
    yield Unlisted([*system, network.BUSES, network.LINES, network.UNITS], only_looks.formula)
    yield Unlisted([carbon.TECHNOLOGIES], "co2_t=0")


def _needed() -> Iterator[Rule]:
    yield Needed(_MW, ~filled(_MW))
    for cost in (_CAPITAL, _FIXED):
        yield Needed(cost, ~filled(cost) | count(cost).below(count(_MW)))
    yield Needed(_ENERGY, ~filled(_ENERGY) | count(_ENERGY).below(count(_MW)))
    yield Needed(WIND_DATA.column(WIND_SPEED), _FROM_RECORD & ~filled(WIND_DATA))
    yield Needed(PASTED_CURVE.column(CURVE_POWER), ~filled(PASTED_CURVE))
    yield Needed(farm.PRICES.column(farm.PRICE_YEAR), ~filled(farm.PRICES))
    yield Needed(farm.FARM_BUS, (_DISPATCHED | filled(farm.CONNECTIONS)) & ~filled(farm.FARM_BUS))
    yield Needed(network.BUSES.column(network.BUS_NAME), ~filled(network.BUSES))
    yield Needed(network.UNITS.column(network.UNIT_NAME), ~filled(network.UNITS))
    yield Needed(farm.CAPACITY_PRICE, _IS_PAID & ~filled(farm.CAPACITY_PRICE), stops_run=False)
    # Without an offer a contract takes the price at which it is worth exactly 0, which is no finding.
    yield Needed(farm.OFFERED_PRICE, farm.LACKS_AN_OFFER, stops_run=False)


def _plausible() -> Iterator[Rule]:
    too_windy = "Is the wind in mph or km/h, or for a greater height? Is a typed energy too high?"
    yield Plausible(farm.CAPACITY_FACTOR, Usual(high=0.55, if_high=too_windy))
    yield Plausible(
        _FIXED,
        Usual(4000, 300_000, "Is that for one kW or MW? Enter the whole farm's.", "Is that for the whole life?"),
        figure=total(_FIXED) / total(_MW),
        subject="For each MW, the cost in {place}",
        when=filled(_MW) & filled(_FIXED),
    )
    yield Plausible(
        _YEARLY_PRICE,
        Usual(farm.USUAL_PRICE.low, if_low=farm.IS_PER_KWH),
        figure=total(_YEARLY_PRICE) / count(_YEARLY_PRICE),
        subject="The mean of {place}",
        when=filled(_YEARLY_PRICE),
    )
    yield Plausible(assumed.VARIABLE_COST, Usual(0.5, if_low=farm.IS_PER_KWH), when=~is_zero(assumed.VARIABLE_COST))
    connection = farm.CONNECTIONS.column(farm.CONNECTION_COST)
    yield Plausible(
        connection, Usual(1000, if_low="Is that in millions?"), figure=largest(connection), when=~is_zero(connection)
    )


def _left_over() -> Iterator[Rule]:
    yield Quote(
        _CAPITAL,
        largest(_CAPITAL),
        {"turbine": machine_of(farm.TURBINE), "tower": total(farm.HUB_HEIGHT)},
        "Enter each size's capital cost with this one.",
        typed_in={"tower": farm.HUB_HEIGHT},
    )
    yield Vital("wind speed", [farm.MEAN_WIND_SPEED], _FROM_MEAN)
    yield Vital("wind record", [WIND_DATA], _FROM_RECORD)
    yield Vital("table of sizes and costs", [farm.SIZES])
    yield Vital("spot price", [farm.ENERGY_PRICE], farm.AT_SPOT)
    yield Vital("price table", [farm.PRICES], farm.AT_SPOT)
    yield Vital("network", [network.UNITS], farm.BY_DISPATCH & farm.AT_SPOT)
    yield Vital("capacity price", [farm.CAPACITY_PRICE], _IS_PAID)
    earns_carbon = ~is_zero(farm.CARBON_PRICE)
    yield Vital("carbon price", [farm.CARBON_PRICE], earns_carbon)
    yield Vital("merit order", [carbon.TECHNOLOGIES], all_of(earns_carbon, ~farm.BY_DISPATCH, ~filled(_TYPED_CO2)))
    yield from _overridden_by_chile()


def _overridden_by_chile() -> Iterator[Rule]:
    """Whoever types a wind speed or a price over the thesis's wants an answer for it, and not Chile's."""
    energy, prices = sum(mwh for _, _, _, mwh, _, _ in CHILE_SIZES), sum(price for _, price, *_ in chile_prices())
    has_own_wind = filled(farm.MEAN_WIND_SPEED) & ~total(farm.MEAN_WIND_SPEED).is_near(CHILE_MEAN_SPEED, _EXACTLY)
    yield Objection(
        farm.ENERGY_SOURCE,
        all_of(farm.IS_TYPED, total(_ENERGY).is_near(energy, _EXACTLY), has_own_wind),
        f'Your wind speed is not used: the energy is still that typed for Chile. Set {{place}} to "{farm.MEAN_SPEED}".',
        f'The typed energy is Chile\'s. Pick "{farm.MEAN_SPEED}".',
    )
    has_own_price = filled(farm.ENERGY_PRICE) & ~total(farm.ENERGY_PRICE).is_near(CHILE_SPOT_PRICE, _EXACTLY)
    yield Objection(
        farm.PRICE_SOURCE,
        all_of(_PRICE_TABLE, total(_YEARLY_PRICE).is_near(prices, _EXACTLY), has_own_price),
        f'Your spot price is not used: the Prices sheet still holds Chile\'s. Set {{place}} to "{farm.ONE_PRICE}".',
        f'The Prices sheet is Chile\'s. Pick "{farm.ONE_PRICE}".',
    )


RULES = (*_unused_wind(), *_unused_income(), *_unused_network(), *_unlisted(), *_needed(), *_plausible(), *_left_over())


def prepare(vetting: Vetting) -> Iterator[Change]:
    """Take up a wind record or a price table that stands in for a figure which was left blank."""
    cells = vetting.inputs.cells
    for source, simple, figure, table, way in (
        (farm.ENERGY_SOURCE, _FROM_MEAN, farm.MEAN_WIND_SPEED, WIND_DATA, farm.FROM_RECORD),
        (farm.PRICE_SOURCE, _ONE_PRICE, farm.ENERGY_PRICE, farm.PRICES, farm.PRICE_TABLE),
    ):
        if all_of(simple, ~filled(figure), filled(table)).evaluate(cells):
            yield Change(
                source, way, f'{vetting.place(source)} is now "{way}", since {vetting.place(figure)} is blank.'
            )

"""What the report's list of assumptions leaves out, and what it says beside a bare figure."""

from xlcalc.sheets.declaring.items import Item
from xlcalc.sheets.declaring.rules import Detail, Unlisted
from xlcalc.sheets.declaring.sentences import amount, figure, joined, sentence, when
from xlcalc.sheets.declaring.terms import total
from xlcalc.sheets.drawing.listing import from_least_to_most
from xlcalc.templates.farm.inputs import capital, costs, facts, finance, market, output, solar, tariff, tax
from xlcalc.templates.farm.simulation import RISK

_OF_THE_BUDGET = (
    *(facts.ELECTRICITY_RATE, tariff.PROVINCIAL_TAX, tariff.FEDERAL_TAX, facts.QUOTED_PRICE, *capital.INPUTS),
    *(finance.RATE_INFLATION, finance.LIFE_YEARS, tax.GRANT, tax.GRANT_SHARE, tax.GRANT_CAP),
    *(item for item in costs.INPUTS if item is not costs.EMISSIONS),
)
_OWN_COSTS = total(costs.OWN_COSTS.column(costs.OWN_COST))
DETAILS = (
    Detail([costs.MAINTENANCE_RATE, costs.INSURANCE_RATE], " of the price, a year"),
    Detail([costs.PROPERTY_TAX_RATE], " of the value, a year"),
    Detail([costs.MAINTENANCE_PER_KW, solar.UPKEEP], " a year"),
    Detail(facts.BILLS, sentence("; {kwh} in all", kwh=figure(total(*facts.BILLS).formula))),
    Detail([output.FARM_OUTPUT], when('farm_output_unit=""', "", sentence(", each a {unit}", unit=output.OUTPUT_UNIT))),
    Detail(facts.MONTHLY_WIND, sentence(" {unit}", unit=facts.SPEED_UNIT)),
    Detail([costs.OWN_COSTS], sentence(": {cost} a year", cost=amount(_OWN_COSTS.formula))),
    *(
        Detail([table], sentence(": {cost} in all", cost=amount(f"SUMPRODUCT({capital.charged(table.name)})")))
        for table in capital.INPUTS
    ),
    *(
        Detail([table], joined(": ", from_least_to_most(table.column(price))))
        for table in (tariff.TIERS, tariff.PERIODS, market.GUIDE, solar.GUIDE)
        for price in table.fields
        if price.unit.startswith("$")
    ),
)


def unlisted(inputs: tuple[Item, ...]) -> tuple[Unlisted, ...]:
    """With no weather to study, the report is the one-year budget alone."""
    return (
        Unlisted([item for item in inputs if item not in _OF_THE_BUDGET], "run_needed=0"),
        Unlisted([costs.DESIRED_PAYBACK], "run_needed=1"),
        Unlisted([costs.DAYS, costs.HOURS], "days_per_year*hours_per_day=hours_per_year"),
        Unlisted([costs.REALIZED], "budget_solar_kwh=budget_year_kwh"),
        Unlisted([RISK.range_of("export_rate")], "SUM(bills_with_export_income)+SUM(export_rate)=0"),
    )

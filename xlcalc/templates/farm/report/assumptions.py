"""Which of the farm's inputs its report does not rest on."""

from xlcalc.sheets.declaring.items import Item
from xlcalc.sheets.declaring.rules import Unlisted
from xlcalc.templates.farm.inputs import capital, costs, facts, finance, tariff, tax
from xlcalc.templates.farm.simulation import RISK

_OF_THE_BUDGET = (
    *(facts.ELECTRICITY_RATE, tariff.PROVINCIAL_TAX, tariff.FEDERAL_TAX, facts.QUOTED_PRICE, *capital.INPUTS),
    *(finance.RATE_INFLATION, finance.LIFE_YEARS, tax.GRANT, tax.GRANT_SHARE, tax.GRANT_CAP),
    *(item for item in costs.INPUTS if item is not costs.EMISSIONS),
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

"""The Cost of production sheet: the proposal and today's installation, laid out as the farm budget is."""

from contextlib import AbstractContextManager, nullcontext

from xlcalc.sheets.declaring.fields import FOUR_PLACES, PERCENT
from xlcalc.sheets.drawing.layout import Layout
from xlcalc.sheets.drawing.page import Page
from xlcalc.templates.common.checks import draw_status
from xlcalc.templates.common.production import CostTable
from xlcalc.templates.hybrid.costs import PARTS
from xlcalc.templates.hybrid.sized import HAS_ARRAY, HAS_STORE, HAS_TURBINES

# A line keeps its number while others are hidden, as an account does.
_OPERATING = (
    ("Fuel", "fuel_cost", ""),
    ("Genset upkeep", "genset_upkeep", ""),
    ("Turbine and solar upkeep", "turbine_upkeep+@solar_upkeep", f"OR({HAS_TURBINES},{HAS_ARRAY})"),
    ("Storage upkeep", "storage_upkeep", HAS_STORE),
    ("Insurance", "insurance_cost", ""),
    ("Unmet load and CO₂", "other_cost", ""),
)
_DEPRECIATED = {
    "genset": "",
    "turbine": HAS_TURBINES,
    "storage": HAS_STORE,
    "solar": HAS_ARRAY,
    "kept": "SUM(sized_kept_count)>0",
}


def draw_production(layout: Layout) -> None:
    """Draw the Cost of production sheet."""
    page = layout.page("Cost of production", "Cost of production", (56, 18, 18), tab="answer", waits=True)
    draw_status(page)
    page.heading("The proposal")
    _budget(page, "")
    page.header("E. Against today")
    page.calc("Cost of production", '=IF(served_kwh>0,total_cost/served_kwh,"–")', "cost_per_kwh", "$/kWh", FOUR_PLACES)
    page.calc("Today's cost less the proposal's", "=baseline_total_cost-total_cost", "yearly_margin", "$ a year")
    page.paragraph(
        "This is one year at today's prices. Depreciation is the price after any grant × the share of its life that a "
        "year uses. Investment is the discount rate × the average value, which is half that price. The levelized "
        "cost differs: it discounts each payment from its own year, and takes gensets already owned as paid for.",
        "note",
    )
    page.new_sheet_of_paper()
    page.heading("Today's installation")
    _budget(page, "baseline_")


def _budget(page: Page, prefix: str) -> None:
    costs = CostTable(page, (("$/kWh", f"{prefix}served_kwh"),))

    def line(label: str, formula: str, name: str = "", total: bool = False) -> None:
        costs.line(label, formula.replace("@", prefix), name and prefix + name, total)

    def only_if(proposal_has: str) -> AbstractContextManager[None]:
        # Today's installation has nothing but its gensets.
        return page.part("FALSE" if prefix else proposal_has) if proposal_has else nullcontext()

    page.header("A. Energy produced")
    page.calc("1.01  Load served", f"={prefix}served_kwh", unit="kWh a year")
    with only_if(f"OR({HAS_TURBINES},{HAS_ARRAY})"):
        page.calc("1.02  Wind and solar's share", f"={prefix}renewable_share", fmt=PERCENT)
    page.calc("1.03  Fuel burnt", f"={prefix}fuel_litres", unit="litres a year")
    costs.section("B. Operating costs")
    for number, (label, name, needs) in enumerate(_OPERATING, start=1):
        with only_if(needs):
            line(f"2.0{number}  {label}", f"=@{name}")
    line("Subtotal", "=@running_cost-@labour_cost", "operating_subtotal", total=True)
    interest = "=AVERAGE(0,@operating_subtotal)*operating_interest_rate"
    line(f"2.0{len(_OPERATING) + 1}  Operating interest", interest, "operating_interest_cost")
    line("Total operating costs", "=@operating_subtotal+@operating_interest_cost", "operating_cost", total=True)
    costs.section("C. Fixed costs")
    for number, (part, needs) in enumerate(_DEPRECIATED.items(), start=1):
        paid = "" if part in ("genset", "kept") else "*(1-grant_share)"
        label = f"3.0{number}  Depreciation: {PARTS[part].lower()}"
        with only_if(needs):
            line(label, f"=@{part}_value{paid}*@{part}_wear", f"{part}_depreciation")
    line("4.01  Investment", "=AVERAGE(0,@equipment_value-@grant_value)*discount_rate", "investment_cost")
    fixed = "=" + "+".join(f"@{part}_depreciation" for part in PARTS) + "+@investment_cost"
    line("Total fixed costs", fixed, "fixed_cost", total=True)
    with only_if(HAS_TURBINES):
        costs.section("D. Labour")
        line("Labour on the wind plant", "=@labour_cost")
    line("Total cost of production", "=@operating_cost+@fixed_cost+@labour_cost", "total_cost", total=True)

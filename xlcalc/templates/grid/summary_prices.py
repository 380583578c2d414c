"""The Summary's second page: the price against the cost, and how sure the result is."""

from xlcalc.sheets.declaring.fields import PERCENT, TWO_PLACES, WHOLE, YES
from xlcalc.sheets.declaring.sentences import (
    amount,
    first_of,
    gain_or_loss,
    joined,
    on_error,
    sentence,
    share,
    when,
    words_in,
)
from xlcalc.sheets.declaring.terms import equals, filled
from xlcalc.sheets.drawing.charts import Chart, Series
from xlcalc.sheets.drawing.page import Calc, Page
from xlcalc.templates.common.report_lines import RULED, draw_line, draw_titles, in_money
from xlcalc.templates.grid.cases import OUTLOOKS
from xlcalc.templates.grid.inputs import (
    BY_DISPATCH,
    CAPACITY_PAID,
    CARBON_PRICE,
    ENERGY_SOURCE,
    FARM_BUS,
    IS_TYPED,
    MEAN_SPEED,
    OUTLOOK,
    PRICE_SOURCE,
    PRICE_TABLE,
)
from xlcalc.templates.grid.network import NETWORK_SOURCE

_BASIS = joined(
    when(filled(FARM_BUS).formula, sentence("The farm connects at {bus}. Its", bus=FARM_BUS), "The farm's"),
    first_of(
        (IS_TYPED.formula, " yearly energy was entered as a figure."),
        (equals(ENERGY_SOURCE, MEAN_SPEED).formula, " energy is worked out from a mean wind speed."),
        otherwise=" energy is worked out from a record of the wind.",
    ),
    first_of(
        (BY_DISPATCH.formula, " Spot prices come from a model of the grid."),
        (
            (equals(PRICE_SOURCE, PRICE_TABLE) & filled(OUTLOOK)).formula,
            sentence(' Spot prices follow the outlook "{name}".', name=OUTLOOK),
        ),
        (equals(PRICE_SOURCE, PRICE_TABLE).formula, " Spot prices follow a forecast for each year."),
        otherwise=" Spot prices start from the one entered.",
    ),
    when(equals(CAPACITY_PAID, YES).formula, " The farm is paid for its capacity too."),
    when(
        f"{CARBON_PRICE.name}>0", sentence(" Each tonne of CO₂ avoided earns {price}.", price=amount(CARBON_PRICE, 2))
    ),
    when((BY_DISPATCH & filled(NETWORK_SOURCE)).formula, sentence(" {caption}.", caption="network_caption")),
)


_RISK = joined(
    sentence(
        "The farm was tried many times, with prices, energy and costs drawn at random. In {confidence} of the trials "
        "it ends between {low} and {high}. What matters most is the {first}.",
        confidence=share("risk_confidence"),
        low=gain_or_loss("npv_low", "shortfall"),
        high=gain_or_loss("npv_high", "shortfall"),
        first="LOWER(INDEX(tornado_input,1))",
    ),
    when("changed_input_count>0", " That was before the latest changes."),
)


def draw_prices_and_risk(page: Page) -> None:
    """Draw what the answer rests on, the prices year by year, and the range of outcomes."""
    page.band("The price, against the cost", "heading")
    page.paragraph(when("waiting=1", "", _BASIS), lines=3)
    for label, formula, fmt in (
        (in_money("Cost of producing a MWh, with the return on the money"), "=development_cost_per_mwh", TWO_PLACES),
        (
            in_money("Price needed for a MWh, after any income from capacity and carbon"),
            "=contract_price_per_mwh",
            TWO_PLACES,
        ),
        (in_money("Spot price of a MWh, levelled over the farm's life"), "=level_spot_price", TWO_PLACES),
        (in_money("Gain or loss: the net present value"), "=ROUND(farm_npv,0)", WHOLE),
        ("Yearly return: the internal rate of return", "=farm_irr", PERCENT),
    ):
        draw_line(page, label, [Calc(page.when_there_are_figures(formula), fmt)], **RULED)
    prices = (
        Series("Spot price", "price_chart_spot"),
        Series("Cost of production", "price_chart_cost"),
        Series("Price needed", "price_chart_contract"),
    )
    title, years = "The spot price, year by year", {"num_format": "0"}
    page.charts(
        Chart("curve", title, "price_chart_year", prices, "Year", "Price of a MWh", x_axis=years),
        rows=14,
    )
    page.heading("How sure is it?")
    page.paragraph(on_error(when("waiting=1", "", _RISK), ""), lines=3)
    count = "COUNTA(outlooks_name)"
    with page.part(f"{count}>1"):
        draw_titles(page, "At spot prices, under each outlook", (in_money("Gain or loss"),), lines=2)
        for row in range(1, OUTLOOKS.rows + 1):
            with page.part(is_listed := f"{count}>={row}"):
                name = when(is_listed, words_in(f"INDEX(outlooks_name,{row})"))
                draw_line(page, name, [Calc(f'=IF({is_listed},INDEX(outlooks_npv,{row}),"")')], **RULED)

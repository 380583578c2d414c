"""The inputs that every template starts with."""

from xlcalc.sheets.cells.inputs import Inputs
from xlcalc.sheets.declaring.fields import text
from xlcalc.sheets.declaring.rulebook import CLIENT_NAME

NAME = text(CLIENT_NAME, "Client", live=True, role="label", note="Printed at the top of every sheet.").or_blank()
CURRENCY = text("currency_symbol", "Currency symbol", "$", live=True, role="label", note="No amount is converted.")
CLIENT = (NAME, CURRENCY)
OWN_FIGURE = "xlcalc's own round figure"
"""The source of a default that comes from no publication."""


def in_currency(inputs: Inputs, amount: float) -> str:
    """Spell a whole amount of money for one of Run's messages."""
    return f"{inputs[CURRENCY]}{amount:,.0f}"

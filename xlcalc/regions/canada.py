"""The provinces and territories. Terms and rates are those of each province's main utility."""

from datetime import date
from typing import Any

from xlcalc.power.tariff import EXPIRE, NET_BILLING, NET_METERING, PAID_OUT, Tier
from xlcalc.regions.region import Figure, Region

_CHECKED_ON = date(2026, 12, 20)
_INVENTORY = "Environment and Climate Change Canada, National Inventory Report, annex 13, preliminary 2022"
_MARCH = 3


def _province(code: str, name: str, co2_g_kwh: float, co2_note: str = "", **terms: Any) -> Region:
    note = f"The average for electricity consumed, with the losses on the way. {co2_note}".strip()
    co2 = Figure(round(co2_g_kwh / 1000, 4), date(2022, 12, 31), _INVENTORY, note=note)
    return Region(code, name, "CA", "CAD", co2, **terms)


_BC = date(2026, 7, 1), "BC Hydro, rate schedule 2289"
_AB = _CHECKED_ON, "Government of Alberta, Micro-generation (undated)"
_SK = date(2019, 11, 1), "SaskPower's Net Metering Program, as reported at its launch"
_MB = date(2026, 10, 6), "Manitoba Hydro, Generate your own electricity"
_ON = date(2017, 7, 1), "Ontario Regulation 541/05, as amended in 2017"
_QC = date(2026, 4, 1), "Hydro-Québec, 2026 Electricity Rates"
_NB = _CHECKED_ON, "NB Power, net metering questions (undated)"
_NS = date(2022, 10, 1), "Nova Scotia's net metering rules of 2022, as reported in the press"
_PE = _CHECKED_ON, "Maritime Electric, Net Metering (undated)"
_NL = date(2026, 7, 1), "Newfoundland Power, rate book"

PROVINCES = (
    _province(
        "AB",
        "Alberta",
        490,
        export_scheme=Figure(
            NET_BILLING,
            *_AB,
            note="Exports earn the retail price of energy, without delivery. From 150 kW they earn the pool price.",
        ),
        export_at_retail=True,
        size_limit_kw=Figure(
            150.0, *_AB, note="Up to 5,000 kW is allowed at the pool price. It must be sized to the site's own use."
        ),
        typical_rate=Figure(
            0.12,
            date(2026, 10, 9),
            "Alberta's Rate of Last Resort",
            date(2026, 12, 31),
            "The default price of energy. It leaves out delivery, and contracts differ.",
        ),
    ),
    _province(
        "BC",
        "British Columbia",
        14.5,
        export_scheme=Figure(NET_BILLING, *_BC, note="Net metering is closed to new customers."),
        export_rate=Figure(0.10, *_BC),
        size_limit_kw=Figure(100.0, *_BC, note="The limit is on exports, for each phase."),
        typical_rate=Figure(0.127, date(2026, 4, 1), "BC Hydro, residential flat rate"),
    ),
    _province(
        "MB",
        "Manitoba",
        1.4,
        export_scheme=Figure(NET_BILLING, *_MB),
        export_rate=Figure(0.07173, *_MB, date(2027, 3, 31), "It is set each year, and was 2.4¢ in 2021."),
        size_limit_kw=Figure(100.0, *_MB, note="The system must be under this size."),
        typical_rate=Figure(
            0.09864,
            date(2026, 1, 1),
            "Manitoba Hydro, small business rate",
            note="A kWh beyond 11,000 a month saves only 7.568¢, and beyond 19,500 as little as 4.858¢.",
        ),
        lower_tiers=(Tier(11_000, 0.07568), Tier(19_500, 0.04858)),
    ),
    _province(
        "NB",
        "New Brunswick",
        350,
        export_scheme=Figure(NET_METERING, *_NB, note="NB Power applied in April 2026 to change the programme."),
        unused_credits=Figure(EXPIRE, *_NB),
        settlement_month=_MARCH,
        size_limit_kw=Figure(100.0, *_NB),
        typical_rate=Figure(0.1584, date(2026, 4, 1), "NB Power, residential rate"),
    ),
    _province(
        "NL",
        "Newfoundland and Labrador",
        18,
        export_scheme=Figure(NET_METERING, *_NL),
        unused_credits=Figure(PAID_OUT, *_NL, note="Once a year, at a wholesale price."),
        size_limit_kw=Figure(100.0, *_NL, note="The programme closes at 5 MW for the whole province."),
        typical_rate=Figure(0.15433, *_NL, note="The business rate. A kWh beyond 3,500 a month saves only 12.185¢."),
        lower_tiers=(Tier(3500, 0.12185),),
    ),
    _province("NT", "Northwest Territories", 190),
    _province(
        "NS",
        "Nova Scotia",
        700,
        export_scheme=Figure(NET_METERING, *_NS),
        unused_credits=Figure(EXPIRE, *_NS, note="Output beyond the year's use is not paid for."),
        size_limit_kw=Figure(1000.0, *_NS, note="For registered farms. Above 27 kW, they must apply."),
        typical_rate=Figure(
            0.19128,
            date(2026, 5, 1),
            "Nova Scotia Power, residential rate",
            date(2026, 12, 31),
            "It rises in January 2027.",
        ),
    ),
    _province("NU", "Nunavut", 820),
    _province(
        "ON",
        "Ontario",
        38,
        export_scheme=Figure(
            NET_METERING, *_ON, note="No limit on size, but the output must be mainly for the site's own use."
        ),
        unused_credits=Figure(EXPIRE, *_ON, note="After 12 months."),
        typical_rate=Figure(
            0.132,
            date(2026, 11, 1),
            "Ontario Energy Board, Regulated Price Plan",
            note="The upper tier; the lower is 11.2¢. It leaves out delivery, and a rebate of 15.7%.",
        ),
    ),
    _province(
        "PE",
        "Prince Edward Island",
        350,
        "It is New Brunswick's, which supplies most of it.",
        export_scheme=Figure(NET_METERING, *_PE),
        unused_credits=Figure(
            EXPIRE, date(2016, 12, 8), "Maritime Electric's terms, as reported", note="After about 12 months."
        ),
        size_limit_kw=Figure(100.0, *_PE, note="From 30 kW, three-phase service may be needed."),
        typical_rate=Figure(
            0.1784,
            date(2026, 8, 1),
            "Maritime Electric, rural residential rate",
            note="A kWh beyond 2,000 a month saves only 14.23¢.",
        ),
        lower_tiers=(Tier(2000, 0.1423),),
    ),
    _province(
        "QC",
        "Quebec",
        1.7,
        export_scheme=Figure(NET_METERING, *_QC),
        export_rate=Figure(0.0473, *_QC),
        unused_credits=Figure(PAID_OUT, *_QC, note="On every second 31 March."),
        settlement_month=_MARCH,
        size_limit_kw=Figure(1000.0, *_QC, note="Or the site's peak demand, if that is less."),
        typical_rate=Figure(0.10458, *_QC, note="Rate DP, for 50 kW or more. The first 1,200 kWh a month cost 6.878¢."),
    ),
    _province(
        "SK",
        "Saskatchewan",
        670,
        export_scheme=Figure(
            NET_BILLING, *_SK, note="SaskPower calls it net metering, but credits exports at a set price."
        ),
        export_rate=Figure(0.075, *_SK),
        size_limit_kw=Figure(100.0, *_SK),
        typical_rate=Figure(
            0.13852, date(2026, 2, 1), "SaskPower, farm rate", note="A kWh beyond 16,000 a month saves only 5.82¢."
        ),
        lower_tiers=(Tier(16_000, 0.0582),),
    ),
    _province("YT", "Yukon", 70),
)

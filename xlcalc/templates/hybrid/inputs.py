"""The facts about the client's site and the proposal. Their defaults are the mining camp's."""

from xlcalc.sheets.declaring.fields import NO, TWO_PLACES, YES, Usual, choice, money, number, whole
from xlcalc.sheets.declaring.items import Section
from xlcalc.studies.hybrid.model import STORAGE_KINDS, Prices
from xlcalc.studies.hybrid.space import MOST_TURBINES
from xlcalc.templates.common import transfer, turbines
from xlcalc.templates.common.solar import SOLAR_KW

MOST_GENSETS = 100
LARGEST_KW = 1e7
SMALLEST_GENSET_KW = 0.1
LARGEST_STORE = 1e9
HIGHEST_PRICE = 1e12
ESTIMATED_BATTERY_HOURS = 4
NO_STORAGE, BATTERY_STORAGE, AIR_STORAGE = STORAGE_KINDS
LOAD_FOLLOWING, CYCLE_CHARGING = "load following", "cycle charging"

USUAL_GENSET_KW = Usual(1, 20_000, "Is that MW?", "Is that watts?")
USUAL_GENSET_COUNT = Usual(high=16, if_high="Is that their size?")
USUAL_TURBINE_COUNT = Usual(high=100, if_high="Is that their size?")
USUAL_TURBINE_PRICE = Usual(800, 35_000, "Is that in thousands, or for a watt?", "Is that for the whole turbine?")
USUAL_BATTERY_KWH = Usual(high=200_000, if_high="Is that Wh?")
_USUAL_LOAD = Usual(high=50_000, if_high="Is that watts, or kWh?")

MOST_FOR_A_LITRE = 5
"""Diesel that is flown in can cost this much."""

# fmt: off
TODAY = Section("The site today")
BASELINE_GENSET_KW = TODAY.add(number(
    "baseline_genset_kw", "Size of each genset today", "kW", 150, minimum=SMALLEST_GENSET_KW, maximum=LARGEST_KW,
    role="fact", usual=USUAL_GENSET_KW, called="today's genset size", note="From its nameplate: about 0.8 × its kVA."))
FUEL_PRICE = TODAY.add(money(
    "fuel_price", "Diesel price, delivered", "$/litre", Prices.fuel_price, maximum=HIGHEST_PRICE, fmt=TWO_PLACES,
    role="fact", at_once=True, called="diesel price", note="A US gallon is 3.785 litres.",
    usual=Usual(0.2, MOST_FOR_A_LITRE, "Is that for a kWh?", "Is that cents, or for a gallon?")))
LOWEST_LOAD = TODAY.add(number(
    "lowest_load_kw", "Lowest load", "kW", 13.8, maximum=LARGEST_KW, role="fact", usual=_USUAL_LOAD,
    note="Or use Import data for an hourly record of the load."))
MEAN_LOAD = TODAY.add(number(
    "mean_load_kw", "Mean load", "kW", 25.36, above=0, maximum=LARGEST_KW, role="fact", usual=_USUAL_LOAD,
    note="While the site is open: the kWh of a day ÷ 24."))
PEAK_LOAD = TODAY.add(number(
    "peak_load_kw", "Peak load", "kW", 47.7, above=0, maximum=LARGEST_KW, role="fact", usual=_USUAL_LOAD,
    note="The highest hourly average."))
MEAN_WIND = TODAY.add(number(
    "mean_wind_speed", "Mean wind speed", "m/s", 5.1, above=0, maximum=30, role="fact",
    usual=Usual(1, 11, if_high="Is that mph or km/h?"), note="Or use Import data for an hourly record of the wind."))
SOURCE_OF_WIND = TODAY.add(transfer.SOURCE_OF_WIND)
MEASURED_HEIGHT = TODAY.add(turbines.MEASURED_HEIGHT)
TERRAIN = TODAY.add(transfer.ADDED_TERRAIN)

PROPOSAL = Section("The proposal")
TURBINE = PROPOSAL.add(turbines.turbine_input("Bergey Excel 10"))
HUB_HEIGHT = PROPOSAL.add(turbines.HUB_HEIGHT)
TURBINE_COUNT = PROPOSAL.add(whole(
    "turbine_count", "Number of turbines", "", 4, maximum=MOST_TURBINES, role="fact", usual=USUAL_TURBINE_COUNT,
    note="A first guess will do: Run tries other numbers. 0 for solar alone."))
TURBINE_PRICE = PROPOSAL.add(money(
    "turbine_price_per_kw", "Turbine price, installed", "$/kW", 11_236, maximum=HIGHEST_PRICE, role="fact",
    at_once=True, usual=USUAL_TURBINE_PRICE, called="turbine price", estimated=True,
    note="For each rated kW, with tower and freight. Blank: an indicative price.").or_blank())
PROPOSAL.add(SOLAR_KW)
STORAGE = PROPOSAL.add(choice(
    "storage", "Storage", STORAGE_KINDS, role="fact", called="kind of storage",
    note="The Summary is for this one. The Comparison shows all three."))

DETAILS = Section("Gensets and battery, if you know more")
BASELINE_GENSET_COUNT = DETAILS.add(whole(
    "baseline_genset_count", "Number of gensets today", minimum=1, maximum=MOST_GENSETS, role="fact", estimated=True,
    usual=USUAL_GENSET_COUNT, note="Leave blank for as many as the peak load needs.").or_blank())
BATTERY_KWH = DETAILS.add(number(
    "battery_kwh", "Battery size", "kWh", 100, maximum=LARGEST_STORE, role="fact", estimated=True,
    usual=USUAL_BATTERY_KWH, note=f"Leave blank for {ESTIMATED_BATTERY_HOURS} hours of the mean load.").or_blank())
GENSET_KW = DETAILS.add(number(
    "genset_kw", "Size of each genset proposed", "kW", 27, minimum=SMALLEST_GENSET_KW, maximum=LARGEST_KW, role="fact",
    estimated=True, usual=USUAL_GENSET_KW, called="proposed genset size",
    note="Leave blank to keep today's. Gensets of today's size are not bought.").or_blank())
GENSET_COUNT = DETAILS.add(whole(
    "genset_count", "Number of gensets proposed", "", 2, maximum=MOST_GENSETS, role="fact", estimated=True,
    usual=USUAL_GENSET_COUNT, note="Leave blank for today's, or as many new ones as the peak needs.").or_blank())
KEEPS_GENSETS = DETAILS.add(choice(
    "keep_gensets", "Keep today's gensets beside them", (NO, YES), since=2, source="They are replaced, unless entered",
    note="A small new genset can then carry the quiet hours, and today's the peaks."))
STRATEGY = DETAILS.add(choice(
    "dispatch_strategy", "How the gensets run with a battery", (LOAD_FOLLOWING, CYCLE_CHARGING), since=2,
    source="It leaves the battery free for wind and sun",
    note="In cycle charging they run hard, fill the battery and stop."))
# fmt: on

FACTS = (TODAY, PROPOSAL)

"""The sun at a farm, and panels under it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlcalc.arrays import Floats
from xlcalc.finance.budget import CapitalItem
from xlcalc.solar.array import Array
from xlcalc.solar.production import SolarOutput
from xlcalc.studies.farm.sources import INDICATIVE, LEAST_OF_THE_GUIDE, QUOTED, SOLAR, Confidence, Purchase, Source

YEARLY_VARIATION = 0.04
"""Of a year's sun about the long-term mean, as a standard deviation. It is xlcalc's own round figure."""
_HIGHEST_SHARE = 1.5
_W_PER_KW = 1000


@dataclass(frozen=True, eq=False)
class Sun:
    """What one kW of an array makes in each of the farm's hours."""

    array: Array
    output: SolarOutput
    weights: Floats
    ageing: float
    uncertainty: float
    """Of the long-term energy, as a standard deviation."""


class Panels(Source):
    kind = SOLAR

    def __init__(self, sun: Sun, rated_kw: float, purchase: Purchase) -> None:
        self.sun, self.rated_kw, self.purchase = sun, rated_kw, purchase
        self.name = f"{rated_kw:,g} kW of solar"
        self.connected_kw = rated_kw / sun.array.inverter_ratio
        self.ageing, self.weights = sun.ageing, sun.weights

    @property
    def gross_kw(self) -> Floats:
        """The rating times the sun on the panels. They are rated at 1,000 W/m²."""
        return self.rated_kw * self.sun.output.plane_w_m2 / _W_PER_KW

    @cached_property
    def net_kw(self) -> Floats:
        return self.rated_kw * self.sun.output.ac_kw

    @property
    def confidence(self) -> Confidence:
        return Confidence(self.sun.uncertainty, math.hypot(self.sun.uncertainty, YEARLY_VARIATION), _HIGHEST_SHARE)


@dataclass(frozen=True)
class SolarMarket:
    """What arrays cost. Sizes rise, and the price of a kW is interpolated on a log scale."""

    size_kw: Floats
    price_per_kw: Floats
    life_years: float
    inverter_share: float
    """Of the price. The inverter is bought again when it wears out."""
    inverter_life_years: float
    upkeep_per_kw: float

    def price(self, rated_kw: float) -> float:
        return float(rated_kw * np.interp(np.log(rated_kw), np.log(self.size_kw), self.price_per_kw))

    def through(self, rated_kw: float, quoted: float) -> "SolarMarket":
        """Return the market in which every size is as much dearer, or cheaper, as this quotation."""
        return replace(self, price_per_kw=self.price_per_kw * max(quoted / self.price(rated_kw), LEAST_OF_THE_GUIDE))

    def panels(self, sun: Sun, rated_kw: float, quoted: float | None = None) -> Panels:
        price = self.price(rated_kw) if quoted is None else quoted
        items = (
            CapitalItem(price * (1 - self.inverter_share), 0.0, self.life_years),
            CapitalItem(price * self.inverter_share, 0.0, self.inverter_life_years),
        )
        basis = INDICATIVE if quoted is None else QUOTED
        return Panels(sun, rated_kw, Purchase((), items, basis, self.upkeep_per_kw * rated_kw))

"""A source of energy, a battery, and a mix of them: all that the bill, the cash flow and the risk need to know."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from xlcalc.arrays import Floats
from xlcalc.finance.budget import CapitalItem
from xlcalc.power.battery import Battery
from xlcalc.wind.uncertainty import exceeded_share

INDICATIVE, QUOTED = "indicative", "quoted"
LEAST_OF_THE_GUIDE = 0.75
"""A bargain, or a mistyped price, lowers the other sizes' prices only so far."""
WIND, SOLAR, BATTERY = "wind", "solar", "battery"


@dataclass(frozen=True)
class Purchase:
    """What something costs to buy and to keep."""

    buildings: tuple[CapitalItem, ...]
    equipment: tuple[CapitalItem, ...]
    basis: str = QUOTED
    upkeep: float = 0.0
    """A year, whatever the price."""
    upkeep_rate: float = 0.0
    """A year, as a share of the price."""

    @cached_property
    def price(self) -> float:
        return sum(item.cost for item in self.buildings + self.equipment)

    def at(self, price: float, basis: str) -> "Purchase":
        """Return the same items in the same proportions, at another price."""
        scale = price / self.price
        buildings, equipment = (
            tuple(replace(item, cost=item.cost * scale) for item in items) for items in (self.buildings, self.equipment)
        )
        return replace(self, buildings=buildings, equipment=equipment, basis=basis)


@dataclass(frozen=True)
class Confidence:
    """How far the expected energy may be off. The first two are standard deviations, as shares of it."""

    long_term: float
    one_year: float
    highest_share: float | None = None
    """For a log-normal energy, the most that it could be. None for a normal one."""

    def exceeded(self, chance: float, one_year: bool = False) -> float:
        """Return the share of the expected energy that is beaten with this chance."""
        return exceeded_share(chance, self.one_year if one_year else self.long_term, self.highest_share is not None)


class Source(ABC):
    """Turbines or panels of one size, on the farm's hours."""

    kind: ClassVar[str]
    name: str
    rated_kw: float
    connected_kw: float
    """What the utility's size limit counts."""
    ageing: float
    """The share of its output that it loses each year."""
    purchase: Purchase
    weights: Floats

    @property
    @abstractmethod
    def gross_kw(self) -> Floats:
        """Before losses."""

    @property
    @abstractmethod
    def net_kw(self) -> Floats:
        """After losses, in the first year."""

    @property
    @abstractmethod
    def confidence(self) -> Confidence: ...

    @cached_property
    def energy_kwh(self) -> float:
        """After losses, in the first year."""
        return float(np.sum(self.net_kw * self.weights))


@dataclass(frozen=True)
class Store:
    battery: Battery
    fade: float
    """The share of its capacity that it loses each year, until it is replaced."""
    life_years: int
    purchase: Purchase

    def at_age(self, age: int) -> Battery:
        left = (1 - self.fade) ** (age % self.life_years)
        return replace(self.battery, capacity_kwh=self.battery.capacity_kwh * left)


@dataclass(frozen=True)
class Supply:
    """What is behind the meter in one year, besides any solar that was already there."""

    output_kw: float | Floats = 0.0
    battery: Battery | None = None


@dataclass(frozen=True, eq=False)
class Mix:
    """What a farm might buy. With nothing in it, the farm does nothing."""

    sources: tuple[Source, ...] = ()
    store: Store | None = None

    @property
    def kinds(self) -> tuple[str, ...]:
        return (*(source.kind for source in self.sources), *([BATTERY] if self.store else []))

    @property
    def name(self) -> str:
        """Such as "Bergey Excel 10 at 30 m, 40 kW of solar and a 20 kWh battery"."""
        parts = [source.name for source in self.sources]
        if self.store:
            parts.append(f"a battery of {self.store.battery.capacity_kwh:,g} kWh")
        return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]])) or "nothing"

    @property
    def purchases(self) -> tuple[Purchase, ...]:
        return (*(source.purchase for source in self.sources), *([self.store.purchase] if self.store else []))

    @cached_property
    def price(self) -> float:
        return sum(purchase.price for purchase in self.purchases)

    @property
    def indicative_share(self) -> float:
        """The share of the price that nobody has quoted."""
        indicative = sum(purchase.price for purchase in self.purchases if purchase.basis == INDICATIVE)
        return indicative / self.price if indicative else 0.0

    @property
    def rated_kw(self) -> float:
        return sum(source.rated_kw for source in self.sources)

    @property
    def connected_kw(self) -> float:
        return sum(source.connected_kw for source in self.sources)

    @property
    def energy_kwh(self) -> float:
        return sum(source.energy_kwh for source in self.sources)

    @property
    def confidence(self) -> Confidence:
        """Of the sources together. An error in the wind says nothing about one in the sun."""
        each = [source.confidence for source in self.sources]
        if len(each) < 2:
            return each[0] if each else Confidence(0.0, 0.0)
        shares = self._shares()
        highest = [confidence.highest_share for confidence in each if confidence.highest_share is not None]
        return Confidence(
            math.hypot(*(shares * [confidence.long_term for confidence in each])),
            math.hypot(*(shares * [confidence.one_year for confidence in each])),
            float(shares @ highest) if len(highest) == len(each) else None,
        )

    def supply(self, age: int = 0, scale: float = 1.0) -> Supply:
        """Return the mix after some years, were its sources to make so many times as much."""
        outputs = [source.net_kw * (scale * (1 - source.ageing) ** age) for source in self.sources]
        for other in outputs[1:]:
            outputs[0] += other
        return Supply(outputs[0] if outputs else 0.0, self.store.at_age(age) if self.store else None)

    def output_left(self, years: int) -> Floats:
        """Return the share of the first year's energy in each year."""
        if not self.sources:
            return np.ones(years)
        kept = np.array([[1 - source.ageing] for source in self.sources])
        return np.asarray(self._shares() @ kept ** np.arange(years, dtype=np.float64))

    def with_source(self, source: Source) -> "Mix":
        """Return the mix with another source in the place of the one of its kind."""
        return replace(self, sources=tuple(source if own.kind == source.kind else own for own in self.sources))

    def _shares(self) -> Floats:
        energy = np.maximum([source.energy_kwh for source in self.sources], 0)
        return np.asarray(energy / energy.sum() if energy.any() else np.full(len(energy), 1 / len(energy)))

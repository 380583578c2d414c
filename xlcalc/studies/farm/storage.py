"""The batteries that a farm could buy."""

from dataclasses import dataclass, replace

from xlcalc.finance.budget import CapitalItem
from xlcalc.power.battery import Battery
from xlcalc.studies.farm.sources import INDICATIVE, LEAST_OF_THE_GUIDE, QUOTED, Purchase, Store


@dataclass(frozen=True)
class BatteryMarket:
    price_per_kwh: float
    hours: float
    """How long a full battery lasts at its highest power."""
    round_trip: float
    fade: float
    life_years: int

    def through(self, capacity_kwh: float, quoted: float) -> "BatteryMarket":
        """Return the market in which every size is as much dearer, or cheaper, as this quotation."""
        return replace(self, price_per_kwh=max(quoted / capacity_kwh, LEAST_OF_THE_GUIDE * self.price_per_kwh))

    def store(self, capacity_kwh: float, quoted: float | None = None) -> Store:
        price = self.price_per_kwh * capacity_kwh if quoted is None else quoted
        purchase = Purchase((), (CapitalItem(price, 0.0, self.life_years),), INDICATIVE if quoted is None else QUOTED)
        battery = Battery(capacity_kwh, capacity_kwh / self.hours, self.round_trip)
        return Store(battery, self.fade, self.life_years, purchase)

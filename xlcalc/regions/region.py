"""A province's or state's starting figures, each with its date and source."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Generic, TypeVar

from xlcalc.power.tariff import Tier

T = TypeVar("T")
_SHELF_LIFE = timedelta(days=730)


@dataclass(frozen=True)
class Figure(Generic[T]):
    """An estimate to start from. The farm's own bill and its utility's terms come first."""

    value: T
    as_of: date
    """When it took effect or was last seen to hold. For a year's statistic, the end of that year."""
    source: str
    valid_until: date | None = None
    """Its last day, where the source gives one."""
    note: str = ""

    def is_old(self, today: date) -> bool:
        """Say whether its last day has passed or, if it has none, whether it is over two years old."""
        return today > (self.valid_until or self.as_of + _SHELF_LIFE)


@dataclass(frozen=True)
class Region:
    """A province, territory or state. None stands for what could not be confirmed. Money is in ``currency``."""

    code: str
    name: str
    country: str
    currency: str
    co2_kg_kwh: Figure[float] | None = None
    """The grid's yearly average, and not that of the plant which would turn down."""
    export_scheme: Figure[str] | None = None
    """One of ``power.tariff.EXPORT_SCHEMES``."""
    export_rate: Figure[float] | None = None
    """For each kWh exported under net billing, or left at the settlement under net metering."""
    export_at_retail: bool = False
    """Exports earn the farm's own price for energy, which leaves out delivery."""
    unused_credits: Figure[str] | None = None
    """One of ``power.tariff.UNUSED_CREDITS``."""
    settlement_month: int | None = None
    size_limit_kw: Figure[float] | None = None
    typical_rate: Figure[float] | None = None
    """What a kWh saved is worth, before tax. Its note says what it overstates or leaves out."""
    lower_tiers: tuple[Tier, ...] = ()
    """Where that rate falls as a month's use rises. They have its date and source."""

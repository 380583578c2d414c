"""What a study is given. Fields that an advisor types bear their inputs' names."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import NamedTuple, Self

import numpy as np

from xlcalc.arrays import Floats, Ints
from xlcalc.power.compressed_air import Compressor, Supercharging, Tank
from xlcalc.power.diesel import FuelCurve
from xlcalc.power.emissions import DIESEL_KG_PER_LITRE
from xlcalc.studies.hybrid.year import Year
from xlcalc.turbines import Turbine
from xlcalc.wind.site import Site

STORAGE_KINDS = ("none", "battery", "air")


@dataclass(frozen=True)
class TurbineOffer:
    turbine: Turbine
    hub_height_m: float
    price_per_kw: float
    is_indicative: bool = False
    """Whether the price is an estimate, and not the advisor's."""
    is_real: bool = True
    """False for a proposal that names no turbine, and so has none."""


class Gensets(NamedTuple):
    """Gensets of one size, and how many of today's are kept beside them."""

    genset_kw: float
    genset_count: int
    kept_count: int = 0


@dataclass(frozen=True)
class Designs:
    """Sizes, one for each design. A design has a battery, a tank or neither."""

    turbine_count: Floats
    genset_kw: Floats
    genset_count: Floats
    battery_kwh: Floats
    tank_m3: Floats
    solar_kw: Floats
    kept_count: Floats
    """Today's gensets, beside those of another size."""
    cycle_charges: Floats
    """1 for cycle charging, and 0 for load following."""

    @classmethod
    def of(cls, *rows: Sequence[float]) -> Self:
        """Make designs from rows of sizes, in which any left off the end are 0."""
        width = len(fields(cls))
        return cls(*np.array([[*row, *[0] * (width - len(row))] for row in rows], dtype=float).T)

    @classmethod
    def alone(cls, choices: Sequence[Gensets]) -> Self:
        """Make designs of nothing but gensets."""
        return cls.of(*((0, kw, count, 0, 0, 0, kept) for kw, count, kept in choices))

    def __len__(self) -> int:
        return len(self.turbine_count)

    def gensets(self, position: int) -> Gensets:
        """Return one design's gensets."""
        kw, count, kept = (sizes[position] for sizes in (self.genset_kw, self.genset_count, self.kept_count))
        return Gensets(float(kw), int(count), int(kept))

    @property
    def storage(self) -> Ints:
        """The position in ``STORAGE_KINDS``."""
        return np.where(self.tank_m3 > 0, 2, np.where(self.battery_kwh > 0, 1, 0))


@dataclass(frozen=True)
class Baseline:
    """Today's gensets. They are paid for, and taken to be as good as new."""

    genset_kw: float
    genset_count: int
    curve: FuelCurve = field(default_factory=FuelCurve)


@dataclass(frozen=True)
class FuelBySize:
    """The fuel curves of rising sizes of genset. A part that is None is the same at every size."""

    genset_kw: Floats = field(default_factory=lambda: np.zeros(0))
    intercept: Floats | None = None
    slope: Floats | None = None


@dataclass(frozen=True)
class Solar:
    """The site's sun, and what an array costs there."""

    panel_kw: Floats
    """What one kW DC makes in each hour of the year, as AC."""
    size_kw: Floats
    price_per_kw: Floats
    """For those rising sizes, between which it is interpolated on a log scale."""
    is_indicative: bool = False

    def price_at(self, solar_kw: Floats) -> Floats:
        """Return the price for a kW of arrays of these sizes."""
        known = np.maximum(solar_kw, self.size_kw[0])
        return np.asarray(np.interp(np.log(known), np.log(self.size_kw), self.price_per_kw))


@dataclass(frozen=True)
class Battery:
    battery_loss: float = 0.05
    """Storing a kWh adds 1 − loss to the level, and delivering one takes 1 + loss."""
    battery_min_charge: float = 0.2
    battery_kw_per_kwh: float = 0.5
    charge_set_point: float = 0.8
    """In cycle charging, the share of its size up to which gensets keep running."""


@dataclass(frozen=True)
class AirPlant:
    compressor: Compressor = field(default_factory=Compressor)
    tank: Tank = field(default_factory=Tank)
    engine: Supercharging = field(default_factory=Supercharging)
    compressor_kw: float | None = None
    """None sizes it for the largest surplus of wind."""
    compressor_min_kw: float = 5.0


@dataclass(frozen=True)
class Reserve:
    reserve_of_load: float = 0.0
    reserve_of_wind: float = 0.0
    battery_gives_reserve: bool = False
    reserve_of_solar: float = 0.0


USUAL_RESERVE = Reserve(0.1, 0.5, True, 0.25)
"""HOMER's."""


@dataclass(frozen=True)
class Prices:
    fuel_price: float = 2.5
    fuel_escalation: float = 0.0
    discount_rate: float = 0.06
    project_years: int = 20
    turbine_life_years: float = 15
    turbine_upkeep_rate: float = 0.03
    genset_price_per_kw: float = 700
    genset_life_hours: float = 15_000
    genset_upkeep_rate: float = 1e-5
    battery_price_per_kwh: float = 900
    battery_life_years: float = 12
    battery_life_cycles: float = 4000
    battery_upkeep_rate: float = 0.01
    tank_price_per_m3: float = 1200
    compressor_price_per_kw: float = 1500
    air_controls_cost: float = 30_000
    air_life_years: float = 20
    air_upkeep_rate: float = 0.01
    grant_share: float = 0.0
    insurance_rate: float = 0.0
    labour_hours: float = 0.0
    labour_wage: float = 30.0
    unmet_price: float = 5.0
    co2_price: float = 50.0
    co2_kg_per_litre: float = DIESEL_KG_PER_LITRE
    co2_is_paid: bool = False
    genset_fixed_price: float = 0.0
    solar_life_years: float = 25
    solar_upkeep_per_kw: float = 26
    solar_ageing_rate: float = 0.005
    """Ageing is costed as the panels that would make it good each year."""

    def of_genset(self, genset_kw: Floats) -> Floats:
        """Return the price of one genset of each of these sizes."""
        return self.genset_fixed_price + genset_kw * self.genset_price_per_kw


@dataclass(frozen=True)
class Case:
    """All that the designs for one site share."""

    year: Year
    site: Site
    baseline: Baseline
    curve: FuelCurve = field(default_factory=FuelCurve)
    battery: Battery = field(default_factory=Battery)
    air: AirPlant = field(default_factory=AirPlant)
    reserve: Reserve = field(default_factory=Reserve)
    prices: Prices = field(default_factory=Prices)
    energy_losses: float = 0.0
    steps_per_hour: int = 1
    solar: Solar | None = None
    fuel_by_size: FuelBySize = field(default_factory=FuelBySize)
    min_run_hours: float = 0.0
    peak_margin: float | None = None
    """What the gensets must have above the hourly peak, to start motors. None asks only that the load be served."""

    @property
    def panel_kw(self) -> Floats:
        return self.solar.panel_kw if self.solar else np.zeros(len(self.year.load_kw))

    def installed_kw(self, designs: Designs) -> Floats:
        """Return the capacity of all of each design's gensets."""
        return designs.genset_kw * designs.genset_count + designs.kept_count * self.baseline.genset_kw

    def fuel_line(self, genset_kw: Floats) -> tuple[Floats, Floats]:
        """Return the intercept and slope of proposed gensets. Where those go by size, today's size has today's."""
        by_size, today = self.fuel_by_size, self.baseline

        def part(listed: Floats | None, for_all: float, todays: float) -> Floats:
            if listed is None:
                return np.full(len(genset_kw), for_all)
            return np.where(genset_kw == today.genset_kw, todays, np.interp(genset_kw, by_size.genset_kw, listed))

        intercept = part(by_size.intercept, self.curve.intercept, today.curve.intercept)
        return intercept, part(by_size.slope, self.curve.slope, today.curve.slope)

    @property
    def today(self) -> Designs:
        return Designs.of((0, self.baseline.genset_kw, self.baseline.genset_count, 0, 0))

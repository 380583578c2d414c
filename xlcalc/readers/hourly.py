"""A record as one value an hour, with its gaps filled."""

from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from xlcalc.arrays import Bools, Floats, Ints, Times
from xlcalc.readers.options import count
from xlcalc.readers.record import Record, hour_numbers, runs_of
from xlcalc.series import LEAST_MONTH_COVERAGE, LoadSeries, WindSeries

LONGEST_INTERPOLATED_HOURS = 3
_DAY, _WEEK = 24, 168
_FARTHEST_DONOR_HOURS = 45 * _DAY


@dataclass(frozen=True)
class Filling:
    """How many hours were measured, filled in each way, and left empty."""

    measured: int
    interpolated: int
    copied: int
    empty: int
    partial: int = 0
    """Measured hours of a load that lack some of their readings."""

    @property
    def summary(self) -> str:
        """The counts in a few words, for the record's Source cell."""
        hours = self.measured + self.interpolated + self.copied + self.empty
        if self.measured == hours:
            return "no hour is missing"
        return f"{self.measured:,} of {hours:,} hours from the data, {self.interpolated + self.copied:,} filled"

    @property
    def warnings(self) -> list[str]:
        """What was done about the gaps, in sentences."""
        filled = self.interpolated + self.copied
        share = filled / (filled + self.measured)
        done = (
            f"Filled {count(filled, 'hour')} ({share:.2%} of the record): {self.interpolated:,} by interpolation, "
            f"and {self.copied:,} from the same hours of nearby days."
        )
        left = f"Left {count(self.empty, 'hour')} empty, where too little of the month was measured to fill from."
        topped = (
            f"Some readings are missing in {count(self.partial, 'hour')}, and took the rest of their hour's average."
        )
        return [note for note, hours in ((done, filled), (left, self.empty), (topped, self.partial)) if hours]


def hourly_wind(record: Record) -> tuple[WindSeries, Filling]:
    """Average wind into hours and fill its gaps. Directions are averaged as vectors."""
    time, hour = hour_numbers(record)
    unknown = np.full(len(time), np.nan)
    speed, temperature, pressure = (
        _means(hour, record.values[name], len(time)) if name in record.values else unknown.copy()
        for name in ("speed", "temperature", "pressure")
    )
    direction = unknown.copy()
    if "direction" in record.values:
        angle = np.radians(record.values["direction"])
        east, north = (_means(hour, part, len(time)) for part in (np.sin(angle), np.cos(angle)))
        direction = np.round(np.degrees(np.arctan2(east, north)), 6) % 360
    filling = fill_gaps(time, speed, [direction, temperature, pressure], _DAY)
    return WindSeries(time, speed, direction, temperature, pressure), filling


def hourly_load(record: Record) -> tuple[LoadSeries, Filling]:
    """Average a load into hours and fill its gaps. An hour that lacks some readings takes the power of the others."""
    time, hour = hour_numbers(record)
    known = ~np.isnan(record.main)
    kwh, hours = (np.bincount(hour[known], record.values[name][known], len(time)) for name in ("kwh", "hours"))
    load_kw = np.divide(kwh, hours, out=np.full(len(time), np.nan), where=hours > 0)
    filling = fill_gaps(time, load_kw, [], _WEEK)
    return LoadSeries(time, load_kw), replace(filling, partial=int(((hours > 0) & (hours < 0.99)).sum()))


def _means(hour: Ints, values: Floats, length: int) -> Floats:
    known = ~np.isnan(values)
    counts = np.bincount(hour[known], minlength=length)
    totals = np.bincount(hour[known], values[known], length).astype(np.float64)
    means: Floats = np.divide(totals, counts, out=np.full(length, np.nan), where=counts > 0)
    return means


def fill_gaps(
    time: Times,
    values: Floats,
    companions: list[Floats],
    cycle: int,
    longest_line_hours: int = LONGEST_INTERPOLATED_HOURS,
) -> Filling:
    """Fill in place. A month with under half its hours is left alone, so that a part year stays one."""
    measured = ~np.isnan(values)
    month = time.astype("datetime64[M]").astype(np.int64)
    month -= month[0]
    fillable = ~measured & (np.bincount(month, measured) >= LEAST_MONTH_COVERAGE * np.bincount(month))[month]
    starts, lengths = runs_of(~measured)
    gaps = np.flatnonzero(~measured)
    length = np.repeat(lengths, lengths)
    inside = np.repeat((starts > 0) & (starts + lengths < len(values)), lengths)
    short = (length <= longest_line_hours) & inside
    between = gaps[short & fillable[gaps]]
    values[between] = np.interp(between, np.flatnonzero(measured), values[measured])
    long = ~short & fillable[gaps]
    hours, donors = _donors(gaps[long], length[long], measured, cycle)
    values[hours] = values[donors]
    for companion in companions:
        companion[hours] = np.where(np.isnan(companion[hours]), companion[donors], companion[hours])
    return Filling(int(measured.sum()), len(between), len(hours), int(np.isnan(values).sum()))


def _donors(hours: Ints, gap_lengths: Ints, measured: Bools, cycle: int) -> tuple[Ints, Ints]:
    """The hours that can be filled, and the measured hour that fills each.

    A gap copies the stretch just before it, or else just after, moved by whole days or weeks. Real values in their
    real order keep the distribution and the daily pattern, which a straight line or an average would flatten.
    """
    donors = np.full(len(hours), -1)
    stride = -(-np.minimum(gap_lengths, _FARTHEST_DONOR_HOURS) // cycle) * cycle
    nearby = (
        np.full(len(hours), shift) for step in (cycle, _DAY) for shift in range(step, _FARTHEST_DONOR_HOURS, step)
    )
    for shift in chain([stride], nearby):
        for candidate in (hours - shift, hours + shift):
            usable = (donors < 0) & (candidate >= 0) & (candidate < len(measured))
            usable[usable] = measured[candidate[usable]]
            donors[usable] = candidate[usable]
        if (donors >= 0).all():
            break
    return hours[donors >= 0], donors[donors >= 0]

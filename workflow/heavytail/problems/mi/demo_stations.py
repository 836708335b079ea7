"""Synthetic air quality stations for the demo study."""

import numpy as np
import pandas as pd

HOURS = 1440
CITIES = 54
STATIONS = 320  # sound ones; seven more each have a fault that the recipe drops


def demo_readings(seed: int) -> pd.DataFrame:
    """Hourly readings of stations that cluster in cities, with shared weather, rush hours and gaps."""
    rng = np.random.default_rng([seed, *b"stations"])
    city = np.sort(np.r_[np.arange(CITIES), rng.integers(CITIES, size=STATIONS - CITIES)])
    places = rng.uniform(0, 2000, (CITIES, 2))[city] + rng.normal(0, 8, (STATIONS, 2))  # km
    distance = np.linalg.norm(places[:, None] - places, axis=2)
    regional, urban, local = np.exp(-distance / 400), np.exp(-distance / 30), np.eye(STATIONS)
    weather = rng.standard_normal((HOURS, STATIONS))
    weather = weather @ np.linalg.cholesky(0.15 * regional + 0.45 * urban + 0.4 * local).T
    for hour in range(1, HOURS):
        weather[hour] += 0.9 * weather[hour - 1]

    solar_time = np.arange(HOURS)[:, None] + places[:, 0] / 1500
    rush_hours = np.cos(2 * np.pi * (solar_time - 8) / 12) * rng.uniform(0.05, 0.25, STATIONS)
    values = (rng.uniform(15, 50, CITIES)[city] * np.exp(rush_hours + 0.15 * weather)).round(1)
    values[rng.random(values.shape) < 0.02] = np.nan
    for station, start in enumerate(rng.integers(HOURS, size=STATIONS)):
        values[start : start + rng.integers(48), station] = np.nan

    number = np.arange(STATIONS) - np.searchsorted(city, city)
    names = [f"city{c + 1:02}-{i + 1:02}" for c, i in zip(city, number, strict=True)]
    readings = pd.DataFrame(values, pd.date_range("2019-04-05", periods=HOURS, freq="h", name="time"), names)
    return readings.join(_faulty(readings)).sort_index(axis="columns")


def _faulty(sound: pd.DataFrame) -> pd.DataFrame:
    hour = np.arange(HOURS)
    return pd.DataFrame(
        {
            "city01-closed": sound["city01-01"].where(hour < HOURS // 2),
            "city02-new": sound["city02-01"].where(hour > HOURS // 3),
            "city03-planned": np.nan,
            "city04-stuck": 12.0,
            "city05-drifting": hour / 100,
            "city06-relabelled": sound["city06-01"],
            "city07-ppb": sound["city07-01"] / 1.88,
        }
    )

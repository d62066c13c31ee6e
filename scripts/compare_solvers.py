"""Compare passby's propagation models with RAM (pyram) and KRAKENC (pelagic).

Usage: compare_solvers.py PASSBY

All give the loss of each band's mean power, from a source at 6 m, every 50 m from 200 to 1,000 m.
"""

import contextlib
import io
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pelagic
from pyram.PyRAM import PyRAM

SOURCE_M = 6.0
RANGES_M = np.arange(200.0, 1001, 50)
BANDS_HZ = [25, 63, 160]
FREQUENCIES_PER_BAND = 16
TOLERANCE_DB = 0.5  # of the root mean square difference between `wavenumber` and RAM

# The seabed is medium sand.
SPEED_RATIO = 1.1978
DENSITY_RATIO = 2.086
ATTENUATION_DB_PER_WAVELENGTH = 0.88


@dataclass
class Site:
    name: str
    receiver_m: float
    profile: list[tuple[float, float]]  # depth and sound speed, down to the seabed


SITES = [
    Site("Shallow, 50 m", 45, [(0, 1500), (50, 1500)]),
    Site("Deep, 300 m", 100, [(0, 1500), (300, 1500)]),
    Site("Refracting, 80 m", 60, [(0, 1520), (10, 1520), (30, 1485), (80, 1485)]),
]


def ram(site: Site, hz: float) -> Any:
    """Return RAM's ratio of received to source power at each range."""
    depths, speeds = np.array(site.profile, float).T
    at_zero = np.zeros(1)  # nothing changes with range, or with depth in the seabed, so one point describes each
    solver = PyRAM(
        hz,
        SOURCE_M,
        site.receiver_m,
        depths,
        at_zero,  # the ranges of the sound speed profiles
        speeds[:, None],
        at_zero,  # the depths in the seabed
        at_zero,  # the ranges of the seabed profiles
        np.array([[speeds[-1] * SPEED_RATIO]]),
        np.array([[DENSITY_RATIO]]),
        np.array([[ATTENUATION_DB_PER_WAVELENGTH]]),
        np.array([[0, depths[-1]]]),  # the water depth by range
        rmax=RANGES_M[-1] + 10,
        dr=5,
        dz=0.1,
        np=8,
        c0=1500,
    )
    result = solver.run()
    return np.interp(RANGES_M, result["Ranges"], 10 ** (-result["TL Line"] / 10))


def kraken(site: Site, hz: float) -> Any:
    """Return KRAKENC's ratio of received to source power at each range."""
    depth, speed = site.profile[-1]
    water = "\n".join(f"{z} {c} 0 1 0 0 /" for z, c in site.profile)
    depths = f"1\n{SOURCE_M} /\n1\n{site.receiver_m} /\n"
    seabed = f"'A' 0\n{depth} {speed * SPEED_RATIO} 0 {DENSITY_RATIO} {ATTENUATION_DB_PER_WAVELENGTH} 0 /"
    ranges = f"{len(RANGES_M)}\n{RANGES_M[0] / 1000} {RANGES_M[-1] / 1000} /"
    with tempfile.TemporaryDirectory() as folder:
        env = Path(folder, "site.env")
        env.with_suffix(".flp").write_text(f"/\n'RA'\n9999\n1\n0 /\n{ranges}\n{depths}1\n0 /\n")
        # The search for modes fails if one lies near the highest phase speed, so try lower ones until it succeeds.
        for highest_speed in range(3000, 1800, -70):
            env.write_text(f"'site'\n{hz}\n1\n'CVW'\n0 0 {depth}\n{water}\n{seabed}\n1400 {highest_speed}\n1\n{depths}")
            with contextlib.suppress(pelagic.errors.SimulationError):
                field = pelagic.kraken.load(env, solver="krakenc").run().frequencies[0].field
                return np.abs(field.pressure).ravel() ** 2
    raise RuntimeError(f"KRAKENC found no modes for {site.name} at {hz} Hz")


def solver_losses(solver: Any, site: Site) -> Any:
    """Return a solver's loss in dB by band and range."""
    losses = []
    for nominal_hz in BANDS_HZ:
        band_number = np.round(10 * np.log10(nominal_hz))
        lower_hz = 10 ** ((band_number - 0.5) / 10)
        upper_hz = 10 ** ((band_number + 0.5) / 10)
        midpoints = np.arange(FREQUENCIES_PER_BAND) + 0.5
        frequencies = lower_hz + (upper_hz - lower_hz) * midpoints / FREQUENCIES_PER_BAND
        mean_power = np.mean([solver(site, hz) for hz in frequencies], axis=0)
        losses.append(-10 * np.log10(mean_power))
    return np.array(losses)


def passby_losses(passby: str, site: Site, model: str) -> Any:
    """Return the loss of one of passby's models in dB by band and range."""
    flags = [
        "--csv",
        f"--source-depth={SOURCE_M}",
        f"--model={model}",
        "--range=" + ",".join(map(str, RANGES_M)),
        f"--highest-hz={BANDS_HZ[-1]}",
    ]
    profile_rows = "".join(f"{depth},{speed}\n" for depth, speed in site.profile)
    water_depth_m = site.profile[-1][0]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "cast.csv").write_text("depth_m,speed_mps\n" + profile_rows)
        station = Path(folder, "station.yaml")
        station.write_text(
            "station: s\n"
            f"water: {{depth_m: {water_depth_m}, profile: cast.csv, seabed: medium-sand}}\n"
            f"hydrophones: [{{id: h, latitude: 0, longitude: 0, depth_m: {site.receiver_m}}}]\n"
        )
        output = subprocess.check_output([passby, "loss", station, *flags])
    losses = pd.read_csv(io.BytesIO(output)).pivot(index="band_hz", columns="range_m", values="loss_db")
    return losses.loc[BANDS_HZ].to_numpy()


def rms_by_band(differences_db: Any) -> Any:
    return np.sqrt(np.mean(differences_db**2, axis=1))


def table_cell(values_db: Any) -> str:
    return " / ".join(f"{value:.2f}" for value in values_db)


def main(passby: str) -> None:
    print("Root mean square difference in dB over range, at", " / ".join(map(str, BANDS_HZ)), "Hz\n")
    print("| Water | Model | From RAM | From KRAKENC |")
    print("|---|---|---|---|")
    largest_db = 0.0
    for site in SITES:
        ram_losses = solver_losses(ram, site)
        kraken_losses = solver_losses(kraken, site)
        for model in ("wavenumber", "images", "ssci", "sca"):
            losses = passby_losses(passby, site, model)
            from_ram = rms_by_band(losses - ram_losses)
            from_kraken = rms_by_band(losses - kraken_losses)
            print(f"| {site.name} | `{model}` | {table_cell(from_ram)} | {table_cell(from_kraken)} |", flush=True)
            if model == "wavenumber":
                largest_db = max(largest_db, from_ram.max())
    assert largest_db <= TOLERANCE_DB


if __name__ == "__main__":
    main(sys.argv[1])

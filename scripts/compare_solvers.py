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
FREQUENCIES = 16  # in a band
SPEED_RATIO, DENSITY_RATIO, ATTENUATION = 1.1978, 2.086, 0.88  # medium sand
TOLERANCE_DB = 0.5  # between the full wave and RAM, root mean square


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
    depths, speeds = np.array(site.profile, float).T
    seabed = [np.array([[x]]) for x in (speeds[-1] * SPEED_RATIO, DENSITY_RATIO, ATTENUATION)]
    zero, floor = np.zeros(1), np.array([[0, depths[-1]]])
    grid = {"rmax": RANGES_M[-1] + 10, "dr": 5, "dz": 0.1, "np": 8, "c0": 1500}
    result = PyRAM(
        hz, SOURCE_M, site.receiver_m, depths, zero, speeds[:, None], zero, zero, *seabed, floor, **grid
    ).run()
    return np.interp(RANGES_M, result["Ranges"], 10 ** (-result["TL Line"] / 10))


def kraken(site: Site, hz: float) -> Any:
    depth, speed = site.profile[-1]
    water = "\n".join(f"{z} {c} 0 1 0 0 /" for z, c in site.profile)
    depths = f"1\n{SOURCE_M} /\n1\n{site.receiver_m} /\n"
    seabed = f"'A' 0\n{depth} {speed * SPEED_RATIO} 0 {DENSITY_RATIO} {ATTENUATION} 0 /"
    ranges = f"{len(RANGES_M)}\n{RANGES_M[0] / 1000} {RANGES_M[-1] / 1000} /"
    with tempfile.TemporaryDirectory() as folder:
        env = Path(folder, "site.env")
        env.with_suffix(".flp").write_text(f"/\n'RA'\n9999\n1\n0 /\n{ranges}\n{depths}1\n0 /\n")
        for fastest in range(3000, 1800, -70):  # the search for modes fails when one lies near this phase speed
            env.write_text(f"'site'\n{hz}\n1\n'CVW'\n0 0 {depth}\n{water}\n{seabed}\n1400 {fastest}\n1\n{depths}")
            with contextlib.suppress(pelagic.errors.SimulationError):
                field = pelagic.kraken.load(env, solver="krakenc").run().frequencies[0].field
                return np.abs(field.pressure).ravel() ** 2
    raise RuntimeError(f"KRAKENC found no modes for {site.name} at {hz} Hz")


def band_losses(solver: Any, site: Site) -> Any:
    losses = []
    for nominal in BANDS_HZ:
        lower, upper = 10 ** ((np.round(10 * np.log10(nominal)) + np.array([-0.5, 0.5])) / 10)
        frequencies = lower + (upper - lower) * (np.arange(FREQUENCIES) + 0.5) / FREQUENCIES
        losses.append(-10 * np.log10(np.mean([solver(site, hz) for hz in frequencies], axis=0)))
    return np.array(losses)


def ours(passby: str, site: Site, model: str) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        station = Path(folder, "station.yaml")
        station.with_name("cast.csv").write_text("depth_m,speed_mps\n" + "".join(f"{z},{c}\n" for z, c in site.profile))
        station.write_text(
            f"station: s\nwater: {{depth_m: {site.profile[-1][0]}, profile: cast.csv, seabed: medium-sand}}\n"
            f"hydrophones: [{{id: h, latitude: 0, longitude: 0, depth_m: {site.receiver_m}}}]\n"
        )
        flags = [f"--model={model}", f"--range={','.join(map(str, RANGES_M))}", f"--highest-hz={BANDS_HZ[-1]}"]
        output = subprocess.check_output([passby, "loss", station, "--csv", f"--source-depth={SOURCE_M}", *flags])
    return pd.read_csv(io.BytesIO(output)).pivot(index="band_hz", columns="range_m", values="loss_db").loc[BANDS_HZ]


def main(passby: str) -> None:
    print("Root mean square difference in dB over range, at", " / ".join(map(str, BANDS_HZ)), "Hz\n")
    print("| Water | Model | From RAM | From KRAKENC |\n|---|---|---|---|")
    worst = 0.0
    for site in SITES:
        references = [band_losses(solver, site) for solver in (ram, kraken)]
        for model in ("wavenumber", "images", "ssci", "sca"):
            losses = ours(passby, site, model).to_numpy()
            differences = [np.sqrt(np.mean((losses - r) ** 2, axis=1)) for r in references]
            cells = [" / ".join(f"{x:.2f}" for x in d) for d in differences]
            print(f"| {site.name} | `{model}` | {' | '.join(cells)} |", flush=True)
            if model == "wavenumber":
                worst = max(worst, differences[0].max())
    assert worst <= TOLERANCE_DB


if __name__ == "__main__":
    main(sys.argv[1])

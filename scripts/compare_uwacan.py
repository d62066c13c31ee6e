"""Compare passby's levels and losses with those of uwacan on a simulated station.

Usage: compare_uwacan.py PASSBY DIR

DIR holds station.yaml, ais/traffic.csv in the Danish layout, and audio/ARRAY_<time>.wav without gaps.
"""

import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import soundfile as sf
import uwacan
import xarray as xr
import yaml

LOSS_TOLERANCE_DB = 0.35
LEVEL_TOLERANCE_DB = 0.5  # of the mean over bands
FILTERBANK = {"bands_per_decade": 10, "min_frequency": 9, "frame_duration": 1, "frame_overlap": 0.5}


@dataclass
class Recording:
    """One hydrophone's pressure in µPa, in the shape that uwacan.Transit needs."""

    sound: Any
    sensor: Any

    @property
    def time_window(self) -> Any:
        return self.sound.time_window

    def subwindow(self, *args: Any, **kwargs: Any) -> "Recording":
        return replace(self, sound=self.sound.subwindow(*args, **kwargs))

    def time_data(self) -> Any:
        return self.sound


def recordings(folder: Path, station: Any) -> list[Recording]:
    files = sorted((folder / "audio").glob("*.wav"))
    samples, rate = np.concatenate([sf.read(f)[0] for f in files]), sf.info(files[0]).samplerate
    start = pd.to_datetime(files[0].stem.removeprefix("ARRAY_")).strftime("%Y-%m-%dT%H:%M:%SZ")
    return [
        Recording(
            uwacan.TimeData(
                samples[:, h["channel"] - 1] * 10 ** (h["full_scale_db"] / 20), start_time=start, samplerate=rate
            ),
            uwacan.sensor(h["id"], depth=h["depth_m"], latitude=h["latitude"], longitude=h["longitude"]),
        )
        for h in station["hydrophones"]
    ]


def track(folder: Path, mmsi: int) -> Any:
    """Return the track of the point a quarter length from the stern, since uwacan takes a track as it is."""
    fixes = pd.read_csv(folder / "ais" / "traffic.csv").query(f"MMSI == {mmsi}")
    ahead, abeam = (fixes.A + fixes.B) / 4 - fixes.B, (fixes.D - fixes.C) / 2
    metres_per_degree, shift = 111_400, (ahead + 1j * abeam) * np.exp(1j * np.radians(fixes.Heading))
    lat = fixes.Latitude + np.real(shift) / metres_per_degree
    lon = fixes.Longitude + np.imag(shift) / metres_per_degree / np.cos(np.radians(lat))
    columns = {"latitude": lat, "longitude": lon, "course": fixes.COG, "depth": 0.7 * fixes.Draught}
    times = pd.to_datetime(fixes["# Timestamp"], dayfirst=True).to_numpy("datetime64[ns]")
    data = xr.Dataset({name: ("time", np.asarray(c, float)) for name, c in columns.items()}, coords={"time": times})
    return uwacan.Track(data).resample(xr.DataArray(pd.date_range(times[0], times[-1], freq="250ms"), dims="time"))


def band_levels(heard: list[Recording], path: Any, model: Any) -> Any:
    """Return uwacan's power mean over the data window and the hydrophones, per band and not per hertz."""
    powers = []
    for r in heard:
        result = uwacan.analysis.ShipLevel.analyze_transits(
            uwacan.Transit(r, path),
            filterbank=uwacan.spectral.Filterbank(max_frequency=0.4 * r.sound.samplerate, **FILTERBANK),
            propagation_model=model,
            transit_min_angle=30,
            reference_position=r.sensor,
        )
        density = result.source_power.data.mean(["segment", "transit"])
        powers.append(density * (density.frequency_band_upper - density.frequency_band_lower))
    return 10 * np.log10(np.mean(powers, axis=0))


def loss_differences(windows: pd.DataFrame, model: Any) -> Any:
    hz = 10 ** (np.round(10 * np.log10(windows.band_hz)) / 10)
    depth = windows.slant_range_m * np.sin(np.radians(windows.angle_deg))
    factor = model.propagation_factor(windows.range_m, hz, depth, windows.source_depth_m)
    absorption = 0.0485 * hz**2 / (76500**2 + hz**2) * windows.slant_range_m  # which uwacan leaves out
    return windows.loss_db - absorption + 10 * np.log10(factor)


def report(what: str, differences: Any, measure: float, tolerance: float) -> bool:
    print(f"| {what} | {np.mean(differences):+.3f} | {np.max(np.abs(differences)):.3f} |")
    return bool(measure <= tolerance)


def main(passby: str, folder: Path) -> None:
    station = yaml.safe_load((folder / "station.yaml").read_text())
    water = station["water"]
    site = {"water_depth": water["depth_m"], "seabed": water["seabed"].replace("-", " ")}
    site["speed_of_sound"] = water["sound_speed_mps"]
    models = {
        "iso17208-1": uwacan.propagation.MlogR(m=20),
        "echo": uwacan.propagation.SeabedCriticalAngle(**site),
        "iso17208-3": uwacan.propagation.SmoothSemiCoherentImage(**site, band_edge_ratio=10**0.1),
    }
    with tempfile.TemporaryDirectory() as out:
        methods = [f"--method={name}" for name in models]
        subprocess.run(
            [passby, "run", folder / "station.yaml", "--out", out, *methods], check=True, capture_output=True
        )
        transits, windows, levels = (pd.read_parquet(Path(out, t)) for t in ("transits", "windows", "levels"))
    heard, agree = recordings(folder, station), []
    print("| passby less uwacan, in dB | Mean | Largest |\n|---|---|---|")
    for name, model in models.items():
        passes, differences = transits[(transits.method == name) & transits.accepted], []
        for p in passes.itertuples():
            theirs = band_levels(heard, track(folder, p.mmsi), model)
            ours = levels[(levels.method == name) & (levels.transit_id == p.transit_id)]
            differences += list(ours.source_level_db.fillna(ours.level_db).to_numpy()[: len(theirs)] - theirs)
        agree.append(report(f"Levels of `{name}`", differences, abs(np.mean(differences)), LEVEL_TOLERANCE_DB))
        if name != "iso17208-1":
            rows = windows[windows.method == name].merge(passes[["transit_id", "source_depth_m"]])
            losses = loss_differences(rows, model)
            agree.append(report(f"Loss of `{name}`", losses, np.max(np.abs(losses)), LOSS_TOLERANCE_DB))
    assert all(agree)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))

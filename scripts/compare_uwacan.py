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
METRES_PER_DEGREE = 111_400  # of latitude, near the simulated stations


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


def read_recordings(folder: Path, station: Any) -> list[Recording]:
    files = sorted((folder / "audio").glob("*.wav"))
    samples = np.concatenate([sf.read(file)[0] for file in files])
    rate = sf.info(files[0]).samplerate
    start = pd.to_datetime(files[0].stem.removeprefix("ARRAY_")).strftime("%Y-%m-%dT%H:%M:%SZ")
    recordings = []
    for hydrophone in station["hydrophones"]:
        pressure = samples[:, hydrophone["channel"] - 1] * 10 ** (hydrophone["full_scale_db"] / 20)
        sensor = uwacan.sensor(
            hydrophone["id"],
            depth=hydrophone["depth_m"],
            latitude=hydrophone["latitude"],
            longitude=hydrophone["longitude"],
        )
        recordings.append(Recording(uwacan.TimeData(pressure, start_time=start, samplerate=rate), sensor))
    return recordings


def read_track(folder: Path, mmsi: int) -> Any:
    """Return the track of the point a quarter length from the stern, since uwacan takes a track as it is."""
    reports = pd.read_csv(folder / "ais" / "traffic.csv").query(f"MMSI == {mmsi}")
    forward_m = (reports.A + reports.B) / 4 - reports.B
    starboard_m = (reports.D - reports.C) / 2
    # The real part points north, and the imaginary part points east.
    offset_m = (forward_m + 1j * starboard_m) * np.exp(1j * np.radians(reports.Heading))
    latitude = reports.Latitude + np.real(offset_m) / METRES_PER_DEGREE
    longitude = reports.Longitude + np.imag(offset_m) / METRES_PER_DEGREE / np.cos(np.radians(latitude))

    columns = {"latitude": latitude, "longitude": longitude, "course": reports.COG, "depth": 0.7 * reports.Draught}
    variables = {name: ("time", np.asarray(column, float)) for name, column in columns.items()}
    times = pd.to_datetime(reports["# Timestamp"], dayfirst=True).to_numpy("datetime64[ns]")
    track = uwacan.Track(xr.Dataset(variables, coords={"time": times}))
    return track.resample(xr.DataArray(pd.date_range(times[0], times[-1], freq="250ms"), dims="time"))


def uwacan_levels(recordings: list[Recording], track: Any, model: Any) -> Any:
    """Return uwacan's power mean over the data window and the hydrophones, per band and not per hertz."""
    powers = []
    for recording in recordings:
        result = uwacan.analysis.ShipLevel.analyze_transits(
            uwacan.Transit(recording, track),
            filterbank=uwacan.spectral.Filterbank(max_frequency=0.4 * recording.sound.samplerate, **FILTERBANK),
            propagation_model=model,
            transit_min_angle=30,
            reference_position=recording.sensor,
        )
        density = result.source_power.data.mean(["segment", "transit"])
        powers.append(density * (density.frequency_band_upper - density.frequency_band_lower))
    return 10 * np.log10(np.mean(powers, axis=0))


def uwacan_models(water: Any) -> dict[str, Any]:
    """Return uwacan's propagation model for each of passby's methods."""
    site = {
        "water_depth": water["depth_m"],
        "seabed": water["seabed"].replace("-", " "),
        "speed_of_sound": water["sound_speed_mps"],
    }
    return {
        "iso17208-1": uwacan.propagation.MlogR(m=20),
        "echo": uwacan.propagation.SeabedCriticalAngle(**site),
        "iso17208-3": uwacan.propagation.SmoothSemiCoherentImage(**site, band_edge_ratio=10**0.1),
    }


def level_differences(levels: pd.DataFrame, recordings: list[Recording], track: Any, model: Any) -> Any:
    """Return passby's levels of one pass minus uwacan's. They are source levels if the method has them."""
    theirs = uwacan_levels(recordings, track, model)
    ours = levels.source_level_db.fillna(levels.level_db).to_numpy()
    return ours[: len(theirs)] - theirs


def loss_differences(windows: pd.DataFrame, model: Any) -> Any:
    """Return passby's loss in each window minus uwacan's. Absorption is taken out, since uwacan has none."""
    centre_hz = 10 ** (np.round(10 * np.log10(windows.band_hz)) / 10)
    depth_m = windows.slant_range_m * np.sin(np.radians(windows.angle_deg))
    factor = model.propagation_factor(windows.range_m, centre_hz, depth_m, windows.source_depth_m)
    absorption_db = 0.0485 * centre_hz**2 / (76500**2 + centre_hz**2) * windows.slant_range_m
    return windows.loss_db - absorption_db + 10 * np.log10(factor)


def print_row(what: str, differences: Any) -> None:
    print(f"| {what} | {np.mean(differences):+.3f} | {np.max(np.abs(differences)):.3f} |")


def main(passby: str, folder: Path) -> None:
    station = yaml.safe_load((folder / "station.yaml").read_text())
    models = uwacan_models(station["water"])
    with tempfile.TemporaryDirectory() as out:
        command = [passby, "run", str(folder / "station.yaml"), "--out", out]
        command.extend(f"--method={name}" for name in models)
        subprocess.run(command, check=True, capture_output=True)
        transits = pd.read_parquet(Path(out, "transits"))
        windows = pd.read_parquet(Path(out, "windows"))
        levels = pd.read_parquet(Path(out, "levels"))
    recordings = read_recordings(folder, station)

    print("| passby minus uwacan, in dB | Mean | Largest |")
    print("|---|---|---|")
    within_tolerance = []
    for name, model in models.items():
        passes = transits[(transits.method == name) & transits.accepted]
        differences = []
        for transit in passes.itertuples():
            pass_levels = levels[(levels.method == name) & (levels.transit_id == transit.transit_id)]
            differences.extend(level_differences(pass_levels, recordings, read_track(folder, transit.mmsi), model))
        print_row(f"Levels of `{name}`", differences)
        within_tolerance.append(abs(np.mean(differences)) <= LEVEL_TOLERANCE_DB)

        if name != "iso17208-1":
            pass_windows = windows[windows.method == name].merge(passes[["transit_id", "source_depth_m"]])
            differences = loss_differences(pass_windows, model)
            print_row(f"Loss of `{name}`", differences)
            within_tolerance.append(np.max(np.abs(differences)) <= LOSS_TOLERANCE_DB)
    assert all(within_tolerance)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))

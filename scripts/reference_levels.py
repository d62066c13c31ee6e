"""Compute the levels of a simulated station's passes from the published formulas, and print them as CSV.

Usage: reference_levels.py DIR [--check CSV]

DIR holds station.yaml, ais/traffic.csv in the Danish layout, and audio/ARRAY_<time>.wav without gaps. Each ship
passes once on a straight course, with background noise recorded before and after it. With --check, the
levels are compared with a CSV file that this script printed earlier.

The output is the reference for TestLevelsMatchReferenceScript in pipelines. This script must stay independent of
passby's Go code: change it only to follow the sources, never to make that test pass. The sources are:

- "ECHO": JASCO document 03129 for the Vancouver Fraser Port Authority (2023), sections 9 and 10.
- "ISO": ISO 17208-2:2019, which also states the formula of ISO 17208-1.
- "KR": Korean Register GC-37-E (2021), chapter 3.
- docs/methods.md, for what those leave open: frames, track interpolation, the background search and band status.

All arithmetic is in float64. Times are in seconds from the start of the recording, and powers are in µPa².
"""

import argparse
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import soundfile as sf
import yaml
from numpy.typing import NDArray
from scipy import interpolate, optimize

Array = NDArray[np.float64]

KNOT_MPS = 1852 / 3600
FRAME_STEP_S = 0.5
BACKGROUND_S = 60
BACKGROUND_WITHIN_S = 1800
BACKGROUND_CLEARANCE_M = 2000
MIN_SNR_DB = 3
MAX_CORRECTED_SNR_DB = 10
ISO_ANGLES_DEG = [15, 30, 45]
ISO_ANGLE_TOLERANCE_DEG = 5
SEABED_SPEED_RATIOS = {"medium-sand": 1.1978}  # Ainslie (2010), table 4.18, which ECHO's table 1 rounds
CHECK_TOLERANCE_DB = 0.0001  # the file has five decimals, and the simulator's rounding depends on the processor


def decibels(power: Array) -> Array:
    return 10 * np.log10(power)


# Sound pressure in decidecade bands


def band_centres_hz(rate_hz: int) -> Array:
    """Return the exact centres of the bands from 10 Hz up to the last one below the Nyquist frequency (IEC 61260-1)."""
    centres = 10 ** (np.arange(10, 51) / 10)
    return centres[centres * 10**0.05 <= rate_hz / 2]


def frame_powers(pressure: Array, rate_hz: int) -> Array:
    """Return the mean square pressure by frame and band. Frames last 1 s and overlap by half (ECHO 10.1)."""
    hann = np.sin(np.pi * np.arange(rate_hz) / rate_hz) ** 2
    frames = np.lib.stride_tricks.sliding_window_view(pressure, rate_hz)[:: rate_hz // 2]
    # By Parseval's theorem, the bins of this one-sided spectrum sum to the mean square.
    bin_powers = 2 * np.abs(np.fft.rfft(frames * hann)) ** 2 / (rate_hz * np.sum(hann**2))

    bins_hz = np.arange(rate_hz // 2 + 1)[:, None]
    centres_hz = band_centres_hz(rate_hz)
    lower_hz = np.maximum(bins_hz - 0.5, centres_hz * 10**-0.05)
    upper_hz = np.minimum(bins_hz + 0.5, centres_hz * 10**0.05)
    share_of_bin_in_band = np.maximum(upper_hz - lower_hz, 0)
    return np.asarray(bin_powers @ share_of_bin_in_band)


@dataclass
class Hydrophone:
    latitude: float
    longitude: float
    depth_m: float
    powers: Array  # by frame and band

    @property
    def frame_centres_s(self) -> Array:
        return 0.5 + FRAME_STEP_S * np.arange(len(self.powers), dtype=np.float64)

    def mean_power(self, start_s: float, end_s: float) -> Array:
        """Average the frames, each weighted by how much of the half second around its centre lies in the interval."""
        starts_s = np.maximum(self.frame_centres_s - FRAME_STEP_S / 2, start_s)
        ends_s = np.minimum(self.frame_centres_s + FRAME_STEP_S / 2, end_s)
        return np.asarray(np.average(self.powers, axis=0, weights=np.maximum(ends_s - starts_s, 0)))


# Geometry


def geocentric_m(latitude: Any, longitude: Any) -> Array:
    """Return the Earth-centred Cartesian coordinates of points on the WGS 84 ellipsoid."""
    semi_major_m = 6378137
    flattening = 1 / 298.257223563
    eccentricity_squared = flattening * (2 - flattening)
    lat = np.radians(latitude)
    lon = np.radians(longitude)
    normal_m = semi_major_m / np.sqrt(1 - eccentricity_squared * np.sin(lat) ** 2)
    x = normal_m * np.cos(lat) * np.cos(lon)
    y = normal_m * np.cos(lat) * np.sin(lon)
    z = normal_m * (1 - eccentricity_squared) * np.sin(lat)
    return np.stack([x, y, z], axis=-1)


def east_north_m(reports: pd.DataFrame, origin: Hydrophone) -> Array:
    """Return how far east and north of a hydrophone each AIS position is."""
    lat = np.radians(origin.latitude)
    lon = np.radians(origin.longitude)
    east = [-np.sin(lon), np.cos(lon), 0]
    north = [-np.sin(lat) * np.cos(lon), -np.sin(lat) * np.sin(lon), np.cos(lat)]
    offsets_m = geocentric_m(reports.Latitude, reports.Longitude) - geocentric_m(origin.latitude, origin.longitude)
    return np.asarray(offsets_m @ np.transpose([east, north]))


def along(bearing_deg: Any, length: Any) -> Array:
    """Return the east and north components of vectors."""
    bearing = np.radians(bearing_deg)
    return np.column_stack([length * np.sin(bearing), length * np.cos(bearing)])


class Track:
    """The track of a ship's reference point relative to one hydrophone."""

    def __init__(self, reports: pd.DataFrame, hydrophone: Hydrophone) -> None:
        # The reference point is on the centreline, a quarter length forward of the stern (ISO 3.3).
        # A, B, C and D are the distances from the antenna to the bow, the stern, port and starboard.
        forward_m = (reports.A + reports.B) / 4 - reports.B
        starboard_m = (reports.D - reports.C) / 2
        positions_m = east_north_m(reports, hydrophone)
        positions_m += along(reports.Heading, forward_m) + along(reports.Heading + 90, starboard_m)
        velocities_mps = along(reports.COG, reports.SOG * KNOT_MPS)
        self.position_m = interpolate.CubicHermiteSpline(reports.time_s, positions_m, velocities_mps, extrapolate=False)

        # At the closest point of approach (CPA), the velocity is perpendicular to the direction of the hydrophone.
        velocity_mps = self.position_m.derivative()
        first_s, last_s = reports.time_s.iloc[[0, -1]]
        self.cpa_s: float = optimize.brentq(lambda t: self.position_m(t) @ velocity_mps(t), first_s, last_s)
        self.cpa_m = float(self.range_m(self.cpa_s))
        self.speed_mps = float(np.interp(self.cpa_s, reports.time_s, reports.SOG)) * KNOT_MPS

    def range_m(self, time_s: float | Array) -> Array:
        """Return the horizontal range, which is NaN before the first report and after the last."""
        return np.asarray(np.linalg.norm(self.position_m(time_s), axis=-1))


# Background noise


def background_power(hydrophone: Hydrophone, tracks: list[Track], start_s: float, end_s: float) -> Array:
    """Return the mean of the quietest period before a data window and the quietest period after it."""
    times_s = hydrophone.frame_centres_s
    ship_is_near = np.any([track.range_m(times_s) < BACKGROUND_CLEARANCE_M for track in tracks], axis=0)
    before = (start_s - BACKGROUND_WITHIN_S <= times_s) & (times_s < start_s)
    after = (end_s < times_s) & (times_s <= end_s + BACKGROUND_WITHIN_S)

    frame_count = round(BACKGROUND_S / FRAME_STEP_S)
    period_powers = np.lib.stride_tricks.sliding_window_view(hydrophone.powers, frame_count, axis=0).mean(axis=-1)
    quietest = []
    for side in (before, after):
        usable = np.lib.stride_tricks.sliding_window_view(side & ~ship_is_near, frame_count).all(axis=-1)
        candidates = period_powers[usable]
        quietest.append(candidates[np.argmin(candidates.sum(axis=1))])
    return np.asarray(np.mean(quietest, axis=0))


# The windows of a pass


@dataclass
class Windows:
    """The windows of one pass. Each array has the axes hydrophone, window and band, or broadcasts to them."""

    received: Array
    background: Array
    range_m: Array
    depth_m: Array

    @property
    def slant_range_m(self) -> Array:
        return np.hypot(self.range_m, self.depth_m)

    @property
    def sin_angle(self) -> Array:
        """Return the sine of the depression angle."""
        return self.depth_m / self.slant_range_m

    @property
    def snr_db(self) -> Array:
        return decibels(self.received / self.background)

    @property
    def rejected(self) -> NDArray[np.bool_]:
        return self.snr_db < MIN_SNR_DB

    @property
    def rejected_share(self) -> Array:
        """Return the share of all hydrophones' windows that is rejected in each band."""
        return np.asarray(self.rejected.mean(axis=(0, 1)))

    def corrected(self, up_to_snr_db: float) -> Array:
        """Subtract the background (ECHO 10.2, KR 502). A rejected window is corrected as if its SNR were 3 dB."""
        subtracted = np.where(self.snr_db > up_to_snr_db, self.received, self.received - self.background)
        return np.where(self.rejected, self.received * (1 - 10 ** (-MIN_SNR_DB / 10)), subtracted)


@dataclass
class Station:
    water_depth_m: float
    sound_speed_mps: float
    seabed_speed_ratio: float
    bands_hz: Array
    hydrophones: list[Hydrophone]
    reports: dict[int, pd.DataFrame]  # by MMSI

    def kd(self, mmsi: int) -> Array:
        """Return each band's wavenumber times the ship's source depth (ECHO equation 9, ISO formula 1)."""
        source_depth_m = 0.7 * float(self.reports[mmsi].Draught.iloc[0])
        return 2 * np.pi * self.bands_hz / self.sound_speed_mps * source_depth_m

    def windows(self, mmsi: int, count: int, half_length_m: Callable[[float], float]) -> Windows:
        """Divide each hydrophone's data window, whose half length depends on the range at CPA, into equal parts."""
        received, background, ranges_m = [], [], []
        for hydrophone in self.hydrophones:
            tracks = {ship: Track(reports, hydrophone) for ship, reports in self.reports.items()}
            track = tracks[mmsi]
            half_duration_s = half_length_m(track.cpa_m) / track.speed_mps
            emitted_s = np.linspace(track.cpa_s - half_duration_s, track.cpa_s + half_duration_s, count + 1)
            arrived_s = emitted_s + np.hypot(track.cpa_m, hydrophone.depth_m) / self.sound_speed_mps

            received.append([hydrophone.mean_power(arrived_s[i], arrived_s[i + 1]) for i in range(count)])
            background.append(background_power(hydrophone, list(tracks.values()), arrived_s[0], arrived_s[-1]))
            ranges_m.append(track.range_m((emitted_s[:-1] + emitted_s[1:]) / 2))
        return Windows(
            received=np.array(received),
            background=np.array(background)[:, None, :],
            range_m=np.array(ranges_m)[:, :, None],
            depth_m=np.array([hydrophone.depth_m for hydrophone in self.hydrophones])[:, None, None],
        )


# The methods


@dataclass
class Levels:
    """The result of a pass in each band. A level that does not exist is NaN."""

    status: NDArray[np.str_]
    level_db: Array
    source_level_db: Array


def thirty_degrees(cpa_m: float) -> float:
    """Return the length of track between the CPA and 30° from it (ECHO 9.2)."""
    return float(cpa_m * np.tan(np.radians(30)))


def surface_factor(kd: Array) -> Array:
    """Return the ratio of RNL to source level in power, over ISO's three angles (ISO formula 3, ECHO equation 14)."""
    return (14 * kd**2 + 2 * kd**4) / (14 + 2 * kd**2 + kd**4)


def sca_propagation_factor(station: Station, windows: Windows, kd: Array) -> Array:
    """Return the propagation factor of the seabed critical angle method (ECHO equations 6 to 10)."""
    r = windows.slant_range_m
    sin2_psi = 1 - 1 / station.seabed_speed_ratio**2
    psi = np.arcsin(np.sqrt(sin2_psi))
    sigma_1 = 1 / (1 / 2 + 1 / (4 * kd**2 * windows.sin_angle**2))
    sigma_psi = 1 / (1 / 2 + 3 / (4 * kd**2 * sin2_psi))
    khz = station.bands_hz / 1000
    alpha_db_per_m = 0.0485 * khz**2 / (76.5**2 + khz**2)
    return np.asarray((sigma_1 + psi * r / station.water_depth_m * sigma_psi) / r**2 * 10 ** (-alpha_db_per_m * r / 10))


def echo(station: Station, mmsi: int) -> Levels:
    windows = station.windows(mmsi, 5, thirty_degrees)
    kd = station.kd(mmsi)
    source = windows.corrected(up_to_snr_db=np.inf) / sca_propagation_factor(station, windows, kd)  # equations 4, 5

    # Equation 11 leaves out the rejected windows. An upper limit (section 10.2) includes them.
    is_upper_limit = windows.rejected_share > 1 / 2
    kept = np.ma.masked_array(source, mask=windows.rejected & ~is_upper_limit)
    mean_source = np.asarray(kept.mean(axis=1).mean(axis=0))
    return Levels(
        status=np.where(is_upper_limit, "upper_limit", "ok"),
        level_db=decibels(mean_source * surface_factor(kd)),  # equation 13
        source_level_db=decibels(mean_source),
    )


def with_iso_status(windows: Windows, power: Array, is_source_level: bool) -> Levels:
    """Give a band an upper limit if any of its windows is rejected, and no level if more than half are."""
    share = windows.rejected_share
    status = np.select([share == 0, share <= 1 / 2], ["ok", "upper_limit"], "invalid")
    level_db = np.where(status == "invalid", np.nan, decibels(power))
    return Levels(status, level_db, level_db if is_source_level else np.full_like(level_db, np.nan))


def radiated_noise(windows: Windows) -> Array:
    """Return each window's radiated noise by spherical spreading (ISO formula A.4, KR 504)."""
    return windows.corrected(up_to_snr_db=MAX_CORRECTED_SNR_DB) * windows.slant_range_m**2


def iso17208_1(station: Station, mmsi: int) -> Levels:
    windows = station.windows(mmsi, 1, thirty_degrees)
    return with_iso_status(windows, radiated_noise(windows).mean(axis=(0, 1)), is_source_level=False)


def iso17208_2(station: Station, mmsi: int) -> Levels:
    windows = station.windows(mmsi, 1, thirty_degrees)
    kd = station.kd(mmsi)
    angles_deg = np.sort(np.degrees(np.arcsin(windows.sin_angle)), axis=None)
    if np.all(np.abs(angles_deg - ISO_ANGLES_DEG) <= ISO_ANGLE_TOLERANCE_DEG):
        factor = surface_factor(kd)
    else:  # formula A.8, for each hydrophone
        phase = kd * windows.sin_angle
        factor = np.where(phase <= 3 * np.pi / 4, 4 * np.sin(phase) ** 2, 2)
    return with_iso_status(windows, (radiated_noise(windows) / factor).mean(axis=(0, 1)), is_source_level=True)


def kr(station: Station, mmsi: int) -> Levels:
    if station.water_depth_m < 100:
        raise ValueError("KR's distance law for water shallower than 100 m is not implemented")
    windows = station.windows(mmsi, 10, lambda _: 200)  # KR 303 and 501
    # KR 505 averages the windows in decibels, and then the hydrophones in power.
    hydrophone_levels_db = decibels(radiated_noise(windows)).mean(axis=1)
    return with_iso_status(windows, (10 ** (hydrophone_levels_db / 10)).mean(axis=0), is_source_level=False)


METHODS = {"echo": echo, "iso17208-1": iso17208_1, "iso17208-2": iso17208_2, "kr": kr}


# Input and output


def read_station(folder: Path) -> Station:
    settings = yaml.safe_load((folder / "station.yaml").read_text())

    files = sorted((folder / "audio").glob("*.wav"))
    start = pd.to_datetime(files[0].stem, format="ARRAY_%Y%m%dT%H%M%SZ")
    rate_hz = sf.info(files[0]).samplerate
    samples = np.concatenate([sf.read(file, dtype="float64")[0] for file in files])
    hydrophones = []
    for entry in settings["hydrophones"]:
        pressure = samples[:, entry["channel"] - 1] * 10 ** (entry["full_scale_db"] / 20)
        powers = frame_powers(pressure, rate_hz)
        hydrophones.append(Hydrophone(entry["latitude"], entry["longitude"], entry["depth_m"], powers))

    reports = pd.read_csv(folder / "ais" / "traffic.csv")
    times = pd.to_datetime(reports["# Timestamp"], format="%d/%m/%Y %H:%M:%S")
    reports["time_s"] = (times - start).dt.total_seconds()

    water = settings["water"]
    return Station(
        water_depth_m=water["depth_m"],
        sound_speed_mps=water["sound_speed_mps"],
        seabed_speed_ratio=SEABED_SPEED_RATIOS[water["seabed"]],
        bands_hz=band_centres_hz(rate_hz),
        hydrophones=hydrophones,
        reports=dict(iter(reports.groupby("MMSI"))),
    )


def nominal_hz(centre_hz: float) -> str:
    """Return the preferred number that labels a band (IEC 61260-1)."""
    decade, step = divmod(round(10 * np.log10(centre_hz)), 10)
    return f"{[1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8][step] * 10**decade:g}"


def level_table(station: Station) -> pd.DataFrame:
    labels = [nominal_hz(centre_hz) for centre_hz in station.bands_hz]
    tables = []
    for name, method in METHODS.items():
        for mmsi in station.reports:
            levels = method(station, mmsi)
            tables.append(pd.DataFrame({"method": name, "mmsi": mmsi, "band_hz": labels, **vars(levels)}))
    return pd.concat(tables, ignore_index=True)


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("dir", type=Path)
    parser.add_argument("--check", type=Path, metavar="CSV")
    arguments = parser.parse_args()

    table = level_table(read_station(arguments.dir))
    if arguments.check is None:
        table.to_csv(sys.stdout, index=False, float_format="%.5f", lineterminator="\n")
        return
    stored = pd.read_csv(arguments.check, dtype={"band_hz": str})
    pd.testing.assert_frame_equal(table, stored, rtol=0, atol=CHECK_TOLERANCE_DB, obj=str(arguments.check))
    print(f"All {len(table)} bands in {arguments.check} agree within {CHECK_TOLERANCE_DB} dB")


if __name__ == "__main__":
    main()

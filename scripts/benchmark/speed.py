"""Time passby beside its peers on the same files, and check that all got the same levels.

Usage: speed.py PASSBY PYPAM_PYTHON [PART...]

The parts are audio, cores, reprocess and ais. The default is all of them.
"""

import itertools
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import timedelta
from functools import cache, partial
from pathlib import Path

import numpy as np
import pyarrow.dataset as ds
import pyfftw
import soundfile as sf
from harness import FULL_SCALE_DB, START, Cost, measure, station_file, write_traffic
from scipy import signal

MINUTES = 20
TOLERANCE_DB = 0.05
PASSBY, PYPAM_PYTHON = sys.argv[1:3]
WORK = Path(tempfile.mkdtemp())
OUT_FOLDERS = (WORK / f"out{n}" for n in itertools.count())


def best_of(run: Callable[[], Cost], times: int = 3) -> Cost:
    """Return the least wall time and CPU time of some runs, and the most memory."""
    costs = [run() for _ in range(times)]
    return Cost(
        wall_s=min(cost.wall_s for cost in costs),
        cpu_s=min(cost.cpu_s for cost in costs),
        peak_mb=max(cost.peak_mb for cost in costs),
    )


@cache
def write_station(rate: int, channels: int, bits: int, extension: str, minutes: int = MINUTES, copies: int = 1) -> Path:
    """Write a station with one file of red and white noise, or with copies of it end to end, and return that file."""
    folder = Path(tempfile.mkdtemp(dir=WORK))
    (folder / "station.yaml").write_text(station_file(channels, f"A*.{extension}"))
    write_traffic(folder, START)

    starts = [START + timedelta(minutes=minutes * copy) for copy in range(copies)]
    original, *links = [folder / f"A{start:%Y%m%dT%H%M%SZ}.{extension}" for start in starts]
    random = np.random.default_rng(1)
    block_s = 10
    with sf.SoundFile(original, "w", rate, channels, f"PCM_{bits}") as file:
        for _ in range(minutes * 60 // block_s):
            white = random.standard_normal((block_s * rate, channels), np.float32)
            red = signal.lfilter([1], [1, -0.99], white, axis=0)
            file.write(0.002 * red + 0.0005 * white)
    for link in links:
        os.link(original, link)
    os.sync()
    return original


def run_passby(audio: Path, out: Path | None = None, cores: int | None = None) -> Cost:
    """Run the station of an audio file, into a new folder unless one is given."""
    return measure(PASSBY, "run", audio.with_name("station.yaml"), "--out", out or next(OUT_FOLDERS), cores=cores)


def passby_levels(audio: Path, channels: int) -> np.ndarray:
    """Return passby's power mean of each channel and band, in dB re full scale."""
    out = next(OUT_FOLDERS)
    run_passby(audio, out)
    frames = ds.dataset(out / "spl").to_table().to_pandas().set_index("hydrophone")
    levels_db = frames.filter(like="hz_").dropna(axis=1).astype(float)
    powers = 10 ** ((levels_db - FULL_SCALE_DB) / 10)
    means = [powers.loc[f"h{channel}"].mean() for channel in range(1, channels + 1)]
    return np.array(10 * np.log10(means))


def fftw_seconds(rate: int, channels: int) -> float:
    """Return FFTW's CPU time for as many float32 transforms as there are frames, with the data in the cache."""
    plan = pyfftw.builders.rfft(pyfftw.zeros_aligned(rate, "float32"), planner_effort="FFTW_MEASURE", threads=1)
    frames_per_minute = 120
    began = time.process_time()
    for _ in range(MINUTES * frames_per_minute * channels):
        plan.execute()
    return time.process_time() - began


def compare_with_peers(rate: int, channels: int, bits: int, extension: str, peers: list[str]) -> None:
    """Print the rows of the table for one kind of audio."""
    file = write_station(rate, channels, bits, extension)
    our_levels = passby_levels(file, channels)
    ours = best_of(partial(run_passby, file))
    what = f"{extension.upper()}, {channels} × {rate // 1000} kHz, {bits} bit"
    print(f"| {what} | passby | {ours.cpu_s:.2f} s | | {ours.wall_s:.2f} s | {ours.peak_mb:.0f} MB | |")

    result = WORK / "result.npy"
    for peer in peers:
        python = PYPAM_PYTHON if peer == "pypam" else sys.executable
        run_peer = partial(measure, python, Path(__file__).with_name("peers.py"), peer, file, result)
        theirs = best_of(run_peer, times=3 if peer == "scipy" else 1)
        their_levels = 10 * np.log10(np.load(result))
        common_bands = min(our_levels.shape[1], their_levels.shape[1])
        largest_db = np.abs(their_levels[:, :common_bands] - our_levels[:, :common_bands]).max()
        print(
            f"| | {peer} | {theirs.cpu_s:.2f} s | {theirs.cpu_s / ours.cpu_s:.2f} ×",
            f"| {theirs.wall_s:.2f} s | {theirs.peak_mb:.0f} MB | {largest_db:.4f} dB |",
        )
        assert largest_db <= TOLERANCE_DB
        assert common_bands >= our_levels.shape[1] - 1

    if extension == "wav":
        fftw_s = fftw_seconds(rate, channels)
        print(f"| | FFTW's transforms alone | {fftw_s:.2f} s | {fftw_s / ours.cpu_s:.2f} × | | | |")


def time_audio() -> None:
    print("| Audio | Program | CPU time | Against passby | Wall time | Peak memory | Levels differ by |")
    print("|---|---|---|---|---|---|---|")
    compare_with_peers(128000, 3, 24, "wav", ["scipy", "uwacan", "pypam"])
    compare_with_peers(48000, 1, 16, "wav", ["scipy", "uwacan", "pypam"])
    compare_with_peers(128000, 3, 24, "flac", ["scipy"])
    compare_with_peers(48000, 1, 16, "flac", ["scipy"])


def time_cores() -> None:
    file = write_station(128000, 3, 24, "wav")
    one = best_of(partial(run_passby, file, cores=1))
    two = best_of(partial(run_passby, file, cores=2))
    print(f"One file: {one.wall_s:.2f} s on one core and {two.wall_s:.2f} s on two, {one.wall_s / two.wall_s:.2f} ×")
    longer = run_passby(write_station(128000, 3, 24, "wav", copies=10))
    print(f"Peak memory: {two.peak_mb:.0f} MB, and {longer.peak_mb:.0f} MB at ten times the length")


def time_reprocess() -> None:
    """Run a whole day, made of one short file repeated, and then apply another method to its tables."""
    file = write_station(128000, 3, 24, "wav", minutes=5, copies=288)
    out = next(OUT_FOLDERS)
    day = run_passby(file, out)
    again = best_of(partial(measure, PASSBY, "reprocess", out, "--method", "kr", "--force"))
    print(f"A day with 24 passes: {day.wall_s:.1f} s, {day.cpu_s:.1f} s of CPU and {day.peak_mb:.0f} MB")
    print(
        f"Reprocessed: {again.wall_s:.2f} s, {day.wall_s / again.wall_s:.0f} ×;",
        f"{again.cpu_s:.2f} s of CPU, {day.cpu_s / again.cpu_s:.0f} ×",
    )
    method_file = file.with_name("unscreened.yaml")
    method_file.write_text("name: unscreened\nbase: kr\nskip_checks: [all]\n")
    unscreened = best_of(partial(measure, PASSBY, "reprocess", out, "--method", method_file, "--force"))
    screening_s = again.cpu_s - unscreened.cpu_s
    print(f"Screening the passes: {screening_s:.2f} s of CPU, {screening_s / day.cpu_s:.1%} of the day's")


def time_ais() -> None:
    """Filter ten million rows in the Danish layout, of which one in a thousand lies near the station."""
    import duckdb

    folder = Path(tempfile.mkdtemp(dir=WORK))
    (folder / "ais").mkdir()
    (folder / "station.yaml").write_text(station_file(1, "none"))
    log = folder / "ais" / "day.csv"
    duckdb.execute(f"""COPY (SELECT
        strftime(TIMESTAMP '2025-03-01' + to_seconds(i * 0.00864), '%d/%m/%Y %H:%M:%S') AS "# Timestamp",
        'Class A' AS "Type of mobile", 219000000 + i % 5000 AS MMSI,
        round(CASE WHEN i % 1000 = 0 THEN 56.11 ELSE 54 + hash(i % 5000) % 4000000 / 1e6 END, 6) AS Latitude,
        round(CASE WHEN i % 1000 = 0 THEN 11.11 ELSE 3 + hash(i % 5000 + 1) % 7000000 / 1e6 END, 6) AS Longitude,
        'Under way using engine' AS "Navigational status", 0.0 AS ROT, 0.1 AS SOG, 75.3 AS COG, 75 AS Heading,
        9000000 + i % 5000 AS IMO, 'OXAB2' AS Callsign, 'VESSEL ' || i % 5000 AS Name, 'Cargo' AS "Ship type",
        NULL AS "Cargo type", 30 AS Width, 180 AS Length, 'GPS' AS "Type of position fixing device", 9.1 AS Draught,
        'AARHUS' AS Destination, '02/03/2025 06:00:00' AS ETA, 'AIS' AS "Data source type",
        160 AS A, 20 AS B, 15 AS C, 15 AS D FROM range(10000000) AS t(i)) TO '{log}' (QUOTE '')""")
    query = f"FROM '{log}' WHERE Latitude BETWEEN 55.99 AND 56.21 AND Longitude BETWEEN 10.9 AND 11.3"
    program = f"import duckdb; duckdb.execute('SET threads = 1'); assert len(duckdb.sql({query!r}).fetchall()) == 1e4"
    theirs = best_of(partial(measure, sys.executable, "-c", program, cores=1))
    ours = best_of(partial(measure, PASSBY, "transits", folder / "station.yaml", cores=1))
    ratio = ours.cpu_s / theirs.cpu_s
    print(f"AIS on one core: passby {ours.cpu_s:.2f} s of CPU, DuckDB {theirs.cpu_s:.2f} s, {ratio:.2f} ×")


PARTS = {"audio": time_audio, "cores": time_cores, "reprocess": time_reprocess, "ais": time_ais}

if __name__ == "__main__":
    try:
        for name in sys.argv[3:] or PARTS:
            PARTS[name]()
            print(flush=True)
    finally:
        shutil.rmtree(WORK)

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
from functools import cache
from pathlib import Path

import numpy as np
import pyarrow.dataset as ds
import pyfftw
import soundfile as sf
from harness import START, measure, station_file, write_traffic
from scipy import signal

MINUTES = 20
TOLERANCE_DB = 0.05
PASSBY, PYPAM_PYTHON = sys.argv[1:3]
WORK = Path(tempfile.mkdtemp())
OUTS = (WORK / f"out{n}" for n in itertools.count())
Figures = tuple[float, float, float]


def best(run: Callable[[], Figures], times: int = 3) -> Figures:
    """Return the least wall time and CPU time of some runs, and the most memory."""
    wall, cpu, peak = zip(*(run() for _ in range(times)), strict=True)
    return min(wall), min(cpu), max(peak)


@cache
def station(rate: int, channels: int, bits: int, form: str, minutes: int = MINUTES, copies: int = 1) -> Path:
    """Write a station with one file of red and white noise, or with copies of it end to end, and return that file."""
    folder = Path(tempfile.mkdtemp(dir=WORK))
    (folder / "station.yaml").write_text(station_file(channels, f"A*.{form}"))
    write_traffic(folder, START)
    names = [folder / f"A{START + timedelta(minutes=minutes * n):%Y%m%dT%H%M%SZ}.{form}" for n in range(copies)]
    random = np.random.default_rng(1)
    with sf.SoundFile(names[0], "w", rate, channels, f"PCM_{bits}") as file:
        for _ in range(minutes * 6):
            white = random.standard_normal((10 * rate, channels), np.float32)
            file.write(0.002 * signal.lfilter([1], [1, -0.99], white, axis=0) + 0.0005 * white)
    for name in names[1:]:
        os.link(names[0], name)
    os.sync()
    return names[0]


def run(audio: Path, out: Path | None = None, cores: int | None = None) -> Figures:
    return measure(PASSBY, "run", audio.with_name("station.yaml"), "--out", out or next(OUTS), cores=cores)


def levels(audio: Path, channels: int) -> np.ndarray:
    """Return passby's power mean of each channel and band, in dB re full scale."""
    run(audio, out := next(OUTS))
    frames = ds.dataset(out / "spl").to_table().to_pandas().set_index("hydrophone").filter(like="hz_")
    powers = 10 ** ((frames.dropna(axis=1).astype(float) - 170) / 10)
    return np.array(10 * np.log10([powers.loc[f"h{c + 1}"].mean() for c in range(channels)]))


def fftw_seconds(rate: int, channels: int) -> float:
    """Return FFTW's CPU time for as many float32 transforms as there are frames, with the data in the cache."""
    plan = pyfftw.builders.rfft(pyfftw.zeros_aligned(rate, "float32"), planner_effort="FFTW_MEASURE", threads=1)
    began = time.process_time()
    for _ in range(MINUTES * 120 * channels):
        plan.execute()
    return time.process_time() - began


def audio() -> None:
    print("| Audio | Program | CPU time | Against passby | Wall time | Peak memory | Levels differ by |")
    print("|---|---|---|---|---|---|---|")
    for rate, channels, bits, form, peers in [
        (128000, 3, 24, "wav", ["scipy", "uwacan", "pypam"]),
        (48000, 1, 16, "wav", ["scipy", "uwacan", "pypam"]),
        (128000, 3, 24, "flac", ["scipy"]),
        (48000, 1, 16, "flac", ["scipy"]),
    ]:
        file, result = station(rate, channels, bits, form), WORK / "result.npy"
        ours = levels(file, channels)
        wall, base, peak = best(lambda: run(file))  # noqa: B023
        what = f"{form.upper()}, {channels} × {rate // 1000} kHz, {bits} bit"
        print(f"| {what} | passby | {base:.2f} s | | {wall:.2f} s | {peak:.0f} MB | |")
        for peer in peers:
            python = PYPAM_PYTHON if peer == "pypam" else sys.executable
            command: list[str | Path] = [python, Path(__file__).with_name("peers.py"), peer, file, result]
            wall, cpu, peak = best(lambda: measure(*command), 3 if peer == "scipy" else 1)  # noqa: B023
            theirs = 10 * np.log10(np.load(result))
            worst = np.abs(theirs[:, : ours.shape[1]] - ours[:, : theirs.shape[1]]).max()
            print(f"| | {peer} | {cpu:.2f} s | {cpu / base:.2f} × | {wall:.2f} s | {peak:.0f} MB | {worst:.4f} dB |")
            assert worst <= TOLERANCE_DB and theirs.shape[1] >= ours.shape[1] - 1
        if form == "wav":
            floor = fftw_seconds(rate, channels)
            print(f"| | FFTW's transforms alone | {floor:.2f} s | {floor / base:.2f} × | | | |")


def cores() -> None:
    file = station(128000, 3, 24, "wav")
    one, two = (best(lambda: run(file, cores=n)) for n in (1, 2))  # noqa: B023
    print(f"One file: {one[0]:.2f} s on one core and {two[0]:.2f} s on two, {one[0] / two[0]:.2f} ×")
    longer = run(station(128000, 3, 24, "wav", copies=10))
    print(f"Peak memory: {two[2]:.0f} MB, and {longer[2]:.0f} MB at ten times the length")


def reprocess() -> None:
    """Run a whole day, of one short file over and over, and then another method over its tables."""
    file, out = station(128000, 3, 24, "wav", minutes=5, copies=288), next(OUTS)
    day = run(file, out)
    again = best(lambda: measure(PASSBY, "reprocess", out, "--method", "kr", "--force"))
    print(f"A day with 24 passes: {day[0]:.1f} s, {day[1]:.1f} s of CPU and {day[2]:.0f} MB")
    print(
        f"Reprocessed: {again[0]:.2f} s, {day[0] / again[0]:.0f} ×; {again[1]:.2f} s of CPU, {day[1] / again[1]:.0f} ×"
    )


def ais() -> None:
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
    theirs = best(lambda: measure(sys.executable, "-c", program, cores=1))
    ours = best(lambda: measure(PASSBY, "transits", folder / "station.yaml", cores=1))
    print(f"AIS on one core: passby {ours[1]:.2f} s of CPU, DuckDB {theirs[1]:.2f} s, {ours[1] / theirs[1]:.2f} ×")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (audio, cores, reprocess, ais)}
    try:
        for name in sys.argv[3:] or parts:
            parts[name]()
            print(flush=True)
    finally:
        shutil.rmtree(WORK)

"""Measure how time and memory grow with the number of days, on the embedded runner.

Usage: scaling.py PASSBY

Each day has 24 hours of one channel at 250 Hz in files of ten minutes, and 24 passes.
"""

import os
import sys
import tempfile
from datetime import timedelta
from pathlib import Path

import numpy as np
import soundfile as sf
from harness import START, measure, station_file, write_traffic

RATE_HZ = 250
FILE_MINUTES = 10


def write_days(folder: Path, days: int) -> None:
    (folder / "audio").mkdir(parents=True)
    (folder / "station.yaml").write_text(station_file(1, "audio/*.wav"))
    noise = np.random.default_rng(1).normal(0, 0.05, FILE_MINUTES * 60 * RATE_HZ)
    sf.write(folder / "noise.wav", noise, RATE_HZ)
    for minute in range(0, days * 24 * 60, FILE_MINUTES):
        file_start = START + timedelta(minutes=minute)
        os.link(folder / "noise.wav", folder / "audio" / f"{file_start:%Y%m%dT%H%M%SZ}.wav")
    for day in range(days):
        write_traffic(folder, START + timedelta(days=day))


def main(passby: str) -> None:
    print("| Days | Wall time | CPU time | Peak memory | An idle run | Size of OUT |")
    print("|---|---|---|---|---|---|")
    for days in (3, 30):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            write_days(folder, days)
            command: list[str | Path] = [passby, "run", folder / "station.yaml", "--out", folder / "out"]
            first = measure(*command)
            idle = measure(*command)
            size_mb = sum(file.stat().st_size for file in (folder / "out").rglob("*") if file.is_file()) / 1e6
        print(
            f"| {days} | {first.wall_s:.1f} s | {first.cpu_s:.1f} s | {first.peak_mb:.0f} MB",
            f"| {idle.wall_s:.2f} s | {size_mb:.0f} MB |",
            flush=True,
        )


if __name__ == "__main__":
    main(sys.argv[1])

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


def write_days(folder: Path, days: int) -> None:
    (folder / "audio").mkdir(parents=True)
    (folder / "station.yaml").write_text(station_file(1, "audio/*.wav"))
    sf.write(folder / "noise.wav", np.random.default_rng(1).normal(0, 0.05, 600 * RATE_HZ), RATE_HZ)
    for n in range(days * 144):
        os.link(folder / "noise.wav", folder / "audio" / f"{START + timedelta(minutes=10 * n):%Y%m%dT%H%M%SZ}.wav")
    for n in range(days):
        write_traffic(folder, START + timedelta(days=n))


def main(passby: str) -> None:
    print("| Days | Wall time | CPU time | Peak memory | An idle run | Size of OUT |\n|---|---|---|---|---|---|")
    for days in (3, 30):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            write_days(folder, days)
            command: list[str | Path] = [passby, "run", folder / "station.yaml", "--out", folder / "out"]
            wall, cpu, peak = measure(*command)
            idle = measure(*command)[0]
            size = sum(f.stat().st_size for f in (folder / "out").rglob("*") if f.is_file()) / 1e6
        print(f"| {days} | {wall:.1f} s | {cpu:.1f} s | {peak:.0f} MB | {idle:.2f} s | {size:.0f} MB |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])

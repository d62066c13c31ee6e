"""Measure how time and memory grow with the number of days, on the embedded runner.

Usage: scaling.py PASSBY

Each day has 24 hours of one channel at 250 Hz in files of ten minutes, and 24 passes.
"""

import math
import os
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import soundfile as sf

RATE_HZ = 250
START = datetime(2025, 3, 1)


def station_file(channels: int, audio: str) -> str:
    text = "station: bench\nwater: {depth_m: 190, sound_speed_mps: 1500, seabed: medium-sand}\n"
    text += "ais: [{files: ais/*.csv}]\nhydrophones:\n"
    for c in range(1, channels + 1):
        text += f"  - {{id: h{c}, latitude: 56.1, longitude: 11.1, depth_m: {60 * c}, "
        text += f"files: {audio}, channel: {c}, full_scale_db: 170}}\n"
    return text


def write_traffic(folder: Path, day: datetime) -> None:
    """Write a day's log, in which a ship passes eastward at 200 m and 15 kn ten minutes past each hour."""
    (folder / "ais").mkdir(exist_ok=True)
    rows = ["time,mmsi,lat,lon,sog,cog,heading,draught"]
    for hour in range(24):
        for s in range(-590, 600, 10):
            at = day + timedelta(hours=hour, seconds=600 + s)
            lon = 11.1 + s * 15 * 1852 / 3600 / (111_577 * math.cos(math.radians(56.1)))
            rows.append(f"{at:%Y-%m-%dT%H:%M:%S},{219000000 + hour},56.1018,{lon:.6f},15,90,90,9")
    (folder / "ais" / f"{day:%Y%m%d}.csv").write_text("\n".join(rows) + "\n")


def write_days(folder: Path, days: int) -> None:
    (folder / "audio").mkdir(parents=True)
    (folder / "station.yaml").write_text(station_file(1, "audio/*.wav"))
    sf.write(folder / "noise.wav", np.random.default_rng(1).normal(0, 0.05, 600 * RATE_HZ), RATE_HZ)
    for n in range(days * 144):
        os.link(folder / "noise.wav", folder / "audio" / f"{START + timedelta(minutes=10 * n):%Y%m%dT%H%M%SZ}.wav")
    for n in range(days):
        write_traffic(folder, START + timedelta(days=n))


def measure(*command: str | Path, cores: int | None = None) -> tuple[float, float, float]:
    """Run a command, and return its wall time and CPU time in seconds and its peak memory in MB."""
    began = time.perf_counter()
    pin = ["taskset", "-c", ",".join(map(str, sorted(os.sched_getaffinity(0))[:cores]))] if cores else []
    with tempfile.NamedTemporaryFile("r") as usage:
        # GNU time, because a child forked from this process would report this one's peak as its own.
        timed: list[str | Path] = ["/usr/bin/time", "-o", usage.name, "-f", "%U %S %M", *pin, *command]
        subprocess.run(timed, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        user, system, peak_kb = map(float, usage.read().split())
    return time.perf_counter() - began, user + system, peak_kb * 1024 / 1e6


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

"""What the benchmarks share: a station, its traffic, and a way to measure a process."""

import math
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

START = datetime(2025, 3, 1)
FULL_SCALE_DB = 170


def station_file(channels: int, audio: str) -> str:
    """Return a station file with a hydrophone for each channel of the files that match a pattern."""
    lines = [
        "station: bench",
        "water: {depth_m: 190, sound_speed_mps: 1500, seabed: medium-sand}",
        "ais: [{files: ais/*.csv}]",
        "hydrophones:",
    ]
    for channel in range(1, channels + 1):
        place = f"latitude: 56.1, longitude: 11.1, depth_m: {60 * channel}"
        recording = f"files: {audio}, channel: {channel}, full_scale_db: {FULL_SCALE_DB}"
        lines.append(f"  - {{id: h{channel}, {place}, {recording}}}")
    return "\n".join(lines) + "\n"


def write_traffic(folder: Path, day: datetime) -> None:
    """Write a day's log, in which a ship passes eastward at 200 m and 15 kn ten minutes past each hour."""
    speed_mps = 15 * 1852 / 3600
    metres_per_degree_east = 111_577 * math.cos(math.radians(56.1))
    rows = ["time,mmsi,lat,lon,sog,cog,heading,draught"]
    for hour in range(24):
        cpa = day + timedelta(hours=hour, minutes=10)
        for since_cpa_s in range(-590, 600, 10):
            at = cpa + timedelta(seconds=since_cpa_s)
            longitude = 11.1 + since_cpa_s * speed_mps / metres_per_degree_east
            rows.append(f"{at:%Y-%m-%dT%H:%M:%S},{219000000 + hour},56.1018,{longitude:.6f},15,90,90,9")
    (folder / "ais").mkdir(exist_ok=True)
    (folder / "ais" / f"{day:%Y%m%d}.csv").write_text("\n".join(rows) + "\n")


@dataclass
class Cost:
    """The time and memory that a process used."""

    wall_s: float
    cpu_s: float
    peak_mb: float


def measure(*command: str | Path, cores: int | None = None) -> Cost:
    """Run a command, on all cores unless a number is given, and return its cost."""
    began = time.perf_counter()
    if cores:
        chosen = sorted(os.sched_getaffinity(0))[:cores]
        command = ("taskset", "-c", ",".join(map(str, chosen)), *command)
    with tempfile.NamedTemporaryFile("r") as usage:
        # Use GNU time, because a child forked from this process would report this process's peak memory as its own.
        command = ("/usr/bin/time", "-o", usage.name, "-f", "%U %S %M", *command)
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        user_s, system_s, peak_kib = map(float, usage.read().split())
    return Cost(wall_s=time.perf_counter() - began, cpu_s=user_s + system_s, peak_mb=peak_kib * 1024 / 1e6)
